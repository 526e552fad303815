"""A plan whose sums are compared with totals, and costs with the same labels, however cluttered the sheet.

A column and a row of relations frame the plan. Its sums stand before them, and the totals after them.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, SIGN, TEXT, Cells
from mtp_core.files.sheets.marked.costs import marking_of
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import adds_up, is_paid, is_plan
from mtp_core.files.sheets.panels.runs import MOST_CELLS, runs_of
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for grid in dict.fromkeys(panel.grid for panel in panels if panel.grid.kinds.size <= MOST_CELLS):
        signs = sorted(runs_of(grid, grid.kinds == SIGN), key=lambda line: line.shape[1])
        if len(signs) == 2 and signs[0].shape[1] == signs[1].shape[0] == 1:
            yield from _framed(signs[0], signs[1], panels)


def _framed(column: Cells, row: Cells, panels: Sequence[Panel]) -> Iterator[Proposal]:
    grid = column.grid
    plan = grid.block(column.rows, row.columns)
    (top, left, bottom, right), (height, width) = plan.bounds, grid.kinds.shape
    if not (
        top and left and bottom + 1 < row.bounds[0] < height - 1 and right + 1 < column.bounds[1] < width - 1
    ):
        return
    sums, lines = ((_moved(column, 0, step), _moved(row, step, 0)) for step in (-1, 1))
    are_sums = all(
        adds_up(parts.estimates, line.estimates.ravel())
        for parts, line in zip((plan, plan.turned), sums, strict=True)
    )
    if not are_sums or TEXT in plan.kinds or not all((line.kinds == NUMBER).all() for line in lines):
        return
    totals = [
        Block(line, (Axis(k, across=bool(k)),), signs=signs)
        for k, (line, signs) in enumerate(zip(lines, (column, row), strict=True))
    ]
    evidence = Evidence(Evidence.COUNTS | Evidence.HEADINGS | Evidence.SUMS * sums_fit(lines))
    for costs in _twins(plan):
        if not (is_plan(costs, totals) or is_paid(costs, plan)):
            side, header = _labels(costs)
            axes = Axis(0, side, fallback="source"), Axis(1, header, across=True, fallback="destination")
            yield Proposal(marking_of([Block(costs, axes)], totals, panels), evidence)


def _moved(cells: Cells, down: int, right: int) -> Cells:
    return Cells(cells.grid, cells.rows + down, cells.columns + right)


def _labels(cells: Cells) -> tuple[Cells, Cells]:
    top, left, *_ = cells.bounds
    return cells.grid.block(cells.rows, left - 1), cells.grid.block(top - 1, cells.columns)


def _twins(plan: Cells) -> Iterator[Cells]:
    """The other grids of numbers that have its labels left of them and above them."""
    grid, (top, left, *_), (side, header) = plan.grid, plan.bounds, _labels(plan)
    if not (side.kinds.all() and header.kinds.all()):
        return
    windows = sliding_window_view(grid.codes, np.add(plan.shape, 1))
    fits = (windows[..., 1:, 0] == side.codes.ravel()).all(axis=-1)
    fits &= (windows[..., 0, 1:] == header.codes.ravel()).all(axis=-1)
    for row, column in np.argwhere(fits).tolist():
        twin = _moved(plan, row + 1 - top, column + 1 - left)
        if not twin.overlaps(plan) and np.isin(twin.kinds, (NUMBER, MARK)).mean() > 0.5:
            yield twin
