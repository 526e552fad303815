"""A sheet's numbers with no thought of tables: the runs along its rows and columns, and the islands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, TEXT, Cells, Flags, Grid
from mtp_core.files.sheets.cells.numbers import is_number
from mtp_core.files.sheets.cells.vocabulary import SIDES, Role, hint, side_of
from mtp_core.files.sheets.panels.panel import stem

MOST_CELLS = 20_000
"""Larger sheets are not searched for runs."""
_FULL = 0.75
"""A grid has values in more than this share of its cells."""


@dataclass(frozen=True, eq=False)
class Run:
    """Numbers side by side in a row or a column. The ``whole`` run may have one more, which is their sum."""

    cells: Cells
    whole: Cells
    name: str
    is_alone: bool

    @cached_property
    def said(self) -> Role | None:
        said = None if stem(self.name) else hint(self.name)
        return Role.SUPPLY if said is Role.CAPACITY else said

    @cached_property
    def side(self) -> Role | None:
        """What a word says, or a letter suggests."""
        return self.said if self.said in SIDES else side_of(self.name)

    @cached_property
    def numbers(self) -> tuple[float, ...]:
        return tuple(self.cells.estimates.ravel().tolist())


class Field:
    """The numbers and forbidden routes of a grid."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.values = np.isin(grid.kinds, (NUMBER, MARK))

    def runs(self) -> Iterator[Run]:
        for line in _lines(self.grid):
            if not line.estimates.any():
                continue  # A plan that is not filled in.
            name, is_alone = self._name(line), self.values[_around(line)].sum() == line.size
            yield Run(line, line, name, is_alone)
            *parts, last = line.estimates.ravel()
            if len(parts) > 1 and last == sum(parts):
                rest = line.upright.only(np.arange(len(parts)))
                yield Run(rest if line.shape[1] == 1 else rest.turned, line, name, is_alone)

    def _name(self, line: Cells) -> str:
        """The text above a column. For a row, the nearest before it, or else a caption."""
        grid, (top, left, *_) = self.grid, line.bounds
        if line.shape[1] == 1:
            return grid.text(top - 1, left)
        is_captioned = top > 0 and len(grid.line(top - 1)) == 1
        before = grid.text(top, left - 1) or ("" if is_number(far := grid.text(top, left - 2)) else far)
        return before or grid.text(top - 1, left) * is_captioned

    def islands(self, without: Sequence[Cells]) -> Iterator[tuple[Cells, bool, bool]]:
        """Each patch of values that is left: its rectangle, whether it fills that, and touches those."""
        from scipy import ndimage

        rest, shore = self.values.copy(), np.zeros_like(self.values)
        for line in (cells for cells in without if cells.grid is self.grid):
            rest[line.rows, line.columns], shore[line.rows, line.columns] = False, True
        shore, patches = ndimage.binary_dilation(shore), ndimage.label(rest)[0]
        for k, box in enumerate(ndimage.find_objects(patches), 1):
            cells, own = self.grid.block(np.r_[box[0]], np.r_[box[1]]), patches[box] == k
            yield cells, bool(own.mean() > _FULL and TEXT not in cells.kinds), bool(shore[box][own].any())


def _lines(grid: Grid) -> Iterator[Cells]:
    flags = grid.kinds == NUMBER
    yield from (grid.block(r, columns) for r, columns in _spans(flags))
    yield from (grid.block(rows, c) for c, rows in _spans(flags.T))


def _spans(flags: Flags) -> Iterator[tuple[int, range]]:
    """The row and the columns of each run of two or more."""
    steps = np.diff(flags.astype(np.int8), axis=1, prepend=0, append=0)
    (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    return ((int(r), range(a, b)) for r, a, b in zip(rows, starts, ends, strict=True) if b - a > 1)


def _around(cells: Cells) -> tuple[slice, slice]:
    top, left, bottom, right = cells.bounds
    return slice(max(top - 1, 0), bottom + 2), slice(max(left - 1, 0), right + 2)
