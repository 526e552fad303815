"""A file or worksheet as a rectangle of cells, and places in it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, count
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.numbers import is_forbidden, is_number, readings
from mtp_core.files.sheets.cells.vocabulary import clean, is_sign
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.problems.arrays import Array
from mtp_core.words import shortened

if TYPE_CHECKING:
    from mtp_core.files.sheets.cells.bulk import Pool

Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Kinds = NDArray[np.int8]
Cell = str | float
"""A float is a number that a workbook stores as a number."""
Report = Callable[[float], None]
"""Is told now and then which share of a long read is done."""

EMPTY, NUMBER, MARK, SIGN, TEXT = range(5)
"""The kinds of cell. A mark forbids a route, as ``x`` does, and a sign is a relation such as ``<=``."""

TYPED = "The typed numbers"
"""In place of a file, for totals that a user gives by their numbers."""

_FEW = 4000
_MAX_COLUMNS = 1_000_000
_MAX_BLANKS = 5_000_000
_BESIDE_A_ROW = 13
"""The most cells that a cost needs beside it: in a long table, nine labels, a relation, a total, a name."""


class Grid:
    """All cells from A1 on. Equal cells share a code, so that each is looked at once.

    ``name`` is for messages, and ``title`` is what its owner called it. ``tab`` is set for a sheet of a
    workbook, ``delimiter`` for text. A copy of some rows and columns of another grid has them as ``origin``.

    ``merged`` has the top, left, bottom and right of each merged cell, whose value stands in all its cells.
    For each code, ``pool`` has the cell and ``readings`` its values with a decimal point and a decimal comma.
    """

    def __init__(
        self,
        file: str,
        tab: str | None,
        pool: "list[Cell] | Pool",
        codes: NDArray[np.int32],
        delimiter: str = "",
        merged: Sequence[tuple[int, int, int, int]] = (),
    ) -> None:
        self.file, self.tab, self.delimiter = file, tab, delimiter
        self.name = file if tab is None else f"{file}, sheet “{tab}”"
        self.pool, self.codes, self.merged = pool, codes, merged
        self.origin: Cells | None = None
        self.title = tab or re.sub(r"\.\w+$", "", file)
        kinds, self.readings = _classified(pool, tab is None)
        self.kinds: Kinds = kinds[codes]
        point, comma = np.clip(self.readings, -MAX_MAGNITUDE, MAX_MAGNITUDE)
        self.estimates: Array = np.where(np.isnan(point) | (np.abs(comma) > np.abs(point)), comma, point)

    @cached_property
    def echoes(self) -> Flags:
        """Which cells only repeat the first of a merged cell."""
        found = np.zeros(self.kinds.shape, bool)
        for top, left, bottom, right in self.merged:
            found[top : bottom + 1, left : right + 1] = True
            found[top : top + 1, left : left + 1] = False
        return found

    def word(self, code: int) -> str:
        cell = self.pool[code]
        return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")

    def text(self, row: int, column: int) -> str:
        inside = 0 <= row < self.codes.shape[0] and 0 <= column < self.codes.shape[1]
        return self.word(self.codes[row, column]) if inside else ""

    def line(self, row: int) -> list[str]:
        """The first filled cells of a row."""
        return [self.text(row, c) for c in np.flatnonzero(self.kinds[row])[:20].tolist()]

    def block(self, rows: ArrayLike, columns: ArrayLike) -> "Cells":
        return Cells(
            self, np.reshape(rows, (-1, 1)).astype(np.intp), np.reshape(columns, (1, -1)).astype(np.intp)
        )


@dataclass(frozen=True, eq=False)
class Cells:
    """Places in a grid, arranged in rows and columns of their own. The two arrays are broadcast together."""

    grid: Grid
    rows: Ints
    columns: Ints

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.rows.shape, self.columns.shape)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def is_rectangle(self) -> bool:
        """Whether they are where some rows cross some columns, as they stand in the grid."""
        return bool(self.rows.shape[1] == self.columns.shape[0] == 1)

    @property
    def turned(self) -> "Cells":
        return Cells(self.grid, self.rows.T, self.columns.T)

    @property
    def upright(self) -> "Cells":
        """A single line as a column."""
        return self if self.shape[1] == 1 else self.turned

    @property
    def original(self) -> "Cells":
        """The same cells on the sheet that the user sees."""
        origin = self.grid.origin
        return (
            Cells(origin.grid, origin.rows[self.rows, 0], origin.columns[0, self.columns]) if origin else self
        )

    def _of(self, table: NDArray[Any]) -> NDArray[Any]:
        if self.is_rectangle and min(self.rows.size, self.columns.size) > 8:
            return np.asarray(table[self.rows[:, 0]].take(self.columns[0], axis=1))  # Several times faster.
        return table[self.rows, self.columns]

    @property
    def codes(self) -> NDArray[np.int32]:
        return self._of(self.grid.codes)

    @property
    def kinds(self) -> Kinds:
        return self._of(self.grid.kinds)

    @property
    def texts(self) -> list[str]:
        return [self.grid.word(code) for code in self.codes.ravel().tolist()]

    @property
    def distinct(self) -> list[str]:
        """The different texts, in the order in which they first occur."""
        return [self.grid.word(code) for code in dict.fromkeys(self.codes.ravel().tolist())]

    @property
    def estimates(self) -> Array:
        """The numbers, good enough to see whether sums fit: ``1,200`` counts as whole. Others are nan."""
        return self.grid.estimates[self.codes]

    @property
    def are_negative(self) -> bool:
        return bool((self.estimates <= 0).all() and self.estimates.any())

    @cached_property
    def bounds(self) -> tuple[int, int, int, int]:
        """Top, left, bottom and right."""
        return int(self.rows.min()), int(self.columns.min()), int(self.rows.max()), int(self.columns.max())

    @property
    def address(self) -> str:
        """The range around them, such as ``B2:E4``. Typed numbers have none, and stand for themselves."""
        if self.grid.file == TYPED:
            return shortened(" ".join(self.texts), 40)
        top, left, bottom, right = self.original.bounds
        return ":".join(dict.fromkeys([cell_name(top, left), cell_name(bottom, right)]))

    def place(self, i: int, j: int) -> tuple[int, int]:
        rows, columns = np.broadcast_arrays(self.rows, self.columns)
        return int(rows[i % rows.shape[0], j % rows.shape[1]]), int(
            columns[i % rows.shape[0], j % rows.shape[1]]
        )

    def only(self, chosen: Ints | Flags) -> "Cells":
        """These rows of it. A single row stands for all, and stays."""
        rows, columns = (
            part[chosen] if len(part) == self.shape[0] else part for part in (self.rows, self.columns)
        )
        return Cells(self.grid, rows, columns)

    def overlaps(self, other: "Cells") -> bool:
        if self.grid is not other.grid or not (self.size and other.size):
            return False
        own, others = self.bounds, other.bounds
        if own[0] > others[2] or own[1] > others[3] or others[0] > own[2] or others[1] > own[3]:
            return False
        if self.is_rectangle and other.is_rectangle:
            return bool(np.isin(self.rows, other.rows).any() and np.isin(self.columns, other.columns).any())
        width = max(own[3], others[3]) + 1
        return bool(np.isin(self.rows * width + self.columns, other.rows * width + other.columns).any())


def column_name(column: int) -> str:
    """
    >>> column_name(0), column_name(27)
    ('A', 'AB')
    """
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(name.upper()))) - 1


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"


def check_extent(name: str, rows: int, columns: int, filled: int, max_cells: int) -> None:
    """Refuse a sheet that is larger than any problem within the limit needs, before it is read."""
    if columns > _MAX_COLUMNS:
        raise InputError(f"{name} has a row of {columns:,} cells; the limit is {_MAX_COLUMNS:,}.")
    if rows * columns - filled > _MAX_BLANKS + 4 * filled:
        raise InputError(
            f"{name} spreads over too many cells: {rows:,} rows and {columns:,} columns, nearly all empty. "
            "Copy the table into a new file."
        )
    if filled > max_cells + _BESIDE_A_ROW * (rows + columns) + 10_000 or rows > 4 * max_cells + 10_000:
        raise InputError(
            f"{name} has about {filled:,} cells in {rows:,} rows; "
            f"the limit for a problem is {max_cells:,} cells."
        )


def coded(
    name: str, batches: Iterable[Sequence[Sequence[Cell]]], max_cells: int
) -> tuple[list[Cell], NDArray[np.int32]]:
    """The pool and the codes of rows that come in batches."""
    seen: dict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
    flat, lengths = [np.zeros(0, np.int32)], [np.zeros(0, np.intp)]
    for rows in batches:
        lengths.append(np.fromiter(map(len, rows), np.intp, len(rows)))
        flat.append(np.fromiter(map(seen.__getitem__, chain.from_iterable(rows)), np.int32))
    return list(seen), squared(name, np.concatenate(flat), np.concatenate(lengths), max_cells)


def squared(name: str, cells: NDArray[np.int32], widths: Ints, max_cells: int) -> NDArray[np.int32]:
    """The codes of rows of these widths, as a rectangle."""
    width = int(widths.max(initial=1))
    check_extent(name, len(widths), width, int(np.count_nonzero(cells)), max_cells)
    codes = np.zeros((len(widths), width), np.int32)
    codes[np.arange(width) < widths[:, None]] = cells
    return codes


def _classified(pool: Any, is_text: bool) -> tuple[Kinds, Array]:
    """The kind and the readings of each cell. Text in the pool is cleaned on the way."""
    kinds, values = np.full(len(pool), NUMBER, np.int8), np.full((2, len(pool)), np.nan)
    written, texts = np.arange(len(pool)), pool
    if not is_text:
        stored = np.array([isinstance(cell, float) for cell in pool])
        values[:, stored] = list(compress(pool, stored.tolist()))
        written = written[~stored]
        texts = [pool[code] for code in written.tolist()]
    if len(texts) > _FEW:
        from mtp_core.files.sheets.cells.bulk import plain_readings

        plain, found = plain_readings(texts)
        values[:, written[plain]], written = found, written[~plain]
    for code in written.tolist():
        cell = pool[code]
        pool[code] = cell = clean(cell) if type(cell) is str else cell
        kinds[code] = kind = _kind(cell)
        if kind == NUMBER and type(cell) is str:
            values[:, code] = readings(cell.lstrip("<>=≤≥ "))
    return kinds, values


def _kind(cell: str) -> int:
    if not cell:
        return EMPTY
    if is_forbidden(cell, maximize=True):
        return MARK
    if is_number(cell):
        return NUMBER
    return SIGN if is_sign(cell) else TEXT
