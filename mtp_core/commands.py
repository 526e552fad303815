"""What each ``mtp`` command does. A function's docstring is its help, and its result the exit status.

Each imports the heavy parts that only it needs, so that ``mtp solve`` starts quickly.
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from mtp_core import reports
from mtp_core.errors import InputError
from mtp_core.files.load import read_paths
from mtp_core.files.reading import Reading
from mtp_core.files.write import PLAN_SUFFIXES, PROBLEM_SUFFIXES, plan_file, problem_file
from mtp_core.schemes.census import census as enumerate_schemes
from mtp_core.schemes.listing import census_json
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solution import Progress, Status
from mtp_core.solver.solve import solve as solve_problem
from mtp_core.words import listed, quoted

_HANDOUT_SECONDS = 30


def app(host: str, port: int | None, no_browser: bool) -> int:
    """Serve the app."""
    from mtp_core.ui.serving.server import serve

    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"--port is {port}; ports run from 1 to 65535.")
    serve(host, port, open_browser=not no_browser)
    return 0


def solve(files: list[Path], output: Path | None, time_limit: float | None, as_json: bool) -> int:
    """Solve one problem."""
    if output:
        _check_output(output, PLAN_SUFFIXES, files)
    reading = _read(files, quiet=as_json)

    def show(progress: Progress) -> None:
        _status_line(f"{progress.seconds:.0f} s: {progress.phase}")

    solution = solve_problem(reading.problem, time_limit=time_limit, progress=show)
    _status_line("")
    print(
        json.dumps(reports.solution_record(reading, solution)) if as_json else reports.solution_text(solution)
    )
    if output and solution.x is not None:
        _write(output, plan_file(reading.problem, solution, output.suffix.lower()))
    elif output:
        print(f"There is no plan, so {output} was not written.", file=sys.stderr)
    return 0 if solution.status is Status.OPTIMAL else 1


def reduce(scheme: list[str], as_json: bool) -> int:
    """Say which theorems apply to a scheme, and reduce it."""
    outline = Outline.of(Scheme.parse(" ".join(scheme)))
    print(json.dumps(reports.reduction_record(outline)) if as_json else reports.reduction_text(outline))
    return 0


def census(s: int, as_json: bool) -> int:
    """List the non-reducible schemes with S indices."""
    entries = enumerate_schemes(s, lambda share: _status_line(f"Enumerating: {share:.0%}"))
    _status_line("")
    print(census_json(entries).rstrip() if as_json else reports.census_text(entries))
    return 0


def export(files: list[Path], output: Path) -> int:
    """Write a problem in another format, or as a model for other solvers."""
    _check_output(output, PROBLEM_SUFFIXES, files)
    _write(output, problem_file(_read(files).problem, output.suffix.lower()))
    return 0


def handout(files: list[Path], output: Path) -> int:
    """Write a problem with its reduction and plan as one HTML file that works offline."""
    from mtp_core.teaching.printed.handout import handout as page

    _check_output(output, (".html", ".htm"), files)
    _write(output, page(solve_problem(_read(files).problem, time_limit=_HANDOUT_SECONDS)).encode())
    return 0


def worksheet(count: int, seed: int, kinds: list[str] | None, output: Path) -> int:
    """Write a printable sheet of exercises, and its answer key."""
    from mtp_core.teaching.printed.worksheet import worksheet as pages

    _check_output(output, (".html", ".htm"), [])
    sheet, key = pages(count, seed, kinds)
    _write(output, sheet.encode())
    _write(output.with_stem(f"{output.stem}-key"), key.encode())
    return 0


def _read(files: list[Path], *, quiet: bool = False) -> Reading:
    reading = read_paths(files)
    if not quiet:
        print(reading.summary)
    for note in reading.notes:
        print(f"Warning: {note}", file=sys.stderr)
    return reading


def _check_output(output: Path, suffixes: Sequence[str], inputs: Sequence[Path]) -> None:
    """Refuse before the work what would fail after it, or would destroy an input."""
    if output.suffix.lower() not in suffixes:
        raise InputError(f"--output is {quoted(output.name)}; it must end in {listed(suffixes, 'or')}.")
    try:
        if not output.parent.is_dir():
            raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise InputError(f"--output would overwrite the input {output}. Choose another name.")
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"Wrote {path}.", file=sys.stderr)


def _status_line(text: str) -> None:
    """Show progress on one line that is written over, and only to a person at a terminal."""
    if sys.stderr.isatty():
        print(f"\r{text:<70}\r", end="", file=sys.stderr, flush=True)
