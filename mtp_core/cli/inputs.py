"""The files that a command reads its problem from."""

import sys
from argparse import ArgumentParser
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mtp_core.files.load import read_paths
from mtp_core.files.reading import Reading


@dataclass(frozen=True)
class Source:
    """All that the command line says about where the problem is."""

    paths: list[Path]


def add_files(parser: ArgumentParser) -> None:
    what = "a .json or .xlsx file, or one or several .csv files"
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=what)


def with_source(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with those that ``add_files`` declared gathered into one called ``source``."""
    if "files" not in options:
        return options
    rest = dict(options)
    source = Source(rest.pop("files"))
    return rest | {"source": source}


def read(source: Source, *, quiet: bool = False) -> Reading:
    reading = read_paths(source.paths)
    if not quiet:
        print(reading.summary)
    for note in reading.notes:
        print(f"Warning: {note}", file=sys.stderr)
    return reading
