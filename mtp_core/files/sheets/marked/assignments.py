"""Costs alone, which the user says are an assignment problem."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import Role, hint
from mtp_core.files.sheets.choice import Choice
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.plans import is_plan, sums_up
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.problems.arrays import Array


def assignments(ranked: Sequence[Proposal]) -> Choice:
    """Each separate grid of costs, whole unless headings or stated sizes set some of its lines apart."""
    sure = Evidence.SIZES | Evidence.HEADINGS
    named = Evidence.COST_HEADING | Evidence.MEASURE_HEADING
    grids = [
        p for p in ranked if len(p.marking.costs[0].axes) > 1 and (not p.marking.totals or _has_sure_edges(p))
    ]
    grids = [p for p in grids if not _is_pairing(p)] or grids
    found: list[Proposal] = []
    for proposal in sorted(grids, key=lambda p: (-(p.evidence & sure), -(p.evidence & named))):
        if not any(proposal.costs.overlaps(other.costs) for other in found):
            found += map(as_assignment, _readings(proposal))
    return Choice(tuple(found), len(found) < 2 or found[0].evidence & named > found[1].evidence & named)


def _readings(proposal: Proposal) -> list[Proposal]:
    """With no totals to bear a grid out, its own edges have to show what is a label, a sum or a cost."""
    costs = proposal.marking.costs[0]
    if len(costs.axes) > 2 or not costs.axes[1].across or proposal.evidence & Evidence.SIZES:
        return [proposal]
    if costs.values.rows.size * costs.values.columns.size != costs.values.size:
        return [proposal]
    blocks = (_without_edges(costs, *edges) for edges in _numbered_edges(costs))
    return [replace(proposal, marking=replace(proposal.marking, costs=(block,))) for block in blocks]


def _without_edges(costs: Block, has_top: bool, has_side: bool) -> Block:
    grid, lines = costs.values.grid, [costs.values.rows.ravel(), costs.values.columns.ravel()]
    down, across = costs.axes
    rows, columns = lines[0][has_top:], lines[1][has_side:]
    # Where both edges sum up, their corner follows only one of them.
    has_column = across.labels and _is_summary(grid.block(rows[:-1], columns), across.labels.texts[-1])
    has_row = down.labels and _is_summary(grid.block(rows, columns[:-1]).turned, down.labels.texts[-1])
    rows, columns = rows[:-1] if has_row else rows, columns[:-1] if has_column else columns
    if side := (grid.block(rows, lines[1][0]) if has_side else down.labels):
        down = replace(down, labels=grid.block(rows, side.bounds[1]))
    if top := (grid.block(lines[0][0], columns) if has_top else across.labels):
        shift = 0 if has_top else int(lines[1][0]) - top.bounds[1]
        across = replace(across, labels=grid.block(top.bounds[0], np.maximum(columns - shift, 0)))
    return replace(costs, values=grid.block(rows, columns), axes=(down, across))


def _numbered_edges(costs: Block) -> list[tuple[bool, bool]]:
    """Whether the first row, and the first column, only number the others. A small grid may by chance."""
    values = costs.values.estimates
    down, across = (axis.labels is not None for axis in costs.axes)
    if not (down or across) and _runs(values[0, 1:], 1) and _runs(values[1:, 0], 1):
        return [(True, True)]
    if down and not across and len(values) < 4 and is_counting(costs.values.only(np.arange(1)).texts):
        return [(True, False), (False, False)]
    is_telling = len(values) > 3 and (down or across or values[0, 0] == 0)
    if header := costs.axes[1].labels:
        is_telling = is_telling or is_counting(header.texts[1:])  # As in “Worker, 1, 2”.
    is_square = values.shape[0] == values.shape[1] and not is_telling
    has_top = not across and _runs(values[0], 1)
    has_side = not down and _runs(values[:, 0], np.inf if across else 1)
    return [(has_top and not is_square, has_side and not is_square)]


def _runs(line: Array, start: float) -> bool:
    """Whether a line counts up in ones, from ``start`` or below."""
    return bool(len(line) > 2 and 0 <= line[0] <= start and (np.diff(line) == 1).all())


def _is_summary(cells: Cells, name: str) -> bool:
    """Whether the last column is called a sum or a minimum, and is that of the others."""
    values = cells.estimates
    if hint(name) not in (Role.TOTAL, Role.MINIMUM) or values.shape[1] < 3 or len(values) < 2:
        return False
    rest, last = values[:, :-1], values[:, -1]
    return sums_up(rest, last) or np.array_equal(np.fmin.reduce(rest, axis=1), last)


def _has_sure_edges(proposal: Proposal) -> bool:
    """Whether its totals are ones, or plainly totals. A last row called Max may as well be a worker."""
    are_ones = all((cells.estimates == 1).all() for cells in proposal.numbers[1:])
    return are_ones or proposal.evidence >= Evidence.COUNTS


def _is_pairing(proposal: Proposal) -> bool:
    return is_plan(proposal.costs, []) or bool(np.isin(np.nan_to_num(proposal.costs.estimates), (0, 1)).all())


def as_assignment(proposal: Proposal) -> Proposal:
    return Proposal(replace(proposal.marking, totals=(), assignment=True), proposal.evidence)
