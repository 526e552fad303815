"""Reading a problem from files: the one way in for the library, the command and the app."""

import os
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from mtp_core.errors import InputError, InputWarning
from mtp_core.files.json_file import json_problem
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.assemble import assemble
from mtp_core.files.sheets.layouts import tables_in
from mtp_core.files.sheets.sheet import Sheet, take_settings
from mtp_core.files.sheets.text import decode, split
from mtp_core.limits import MAX_CELLS
from mtp_core.problems.problem import Problem

PathName = str | os.PathLike[str]


def load(*paths: PathName | Iterable[PathName]) -> Problem:
    """The problem in a JSON file, a workbook, or one or several CSV files.

    Whatever had to be assumed in reading them comes as an InputWarning.
    """
    reading = read_paths(*paths)
    for note in reading.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return reading.problem


def read_paths(*paths: PathName | Iterable[PathName], max_cells: int = MAX_CELLS) -> Reading:
    """Read the files at these paths, given one by one or as a list."""
    sources = []
    for entry in paths:
        for path in [entry] if isinstance(entry, str | os.PathLike) else entry:
            try:
                sources.append((Path(path).name, Path(path).read_bytes()))
            except OSError as error:
                raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return read(sources, max_cells=max_cells)


def read(sources: Sequence[tuple[str, bytes]], *, max_cells: int = MAX_CELLS) -> Reading:
    """Read one problem from files given as ``(name, content)``. Their content tells the format."""
    if not sources:
        raise InputError("No file was given.")
    notes: list[str] = []
    sheets: list[Sheet] = []
    for name, data in sources:
        if data.startswith(b"PK\x03\x04"):
            from mtp_core.files.sheets import workbook  # openpyxl is slow to import

            sheets += workbook.sheets(name, data, max_cells, notes)
            continue
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                f"{name} is an old .xls workbook or has a password. Save it as .xlsx without one."
            )
        text = decode(name, data, notes)
        if not text.strip():
            raise InputError(f"{name} is empty.")
        if name.lower().endswith(".json") or re.match(r'\s*\{\s*"', text):
            if len(sources) > 1:
                raise InputError(f"{name} is a whole problem. Give it alone, without other files.")
            return Reading(json_problem(name, text, max_cells, notes), tuple(notes))
        sheets.append(split(name, text))
    settings: dict[str, str | bool] = {}
    tables = tables_in([take_settings(sheet, settings) for sheet in sheets], notes)
    reading = assemble(tables, settings, max_cells)
    return Reading(reading.problem, tuple(dict.fromkeys([*notes, *reading.notes])))
