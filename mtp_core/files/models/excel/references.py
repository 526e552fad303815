"""From a formula's names, tables and moving references to the very cells that it means."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mtp_core.files.models.excel.book import (
    LAST_COLUMN,
    LAST_ROW,
    Address,
    Book,
    Call,
    Name,
    Range,
    Table,
    Token,
)
from mtp_core.files.models.excel.functions import Failed, Grid, grid
from mtp_core.files.models.excel.parsing import UNREADABLE
from mtp_core.files.models.excel.values import Cause, Fault, error
from mtp_core.words import quoted

HERE: list[Token] = [Call("ROW", 0), Call("COLUMN", 0)]
_DEEPEST_NAME = 16


def resolved(
    book: Book, tokens: list[Token], cell: Address, origin: tuple[int, int] = (0, 0), depth: int = 0
) -> Iterator[Token]:
    """The tokens as they stand in this cell, for a formula written at the origin. No name is left."""
    for token in tokens:
        if isinstance(token, Range):
            area = token.moved(cell.sheet, cell.row - origin[0], cell.column - origin[1])
            yield from _on_its_sheets(book, area)
        elif isinstance(token, Name):
            sheet = _sheet(book, token.sheet) or cell.sheet
            meaning = book.names.get((sheet, token.name)) or book.names.get(("", token.name))
            if meaning and token.part is None and depth < _DEEPEST_NAME:
                yield from resolved(book, meaning(), cell, depth=depth + 1)
            elif table := book.tables().get(token.name):
                yield _part(table, token.part or "", cell.row)
            else:
                yield Fault(Cause.NOT_LINEAR, f"uses the name {quoted(token.name)}, which is not defined")
        elif token in HERE:
            yield (cell.row, cell.column)[HERE.index(token)] + 1.0
        else:
            yield token


def _sheet(book: Book, name: str) -> str:
    return next((sheet for sheet in book.sheets if sheet.lower() == name.lower()), "")


def _on_its_sheets(book: Book, area: Range) -> list[Token]:
    """``Jan:Mar!B2`` is that cell on each sheet from the one to the other."""
    ends = [_sheet(book, name) for name in area.sheet.split(":")]
    if not all(ends):
        return [UNREADABLE]
    sheets = book.sheets[book.sheets.index(ends[0]) : book.sheets.index(ends[-1]) + 1]
    areas: list[Token] = [replace(area, sheet=sheet) for sheet in sheets]
    return areas if len(areas) == 1 else [*areas, Call("union", len(areas))]


def _part(table: Table, part: str, row: int) -> Token:
    """``Routes[Cost]``, ``Routes[[#This Row],[Cost]]`` or ``Routes[[North]:[South]]``."""
    words = [word.lower() for word in re.findall(r"\[((?:'.|[^\]'])*)\]", part) or [part] if word]
    columns = [re.sub(r"'(.)", r"\1", word) for word in words if not word.startswith("#")]
    body, above, below = table.body, table.body.top - 1, table.body.bottom + 1
    rows = {
        "#data": (body.top, body.bottom),
        "#this row": (row, row),
        "#headers": (above, above),
        "#totals": (below, below),
    }
    kinds = [word for word in words if word.startswith("#")] or ["#data"]
    if not (set(kinds) <= rows.keys() and set(columns) <= set(table.columns)):
        return UNREADABLE
    across = [body.left + table.columns.index(column) for column in columns] or [body.left, body.right]
    down = [edge for kind in kinds for edge in rows[kind]]
    return Range(body.sheet, min(down), min(across), max(down), max(across))


def _index(area: Range, row: int = 0, column: int | None = None) -> Range:
    """0 means all."""
    if column is None:
        row, column = (0, row) if area.shape[0] == 1 else (row, 0)
    if not (0 <= row <= area.shape[0] and 0 <= column <= area.shape[1]):
        raise Failed(error("#REF!"))
    return _offset(area, max(row - 1, 0), max(column - 1, 0), min(row, 1), min(column, 1))


def _offset(area: Range, down: int = 0, across: int = 0, height: int = 0, width: int = 0) -> Range:
    """A size of 0 means the same."""
    top, left = area.top + down, area.left + across
    bottom, right = top + (height or area.shape[0]) - 1, left + (width or area.shape[1]) - 1
    if not (0 <= top <= bottom <= LAST_ROW and 0 <= left <= right <= LAST_COLUMN):
        raise Failed(error("#REF!"))
    return Range(area.sheet, top, left, bottom, right)


OF_A_PLACE: dict[str, Callable[..., Range | Grid]] = {
    "INDEX": _index,
    "OFFSET": _offset,
    "ROW": lambda area: np.arange(area.top + 1.0, area.bottom + 2).astype(object)[:, None],
    "COLUMN": lambda area: np.arange(area.left + 1.0, area.right + 2).astype(object)[None],
    "ROWS": lambda area: grid(float(area.shape[0])),
    "COLUMNS": lambda area: grid(float(area.shape[1])),
}
"""The functions of where a range lies, and of whole numbers after it. They do not look into its cells."""


def spanning(*areas: Range) -> Range:
    """The smallest range round these."""
    tops, lefts, bottoms, rights = zip(*((a.top, a.left, a.bottom, a.right) for a in areas), strict=True)
    return Range(areas[0].sheet, min(tops), min(lefts), max(bottoms), max(rights))
