"""The least and the most that each cell carries in a set of plans.

Each extreme is one linear program, but most need none of their own. Every plan on the way is a witness: a
cell that it leaves empty has the least 0, and one that it fills to its smallest total has that as its most.
"""

from collections.abc import Iterator

import numpy as np

from mtp_core.analysis.base import Base, Found
from mtp_core.analysis.plans import Plans, all_plans, best_plans
from mtp_core.analysis.ties import another
from mtp_core.problems.arrays import Array
from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.program import Positions, Program
from mtp_core.solver.watch import Watch

LEAST, MOST = 0, 1

_WORTH_A_ROUND = 3
"""Pushing many cells at once takes longer than pushing one, so it goes on while it settles this many."""


def in_any_plan(base: Base, watch: Watch, cells: Positions | None = None) -> Iterator[Found]:
    """The extremes of these cells, or of all, over all plans."""
    return extremes(all_plans(base, watch), cells, _fills_any_cell(base.program))


def in_best_plans(base: Base, watch: Watch, cells: Positions | None = None) -> Iterator[Found]:
    """The extremes of these cells, or of all, over the optimal plans."""
    plans = best_plans(base, watch)
    if cells is None and another(plans) is None:
        return (Found(side, np.arange(base.plan.size), base.plan.ravel()) for side in (LEAST, MOST))
    return extremes(plans, cells)


def _fills_any_cell(program: Program) -> bool:
    """Whether each cell can take its smallest total, as it can where Theorem 1 is sufficient.

    Taking that much from all the cell's totals leaves margins that agree, and these have a plan.
    """
    scheme = Scheme(program.cost.ndim - 1, ([k + 1 for k in axes] for axes in program.axes))
    free = (program.lower == program.upper).all() and (program.cost < np.inf).all()
    return bool(free) and agreement_suffices(scheme)


def extremes(plans: Plans, cells: Positions | None, fills: bool = False) -> Iterator[Found]:
    search = _Search(plans, np.arange(plans.base.plan.size) if cells is None else cells)
    if fills:
        yield from search.witnessed(plans.ceiling)
    yield from search.witnessed(plans.base.plan)
    for side in (MOST, LEAST):
        yield from search.together(side)
        yield from search.one_by_one(side)


class _Search:
    """``open`` marks the extremes that are still unknown, and none lies beyond its entry in ``limits``."""

    def __init__(self, plans: Plans, cells: Positions) -> None:
        self.plans, self.cells = plans, cells
        self.limits = np.array([np.zeros(cells.size), plans.ceiling.ravel()[cells]])
        self.open = np.ones(self.limits.shape, bool)
        self.known = plans.base.plan.ravel()[cells]

    def witnessed(self, plan: Array) -> Iterator[Found]:
        near = np.abs(plan.ravel()[self.cells] - self.limits) <= self.plans.base.amount_noise
        reached = self.open & (near | (self.limits == np.inf))
        self.open &= ~reached
        for side in np.flatnonzero(reached.any(axis=1)).tolist():
            yield self._found(side, np.flatnonzero(reached[side]), self.limits[side, reached[side]])

    def together(self, side: int) -> Iterator[Found]:
        # In whole numbers, many weights make a hard problem out of easy ones.
        while (
            not self.plans.base.whole and (before := np.flatnonzero(self.open[side])).size >= _WORTH_A_ROUND
        ):
            yield from self.witnessed(self._pushed(side, before))
            if before.size - np.count_nonzero(self.open[side]) < _WORTH_A_ROUND:
                return

    def one_by_one(self, side: int) -> Iterator[Found]:
        """The fullest cell of the last plan comes next, since it takes the fewest pivots to fill."""
        amounts = self.known
        while (left := np.flatnonzero(self.open[side])).size:
            one = left[[np.argmax(amounts[left] / self.limits[MOST, left])]]
            plan = self._pushed(side, one)
            amounts = plan.ravel()[self.cells]
            yield from self.witnessed(plan)
            if self.open[side, one]:
                self.open[side, one] = False
                yield self._found(side, one, amounts[one])

    def _pushed(self, side: int, chosen: Positions) -> Array:
        weights = np.full(chosen.size, -1.0 if side == MOST else 1.0)
        return self.plans.lowest(self.plans.program.plan(self.cells[chosen], weights))

    def _found(self, side: int, chosen: Positions, values: Array) -> Found:
        known = self.known[chosen]
        same = np.abs(values - known) <= self.plans.base.amount_noise
        return Found(side, self.cells[chosen], np.where(same, known, values))
