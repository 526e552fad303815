"""Report other optima, the ranges of costs and amounts, and marginal costs."""

import json
import math
import sys
import time
from argparse import ArgumentParser
from itertools import islice
from pathlib import Path

from mtp_core.analysis.report import Report, report
from mtp_core.cli import reports
from mtp_core.cli.inputs import Source, add_files, read
from mtp_core.cli.outputs import add_json, check_output, status_line, write
from mtp_core.files.what_if import REPORT_SUFFIXES, report_file, report_record, report_rows
from mtp_core.solver.solution import Progress, Status
from mtp_core.solver.solve import solve
from mtp_core.words import counted, number

_MOST_LINES = 60


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_json(parser)
    parser.add_argument(
        "--output", type=Path, metavar="FILE", help="write the report as .csv, .xlsx or .json"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="stop with the ranges found so far"
    )


def run(source: Source, output: Path | None, time_limit: float | None, as_json: bool) -> int:
    if output:
        check_output(output, REPORT_SUFFIXES, source.paths)
    reading = read(source, quiet=as_json)
    start = time.monotonic()

    def show(progress: Progress) -> None:
        status_line(f"{time.monotonic() - start:.0f} s: {progress.phase}")

    solution = solve(reading.problem, time_limit=time_limit, progress=show)
    if solution.status is not Status.OPTIMAL:
        status_line("")
        print(
            json.dumps(reports.solution_record(reading, solution))
            if as_json
            else reports.solution_text(solution)
        )
        print("There is no best plan, so there is no report.", file=sys.stderr)
        return 1
    found = report(solution, start + (time_limit or math.inf) - time.monotonic(), show)
    status_line("")
    extras = {"notes": [*reading.notes, *solution.notes], "read": reading.summary}
    print(json.dumps(report_record(found) | extras) if as_json else _text(found))
    if output:
        write(output, report_file(found, output.suffix.lower()))
    return 0 if found.complete else 1


def _text(found: Report) -> str:
    solution, plan = found.solution, found.columns["amount"]
    rows = [
        [cell if isinstance(cell, str) else number(cell) for cell in row]
        for row in islice(report_rows(found), _MOST_LINES + 1)
    ]
    first, *others = found.findings
    lines = ["", f"L = {number(solution.problem.value_of(plan))}. {first}", *others, *solution.notes]
    lines += ["", reports.aligned(rows)]
    if plan.size > _MOST_LINES:
        lines.append(f"… and {counted(plan.size - _MOST_LINES, 'more cell')}. --output writes them all.")
    return "\n".join(lines)
