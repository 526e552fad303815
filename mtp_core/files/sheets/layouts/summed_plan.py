"""A plan that is found by its sums, however cluttered the sheet. The totals stand right after those.

Relations may stand between the sums and the totals. The costs have the plan's labels, or line up with it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, SIGN, TEXT, Cells, Flags, Grid, Ints
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, hint, split_relation
from mtp_core.files.sheets.marked.costs import banner_of, cost_blocks, marking_of
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import adds_up, is_paid, is_plan
from mtp_core.files.sheets.panels.runs import MOST_CELLS, Field
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit

_ROUNDING = 1e-3


class _Side(NamedTuple):
    """The sums of a plan along one edge, and the totals after them."""

    sums: Cells
    totals: Block
    is_certain: bool
    """Whether relations or a heading say that these are the totals."""


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for grid in dict.fromkeys(panel.grid for panel in panels if panel.grid.kinds.size <= MOST_CELLS):
        for plan in _plans(grid):
            down, across = _side(plan, 0), _side(plan, 1)
            if down and across:
                yield from _proposals(plan, (down, across), panels)


def _plans(grid: Grid) -> Iterator[Cells]:
    """Each grid with the sums of its rows right of it, those of its columns below it, and more after both."""
    is_number = grid.kinds == NUMBER
    heights, widths = _streaks(is_number), _streaks(is_number.T).T
    values = np.nan_to_num(grid.estimates[grid.codes])
    may_follow = (values != 0) | (grid.kinds == SIGN)
    are_corners = (
        (heights[:-2, 1:-1] > 1) & (widths[1:-1, :-2] > 1) & may_follow[:-2, 2:] & may_follow[2:, :-2]
    )
    for bottom, right in np.argwhere(are_corners).tolist():
        rows = np.arange(bottom + 1 - heights[bottom, right + 1], bottom + 1)
        columns = np.arange(right + 1 - widths[bottom + 1, right], right + 1)
        if abs(values[bottom, columns].sum() - values[bottom, right + 1]) > _ROUNDING:
            continue  # The last row alone rules out nearly all.
        plan = grid.block(rows, columns)
        are_sums = adds_up(plan.estimates, values[rows, right + 1])
        if are_sums and adds_up(plan.estimates.T, values[bottom + 1, columns]) and TEXT not in plan.kinds:
            yield plan


def _streaks(flags: Flags) -> Ints:
    """For each cell, how many cells in a row are flagged down to it."""
    counts = np.cumsum(flags, axis=0)
    return np.asarray(counts - np.maximum.accumulate(counts * ~flags, axis=0))


def _side(plan: Cells, k: int) -> _Side | None:
    """That of its rows for 0, and of its columns for 1."""
    grid, end = plan.grid, plan.bounds[3 - k]
    places = range(end + 1, min(end + 5, grid.kinds.shape[1 - k]))
    sums, *rest = (grid.block(at, plan.columns) if k else grid.block(plan.rows, at) for at in places)
    signs = rest.pop(0) if rest and (rest[0].kinds == SIGN).all() else None
    if not (rest and (rest[0].kinds == NUMBER).all()):
        return None
    line, name = rest[0], _name(rest[0])
    is_certain = bool(signs) or hint(name) in SIDES | {Role.CAPACITY}
    rival = rest[1] if len(rest) > 1 and not signs and (rest[1].kinds == NUMBER).all() else None
    if rival and (hint(_name(rival)) in TOTALS or (not is_certain and rival.estimates.all())):
        return None
    if not is_certain and (hint(name) in COSTS | {Role.PLAN} or (line.estimates <= 0).any()):
        return None
    relation = split_relation(name)[0]
    return _Side(sums, Block(line, (Axis(k, across=bool(k)),), None, name, relation, signs), is_certain)


def _name(line: Cells) -> str:
    """The nearest word above a column, or left of a row."""
    grid, (top, left, *_) = line.grid, line.bounds
    before = grid.block(np.arange(top), left) if line.shape[1] == 1 else grid.block(top, np.arange(left))
    return next(
        (
            text
            for text, kind in zip(before.texts[::-1], before.kinds.flat[::-1], strict=True)
            if kind == TEXT
        ),
        "",
    )


def _proposals(plan: Cells, sides: Sequence[_Side], panels: Sequence[Panel]) -> Iterator[Proposal]:
    """Lines that nothing calls totals must be met by the plan, since they may be what it leaves over."""
    totals = [side.totals for side in sides]
    if not (all(side.is_certain for side in sides) or is_plan(plan, totals)):
        return
    lines = [block.values for block in totals]
    used = [plan, *lines, *(side.sums for side in sides)]
    evidence = Evidence(Evidence.COUNTS | Evidence.HEADINGS | Evidence.SUMS * sums_fit(lines))
    for costs in list(_twins(plan)) or _in_line(plan, used):
        if not (is_plan(costs, totals) or is_paid(costs, plan) or _is_other(costs, used, panels)):
            blocks = list(cost_blocks([costs], (None, None), used))
            yield Proposal(marking_of(blocks, totals, panels), evidence)


def _is_other(cells: Cells, used: Sequence[Cells], panels: Sequence[Panel]) -> bool:
    """Whether a grid is called limits, or one like it elsewhere is called the costs and it is not."""
    called = [
        p for p in panels if p.says in (Role.COST, Role.PROFIT) and not any(map(p.values.overlaps, used))
    ]
    are_elsewhere = not any(p.values.overlaps(cells) for p in called) and hint(banner_of(cells)) not in COSTS
    is_rivalled = are_elsewhere and any(p.values.shape == cells.shape for p in called)
    return is_rivalled or hint(banner_of(cells)) is Role.CAPACITY


def _labels(cells: Cells) -> tuple[list[str], list[str]]:
    """The texts left of its rows, and above its columns."""
    grid, (top, left, *_) = cells.grid, cells.bounds
    side = [grid.text(row, left - 1) for row in cells.rows.ravel().tolist()]
    return side, [grid.text(top - 1, column) for column in cells.columns.ravel().tolist()]


def _twins(plan: Cells) -> Iterator[Cells]:
    """The other grids of numbers that have its labels left of them and above them."""
    grid, (top, left, *_) = plan.grid, plan.bounds
    if not all(map(all, _labels(plan))):
        return
    windows = sliding_window_view(grid.codes, np.add(plan.shape, 1))
    own = windows[top - 1, left - 1]
    fits = (windows[..., 1:, 0] == own[1:, 0]).all(axis=-1) & (windows[..., 0, 1:] == own[0, 1:]).all(axis=-1)
    for row, column in np.argwhere(fits).tolist():
        twin = Cells(grid, plan.rows + row + 1 - top, plan.columns + column + 1 - left)
        if not twin.overlaps(plan) and np.isin(twin.kinds, (NUMBER, MARK)).mean() > 0.5:
            yield twin


def _in_line(plan: Cells, used: Sequence[Cells]) -> Iterator[Cells]:
    """The grids of its shape that share its rows or its columns, and have no other labels across them."""
    for cells, is_full, _ in Field(plan.grid).islands(used):
        if is_full and cells.shape == plan.shape:
            shared = np.array_equal(cells.rows, plan.rows), np.array_equal(cells.columns, plan.columns)
            pairs = zip(shared, _labels(cells), _labels(plan), strict=True)
            if any(shared) and all(
                is_shared or a == b or not (all(a) and all(b)) for is_shared, a, b in pairs
            ):
                yield cells
