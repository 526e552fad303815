"""The sheets of an .xlsx, .xls or .ods workbook as grids."""

import datetime
import io
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cell, Grid, Report, coded
from mtp_core.files.sheets.cells.survey import Patches, survey
from mtp_core.files.sheets.cells.vocabulary import hint

HIDDEN = "is hidden and was skipped."
_BATCH = 100_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_grids(name: str, data: bytes, max_cells: int, notes: list[str], report: Report) -> list[Grid]:
    """The visible sheets. Formulas give their saved results."""
    try:
        patches = survey(name, data, max_cells)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for tab in book.sheets_metadata:
            if tab.visible != SheetVisibleEnum.Visible:
                notes.append(f"{name}, sheet “{tab.name}” {HIDDEN}")
            elif tab.typ == SheetTypeEnum.WorkSheet:
                grids.append(
                    _grid(name, book.get_sheet_by_name(tab.name), patches[tab.name], max_cells, report)
                )
    except InputError:
        raise
    except PasswordError:
        raise InputError(f"{name} has a password. Save it again without one.") from None
    except BaseException as error:
        # A damaged part can raise nearly anything. The library's panics are not even an Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{name} is damaged, or not a workbook. Save it again as .xlsx or as CSV.") from None
    return grids


def named_by_file(sheets: list[Grid]) -> list[Grid]:
    """One of several workbooks may hold one table, and then “demand.xlsx” says more than “Sheet1”."""
    filled = [grid for grid in sheets if grid.kinds.any()]
    if len(filled) == 1 and not hint(filled[0].title) and hint(stem := PurePath(filled[0].file).stem):
        filled[0].title = stem
    return sheets


def _grid(name: str, sheet: CalamineSheet, patches: Patches, max_cells: int, report: Report) -> Grid:
    def batches() -> Iterator[list[list[Cell]]]:
        rows: Iterator[list[Any]] = iter(sheet.to_python(skip_empty_area=False))
        done = 0
        while batch := list(islice(rows, max(_BATCH // (sheet.total_width + 1), 1))):
            yield [row if set(map(type, row)) <= {float, str} else list(map(_cell, row)) for row in batch]
            done += len(batch)
            report(min(done / (sheet.total_height + 1), 1.0))

    pool, codes = coded(name, batches(), max_cells)
    for (row, column), (text, only_if_blank) in patches.items():
        if row >= codes.shape[0] or column >= codes.shape[1]:
            codes = np.pad(
                codes,
                [(0, max(at + 1 - size, 0)) for at, size in zip((row, column), codes.shape, strict=True)],
            )
        if not (only_if_blank and codes[row, column]):
            codes[row, column] = len(pool)
            pool.append(text)
    merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    for top, left, bottom, right in merged:
        _fill_merged(codes[top : bottom + 1], left, right)
    return Grid(name, sheet.name, pool, codes, merged=merged)


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)


def _fill_merged(rows: NDArray[np.int32], left: int, right: int) -> None:
    """Repeat a merged cell's value in all its cells, unless it stands alone as a title does."""
    if rows.size and left < rows.shape[1]:
        beside = rows[:, :left].any(axis=1) | rows[:, right + 1 :].any(axis=1)
        rows[beside, left : right + 1] = rows[0, left]
