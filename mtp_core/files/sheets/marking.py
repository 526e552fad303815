"""A marking: which cells are costs, totals and labels, with the relations and the sense."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cells, Flags, Grid, Ints
from mtp_core.files.sheets.cells.vocabulary import Role, text_of
from mtp_core.schemes.scheme import Relation


@dataclass(frozen=True)
class Axis:
    """How the values of a block run along the index at position ``index``.

    ``labels`` are broadcast against the values. Without them the values are taken in order: down the block,
    or ``across`` it, or all at the position ``fixed``. ``fallback`` names an index that no heading names.
    """

    index: int
    labels: Cells | None = None
    name: str = ""
    across: bool = False
    fixed: int | None = None
    fallback: str = ""


@dataclass(frozen=True)
class Block:
    """Costs or totals. Totals are summed over the indices that have no axis here.

    A total's relation stands in ``signs`` or in its own cell; failing that it is ``relation``. ``names`` tell
    apart margins that are otherwise alike. With ``repeats``, a total may be given several times. With
    ``negated``, it is written with a minus, as demands are in a list of nodes. With ``has_amounts``, costs
    are written as ``7 (80)``. Values that were copied together from several sheets name their ``sources``.
    """

    values: Cells
    axes: tuple[Axis, ...]
    role: Role | None = None
    heading: str = ""
    relation: Relation | None = None
    signs: Cells | None = None
    names: Cells | None = None
    repeats: bool = False
    negated: bool = False
    has_amounts: bool = False
    sources: tuple[Cells, ...] = ()

    @property
    def kept(self) -> frozenset[int]:
        return frozenset(axis.index for axis in self.axes)

    @property
    def has_levels(self) -> bool:
        """Whether it is one grid with more than two indices."""
        return len(self.axes) > 2 and all(axis.labels for axis in self.axes) and self.axes[-1].across

    def only(self, rows: Ints | Flags) -> "Block":
        """The block with just these rows of its values."""

        def cut(cells: Cells | None) -> Cells | None:
            return cells.only(rows) if cells and cells.shape[0] == self.values.shape[0] else cells

        axes = tuple(replace(axis, labels=cut(axis.labels)) for axis in self.axes)
        return replace(
            self, values=self.values.only(rows), axes=axes, signs=cut(self.signs), names=cut(self.names)
        )

    def row(self, flat: int) -> int:
        """The number of the row in which a value stands."""
        return self.values.place(*divmod(flat, self.values.shape[1]))[0] + 1

    def text(self, flat: int, cells: Cells | None = None) -> str:
        """A value, or what some other cells of this block have for it."""
        cells = cells or self.values
        return cells.grid.text(*cells.place(*divmod(flat, self.values.shape[1])))

    def at(self, flat: int) -> str:
        """Where a value stands: ``routes.csv, row 3 (North, Leeds)``."""
        labels = [text_of(self.text(flat, axis.labels))[:40] or "*" for axis in self.axes if axis.labels]
        return f"{self.values.grid.name}, row {self.row(flat)}" + (
            f" ({', '.join(labels)})" if labels else ""
        )

    def fault(self, flat: int, cause: str) -> "CellError":
        row, column = self.values.place(*divmod(flat, self.values.shape[1]))
        return CellError(f"{self.at(flat)}{cause}", self.values.grid.block(row, column))


class CellError(InputError):
    """A fault in one cell of a marking that is sound otherwise."""

    def __init__(self, message: str, cell: Cells | None = None) -> None:
        super().__init__(message)
        self.cell = cell


@dataclass(frozen=True)
class Marking:
    """All that is needed to make a problem of some grids.

    Several blocks of ``costs`` are the layers of one more index. An ``assignment`` needs no ``totals``.
    ``extras`` are further costs for each unit. ``relations`` overrule those of the margins, in their order.
    """

    costs: tuple[Block, ...]
    totals: tuple[Block, ...] = ()
    title: str = ""
    maximize: bool = False
    integer: bool = False
    assignment: bool = False
    relations: tuple[Relation | None, ...] = ()
    extras: tuple[Block, ...] = ()

    @property
    def covered(self) -> set[int]:
        """The indices on which some totals depend."""
        return {k for block in self.totals for k in block.kept}

    def used(self, grid: Grid) -> Flags:
        """Which cells of a grid are among its parts."""
        used = np.zeros(grid.kinds.shape, bool)
        for _, cells in self.parts():
            if cells.grid is grid:
                used[cells.rows, cells.columns] = True
        return used

    def parts(self) -> Iterator[tuple[str, Cells]]:
        """Its cells, each group with what it is: costs, totals, labels or relations."""
        for kind, blocks in (("costs", self.costs + self.extras), ("totals", self.totals)):
            for block in blocks:
                yield from ((kind, cells) for cells in block.sources or (block.values,))
                yield from (("labels", axis.labels) for axis in block.axes if axis.labels)
                yield from (("relations", cells) for cells in (block.signs, block.names) if cells)
