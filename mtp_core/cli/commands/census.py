"""List the non-reducible schemes with S indices."""

from argparse import ArgumentParser

from mtp_core.cli import reports
from mtp_core.cli.outputs import add_json, status_line
from mtp_core.schemes.census import census
from mtp_core.schemes.listing import census_json


def add_arguments(parser: ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("s", type=int, metavar="S", help="the number of indices, 2 to 6")


def run(s: int, as_json: bool) -> int:
    entries = census(s, lambda share: status_line(f"Enumerating: {share:.0%}"))
    status_line("")
    print(census_json(entries).rstrip() if as_json else reports.census_text(entries))
    return 0
