"""Names, formulas and values from the .xls files of Excel 97 and later.

xlrd gives the names and the values, but no cell's formula. Those are stored in postfix order, as the
specification [MS-XLS] describes under “Ptg”, and are decoded here.
"""

import io
import struct
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import xlrd
from xlrd.formula import func_defs, get_externsheet_local_range

from mtp_core.files.models.excel.book import (
    BLANK,
    LAST_COLUMN,
    LAST_ROW,
    Book,
    Call,
    Cell,
    Cells,
    Formula,
    Name,
    Range,
    Token,
    Tokens,
    check_filled,
    merge,
)
from mtp_core.files.models.excel.parsing import ELSEWHERE, UNREADABLE
from mtp_core.files.models.excel.values import Value, error

_FORMULA, _ARRAY, _SHARED, _MERGED, _BEGIN, _END = 0x0006, 0x0221, 0x04BC, 0x00E5, 0x0809, 0x000A
_SIGNS = dict(enumerate(["+", "-", "*", "/", "^", "&", "<", "<=", "=", ">=", ">", "<>"], 0x03))
_PLAIN: dict[int, Token] = {
    **{code: Call(sign, 2) for code, sign in (_SIGNS | {0x10: "union", 0x11: ":"}).items()},
    0x13: Call("negative", 1),
    0x14: Call("%", 1),
    0x16: None,
}
_SKIPPED = {0x12: 0, 0x15: 0, 0x26: 6, 0x27: 6, 0x28: 6, 0x29: 2}
"""Tokens that do not change the result, and the bytes that follow each."""
_DELETED = {0x2A: 4, 0x2B: 8, 0x3C: 6, 0x3D: 10}
_REFERENCES = (0x24, 0x25, 0x2C, 0x2D, 0x3A, 0x3B)
_NEWER_FUNCTION = 255
_DELETED_SHEET, _OTHER_BOOK, _ADD_IN = -2, -4, -5


def xls_book(data: bytes) -> Book:
    if b"solver_" not in data and "solver_".encode("utf-16-le") not in data:
        return Book([], "", {}, lambda sheet: {})
    book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, logfile=io.StringIO())
    sheets = book.sheet_names() if book.biff_version >= 80 else []
    names: dict[tuple[str, str], Tokens] = {
        (sheets[name.scope] if name.scope >= 0 else "", name.name.lower()): cache(
            partial(_tokens, book, name.raw_formula[: name.basic_formula_len], True)
        )
        for name in book.name_obj_list
        if -1 <= name.scope < len(sheets)
    }
    return Book(sheets, "", names, cache(partial(_cells, book)))


def _cells(book: Any, name: str) -> Cells:
    sheet = book.sheet_by_name(name)
    cells: Cells = {}
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if (saved := _saved(cell)) is not None:
                cells[row, column] = Cell(saved)
        check_filled(name, len(cells))
    records = partial(_records, book.mem, book._sh_abs_posn[sheet.number])
    for (row, column), formula in _formulas(book, records()).items():
        cells[row, column] = cells.get((row, column), BLANK)._replace(formula=formula)
    for boxes in (record[2:] for kind, record in records() if kind == _MERGED):
        for top, bottom, left, right in struct.iter_unpack("<4H", boxes):
            merge(cells, Range(name, top, left, bottom, right))
    return cells


def _formulas(book: Any, records: Iterator[tuple[int, bytes]]) -> dict[tuple[int, ...], Formula]:
    """By row and column."""
    formulas, shared, followers = {}, {}, {}
    last: tuple[int, ...] = ()
    for kind, record in records:
        if kind == _FORMULA:
            last, code = struct.unpack_from("<HH", record), _code(record, 20)
            formulas[last] = Formula(partial(_tokens, book, code, False), last[0], last[1])
            if code[:1] == b"\x01":  # The formula itself follows that of the cell named here.
                followers[last] = struct.unpack_from("<HH", code, 1)
        elif kind == _SHARED:
            shared[last] = Formula(cache(partial(_tokens, book, _code(record, 8), True)), 0, 0)
        elif kind == _ARRAY:
            top, _, left, _ = struct.unpack_from("<HHBB", record)
            shared[last] = Formula(partial(_tokens, book, _code(record, 12), False), top, left, is_array=True)
    return {place: shared.get(followers.get(place, ()), formula) for place, formula in formulas.items()}


