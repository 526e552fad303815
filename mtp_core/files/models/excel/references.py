"""From a formula's names, tables and moving references to the very cells that it means."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mtp_core.files.models.excel.book import LAST_COLUMN, LAST_ROW, Address, Book, Name, Range, Table, Token
from mtp_core.files.models.excel.functions import Failed
from mtp_core.files.models.excel.parsing import UNREADABLE
from mtp_core.files.models.excel.values import Cause, Fault, error
from mtp_core.words import quoted

_DEEPEST_NAME = 16


def resolved(
    book: Book, tokens: list[Token], cell: Address, origin: tuple[int, int] = (0, 0), depth: int = 0
) -> Iterator[Token]:
    """The tokens as they stand in this cell, for a formula written at the origin. No name is left."""
    for token in tokens:
        if isinstance(token, Range):
            area = token.moved(cell.sheet, cell.row - origin[0], cell.column - origin[1])
            sheet = _sheet(book, area.sheet)
            yield replace(area, sheet=sheet) if sheet else UNREADABLE
        elif isinstance(token, Name):
            sheet = _sheet(book, token.sheet) or cell.sheet
            meaning = book.names.get((sheet, token.name)) or book.names.get(("", token.name))
            if meaning and token.part is None:
                yield from (
                    resolved(book, meaning(), cell, depth=depth + 1)
                    if depth < _DEEPEST_NAME
                    else [UNREADABLE]
                )
            elif table := book.tables().get(token.name):
                yield _part(table, token.part or "", cell.row)
            else:
                yield Fault(Cause.NOT_LINEAR, f"uses the name {quoted(token.name)}, which is not defined")
        else:
            yield token


def _sheet(book: Book, name: str) -> str:
    return next((sheet for sheet in book.sheets if sheet.lower() == name.lower()), "")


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


def index(area: Range, row: int = 0, column: int | None = None) -> Range:
    """INDEX, where 0 means all."""
    if column is None:
        row, column = (0, row) if area.shape[0] == 1 else (row, 0)
    if not (0 <= row <= area.shape[0] and 0 <= column <= area.shape[1]):
        raise Failed(error("#REF!"))
    return offset(area, max(row - 1, 0), max(column - 1, 0), min(row, 1), min(column, 1))


def offset(area: Range, down: int = 0, across: int = 0, height: int = 0, width: int = 0) -> Range:
    """OFFSET, where a size of 0 means the same."""
    top, left = area.top + down, area.left + across
    bottom, right = top + (height or area.shape[0]) - 1, left + (width or area.shape[1]) - 1
    if not (0 <= top <= bottom <= LAST_ROW and 0 <= left <= right <= LAST_COLUMN):
        raise Failed(error("#REF!"))
    return Range(area.sheet, top, left, bottom, right)


def spanning(*areas: Range) -> Range:
    """The smallest range round these."""
    return Range(
        areas[0].sheet,
        min(area.top for area in areas),
        min(area.left for area in areas),
        max(area.bottom for area in areas),
        max(area.right for area in areas),
    )
