"""Write a problem with its reduction, plan and tableau steps as one HTML file that works offline."""

from argparse import ArgumentParser
from pathlib import Path

from mtp_core.cli.inputs import Source, add_files, read
from mtp_core.cli.outputs import check_output, write
from mtp_core.solver.solve import solve

_SECONDS = 30


def add_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--output", type=Path, default=Path("handout.html"), metavar="FILE", help="default: %(default)s"
    )


def run(source: Source, output: Path) -> int:
    from mtp_core.teaching.printed.handout import handout as page

    check_output(output, (".html", ".htm"), source.paths)
    write(output, page(solve(read(source).problem, time_limit=_SECONDS)).encode())
    return 0
