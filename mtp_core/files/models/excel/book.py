"""A workbook as a Solver model needs it: names, and cells with their formulas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from mtp_core.errors import InputError
from mtp_core.files.models.excel.values import Value
from mtp_core.words import quoted

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
MAX_FILLED_CELLS = 1_000_000
"""Excel's Solver stops at 200 unknowns, and add-ins that lift that limit rarely see a hundred thousand."""
LARGEST_BOX = 64
"""More merged cells than these hold a title or a text, and no amount."""


class Address(NamedTuple):
    """A cell. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return f"{letters}{self.row + 1}"


@dataclass(frozen=True, slots=True)
class Range:
    """A rectangle of cells, with both ends. In a formula, no sheet means the formula's own."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int
    moves: tuple[bool, ...] = field(default=(False,) * 4, compare=False)
    """Which of the four edges have no ``$``, and so move when the formula is copied."""

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def __iter__(self) -> Iterator[Address]:
        rows, columns = range(self.top, self.bottom + 1), range(self.left, self.right + 1)
        return (Address(self.sheet, row, column) for row, column in product(rows, columns))

    def ending_at(self, row: int, column: int) -> "Range":
        """Whole columns cut off below this row, and whole rows after this column."""
        bottom = max(row, self.top) if self.bottom == LAST_ROW else self.bottom
        right = max(column, self.left) if self.right == LAST_COLUMN else self.right
        return Range(self.sheet, self.top, self.left, bottom, right)

    def moved(self, sheet: str, down: int, across: int) -> "Range":
        """Where the reference points from a copy of its formula, on this sheet and so far off."""
        top, bottom = sorted(
            (row + down * moves) % (LAST_ROW + 1)
            for row, moves in zip((self.top, self.bottom), self.moves[::2], strict=True)
        )
        left, right = sorted(
            (column + across * moves) % (LAST_COLUMN + 1)
            for column, moves in zip((self.left, self.right), self.moves[1::2], strict=True)
        )
        return Range(self.sheet or sheet, top, left, bottom, right)


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name in lower case, or a table with the ``[…]`` that picks a part of it."""

    sheet: str
    name: str
    part: str | None = None


@dataclass(frozen=True, slots=True)
class Call:
    """A function or an operator, applied to the last ``count`` values."""

    function: str
    count: int


Token = Value | Range | Name | Call
Tokens = Callable[[], list[Token]]
"""A formula in postfix order. It is parsed only if the model needs it."""


@dataclass(frozen=True, eq=False)
class Formula:
    tokens: Tokens
    row: int
    column: int
    """Where it was written. Cells that share it move its references along."""
    is_array: bool = False


class Cell(NamedTuple):
    saved: Value
    formula: Formula | None = None
    is_covered: bool = False
    """Whether it lies hidden under a merged box."""


Cells = dict[tuple[int, int], Cell]
BLANK = Cell(None)


@dataclass(frozen=True)
class Table:
    """The body of an Excel table, and the names of its columns in lower case."""

    body: Range
    columns: list[str]


@dataclass(frozen=True)
class Book:
    sheets: list[str]
    active: str
    names: dict[tuple[str, str], Tokens]
    """By sheet ("" for the whole workbook) and name in lower case."""
    cells: Callable[[str], Cells]
    tables: Callable[[], dict[str, Table]] = dict


def check_filled(sheet: str, count: int) -> None:
    if count > MAX_FILLED_CELLS:
        raise InputError(f"The sheet {quoted(sheet)} has more than {MAX_FILLED_CELLS:,} cells, the limit.")


def spread(cells: Cells, area: Range, formula: Formula) -> None:
    """Give an array formula to all the cells that it fills."""
    check_filled(area.sheet, len(cells) + area.size)
    for _, row, column in area:
        cells[row, column] = cells.get((row, column), BLANK)._replace(formula=formula)


def merge(cells: Cells, box: Range) -> None:
    """Mark all but the first cell of a merged box as covered."""
    check_filled(box.sheet, len(cells))
    for _, row, column in list(box)[1:] if box.size <= LARGEST_BOX else []:
        cells[row, column] = cells.get((row, column), BLANK)._replace(is_covered=True)
