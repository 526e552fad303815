"""Branch and bound for one subproblem, in terms of how far a plan strays from the fractional optimum.

A plan costs the fractional optimum plus an *excess*: reduced cost × amount on each cell, and potential ×
slack in each row. No term is negative, penalties that every plan pays drop out, and a cell whose reduced
cost is above the excess of a known plan cannot be in a better one.

The search lowers the excess of the best plan so far:

1. Round the fractional optimum to a first plan, if that works.
2. Let HiGHS branch on the cells of least reduced cost.
3. If a cell that was left out could still be in a better plan, take more cells and go back to 2.
4. If large costs hid small ones from HiGHS, go back to 2: the better plan has ruled those cells out. Where
   the plan itself pays a large cost, hold that and lower the rest, one size of cost after another.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference, power_of_two
from mtp_core.solver.highs import Model, Outcome
from mtp_core.solver.program import Optimum, Positions, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.tolerances import COST_SHARE, EXACT_WHOLE, penalty_floors
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.solver.whole.greedy import rounded_plan

_WINDOW = 10_000
"""How far an amount may fall below its fractional one. The rest is set aside, so HiGHS sees small numbers."""
_RANGE = 2.0**20
"""The largest cost that HiGHS sees."""
_RESOLUTION = 1e-6
"""The least difference in those costs that its branch and bound tells apart."""
_VISIBLE = 1e3
"""Scaled down by up to this, the smallest cost stays far above that resolution."""
_PAID = 1e3
"""A plan pays the largest costs if its excess is within this factor of them."""
_WHOLE_GAIN = 0.999
"""With whole costs a better plan gains at least 1, here less float noise."""
_TIER_ROOM = 1e-7
"""By what share of the largest penalty the sum of the penalties may rise while it is held."""
_FIRST_CELLS = 2000
_FIRST_CELLS_A_ROW = 5
_GROWTH = 4
"""The search starts on the more of these cells, and takes this many times as many when it needs more."""


class Search:
    """The best plan in whole numbers so far (``plan``, ``value``), and a ``bound`` that none beats."""

    def __init__(self, program: Program, relaxed: Optimum, watch: Watch) -> None:
        self.plan: Array | None = None
        self.value = self._excess = math.inf
        self.bound = self._fractional = program.value_of(relaxed.plan)
        self.on_change: Callable[[], None] = lambda: None
        self._watch, noise = watch, COST_SHARE * program.grain

        # Floats cannot tell whether such a large sum is met to the unit, so no unit can matter to it.
        exact = program.totals < EXACT_WHOLE
        lower, upper = np.where(exact, program.lower, -np.inf), np.where(exact, program.upper, np.inf)
        self._program = replace(program, lower=lower, upper=upper)
        self._base = np.maximum(np.floor(relaxed.plan) - np.where(relaxed.plan < EXACT_WHOLE, _WINDOW, 0), 0)

        reduced = difference(program.cost, relaxed.layers, program.spread, noise)
        self._reduced = np.where((reduced > noise) & (relaxed.plan == 0), reduced, 0.0).ravel()
        # An inequality with a potential is held at its bound, and each unit of slack pays that price.
        potentials = collapse(relaxed.layers, noise)
        self._priced = np.flatnonzero((lower < upper) & exact & (np.abs(potentials) > noise))
        self._prices = potentials[self._priced]
        self._held_at = np.where(potentials > 0, lower, upper)[self._priced]
        costs = program.cost[program.cost < np.inf]
        self._least_gain = _WHOLE_GAIN if (costs == np.round(costs)).all() else noise
        if (plan := rounded_plan(self._program, relaxed.plan, self._reduced, watch)) is not None:
            self._offer(plan)

    def run(self, seconds: float) -> Outcome:
        """Search among the cells of least reduced cost, and among more while the others could still help."""
        deadline = time.monotonic() + seconds
        count = max(_FIRST_CELLS, _FIRST_CELLS_A_ROW * self._program.rows)
        while self._could_be_beaten_at(0.0):
            cells, left_out = self._cheapest(count)
            outcome, scale = self._lower_excess(cells, left_out, deadline)
            none_left_out = left_out == math.inf
            if outcome is Outcome.OUT_OF_TIME or (outcome is Outcome.INFEASIBLE and none_left_out):
                return outcome
            if self._could_be_beaten_at(left_out):
                count *= _GROWTH
                continue
            saw_all_costs = scale <= _VISIBLE * self._program.grain
            if saw_all_costs:
                break
            pays_largest_costs = _PAID * self._excess >= scale * _RANGE
            if pays_largest_costs:
                self._settle_penalties(cells)
                break
            # Costs that no better plan pays have hidden the small ones: search again without them.
        self.bound = self.value
        return Outcome.OPTIMAL

    def _could_be_beaten_at(self, excess: float) -> bool:
        """Whether a plan with this excess would be better than the best so far."""
        return self._excess - self._least_gain >= excess

    def _cheapest(self, count: int) -> tuple[Positions, float]:
        """About ``count`` of the cells that could help, and the least reduced cost among the rest of them."""
        reduced = self._reduced
        useful = np.flatnonzero((reduced < np.inf) & (reduced <= self._excess))
        if useful.size <= count:
            return useful, math.inf
        order = useful[np.argpartition(reduced[useful], count)]
        needed = (self._base if self.plan is None else self.plan).ravel() > 0
        return np.union1d(order[:count], np.flatnonzero(needed)), float(reduced[order[count]])

    def _lower_excess(self, cells: Positions, left_out: float, deadline: float) -> tuple[Outcome, float]:
        """Branch and bound on these cells. Also gives the scale of the costs."""
        model, weights = self._model(cells), np.append(self._reduced[cells], np.abs(self._prices))
        allowed, columns = weights <= self._excess, np.arange(weights.size)
        scale = power_of_two(float(weights[allowed].max(initial=self._program.grain))) / _RANGE
        model.set_costs(columns, np.where(allowed, weights, 0) / scale)
        model.set_bounds(columns[~allowed], 0.0, 0.0)
        model.set(mip_abs_gap=max(self._least_gain / scale, _RESOLUTION))

        def on_bound(excess: float) -> None:
            proven = self._fractional + min((excess - _RESOLUTION) * scale, left_out)
            self.bound = max(self.bound, min(proven, self.value))
            self.on_change()

        return self._branch(model, cells, on_bound, deadline), scale

    def _settle_penalties(self, cells: Positions) -> None:
        """Where only whole numbers force a penalty, hold what is paid in penalties and lower the rest."""
        cost, columns = self._program.cost.ravel()[cells], np.arange(cells.size)
        sizes = pairwise([0.0, *penalty_floors(cost), math.inf])
        # A tier holds the costs of one size, scaled to 1. The largest come first: those are settled.
        tiers = [np.where((np.abs(cost) >= low) & (np.abs(cost) < high), cost, 0) for low, high in sizes]
        tiers = [tier / np.abs(tier).max() for tier in reversed(tiers) if tier.any()]
        for settled in range(1, len(tiers)):
            model = self._model(cells)
            for tier in tiers[:settled]:
                model.add_limit(columns, tier, math.fsum(tier * self._values(cells)[columns]) + _TIER_ROOM)
            model.set_costs(columns, tiers[settled] * _RANGE)
            if self._branch(model, cells, lambda _: None, math.inf) is Outcome.OUT_OF_TIME:
                raise TimeUp

    def _model(self, cells: Positions) -> Model:
        """The model whose columns are these cells, and then the slacks of the rows that have a price."""
        program, priced = self._program, self._priced
        lower, upper, set_aside = program.lower.copy(), program.upper.copy(), program.plan_sums(self._base)
        lower[priced] = upper[priced] = self._held_at
        model = Model(lower - set_aside, upper - set_aside, self._watch)
        model.add_columns(program.rows_of(cells), np.zeros(cells.size))
        slacks = model.add_columns(priced[:, None], np.zeros(priced.size), -np.sign(self._prices))
        model.set_bounds(slacks, 0.0, (program.upper - program.lower)[priced])
        model.set(mip_rel_gap=0.0)
        return model

    def _branch(
        self, model: Model, cells: Positions, on_bound: Callable[[float], None], deadline: float
    ) -> Outcome:
        """Run HiGHS from the best plan so far, and keep each better one that it finds."""
        on_plan = partial(self._offer_values, cells)
        model.make_whole(on_plan, on_bound)
        if self.plan is not None:
            model.start_from(self._values(cells))
        outcome = model.run(deadline - time.monotonic())
        if outcome is Outcome.OPTIMAL:
            on_plan(model.solution()[0])
        # HiGHS cannot be right to report an optimum but no plan, or no plan when it was given one.
        impossible = Outcome.OPTIMAL if self.plan is None else Outcome.INFEASIBLE
        if outcome in (Outcome.FAILED, impossible):
            raise SolverError("the search for whole numbers failed")
        return outcome

    def _values(self, cells: Positions) -> Array:
        """The best plan as values of the model's columns."""
        assert self.plan is not None
        return np.append((self.plan - self._base).ravel()[cells], self._slacks(self.plan))

    def _slacks(self, plan: Array) -> Array:
        return np.abs(self._program.plan_sums(plan)[self._priced] - self._held_at)

    def _offer_values(self, cells: Positions, values: Array) -> None:
        self._offer(self._base + self._program.plan(cells, np.round(values[: cells.size])))

    def _offer(self, plan: Array) -> None:
        """Keep the plan if it is better. Comparing cell by cell lets equal penalties cancel."""
        if self.plan is not None:
            changed = plan != self.plan
            if math.fsum(self._program.cost[changed] * (plan - self.plan)[changed]) >= 0:
                return
        used = plan.ravel() > 0
        on_cells = self._reduced[used] * plan.ravel()[used]
        on_slacks = np.abs(self._prices) * self._slacks(plan)
        self._excess = float(on_cells.sum() + on_slacks.sum())
        self.plan, self.value = plan, self._program.value_of(plan)
        self.on_change()
