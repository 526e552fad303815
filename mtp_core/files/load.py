"""Reading a problem from files: the one way in for the library and the command."""

import os
import shlex
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from mtp_core.checks import count, is_list, is_whole, shown
from mtp_core.errors import InputError, InputWarning
from mtp_core.files.opening import Source, open_files
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.grid import Report
from mtp_core.files.sheets.marks import Marks, parse_relations
from mtp_core.limits import MAX_CELLS
from mtp_core.problems.problem import Problem
from mtp_core.words import quoted

PathName = str | os.PathLike[str]

_UNMARKED = Marks()


def load(
    *paths: PathName | Iterable[PathName],
    costs: str | None = None,
    supply: str | None = None,
    demand: str | None = None,
    limits: str | None = None,
    extra: str | None = None,
    assignment: bool = False,
    relations: str | Sequence[str] | None = None,
    maximize: bool | None = None,
    choose: int | str | None = None,
) -> Problem:
    """Read a problem from a workbook, from tables in text files, or from a JSON, LP or MPS file.

    The content tells the format. In a sheet, the ranges that you mark come first, then a Solver model stored
    in it, and then the known layouts. Whatever was assumed or skipped comes as an InputWarning.

    Parameters
    ----------
    *paths : str, path, or an iterable of them
        One file, or several that hold the costs and the totals between them.
    costs, supply, demand : str, optional
        Ranges such as ``"B2:E4"`` or ``"Sheet!B2:E4"``. A text file counts as a sheet with its own name.
        Several ranges of costs, with commas between them, are the layers of a third index.
        The supply and the demand may be the numbers themselves: ``"40, 35"``.
    limits : str, optional
        A range of upper limits: one for each route, or one for each layer.
    extra : str, optional
        Ranges of further costs for each unit, such as those of production: by source, destination or route.
    assignment : bool
        The file holds costs alone. All totals are 1, and the longer side is ``<=``.
    relations : str or sequence of str, optional
        The relation of each margin in turn, such as ``"<=,="``, in place of what the file says.
    maximize : bool, optional
        The sense, in place of what the file says.
    choose : int or str, optional
        Which of several problems or models to read: its number, from 1, or the name of its sheet.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If a file cannot be read, holds no problem, or could be read in several ways. The message says what
        was found and what is missing. It spells the arguments that would help as the command does.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "mills.csv")
    >>> _ = path.write_text(",Ayr,Bath,Supply\\nNorth,4,6,40\\nSouth,5,3,35\\nDemand,45,30,")
    >>> load(path).indices[1].labels
    ('Ayr', 'Bath')
    >>> load(path, costs="B2:C3", assignment=True).margins[0].values.tolist()
    [1.0, 1.0]
    >>> folder.cleanup()
    """
    given = {"costs": costs, "supply": supply, "demand": demand, "limits": limits, "extra": extra}
    marks = Marks(
        assignment=assignment,
        relations=() if relations is None else parse_relations(relations),
        maximize=maximize,
        choose="" if choose is None else str(count(choose, "“choose”")) if is_whole(choose) else choose,  # type: ignore[arg-type]
        **{name: text for name, text in given.items() if text is not None},  # type: ignore[arg-type]
    )
    reading = read_paths(*paths, marks=marks)
    for note in reading.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return reading.problem


def read_paths(
    *paths: PathName | Iterable[PathName],
    marks: Marks = _UNMARKED,
    max_cells: int = MAX_CELLS,
    report: Report = lambda share: None,
) -> Reading:
    """Read the files at these paths, given one by one or as a list. The notes name flags that may help."""
    sources = [_source(path) for entry in paths for path in _listed(entry)]
    reading = open_files(sources, max_cells, report).read(marks)
    hints = (
        f"If each unit pays {quoted(name)}, count it with --extra {shlex.quote(cells)}."
        for name, cells in (reading.view.extras if reading.view else ())
    )
    return replace(reading, notes=(*reading.notes, *hints))


def read(sources: Sequence[Source], *, marks: Marks = _UNMARKED, max_cells: int = MAX_CELLS) -> Reading:
    """Read one problem from files given as ``(name, content)``."""
    return open_files(sources, max_cells).read(marks)


def _listed(entry: object) -> Iterable[object]:
    return entry if is_list(entry) and not (hasattr(entry, "columns") or hasattr(entry, "read")) else [entry]


def _source(path: object) -> Source:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A path is {shown(path)}; it must be text or a pathlib.Path.")
    try:
        return Path(path).name, Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (TypeError, ValueError):
        raise InputError(f"Cannot read {path!r}: no file can have that name.") from None