def _saved(cell: Any) -> Value:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error(xlrd.error_text_from_code.get(cell.value, "an error"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return (cell.value or None) if isinstance(cell.value, str) else float(cell.value)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the sheet that starts here, with those of its charts."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _code(record: bytes, at: int) -> bytes:
    return record[at + 2 : at + 2 + int.from_bytes(record[at : at + 2], "little")]


def _tokens(book: Any, code: bytes, is_shared: bool) -> list[Token]:
    try:
        return list(_Decoder(book, code, is_shared).tokens())
    except (LookupError, ValueError, struct.error):
        return [UNREADABLE]


class _Decoder:
    def __init__(self, book: Any, code: bytes, is_shared: bool) -> None:
        self.book, self.code, self.is_shared = book, io.BytesIO(code), is_shared
        self.newer: list[str] = []
        """The names of functions that the format has no number for, until they are called."""

    def _take(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.code.read(struct.calcsize(f"<{layout}")))

    def tokens(self) -> Iterator[Token]:
        while first := self.code.read(1):
            kind = first[0] if first[0] < 0x20 else first[0] & 0x1F | 0x20
            if kind in _PLAIN:
                yield _PLAIN[kind]
            elif kind in _SKIPPED or kind in _DELETED:
                self.code.read((_SKIPPED | _DELETED)[kind])
                yield from [error("#REF!")] if kind in _DELETED else []
            elif kind in _REFERENCES:
                yield self._reference(kind)
            elif kind in (0x21, 0x22):
                yield self._call(kind == 0x22)
            elif kind in (0x23, 0x39):
                yield from self._name(kind == 0x39)
            elif kind == 0x19:
                flags, count = self._take("BH")
                self.code.read(2 * (count + 1) if flags & 0x04 else 0)  # the jumps of CHOOSE
                yield from [Call("SUM", 1)] if flags & 0x10 else []
            else:
                yield self._constant(kind)

    def _constant(self, kind: int) -> Value:
        if kind == 0x17:
            length, wide = self._take("BB")
            return self.code.read(length * (1 + wide % 2)).decode("utf-16-le" if wide % 2 else "latin-1")
        [value] = self._take({0x1C: "B", 0x1D: "?", 0x1E: "H", 0x1F: "d"}[kind])
        if kind == 0x1C:
            return error("#REF!" if value == 0x17 else "an error")
        return bool(value) if kind == 0x1D else float(value)

    def _call(self, has_count: bool) -> Call:
        if not has_count:
            name, count, *_ = func_defs[self._take("H")[0]]
            return Call(name, count)
        count, number = self._take("BH")
        if number == _NEWER_FUNCTION:
            return Call(self.newer.pop(), count - 1)
        return Call(func_defs[number][0], count)

    def _sheets(self) -> Any:
        """The first and the last of a reference, or a code below 0."""
        return get_externsheet_local_range(self.book, self._take("H")[0])

    def _name(self, has_book: bool) -> Iterator[Token]:
        where = self._sheets()[0] if has_book else 0
        [number] = self._take("I")
        if where == _OTHER_BOOK:
            yield ELSEWHERE
        elif where == _ADD_IN:
            self.newer.append("a function of an add-in")
        elif (name := self.book.name_obj_list[number - 1]).name.startswith("_xlfn."):
            self.newer.append(name.name.removeprefix("_xlfn.").upper())
        else:
            yield Name(self.book.sheet_names()[name.scope] if name.scope >= 0 else "", name.name.lower())

    def _reference(self, kind: int) -> Token:
        first, last = self._sheets() if kind >= 0x3A else (0, 0)
        is_area = kind in (0x25, 0x2D, 0x3B)
        ends = self._take("4H") if is_area else [n for n in self._take("2H") for _ in range(2)]
        if first < 0:
            return {_DELETED_SHEET: error("#REF!"), _OTHER_BOOK: ELSEWHERE}.get(first, UNREADABLE)
        top, left, *moves = _corner(ends[0], ends[2], self.is_shared and kind >= 0x2C)
        bottom, right, *more = _corner(ends[1], ends[3], self.is_shared and kind >= 0x2C)
        bottom = LAST_ROW if bottom == 65535 else bottom
        right = LAST_COLUMN if (left, right) == (0, 255) else right
        sheet = ":".join(self.book.sheet_names()[k] for k in (first, last)) if kind >= 0x3A else ""
        return Range(sheet, top, left, bottom, right, (*moves, *more))


def _corner(row: int, flags: int, is_shared: bool) -> tuple[int, int, bool, bool]:
    """Row, column and whether each moves. In a shared formula, one without $ is a signed distance."""
    down, across, column = is_shared and bool(flags & 0x8000), is_shared and bool(flags & 0x4000), flags % 256
    return row - 65536 * (down and row >= 32768), column - 256 * (across and column >= 128), down, across
