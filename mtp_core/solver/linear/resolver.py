"""Solving many programs that differ only in their costs and bounds."""

from dataclasses import replace

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import power_of_two, tidied
from mtp_core.solver.highs import TOLERANCE, Model, Outcome
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.program import Conflict, Mask, Optimum, Program
from mtp_core.solver.tolerances import EXACT_WHOLE, cost_grain
from mtp_core.solver.watch import TimeUp, Watch

_MOST_CELLS = 50_000
"""Beyond this many allowed cells, column generation from nothing beats a warm start on all of them."""
_MOST_SPREAD = 1e9
"""How far apart the largest number and the grain may be for one run of HiGHS to resolve both."""
_LARGEST_SCALED = 2.0**12
_FLOAT_NOISE = 1e-14
"""The share of a number that sums of floats may lose."""
_DEPTH = 2.0**20
"""How far below 0 a free cell may go in a refined solve."""


class Resolver:
    """Solves variants of one program, each from the basis of the one before.

    A variant may forbid more cells, but allow none that the first forbids. ``free`` cells may be negative,
    which is for programs whose bounds are about 1. Numbers that are too wide for one run of HiGHS, and
    very large programs, are solved afresh each time, with refinement.
    """

    def __init__(self, program: Program, watch: Watch, free: Mask | None = None) -> None:
        self._watch = watch
        self._free = np.zeros(program.cost.shape, bool) if free is None else free
        self._cells = np.flatnonzero(program.cost < np.inf)
        self._amount_grain = cost_grain(program.totals)
        self._model: Model | None = None
        self._cost = np.zeros(self._cells.size)
        self._floor = np.where(self._free.ravel()[self._cells], -np.inf, 0.0)
        self._shut = np.ones(self._cells.size, bool)
        self._bounds = np.zeros((2, program.rows))

    def optimum(self, program: Program) -> Optimum | None:
        """The optimum of a variant, or ``None`` if it has no plan. No variant may be unbounded."""
        cost = program.cost.ravel()[self._cells]
        scales = _scale(cost, program.grain), _scale(program.totals, self._amount_grain)
        if all(scales) and 0 < cost.size <= _MOST_CELLS:
            model = self._updated(program, cost / scales[0], scales[1])
            outcome = model.run()
            if outcome is Outcome.OPTIMAL:
                return self._read(model, program, *scales)
            if outcome is Outcome.OUT_OF_TIME:
                raise TimeUp
            # Rounded totals may conflict by float noise alone, which only refinement can tell.
            if outcome is Outcome.INFEASIBLE and _are_whole(program.totals):
                return None
            model.forget_basis()
        return self._refined(program)

    def _updated(self, program: Program, cost: Array, unit: float) -> Model:
        """The model, told only what has changed."""
        if (model := self._model) is None:
            model = self._model = Model(self._bounds[0], self._bounds[1], self._watch)
            model.set(solver="simplex", simplex_strategy=0, simplex_scale_strategy=0, presolve="off")
            model.set(primal_feasibility_tolerance=TOLERANCE, dual_feasibility_tolerance=TOLERANCE)
            model.set_bounds(model.add_columns(program.rows_of(self._cells), self._cost), 0.0, 0.0)
        shut, bounds = cost == np.inf, np.array([program.lower, program.upper]) / unit
        cost = np.where(shut, self._cost, cost)
        if (changed := np.flatnonzero(cost != self._cost)).size:
            model.set_costs(changed, cost[changed])
        if (changed := np.flatnonzero(shut != self._shut)).size:
            model.set_bounds(
                changed, np.where(shut, 0.0, self._floor)[changed], np.where(shut[changed], 0.0, np.inf)
            )
        if (bounds != self._bounds).any():
            model.set_row_bounds(bounds[0], bounds[1])
        self._cost, self._shut, self._bounds = cost, shut, bounds
        return model

    def _read(self, model: Model, program: Program, price: float, unit: float) -> Optimum:
        amounts, potentials = model.solution()
        amounts = tidied(np.maximum(amounts, self._floor) * unit, TOLERANCE / 100 * unit)
        return Optimum(
            program.plan(self._cells, amounts), tidied(potentials * price, TOLERANCE / 100 * price)[None]
        )

    def _refined(self, program: Program) -> Optimum | None:
        depth = _DEPTH * (self._free & (program.cost < np.inf))
        found = refined(shifted(program, program.plan_sums(depth)), self._watch)
        return Optimum(found.plan - depth, found.layers) if isinstance(found, Optimum) else None


def refined(program: Program, watch: Watch) -> Optimum | Conflict:
    """The optimum, right for the smallest numbers too. Totals give way by float noise, and by no more."""
    master = Master(program, watch)
    found = optimise(program, np.zeros(program.rows), master)
    if isinstance(found, Optimum) or _are_whole(program.totals):
        return found
    return optimise(program, _FLOAT_NOISE * np.abs(program.totals), master)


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
