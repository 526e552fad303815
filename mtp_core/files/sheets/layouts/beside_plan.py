"""A sheet laid out for a solver: a grid of costs, and the totals at the edges of a plan of the same shape."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import Role, key_of
from mtp_core.files.sheets.layouts.cost_grid import grids_in
from mtp_core.files.sheets.layouts.tableau import cost_block, frames_in, holds_plan, proposal_of, totals_of
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.edges import Frame
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import adds_up, is_paid, is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal

_LARGE = 10_000
"""A lone table of this size is not searched again, just to say that it is a plan."""


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    frames = list(frames_in([panel for panel in panels if len(panels) > 1 or panel.values.size < _LARGE]))
    plans = [frame for frame in frames if holds_plan(frame, panels)]
    taken = [frame.inner for frame in frames if frame in plans or frame.strength > 2]
    grids = list(grids_in(panels)) if plans else []
    tableaux = {frame.inner.shape for frame in frames if frame not in plans}
    for frame in plans:
        if frame.inner.shape in tableaux and all(edge.strength < 2 for edge in frame.edges):
            continue  # The costs have totals of their own, and these are only the plan's sums.
        plan = cost_block(frame)
        twins = [
            (panel, costs, lines)
            for panel, costs, lines in grids
            if _is_alike(costs, plan) and not any(map(costs.values.overlaps, taken))
            if not (is_plan(costs.values, totals_of(frame, plan)) or is_paid(costs.values, plan.values))
        ]
        is_plain = frame.strength or frame.inner.estimates.any()
        if frame.inner.size > 4 and is_plain and not (frame.rows.sums or twins):
            fault = f"{frame.panel.where} holds a plan and no costs: its cells add up to its edges."
            yield Proposal(Marking((plan,)), Evidence.HEADINGS, fault=fault)
        for panel, costs, lines in twins:
            yield from (proposal_of(frame, panel, costs, panels, own) for own in _totals(frame, costs, lines))


def _totals(frame: Frame, costs: Block, lines: Sequence[Block]) -> Iterator[list[Block]]:
    """The plan's totals. A line called “Total” only adds up this plan, so the costs need their own."""
    totals = totals_of(frame, costs)
    for k, edge in enumerate((frame.columns, frame.rows)):
        is_sum = edge.role is Role.TOTAL or _sums_up_trial(frame, k)
        if is_sum and not edge.sums and edge.total not in edge.lines.signs:
            own = [line for line in lines if line.values.size == costs.values.shape[k]]
            if len(own) != 1 or len(totals) > 2:
                return
            totals[k] = Block(own[0].values, (Axis(k),), heading=own[0].heading, relation=own[0].relation)
    yield totals


def _sums_up_trial(frame: Frame, k: int) -> bool:
    """Whether a side has the sums of a plan that is the same in all its cells, and so was not worked out."""
    amounts = np.nan_to_num(frame.inner.estimates)
    return np.ptp(amounts) == 0 and adds_up(amounts.T if k else amounts, frame.sides[k].estimates.ravel())


def _is_alike(costs: Block, plan: Block) -> bool:
    pairs = zip(costs.axes, plan.axes, strict=False)
    return costs.values.shape == plan.values.shape and all(_agree(a.labels, b.labels) for a, b in pairs)


def _agree(first: Cells | None, second: Cells | None) -> bool:
    return (
        first is None or second is None or list(map(key_of, first.texts)) == list(map(key_of, second.texts))
    )
