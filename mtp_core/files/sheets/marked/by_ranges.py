"""The marking that a user's ranges give. What they leave open is taken from beside the marked cells."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import labels_of
from mtp_core.files.sheets.cells.grid import Cells, Grid
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.choice import is_aside, proposals
from mtp_core.files.sheets.marked.beside import route_labels
from mtp_core.files.sheets.marked.costs import cost_blocks, marking_of
from mtp_core.files.sheets.marked.joining import (
    as_grid,
    as_line,
    cells_joined,
    in_order,
    lines_joined,
    unboxed,
)
from mtp_core.files.sheets.marked.limits import limit_block
from mtp_core.files.sheets.marked.sides import side_blocks
from mtp_core.files.sheets.marks import Marks, ranges, totals
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Proposal, in_reading_order


def by_ranges(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> Proposal:
    """The proposal with the marked ranges. The layouts are asked only for what is not marked."""
    layers, base = _layers(marks, grids, panels)
    home = layers[0].grid
    sides = [
        cells_joined(totals(text, what, grids, home), layers)
        for text, what in ((marks.supply, "supplies"), (marks.demand, "demands"))
    ]
    if base:  # A side that is marked where it was found stays as it was found.
        sides = [[] if _was_found(cells, k, base) else cells for k, cells in enumerate(sides)]
    if grid := None if base else _regridded(layers, sides, marks.assignment):
        layers, sides = [grid], list(map(as_line, sides))
    limits = ranges(marks.limits, "limits", grids, home)
    used = [*layers, *sides[0], *sides[1], *limits]
    _check_apart(used)
    labels = [
        next(iter(ranges(text, "labels", grids, home)), None)
        for text in (marks.row_labels, marks.column_labels)
    ]
    is_found = base and layers == [base.costs] and not any(labels)
    costs = base.marking.costs if base and is_found else tuple(cost_blocks(layers, labels, used))
    indices = labels_of(costs)
    blocks = side_blocks(sides, costs[0], indices, used)
    if base and not marks.assignment and len(base.marking.costs[0].axes) == len(costs[0].axes):
        kept = [block.kept for block in blocks]
        blocks += [
            block
            for block in base.marking.totals
            if block.kept not in kept and not any(block.values.overlaps(c) for c in used)
        ]
    blocks += [limit_block(cells, costs, indices) for cells in limits]
    notes = (in_reading_order(grid.shape[1]),) if grid and not grid.is_rectangle else ()
    return Proposal(replace(marking_of(costs, blocks, panels), assignment=marks.assignment), notes=notes)


def _layers(
    marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]
) -> tuple[list[Cells], Proposal | None]:
    """The costs, and the proposal that has the same ones. Its costs may be only some cells of their range."""
    is_whole = bool(marks.costs and (marks.assignment or (marks.supply and marks.demand)))
    layers = ranges(marks.costs, "costs", grids)
    main = [p for p in panels if not is_aside(p) or any(p.grid is cells.grid for cells in layers)]
    found = [] if is_whole else proposals(main) or proposals(panels)
    if not layers:
        if not found:
            raise InputError("No costs were found. Mark them too.")
        return [found[0].costs], found[0]
    first, *others = layers = lines_joined(layers)
    base = next((p for p in found if p.costs.grid is first.grid and p.costs.bounds == first.bounds), None)
    if others or base is None:
        return layers, None
    is_plain = base.costs.shape == first.shape and len(base.marking.costs[0].axes) < 3
    return layers if is_plain else [base.costs], base


def _was_found(side: Sequence[Cells], k: int, base: Proposal) -> bool:
    said, marked = (Role.SUPPLY, Role.DEMAND)[k], [(cells.grid, cells.bounds) for cells in side]
    return any(
        marked == [(block.values.grid, block.values.bounds)] and (block.role is said or block.kept == {k})
        for block in base.marking.totals
    )


def _regridded(layers: Sequence[Cells], sides: Sequence[Sequence[Cells]], is_square: bool) -> Cells | None:
    """The costs as a grid, if they are one for each supply and demand and no list of routes or layers."""
    first = layers[0]
    if len(layers) == 1 and first.shape[1] == 1 and len(route_labels(first)) > 1:
        return None
    if len(layers) > 1 and min(first.shape) > 1 and all(layer.shape == first.shape for layer in layers):
        return None
    supply, demand = map(in_order, sides)
    m, n = (line.size if line else 0 for line in (supply, demand))
    if is_square and len(layers) == 1 and min(first.shape) == 1 and first.size > 1:
        m = n = math.isqrt(first.size)
    if grid := as_grid(layers, m, n):
        return grid
    return unboxed(first, supply, demand) if supply and demand and len(layers) == 1 else None


def _check_apart(used: Sequence[Cells]) -> None:
    for i, cells in enumerate(used):
        for other in used[:i]:
            if cells.overlaps(other):
                raise InputError(
                    f"The ranges {other.address} and {cells.address} overlap. A cell can be only one thing."
                )
