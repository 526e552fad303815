"""Reading a problem from files: the one way in for the library, the command and the app."""

import json
import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from mtp_core.errors import InputError, InputWarning
from mtp_core.files.reading import Reading
from mtp_core.limits import MAX_CELLS
from mtp_core.problems.document import parse_document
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
    """Read one problem from files given as ``(name, content)``."""
    [(name, data)] = sources
    try:
        arguments, notes = parse_document(json.loads(data), max_cells)
        return Reading(Problem(**arguments), tuple(notes))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: {error}") from None
