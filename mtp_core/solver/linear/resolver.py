"""Solving many programs that differ only in their costs and bounds."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import power_of_two, tidied
from mtp_core.solver.highs import Outcome
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.linear.warm import WarmModel
from mtp_core.solver.program import Conflict, Mask, Optimum, Program
from mtp_core.solver.tolerances import AMOUNT_SHARE, EXACT_WHOLE, cost_grain
from mtp_core.solver.watch import TimeUp, Watch

_MOST_CELLS = 50_000
"""Beyond this many allowed cells, column generation from nothing beats a warm start on all of them."""
_MOST_SPREAD = 1e9
"""How far apart the largest number and the grain may be for one run of HiGHS to resolve both."""
_LARGEST_SCALED = 2.0**12
_RUN_NOISE = 1e-11
"""What a run may leave wrong in a scaled number."""
_FLOAT_NOISE = (1e-15, 2e-12, 3 * AMOUNT_SHARE)
"""The shares of a total that floats may have lost: in writing it, in sums, and at worst in a solve."""
_DEPTH = 2.0**20
"""How far below 0 a free cell may go in a refined solve."""


class Resolver:
    """Solves variants of one program, each from the basis of the one before.

    A variant may forbid more cells, but allow none that the first forbids. ``free`` cells may be negative,
    which is for programs whose bounds are about 1. Numbers that are too wide for one run of HiGHS, and
    very large programs, are solved afresh each time, with refinement.
    """

    def __init__(self, program: Program, watch: Watch, free: Mask | None = None) -> None:
        self._first, self._watch = program, watch
        self._free = np.zeros(program.cost.shape, bool) if free is None else free
        self._cells = np.flatnonzero(program.cost < np.inf)
        self._floor = np.where(self._free.ravel()[self._cells], -np.inf, 0.0)
        self._amount_grain = cost_grain(program.totals)

    def optimum(self, program: Program) -> Optimum | None:
        """The optimum of a variant, or ``None`` if it has no plan. No variant may be unbounded."""
        cost = program.cost.ravel()[self._cells]
        price, unit = _scale(cost, program.grain), _scale(program.totals, self._amount_grain)
        if price and unit and 0 < cost.size <= _MOST_CELLS:
            outcome = self._model.minimise(cost / price, np.array([program.lower, program.upper]) / unit)
            if outcome is Outcome.OPTIMAL:
                amounts, potentials = self._model.solution()
                amounts = tidied(np.maximum(amounts, self._floor) * unit, _RUN_NOISE * unit)
                return Optimum(
                    program.plan(self._cells, amounts), tidied(potentials * price, _RUN_NOISE * price)[None]
                )
            if outcome is Outcome.OUT_OF_TIME:
                raise TimeUp
            # Rounded totals may conflict by float noise alone, which only refinement can tell.
            if outcome is Outcome.INFEASIBLE and _are_whole(program.totals):
                return None
            self._model.forget_basis()
        return self._refined(program)

    @cached_property
    def _model(self) -> WarmModel:
        return WarmModel(self._first.rows_of(self._cells), self._first.rows, self._floor, self._watch)

    def _refined(self, program: Program) -> Optimum | None:
        depth = _DEPTH * (self._free & (program.cost < np.inf))
        found = refined(shifted(program, program.plan_sums(depth)), self._watch)
        return Optimum(found.plan - depth, found.layers) if isinstance(found, Optimum) else None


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


def _scale(values: Array, grain: float) -> float:
    """What to divide the values by for HiGHS; 0 if it cannot resolve them all."""
    largest = float(np.abs(values).max(where=values < np.inf, initial=grain))
    if largest > _MOST_SPREAD * grain:
        return 0.0
    return power_of_two(max(min(largest, _LARGEST_SCALED * grain), largest / _LARGEST_SCALED))
