"""Further costs for each unit, such as those of production, which a user marks to have them counted."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels, labels_of, sizes_of
from mtp_core.files.sheets.cells.grid import Cells, Grid
from mtp_core.files.sheets.marked.beside import above, in_line, labels_beside, left_of, misfit
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.marks import address_of, ranges

_FIXED = re.compile("(?i)fi[xj]|open|build|set.?up|постоян")


def with_extras(marking: Marking, text: str, grids: Sequence[Grid]) -> Marking:
    """The marking with these ranges as further costs: by route, or by the labels of one index."""
    found = ranges(text, "extra costs", grids, marking.costs[0].values.grid)
    for cells in found:
        marking = replace(marking, extras=(*marking.extras, _block(cells, marking)))
    return marking


def offered(found: Mapping[str, Cells], marking: Marking, grids: Sequence[Grid]) -> Iterator[tuple[str, str]]:
    """The name and the range of each of these costs that could be counted. A fixed cost cannot."""
    for name, cells in found.items():
        with suppress(InputError):
            _block(cells, marking)
            if not _FIXED.search(name):
                yield name, address_of(cells, grids)


def _block(cells: Cells, marking: Marking) -> Block:
    costs = marking.costs[0]
    used = [block.values for block in (*marking.costs, *marking.totals, *marking.extras)]
    if taken := next(filter(cells.overlaps, used), None):
        raise InputError(f"The extra costs {cells.address} overlap {taken.address}, which is read already.")
    indices = labels_of(marking.costs)
    if _is_beside(cells, costs.values) and not _has_own_labels(cells, marking, used):
        return Block(cells.grid.block(costs.values.rows, cells.columns), _priced_axes(marking))
    if cells.shape == costs.values.shape and min(cells.shape) > 1:
        return Block(cells, _own_axes(cells, marking, used))
    misfits = [misfit(cells, k, costs.values, index, used) for k, index in enumerate(indices)]
    k = misfits.index(min(misfits))
    if min(cells.shape) > 1 or cells.size != indices[k].size:
        sizes = sizes_of(indices)
        raise InputError(
            f"The extra costs {cells.address} must have the shape of the costs, which are {sizes}, "
            "or one number for each label of an index."
        )
    near = in_line(cells, used)
    return Block(
        cells.upright, (Axis(k, labels_beside(cells, indices[k], used) or _known(near, indices[k])),)
    )


def _known(lines: Sequence[Cells], index: Labels) -> Cells | None:
    """The first line with some label of the index. Its other labels are then errors, not taken in order."""
    found = (line for line in lines if any(index.key(cell) in index.positions for cell in line.distinct))
    return next(found, None) if index.given else None


def _has_own_labels(cells: Cells, marking: Marking, used: Sequence[Cells]) -> bool:
    """Whether a column belongs to a list of places that stands beside the list of routes."""
    routes = [axis.labels for axis in marking.costs[0].axes if axis.labels]
    lines = (labels_beside(cells, index, [*used, *routes]) for index in labels_of(marking.costs))
    return any(line and line.size == cells.size == len(line.distinct) for line in lines)


def _is_beside(cells: Cells, costs: Cells) -> bool:
    """Whether both are columns of one list."""
    is_level = cells.bounds[0] <= costs.bounds[2] and costs.bounds[0] <= cells.bounds[2]
    return cells.grid is costs.grid and cells.shape[1] == costs.shape[1] == 1 and is_level


def _priced_axes(marking: Marking) -> tuple[Axis, ...]:
    """Those of the costs, but for that of their layers."""
    return marking.costs[0].axes[: -1 if len(marking.costs) > 1 else None]


def _own_axes(cells: Cells, marking: Marking, used: Sequence[Cells]) -> tuple[Axis, ...]:
    """The axes of the costs. A grid with their labels in another order, or turned, goes by its own."""
    axes = _priced_axes(marking)
    if len(axes) != 2 or not axes[1].across:
        return axes
    indices = labels_of(marking.costs)
    for k in (0, 1):
        down, across = _known(left_of(cells, used), indices[k]), _known(above(cells, used), indices[1 - k])
        if down or across:
            return Axis(k, down), Axis(1 - k, across and across.turned, across=True)
    return Axis(0), Axis(1, across=True)
