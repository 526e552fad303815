"""Solve one problem."""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path

from mtp_core.cli import reports
from mtp_core.cli.inputs import Source, add_files, read
from mtp_core.cli.outputs import add_json, check_output, status_line, write
from mtp_core.files.write import PLAN_SUFFIXES, plan_file
from mtp_core.solver.solution import Progress, Status
from mtp_core.solver.solve import solve


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    add_json(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the plan as .csv, .xlsx or .json")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="stop with the best plan so far")


def run(source: Source, output: Path | None, time_limit: float | None, as_json: bool) -> int:
    if output:
        check_output(output, PLAN_SUFFIXES, source.paths)
    reading = read(source, quiet=as_json)
    if not as_json:
        print(reports.reduction_line(reading.problem.outline))

    def show(progress: Progress) -> None:
        status_line(f"{progress.seconds:.0f} s: {progress.phase}")

    solution = solve(reading.problem, time_limit=time_limit, progress=show)
    status_line("")
    print(
        json.dumps(reports.solution_record(reading, solution)) if as_json else reports.solution_text(solution)
    )
    if output and solution.x is not None:
        write(output, plan_file(reading.problem, solution, output.suffix.lower()))
    elif output:
        print(f"There is no plan, so {output} was not written.", file=sys.stderr)
    return 0 if solution.status is Status.OPTIMAL else 1
