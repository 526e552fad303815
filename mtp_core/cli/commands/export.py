"""Write a problem in another format, or as a model for other solvers."""

import sys
from argparse import ArgumentParser
from pathlib import Path

from mtp_core.cli.inputs import Source, add_files, read
from mtp_core.cli.outputs import check_output, write
from mtp_core.files.write import PROBLEM_SUFFIXES, export_note, problem_file


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--output", type=Path, required=True, metavar="FILE", help=".json, .csv, .xlsx, .mps or .lp"
    )


def run(source: Source, output: Path) -> int:
    check_output(output, PROBLEM_SUFFIXES, source.paths)
    problem = read(source).problem
    write(output, problem_file(problem, output.suffix))
    if note := export_note(problem, output.suffix):
        print(f"Warning: {note}", file=sys.stderr)
    return 0
