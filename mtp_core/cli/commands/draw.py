"""Draw a scheme, or a problem's scheme, solid, costs, plan, flows or squares, as SVG or TikZ."""

import os
import re
import sys
from argparse import ArgumentParser
from pathlib import Path

from mtp_core.cli.inputs import Source, add_files, read
from mtp_core.cli.outputs import check_output
from mtp_core.errors import InputError
from mtp_core.solver.solution import Status
from mtp_core.solver.solve import solve
from mtp_core.teaching.drawing.figure import Figure, draw

_ENDINGS = {
    "scheme": (".svg", ".tex"),
    "solid": (".svg",),
    "costs": (".svg",),
    "plan": (".svg",),
    "flows": (".svg",),
    "squares": (".svg",),
    "reduction": (".html",),
}
_SCHEME = re.compile(r"[\d{∅(\[][^./\\]*")


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.epilog = (
        "In place of FILE, give a scheme ('12 13 234') or its name in the atlas (4A3). Several make a plate."
    )
    parser.add_argument("--what", choices=list(_ENDINGS), default="scheme", help="default: %(default)s")
    parser.add_argument(
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".svg; a scheme also as TikZ in .tex; a reduction as .html",
    )
    parser.add_argument(
        "--solved", action="store_true", help="put the plan in the solid, or the way back in the reduction"
    )
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="draw the best plan so far")


def run(source: Source, what: str, output: Path, solved: bool, time_limit: float | None) -> int:
    check_output(output, _ENDINGS[what], source.paths)
    if schemes := _schemes(source):
        if what not in ("scheme", "reduction"):
            raise InputError(f"--what {what} needs numbers. Give a problem's file in place of the scheme.")
        return _write(draw(schemes if len(schemes) > 1 else schemes[0], what), output)
    problem = read(source).problem
    if not (solved or what in ("plan", "flows", "squares")):
        return _write(draw(problem, what), output)
    solution = solve(problem, time_limit=time_limit)
    if solution.status is not Status.OPTIMAL:
        print(solution.message)
    if solution.x is None:
        print(f"There is no plan, so {output} was not written.", file=sys.stderr)
        return 1
    return _write(draw(solution, what), output) or int(solution.status is not Status.OPTIMAL)


def _schemes(source: Source) -> list[str]:
    """The arguments as schemes, unless they are files. Single sets, as in ``12 13 234``, make one scheme."""
    texts = [str(path) for path in source.paths]
    if not all(_SCHEME.fullmatch(text) and not os.path.isfile(text) for text in texts):  # noqa: PTH113 (any length)
        return []
    return texts if all(re.search("[ ATat]", text) for text in texts) else [" ".join(texts)]


def _write(figure: Figure, output: Path) -> int:
    figure.save(output)
    print(f"Wrote {output}.", file=sys.stderr)
    return 0
