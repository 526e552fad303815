"""Marked lines of totals, once it is known along which index they run."""

from collections.abc import Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels, sizes_of
from mtp_core.files.sheets.cells.grid import SIGN, Cells
from mtp_core.files.sheets.cells.vocabulary import Role, split_relation
from mtp_core.files.sheets.marked.beside import labels_beside
from mtp_core.files.sheets.marked.joining import side_by_side
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.words import counted, listed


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
        labels = labels_beside(edge.turned if is_upright else edge, indices[k], used)
        return Block(values, (Axis(k, labels if len(found) == 1 else None), Axis(2, across=True)), said)
    return _line_block(first, Axis(k, labels_beside(first, indices[k], used)), said)


def _line_block(line: Cells, axis: Axis, said: Role) -> Block:
    """With the relations that stand before it, or in its heading."""
    values, is_column = line.upright, line.shape[1] == 1
    before = Cells(line.grid, values.rows - (not is_column), values.columns - is_column)
    heading = line.grid.text(line.bounds[0] - is_column, line.bounds[1] - (not is_column))
    signs = before if (before.kinds == SIGN).all() else None
    return Block(
        values, (axis,), said, heading, split_relation(heading)[0], signs, negated=values.are_negative
    )


def _in_order(line: Cells, index: Labels, used: Sequence[Cells]) -> Cells:
    """A line as a column, in the order of the index if its labels stand beside it."""
    labels = labels_beside(line, index, used)
    places = [index.positions[index.key(cell)] for cell in labels.texts] if labels else np.arange(line.size)
    return line.upright.only(np.argsort(places))
