"""Marked upper limits, on routes or on layers."""

from collections.abc import Sequence

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.marked.beside import labels_beside
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.schemes.scheme import Relation


def limit_block(cells: Cells, costs: Sequence[Block], indices: Sequence[Labels]) -> Block:
    """Upper limits: one for each route, over all layers, or one for each layer."""
    if cells.shape == costs[0].values.shape:
        axes = tuple(axis for axis in costs[0].axes if axis.index != _layers(costs))
        return Block(cells, axes, relation=Relation.AT_MOST)
    k = 1 if costs[0].has_levels and not costs[0].axes[1].across else 2
    if len(indices) > 2 and cells.size == indices[k].size:
        return Block(
            cells.upright, (Axis(k, labels_beside(cells, indices[k], ())),), relation=Relation.AT_MOST
        )
    raise InputError(
        f"The limits {cells.address} must have the shape of the costs, or one number for each layer."
    )


def _layers(costs: Sequence[Block]) -> int | None:
    """The index along which several blocks of costs lie: the third for grids, the first for lists."""
    return None if len(costs) == 1 else 2 if len(costs[0].axes) > 2 else 0
