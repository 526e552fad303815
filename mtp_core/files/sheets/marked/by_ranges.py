"""The marking that a user's ranges give. What they leave open is taken from beside the marked cells."""

import math
from collections.abc import Iterator, Sequence

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import labels_of
from mtp_core.files.sheets.cells.grid import Cells, Grid
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.choice import proposals
from mtp_core.files.sheets.marked.beside import above, are_distinct, left_of, route_labels, two_levels
from mtp_core.files.sheets.marked.joining import as_grid, as_line, cells_joined, in_order, rows_joined
from mtp_core.files.sheets.marked.sides import limit_block, side_blocks
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.marks import Marks, ranges
from mtp_core.files.sheets.panels.panel import Panel, corner_names
from mtp_core.files.sheets.proposal import Proposal, in_reading_order
from mtp_core.words import counted


def by_ranges(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> Proposal:
    """The proposal with the marked ranges. The layouts are asked only for what is not marked."""
    layers, base = _layers(marks, grids, panels)
    home = layers[0].grid
    sides = [
        cells_joined(ranges(text, what, grids, home))
        for text, what in ((marks.supply, "supplies"), (marks.demand, "demands"))
    ]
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
    costs = base.marking.costs if base and is_found else tuple(_costs(layers, labels, used, panels))
    indices = labels_of(costs)
    totals = list(side_blocks(sides, costs[0], indices, used))
    if base and not marks.assignment:
        kept = [block.kept for block in totals]
        totals += [
            block
            for block in base.marking.totals
            if block.kept not in kept and not any(block.values.overlaps(c) for c in used)
        ]
    totals += [limit_block(cells, costs, indices) for cells in limits]
    panel = next((panel for panel in panels if panel.values.overlaps(layers[0])), None)
    maximize = bool(panel and panel.says is Role.PROFIT)
    title = panel.title if panel else ""
    marking = Marking(costs, tuple(totals), title, maximize, assignment=marks.assignment)
    return Proposal(
        marking, notes=(in_reading_order(grid.shape[1]),) if grid and not grid.is_rectangle else ()
    )


def _layers(
    marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]
) -> tuple[list[Cells], Proposal | None]:
    """The costs, and the proposal that has the same ones. Its costs may be only some cells of their range."""
    is_whole = bool(marks.costs and (marks.assignment or (marks.supply and marks.demand)))
    found = [] if is_whole else proposals(panels)
    if not (layers := ranges(marks.costs, "costs", grids)):
        if not found:
            raise InputError("No costs were found. Mark them too.")
        return [found[0].costs], found[0]
    first, *others = layers = rows_joined(layers)
    base = next((p for p in found if p.costs.grid is first.grid and p.costs.bounds == first.bounds), None)
    if others or base is None:
        return layers, None
    return layers if base.costs.shape == first.shape else [base.costs], base


def _regridded(layers: Sequence[Cells], sides: Sequence[Sequence[Cells]], is_square: bool) -> Cells | None:
    """The costs as a grid, if they are one for each supply and demand and no list of routes."""
    first = layers[0]
    if len(layers) == 1 and first.shape[1] == 1 and _routes(first, (), ()):
        return None
    m, n = (line.size if (line := in_order(side)) else 0 for side in sides)
    if is_square and len(layers) == 1 and min(first.shape) == 1 and first.size > 1:
        m = n = math.isqrt(first.size)
    return as_grid(layers, m, n)


def _check_apart(used: Sequence[Cells]) -> None:
    for i, cells in enumerate(used):
        for other in used[:i]:
            if cells.overlaps(other):
                raise InputError(
                    f"The ranges {other.address} and {cells.address} overlap. A cell can be only one thing."
                )


def _costs(
    layers: Sequence[Cells], given: Sequence[Cells | None], used: Sequence[Cells], panels: Sequence[Panel]
) -> Iterator[Block]:
    first = layers[0]
    if wrong := next((layer for layer in layers if layer.shape != first.shape), None):
        raise InputError(f"The costs {first.address} and {wrong.address} differ in size; layers must not.")
    if first.shape[1] == 1 and len(layers) == 1 and (routes := _routes(first, given, used)):
        yield routes
        return
    if len(layers) == 1 and not any(given) and (levels := two_levels(first, used)):
        yield Block(first, levels)
        return
    down = given[0].upright if given[0] else next(filter(are_distinct, left_of(first, used)), None)
    across = given[1].upright if given[1] else next(filter(are_distinct, above(first, used)), None)
    for labels, size, what in ((down, first.shape[0], "rows"), (across, first.shape[1], "columns")):
        if labels and labels.size != size:
            raise InputError(
                f"{labels.address} has {counted(labels.size, 'label')}, but the costs have {size} {what}."
            )
    corner = first.grid.text(across.bounds[0], down.bounds[1]) if down and across else ""
    names = corner_names(corner)
    axes = (
        Axis(0, down, names[0], fallback="source"),
        Axis(1, across and across.turned, names[1], True, fallback="destination"),
    )
    for k, layer in enumerate(layers):
        yield Block(layer, (*axes, Axis(2, fixed=k, fallback="layer")) if len(layers) > 1 else axes)


def _routes(cells: Cells, given: Sequence[Cells | None], used: Sequence[Cells]) -> Block | None:
    """One column of costs as a list of routes, if two columns of labels go with it."""
    top = cells.bounds[0]
    lines = [line for line in given if line and line.size == cells.size]
    if len(lines) < 2:
        lines = route_labels(cells)
    if len(lines) < 2:
        return None
    names = [line.grid.text(top - 1, line.bounds[1]) for line in lines]
    return Block(
        cells,
        tuple(Axis(k, line.upright, name) for k, (line, name) in enumerate(zip(lines, names, strict=True))),
    )
