"""Solving many programs that differ only in their costs and bounds."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import tidied
from mtp_core.solver.highs import Outcome
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.linear.warm import MOST_COLUMNS, RUN_NOISE, WarmModel, scale
from mtp_core.solver.program import Conflict, Optimum, Program
from mtp_core.solver.tolerances import AMOUNT_SHARE, EXACT_WHOLE, cost_grain
from mtp_core.solver.watch import Watch

_FLOAT_NOISE = (1e-15, 2e-12, 3 * AMOUNT_SHARE)
"""The shares of a total that floats may have lost: in writing it, in sums, and at worst in a solve."""


class Resolver:
    """Solves variants of one program, each from the basis of the one before.

    A variant may forbid more cells, but allow none that the first forbids. Numbers that are too wide for one
    run of HiGHS, and very large programs, are solved afresh each time, with refinement.
    """

    def __init__(self, program: Program, watch: Watch) -> None:
        self._first, self._watch = program, watch
        self._cells = np.flatnonzero(program.cost < np.inf)
        self._cost = np.zeros(self._cells.size)
        self._amount_grain = cost_grain(program.totals)

    def optimum(self, program: Program) -> Optimum | None:
        """The optimum of a variant, or ``None`` if it has no plan. No variant may be unbounded."""
        cost = program.cost.ravel()[self._cells]
        price, unit = scale(cost, program.grain), scale(program.totals, self._amount_grain)
        if price and unit and 0 < cost.size <= MOST_COLUMNS:
            self._reprice(cost / price)
            outcome = self._model.minimise(np.array([program.lower, program.upper]) / unit)
            if outcome is Outcome.OPTIMAL:
                amounts, potentials = self._model.solution()
                amounts = tidied(np.maximum(amounts, 0) * unit, RUN_NOISE * unit)
                return Optimum(
                    program.plan(self._cells, amounts), tidied(potentials * price, RUN_NOISE * price)[None]
                )
            # Rounded totals may conflict by float noise alone, which only refinement can tell.
            if outcome is Outcome.INFEASIBLE and _are_whole(program.totals):
                return None
        found = refined(program, self._watch)
        return found if isinstance(found, Optimum) else None

    @cached_property
    def _model(self) -> WarmModel:
        model = WarmModel(self._first.rows, self._watch)
        model.add_columns(self._first.rows_of(self._cells), self._cost)
        return model

    def _reprice(self, cost: Array) -> None:
        """Tell the model of the costs that have changed. inf holds a column at 0."""
        shut = cost == np.inf
        if (columns := np.flatnonzero((cost != self._cost) & ~shut)).size:
            self._model.set_costs(columns, cost[columns])
        if (columns := np.flatnonzero(shut != (self._cost == np.inf))).size:
            self._model.set_bounds(columns, 0.0, np.where(shut[columns], 0.0, np.inf))
        self._cost = cost


def refined(program: Program, watch: Watch) -> Optimum | Conflict:
    """The optimum, right for the smallest numbers too. Totals give way by float noise, and by no more."""
    master = Master(program, watch)
    found = optimise(program, np.zeros(program.rows), master)
    for share in () if _are_whole(program.totals) else _FLOAT_NOISE:
        if isinstance(found, Conflict) and found.leeway(program.totals) <= share:
            found = optimise(program, share * np.abs(program.totals), master)
    return found


def shifted(program: Program, by: Array) -> Program:
    """The program with this much added to each total."""
    return replace(program, totals=program.totals + by, lower=program.lower + by, upper=program.upper + by)


def _are_whole(totals: Array) -> bool:
    return bool(((totals == np.round(totals)) & (totals < EXACT_WHOLE)).all())
