"""Marked supplies, demands and limits as totals of the indices that they belong to."""

from collections.abc import Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels, sizes_of
from mtp_core.files.sheets.cells.grid import SIGN, Cells
from mtp_core.files.sheets.cells.vocabulary import Role, end_of, role, split_relation
from mtp_core.files.sheets.marked.beside import axes_around, labels_beside, misfit
from mtp_core.files.sheets.marked.joining import side_by_side, tight
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.levels import by_groups
from mtp_core.files.sheets.totals.repeats import once_each
from mtp_core.schemes.scheme import Relation
from mtp_core.words import counted, listed

_SAID = Role.SUPPLY, Role.DEMAND


def side_blocks(
    sides: Sequence[Sequence[Cells]], costs: Block, indices: Sequence[Labels], used: Sequence[Cells]
) -> list[Block]:
    """Supplies belong to the rows and demands to the columns, unless lengths, labels or places deny it."""
    if _has_levels(costs):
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
    lines = [() if block else found for block, found in zip(known, sides, strict=True)]
    told = (int(side not in block.kept) for side, block in enumerate(known) if block and not block.repeats)
    turn = next(told, _turn(lines, costs, indices, used))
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
    """Whether the names of the indices, or the headings after the last row and column, say so."""
    grid, (top, left, bottom, right) = costs.values.grid, costs.values.bounds
    edges = role(grid.text(top - 1, right + 1)), role(grid.text(bottom + 1, left - 1))
    ends = tuple(end_of(axis.name) for axis in costs.axes[:2])
    said = edges if costs.axes[-1].across and any(edges) else ends
    return said[0] is Role.DEMAND or Role.SUPPLY in said[1:]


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


def _has_levels(costs: Block) -> bool:
    """Whether one grid holds more than two indices."""
    return len(costs.axes) > 2 and all(axis.labels for axis in costs.axes) and costs.axes[-1].across


def _along(line: Cells, costs: Block) -> Block | None:
    """Totals beside the rows or under the columns of a grid with labels on two levels."""
    values = costs.values
    is_row = line.shape[0] == 1
    own, along = (line.columns, values.columns) if is_row else (line.rows, values.rows)
    if line.grid is not values.grid or min(line.shape) > 1 or not np.isin(own, along).all():
        return None
    cells = line.grid.block(*((line.rows, along) if is_row else (along, line.columns)))
    return Block(cells, tuple(axis for axis in costs.axes if axis.across is is_row))


def side_block(
    found: Sequence[Cells], k: int, said: Role, indices: Sequence[Labels], used: Sequence[Cells]
) -> Block:
    """One line is summed over the layers. A line for each layer, or a block of such lines, is not."""
    what = "supplies" if said is Role.SUPPLY else "demands"
    if k >= len(indices):
        raise InputError(f"The costs have one index, so there is no place for the {what}.")
    size, first = indices[k].size, found[0]
    if len(found) > 1 and all(cells.size == size for cells in found):
        first = side_by_side([_in_order(cells, indices[k], used) for cells in found])
    is_upright = first.shape[0] == size and (k == 0 or first.shape[1] != size or len(found) > 1)
    values = first if is_upright else first.turned
    layers = indices[2].size if len(indices) > 2 else 1
    if values.shape not in ((size, 1), (size, layers)) or values.size != sum(cells.size for cells in found):
        count, sizes = sum(cells.size for cells in found), sizes_of(indices)
        raise InputError(
            f"The {what} {listed(cells.address for cells in found)} are {counted(count, 'number')}, "
            f"but the costs are {sizes}."
        )
    if values.shape[1] > 1:
        edge = values.turned.only(np.arange(1))
        labels = (
            labels_beside(edge.turned if is_upright else edge, indices[k], used) if len(found) == 1 else None
        )
        return Block(values, (Axis(k, labels), Axis(2, across=True)), said)
    is_column = first.shape[1] == 1
    before = Cells(first.grid, values.rows - (not is_column), values.columns - is_column)
    heading = first.grid.text(first.bounds[0] - is_column, first.bounds[1] - (not is_column))
    signs = before if (before.kinds == SIGN).all() else None
    return Block(
        values,
        (Axis(k, labels_beside(first, indices[k], used)),),
        said,
        heading,
        split_relation(heading)[0],
        signs,
        negated=values.are_negative,
    )


def _in_order(line: Cells, index: Labels, used: Sequence[Cells]) -> Cells:
    """A line as a column, in the order of the index if its labels stand beside it."""
    labels = labels_beside(line, index, used)
    places = [index.positions[index.key(cell)] for cell in labels.texts] if labels else np.arange(line.size)
    return line.upright.only(np.argsort(places))


def _layers(costs: Sequence[Block]) -> int | None:
    """The index along which several blocks of costs lie: the third for grids, the first for lists."""
    return None if len(costs) == 1 else 2 if len(costs[0].axes) > 2 else 0


def limit_block(cells: Cells, costs: Sequence[Block], indices: Sequence[Labels]) -> Block:
    """Upper limits: one for each route, over all layers, or one for each layer."""
    if cells.shape == costs[0].values.shape:
        axes = tuple(axis for axis in costs[0].axes if axis.index != _layers(costs))
        return Block(cells, axes, relation=Relation.AT_MOST)
    k = 1 if _has_levels(costs[0]) and not costs[0].axes[1].across else 2
    if len(indices) > 2 and cells.size == indices[k].size:
        return Block(
            cells.upright, (Axis(k, labels_beside(cells, indices[k], ())),), relation=Relation.AT_MOST
        )
    raise InputError(
        f"The limits {cells.address} must have the shape of the costs, or one number for each layer."
    )
