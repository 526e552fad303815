"""The marking that a user's marks give. What they leave open is taken from beside the marked cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels, labels_of
from mtp_core.files.sheets.cells.grid import SIGN, TEXT, Cells, Grid
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, key_of, split_relation
from mtp_core.files.sheets.choice import proposals
from mtp_core.files.sheets.layouts import long_table
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.marks import Marks, ranges
from mtp_core.files.sheets.panels.panel import Panel, corner_names, is_counting
from mtp_core.files.sheets.proposal import Proposal
from mtp_core.schemes.scheme import Relation
from mtp_core.words import counted, listed

_REACH = 3
"""Labels stand at most this many rows or columns from their numbers."""


def by_columns(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> list[Proposal]:
    """The long tables that there are once the columns have the user's roles."""
    given = []
    for panel in panels:
        roles = {c: said for g, c, said in marks.columns if grids[g] is panel.grid and c in panel.columns}
        labels = {c for c in panel.labels if c not in roles} | {
            c for c in roles if roles[c] in (Role.INDEX, Role.REMARK)
        }
        if not roles or set(roles.values()) != {Role.REMARK}:
            given.append(replace(panel, roles=roles, labels=tuple(sorted(labels))) if roles else panel)
    priced = [panel for panel in given if COSTS & set(panel.roles.values())]
    if not priced:
        raise InputError("No column is marked as the costs.")
    found = [p for p in long_table.propose(given) if any(p.costs.overlaps(panel.values) for panel in priced)]
    if not found:
        raise InputError("No column is marked as an index, so the costs have no labels.")
    return sorted(found, key=lambda proposal: (-proposal.evidence, -proposal.costs.size))


