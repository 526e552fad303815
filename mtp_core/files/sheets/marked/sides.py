"""The indices to which marked supplies and demands belong."""

from collections.abc import Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import Role, end_of, role, split_relation
from mtp_core.files.sheets.marked.beside import axes_around, labels_beside, misfit
from mtp_core.files.sheets.marked.joining import tight
from mtp_core.files.sheets.marked.lines import side_block
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.levels import by_groups
from mtp_core.files.sheets.totals.repeats import once_each

_SAID = Role.SUPPLY, Role.DEMAND


def side_blocks(
    sides: Sequence[Sequence[Cells]], costs: Block, indices: Sequence[Labels], used: Sequence[Cells]
) -> list[Block]:
    """Supplies belong to the rows and demands to the columns, unless lengths, labels or places deny it."""
    if costs.has_levels:
        lines = [(side, cells, _along(cells, costs)) for side, found in enumerate(sides) for cells in found]
        along = iter(by_groups([block for *_, block in lines if block]))
        return [next(along) if block else _apart(cells, side, indices, used) for side, cells, block in lines]
    sides = [[tight(cells, [index.size for index in indices]) for cells in found] for found in sides]
    known = [
        _repeated(found[0], side, costs, indices) or _labelled(found[0], side, indices, used)
        if len(found) == 1
        else None
        for side, found in enumerate(sides)
    ]
    unplaced = [() if block else found for block, found in zip(known, sides, strict=True)]
    told = (int(side not in block.kept) for side, block in enumerate(known) if block and not block.repeats)
    turn = next(told, _turn(unplaced, costs, indices, used))
    return once_each(
        [
            known[side] or side_block(found, side ^ turn, _SAID[side], indices, used)
            for side, found in enumerate(sides)
            if found
        ]
    )


def _turn(
    sides: Sequence[Sequence[Cells]], costs: Block, indices: Sequence[Labels], used: Sequence[Cells]
) -> int:
    """1 if the supplies fit the second index better, and the demands the first."""
    lines = [(side, cells) for side, found in enumerate(sides) for cells in found]
    for side, cells in lines:
        if min(cells.shape) > 1 and len(indices) < 3:
            raise InputError(
                f"The {('supplies', 'demands')[side]} are {cells.address}, not one row or one column."
            )

    def misfits(turn: int) -> list[int]:
        found = [
            misfit(cells, side ^ turn, costs.values, indices[side ^ turn], used) for side, cells in lines
        ]
        return [sum(kind) for kind in zip(*found, strict=True)]

    return min((1, 0) if _rows_demand(costs) else (0, 1), key=misfits) if len(indices) > 1 else 0


def _rows_demand(costs: Block) -> bool:
    """Whether the headings after the last row and column say so, or a list's columns “to” and “from”."""
    if not costs.axes[-1].across:
        return [end_of(axis.name) for axis in costs.axes[:2]] == [Role.DEMAND, Role.SUPPLY]
    grid, (top, left, bottom, right) = costs.values.grid, costs.values.bounds
    beside, below = role(grid.text(top - 1, right + 1)), role(grid.text(bottom + 1, left - 1))
    return beside is Role.DEMAND or below is Role.SUPPLY


def _repeated(cells: Cells, side: int, costs: Block, indices: Sequence[Labels]) -> Block | None:
    """A column of a list of routes that has a total beside each of them."""
    routes = costs.values
    is_list = len(costs.axes) > 1 and all(
        axis.labels and axis.labels.shape == routes.shape for axis in costs.axes
    )
    is_beside = cells.grid is routes.grid and cells.shape[1] == 1 and np.array_equal(cells.rows, routes.rows)
    if not (is_list and is_beside) or any(index.size == cells.size for index in indices):
        return None
    heading = cells.grid.text(cells.bounds[0] - 1, cells.bounds[1])
    block = Block(cells, costs.axes, _SAID[side], heading, split_relation(heading)[0], repeats=True)
    return block.only(cells.kinds.ravel() > 0)


def _labelled(cells: Cells, side: int, indices: Sequence[Labels], used: Sequence[Cells]) -> Block | None:
    axes = axes_around(cells, side, indices, used)
    return Block(cells, axes, _SAID[side]) if axes else None


def _apart(cells: Cells, side: int, indices: Sequence[Labels], used: Sequence[Cells]) -> Block:
    """Totals elsewhere, for costs with labels on two levels. They need the labels of their indices."""
    if block := _labelled(cells, side, indices, used):
        return block
    for k in sorted(range(len(indices)), key=lambda k: k != side):
        if min(cells.shape) == 1 and labels_beside(cells, indices[k], used):
            return side_block([cells], k, _SAID[side], indices, used)
    raise InputError(
        f"The totals {cells.address} must stand beside the rows or under the columns of the costs, "
        "or be one range with their labels around it."
    )


def _along(line: Cells, costs: Block) -> Block | None:
    """Totals beside the rows or under the columns of a grid with labels on two levels."""
    values = costs.values
    is_row = line.shape[0] == 1
    own, along = (line.columns, values.columns) if is_row else (line.rows, values.rows)
    if line.grid is not values.grid or min(line.shape) > 1 or not np.isin(own, along).all():
        return None
    cells = line.grid.block(*((line.rows, along) if is_row else (along, line.columns)))
    return Block(cells, tuple(axis for axis in costs.axes if axis.across is is_row))
