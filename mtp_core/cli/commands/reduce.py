"""Say which theorems apply to a scheme, and reduce it."""

import json
from argparse import ArgumentParser

from mtp_core.cli import reports
from mtp_core.cli.outputs import add_json
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme


def add_arguments(parser: ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("scheme", nargs="+", metavar="SCHEME", help="such as '12 13 234' or '5: {1,2},{1,3}'")


def run(scheme: list[str], as_json: bool) -> int:
    outline = Outline.of(Scheme.parse(" ".join(scheme)))
    print(json.dumps(reports.reduction_record(outline)) if as_json else reports.reduction_text(outline))
    return 0