def by_ranges(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> Proposal:
    """The proposal with the marked ranges. The layouts are asked only for what is not marked."""
    is_whole = bool(marks.costs and (marks.assignment or (marks.supply and marks.demand)))
    found = [] if is_whole else proposals(panels)
    if layers := ranges(marks.costs, "costs", grids):
        layers = _rows_joined(layers)
        found = [p for p in found if p.costs.grid is layers[0].grid and p.costs.bounds == layers[0].bounds]
    elif found:
        layers = [found[0].costs]
    else:
        raise InputError("No costs were found. Mark them too.")
    base = found[0] if found and len(layers) == 1 else None
    home = layers[0].grid
    sides = [
        _cells_joined(ranges(text, what, grids, home))
        for text, what in ((marks.supply, "supplies"), (marks.demand, "demands"))
    ]
    limits = ranges(marks.limits, "limits", grids, home)
    used = [*layers, *sides[0], *sides[1], *limits]
    _check_apart(used)
    labels = [
        next(iter(ranges(text, "labels", grids, home)), None)
        for text in (marks.row_labels, marks.column_labels)
    ]
    costs = (
        base.marking.costs
        if base and not any(labels) and not marks.costs
        else tuple(_costs(layers, labels, used, panels))
    )
    indices = labels_of(costs)
    totals = list(_sides(sides, costs[0], indices, used))
    if base and not marks.assignment:
        kept = [block.kept for block in totals]
        totals += [
            block
            for block in base.marking.totals
            if block.kept not in kept and not any(block.values.overlaps(c) for c in used)
        ]
    totals += [_limit(cells, costs, indices) for cells in limits]
    panel = next((panel for panel in panels if panel.values.overlaps(layers[0])), None)
    maximize = bool(panel and panel.says is Role.PROFIT)
    title = panel.title if panel else ""
    return Proposal(Marking(costs, tuple(totals), title, maximize, assignment=marks.assignment))


def _rows_joined(found: list[Cells]) -> list[Cells]:
    """Ranges of one row each are the rows of one grid. A worked tableau has its amounts between them."""
    grid, columns = found[0].grid, found[0].columns.ravel()
    if len(found) < 2 or any(
        cells.grid is not grid or cells.shape[0] > 1 or not np.array_equal(cells.columns.ravel(), columns)
        for cells in found
    ):
        return found
    rows = [cells.bounds[0] for cells in found]
    return [grid.block(rows, columns[grid.block(rows, columns).kinds.any(axis=0)])]


def _cells_joined(found: list[Cells]) -> list[Cells]:
    """Single cells in one row or column are one line of totals."""
    if len(found) < 2 or any(cells.size > 1 or cells.grid is not found[0].grid for cells in found):
        return found
    rows, columns = (list(dict.fromkeys(cells.bounds[k] for cells in found)) for k in (0, 1))
    return [found[0].grid.block(rows, columns)] if min(len(rows), len(columns)) == 1 else found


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
    down = (given[0] and given[0].upright) or next(filter(_distinct, _left(first, used)), None)
    across = (given[1] and given[1].upright) or _above(first, used)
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


def _above(cells: Cells, used: Sequence[Cells]) -> Cells | None:
    """The nearest row of labels above some cells, as a column."""
    for step in range(1, min(_REACH, cells.bounds[0]) + 1):
        line = cells.grid.block(cells.bounds[0] - step, cells.columns.ravel()).turned
        if _are_labels(line, used) and _distinct(line):
            return line
    return None


def _left(cells: Cells, used: Sequence[Cells], reach: int = _REACH) -> list[Cells]:
    """The columns of labels to the left of some cells, the nearest first."""
    lines = (
        cells.grid.block(cells.rows.ravel(), cells.bounds[1] - step)
        for step in range(1, min(reach, cells.bounds[1]) + 1)
    )
    return [line for line in lines if _are_labels(line, used)]


def _are_labels(line: Cells, used: Sequence[Cells]) -> bool:
    kinds = line.kinds
    is_words = bool(kinds.all() and (kinds == TEXT).any()) or is_counting(line.texts)
    return is_words and not any(line.overlaps(other) for other in used)


def _distinct(line: Cells | None) -> Cells | None:
    return line if line and len(set(map(key_of, line.distinct))) == line.size else None


def _routes(cells: Cells, given: Sequence[Cells | None], used: Sequence[Cells]) -> Block | None:
    """One column of costs as a list of routes, if two columns of labels go with it."""
    top, left = cells.bounds[:2]
    lines = [line for line in given if line and line.size == cells.size]
    if len(lines) < 2:
        nearest = [cells.grid.block(cells.rows.ravel(), c) for c in range(max(left - 2, 0), left)]
        lines = [line for line in nearest if line.kinds.all() and not _distinct(line)]
    if len(lines) < 2:
        return None
    names = [line.grid.text(top - 1, line.bounds[1]) for line in lines]
    return Block(
        cells,
        tuple(Axis(k, line.upright, name) for k, (line, name) in enumerate(zip(lines, names, strict=True))),
    )


def _sides(
    sides: Sequence[Sequence[Cells]], costs: Block, indices: Sequence[Labels], used: Sequence[Cells]
) -> Iterator[Block]:
    """Supplies belong to the rows and demands to the columns, unless lengths, labels or places deny it."""
    lines = [(side, cells) for side, found in enumerate(sides) for cells in found]
    for side, cells in lines:
        if min(cells.shape) > 1 and len(indices) < 3:
            raise InputError(
                f"The {('supplies', 'demands')[side]} are {cells.address}, not one row or one column."
            )

    def misfit(turn: int) -> tuple[int, int, int]:
        placed = [(cells, side ^ turn) for side, cells in lines]
        return (
            sum(indices[k].size not in cells.shape for cells, k in placed),
            sum(_labels(cells, indices[k], used) is None for cells, k in placed),
            sum(not _runs_along(cells, costs.values, k) for cells, k in placed),
        )

    turn = min((0, 1), key=misfit) if len(indices) > 1 else 0
    for side, found in enumerate(sides):
        if found:
            yield _side(found, side ^ turn, (Role.SUPPLY, Role.DEMAND)[side], indices, used)


def _runs_along(line: Cells, costs: Cells, k: int) -> bool:
    own, others = (line.columns, costs.columns) if k else (line.rows, costs.rows)
    return line.grid is costs.grid and np.array_equal(own.ravel(), others.ravel())


def _labels(line: Cells, index: Labels, used: Sequence[Cells]) -> Cells | None:
    """The labels beside a line of totals, if they are those of the index in any order."""
    found = _left(line, used, 2) if line.shape[1] == 1 else [_above(line, used)]
    return next(
        (
            cells
            for cells in found
            if cells and index.given and set(map(index.key, cells.texts)) == index.positions.keys()
        ),
        None,
    )


def _side(
    found: Sequence[Cells], k: int, said: Role, indices: Sequence[Labels], used: Sequence[Cells]
) -> Block:
    """One line is summed over the layers. A line for each layer, or a block of such lines, is not."""
    what = "supplies" if said is Role.SUPPLY else "demands"
    if k >= len(indices):
        raise InputError(f"The costs have one index, so there is no place for the {what}.")
    size, first = indices[k].size, found[0]
    if len(found) > 1 and all(cells.size == size for cells in found):
        first = _side_by_side([cells.upright for cells in found])
    is_upright = first.shape[0] == size and (k == 0 or first.shape[1] != size or len(found) > 1)
    values = first if is_upright else first.turned
    layers = indices[2].size if len(indices) > 2 else 1
    if values.shape not in ((size, 1), (size, layers)) or values.size != sum(cells.size for cells in found):
        count, sizes = sum(cells.size for cells in found), listed([index.size for index in indices], "by")
        raise InputError(
            f"The {what} {listed(cells.address for cells in found)} are {counted(count, 'number')}, "
            f"but the costs are {sizes}."
        )
    if values.shape[1] > 1:
        return Block(values, (Axis(k), Axis(2, across=True)), said)
    is_column = first.shape[1] == 1
    before = Cells(first.grid, values.rows - (not is_column), values.columns - is_column)
    heading = first.grid.text(first.bounds[0] - is_column, first.bounds[1] - (not is_column))
    signs = before if (before.kinds == SIGN).all() else None
    return Block(
        values, (Axis(k, _labels(first, indices[k], used)),), said, heading, split_relation(heading)[0], signs
    )


def _side_by_side(lines: Sequence[Cells]) -> Cells:
    """Columns of one length as one block. Those of several sheets are copied to a grid of their own."""
    grid = lines[0].grid
    if all(line.grid is grid for line in lines):
        places = [np.broadcast_arrays(line.rows, line.columns) for line in lines]
        return Cells(grid, *(np.hstack(part) for part in zip(*places, strict=True)))
    pool = [line.grid.pool[code] for line in lines for code in line.codes.ravel().tolist()]
    codes = np.arange(1, len(pool) + 1, dtype=np.int32).reshape(len(lines), -1).T
    copy = Grid(grid.file, listed(line.grid.title for line in lines), ["", *pool], codes, grid.delimiter)
    return copy.block(*map(np.arange, codes.shape))


def _limit(cells: Cells, costs: Sequence[Block], indices: Sequence[Labels]) -> Block:
    """Upper limits: one for each route, over all layers, or one for each layer."""
    if cells.shape == costs[0].values.shape:
        return Block(cells, costs[0].axes[:2], relation=Relation.AT_MOST)
    if len(indices) > 2 and cells.size == indices[2].size:
        return Block(cells.upright, (Axis(2),), relation=Relation.AT_MOST)
    raise InputError(
        f"The limits {cells.address} must have the shape of the costs, or one number for each layer."
    )
