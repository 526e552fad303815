"""The files that a command reads its problem from."""

import sys
from argparse import ArgumentParser
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mtp_core.cli.outputs import status_line
from mtp_core.files.load import read_paths
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.marks import Marks, parse_relations

_RANGES = {
    "costs": "where the costs are, such as B2:E4 or Sheet!B2:E4; several ranges are layers of a third index",
    "supply": "where the supplies are, or the numbers themselves, such as 40,35",
    "demand": "where the demands are, or the numbers themselves",
    "limits": "upper limits for each route, or for each layer",
    "extra": "further costs for each unit, such as those of production: by source, destination or route",
}


@dataclass(frozen=True)
class Source:
    """All that the command line says about where the problem is."""

    paths: list[Path]
    marks: Marks = field(default_factory=Marks)


def add_files(parser: ArgumentParser) -> None:
    what = "a workbook, one or several tables as text, or a .json, .lp or .mps file"
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=what)
    add = parser.add_argument_group("marking a sheet that is not read as you mean it").add_argument
    for name, meaning in _RANGES.items():
        add(f"--{name}", default="", metavar="RANGE", help=meaning)
    add("--assignment", action="store_true", help="costs alone: all totals are 1, and the longer side is <=")
    add("--relations", default="", metavar="LIST", help="the relation of each margin, such as '<=,='")
    add("--sense", choices=("min", "max"), help="minimise or maximise, whatever the file says")
    add("--choose", default="", metavar="N", help="one of several problems or models, by number or sheet")


def with_source(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with those that ``add_files`` declared gathered into one called ``source``."""
    if "files" not in options:
        return options
    rest = dict(options)
    sense = rest.pop("sense")
    marks = Marks(
        relations=parse_relations(rest.pop("relations")),
        maximize=None if sense is None else sense == "max",
        **{name: rest.pop(name) for name in (*_RANGES, "assignment", "choose")},
    )
    source = Source(rest.pop("files"), marks)
    return rest | {"source": source}


def read(source: Source, *, quiet: bool = False) -> Reading:
    try:
        reading = read_paths(
            source.paths, marks=source.marks, report=lambda share: status_line(f"Reading: {share:.0%}")
        )
    finally:
        status_line("")
    if not quiet:
        print(reading.summary)
    for note in reading.notes:
        print(f"Warning: {note}", file=sys.stderr)
    return reading
