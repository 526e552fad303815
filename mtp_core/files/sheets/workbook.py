"""The sheets of an .xlsx workbook as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import Stored, Unsaved
from mtp_core.files.sheets.sheet import Row, Sheet, clean
from mtp_core.words import quoted

_BYTES_ALWAYS_ALLOWED = 10_000_000
_MAX_EXPANSION = 100
_BYTES_PER_CELL = 100
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]+:[A-Z]{1,3}[0-9]+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")

# Styles and extensions that openpyxl cannot keep do not matter to a reader of values.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


def sheets(name: str, data: bytes, max_cells: int, notes: list[str]) -> list[Sheet]:
    """The visible sheets. Formulas give their saved results."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limit = max(_BYTES_ALWAYS_ALLOWED, min(_MAX_EXPANSION * len(data), _BYTES_PER_CELL * max_cells))
            size = sum(entry.file_size for entry in archive.infolist())
            if size > limit:
                raise InputError(f"{name} expands to {size:,} bytes; the limit for it is {limit:,}.")
            return list(_sheets(name, data, archive, limit // 5, notes))
    except InputError:
        raise
    except Exception:  # A damaged archive or XML part can raise nearly anything inside openpyxl.
        raise InputError(
            f"{name} is damaged, or not an .xlsx workbook. Save it again as .xlsx or as CSV."
        ) from None


def _sheets(name: str, data: bytes, archive: zipfile.ZipFile, room: int, notes: list[str]) -> Iterator[Sheet]:
    def opened(results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)

    for tab in opened(results=True).worksheets:
        where = f"{name}, sheet {quoted(tab.title)}"
        if tab.sheet_state != "visible":
            notes.append(f"{where} is hidden and was skipped.")
            continue
        # The streaming reader reports neither merged cells nor formulas beside their results.
        xml = archive.read(tab._worksheet_path)
        rows, room = _rows(where, tab, room)
        if _FORMULA.search(xml):
            _mark_unsaved(rows, opened(results=False)[tab.title])
        for reference in _MERGED.findall(xml):
            _fill_merged(rows, reference.decode())
        kept = [Row(number, tuple(cell or "" for cell in row)) for number, row in rows.items() if any(row)]
        yield Sheet(where, kept, tab=tab.title)


def _rows(where: str, tab: Any, room: int) -> tuple[dict[int, list[str | None]], int]:
    """The rows by number, and for how many more cells there is room."""
    tab.reset_dimensions()
    rows = {}
    for number, cells in enumerate(tab.iter_rows(), 1):
        room -= len(cells) + 1
        if room < 0:
            raise InputError(f"{where} spreads over too many cells. Copy the table into a new workbook.")
        if cells:
            rows[number] = [_text(cell) for cell in cells]
    return rows, room


def _text(cell: Any) -> str | None:
    """``None`` for a cell with no value at all, as opposed to a formula that gives empty text."""
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = repr(value).removesuffix(".0")
        padded = text.isdigit() and not cell.number_format.strip("0")
        return Stored(text.zfill(len(cell.number_format)) if padded else text)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return clean(str(value))


def _mark_unsaved(rows: dict[int, list[str | None]], formulas: Any) -> None:
    formulas.reset_dimensions()
    for number, cells in enumerate(formulas.iter_rows(), 1):
        for c, cell in enumerate(cells):
            if cell.data_type == "f" and rows[number][c] is None:
                rows[number][c] = Unsaved(getattr(cell.value, "text", cell.value))


def _fill_merged(rows: dict[int, list[str | None]], reference: str) -> None:
    """Repeat a merged cell's value in all its cells, unless it stands alone as a title does."""
    left, top, right, bottom = range_boundaries(reference)
    first = rows.get(top, [])
    if len(first) < left or not (value := first[left - 1]):
        return
    for number in range(top, bottom + 1):
        row = rows.get(number)
        if row is None:
            return
        if any(row[: left - 1]) or any(row[right:]):
            row += [None] * (min(right, len(first) + 1) - len(row))
            row[left - 1 : right] = [value] * len(row[left - 1 : right])
