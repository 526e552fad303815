"""Branch and bound for one subproblem, in terms of how far a plan strays from the fractional optimum.

A plan costs the fractional optimum plus an *excess*: reduced cost × amount on each cell, and potential ×
slack in each row. No term is negative, penalties that every plan pays drop out, and a cell whose reduced
cost is above the excess of a known plan cannot be in a better one.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference, power_of_two
from mtp_core.solver.highs import Model, Outcome
from mtp_core.solver.program import Optimum, Positions, Program
from mtp_core.solver.rounding import penalty_floors
from mtp_core.solver.solution import SolverError
from mtp_core.solver.tolerances import COST_SHARE, EXACT_WHOLE
from mtp_core.solver.watch import TimeUp, Watch

_WINDOW = 10_000
"""How far an amount may fall below its fractional one. The rest is set aside, so HiGHS sees small numbers."""
_FIRST_CELLS = 2000
_RANGE = 2.0**20
"""The largest cost that HiGHS sees; it resolves about 1e-6."""


class Search:
    """The best plan in whole numbers so far (``plan``, ``value``), and a ``bound`` that none beats."""

    def __init__(self, program: Program, relaxed: Optimum, watch: Watch) -> None:
        self.plan: Array | None = None
        self.value = self._excess = math.inf
        self.bound = self._fractional = program.value_of(relaxed.plan)
        self._watch, self._noise = watch, COST_SHARE * program.grain
        # Floats cannot tell whether such a large sum is met to the unit, so no unit can matter to it.
        exact = program.totals < EXACT_WHOLE
        lower, upper = np.where(exact, program.lower, -np.inf), np.where(exact, program.upper, np.inf)
        self._program = replace(program, lower=lower, upper=upper)
        self._base = np.maximum(np.floor(relaxed.plan) - np.where(relaxed.plan < EXACT_WHOLE, _WINDOW, 0), 0)
        reduced = difference(program.cost, relaxed.layers, program.spread, self._noise)
        self._reduced = np.where((reduced > self._noise) & (relaxed.plan == 0), reduced, 0.0).ravel()
        potentials = collapse(relaxed.layers, self._noise)
        self._potentials = np.where((lower < upper) & exact, potentials, 0.0)
        costs = program.cost[program.cost < np.inf]
        self._gain = 0.999 if (costs == np.round(costs)).all() else self._noise
        """A better plan is better by at least this."""

    def run(self, seconds: float, listener: Callable[[], None]) -> Outcome:
        """Search among the cells of least reduced cost, then among all that could still help."""
        deadline, reduced = time.monotonic() + seconds, self._reduced
        count = max(_FIRST_CELLS, 5 * self._program.rows)
        while True:
            useful = np.flatnonzero((reduced < np.inf) & (reduced <= self._excess))
            cells, left_out = useful, math.inf
            if self.plan is None and useful.size > count:
                order = useful[np.argpartition(reduced[useful], count)]
                cells = np.union1d(order[:count], np.flatnonzero(reduced == 0))
                left_out = float(reduced[order[count]]) if cells.size < useful.size else math.inf
            outcome, scale = self._solve(cells, left_out, deadline, listener)
            if outcome is Outcome.INFEASIBLE and left_out < math.inf:
                count *= 4
            elif outcome is not Outcome.OPTIMAL:
                return outcome
            elif self._excess - self._gain < left_out and not self._is_blurred(scale):
                self._settle_penalties(cells, scale, listener)
                self.bound = self.value
                return outcome

    def _is_blurred(self, scale: float) -> bool:
        """Whether costs that no better plan pays have hidden the small ones from HiGHS."""
        return scale > 1e3 * self._program.grain and 0 < 1e3 * self._excess < scale * _RANGE

    def _solve(
        self, cells: Positions, left_out: float, deadline: float, listener: Callable[[], None]
    ) -> tuple[Outcome, float]:
        model, weights = self._model(cells)
        allowed = weights <= self._excess
        scale = power_of_two(float(weights[allowed].max(initial=0))) / _RANGE
        columns = np.arange(weights.size)
        model.set_costs(columns, np.where(allowed, weights, 0) / scale)
        model.set_bounds(columns[~allowed], 0.0, 0.0)
        model.set(mip_abs_gap=max(self._gain / scale, 1e-6))

        def on_plan(values: Array) -> None:
            values = np.round(values)
            if (excess := float((weights * values).sum())) < self._excess:
                self._excess = excess
                self._keep(cells, values)
                listener()

        def on_bound(bound: float) -> None:
            self.bound = max(
                self.bound, min(self._fractional + min((bound - 1e-6) * scale, left_out), self.value)
            )
            listener()

        return self._run(model, cells, on_plan, on_bound, deadline), scale

    def _settle_penalties(self, cells: Positions, scale: float, listener: Callable[[], None]) -> None:
        """Where only whole numbers force a penalty, hold what is paid in penalties and lower the rest."""
        cost = self._program.cost.ravel()[cells]
        if self.plan is None or not self._excess or scale <= 1e3 * self._program.grain:
            return
        floors = [0.0, *penalty_floors(cost), math.inf]
        tiers = [
            np.where((np.abs(cost) >= a) & (np.abs(cost) < b), cost, 0) for a, b in zip(floors, floors[1:])
        ]
        tiers = [tier / np.abs(tier).max() * _RANGE for tier in reversed(tiers) if tier.any()]
        columns = np.arange(cells.size)
        for settled in range(1, len(tiers)):
            model, _ = self._model(cells)
            for tier in tiers[:settled]:
                paid = float((tier * (self.plan - self._base).ravel()[cells]).sum())
                model.add_limit(columns, tier / _RANGE, paid / _RANGE + 1e-7)
            model.set_costs(columns, tiers[settled])

            def on_plan(values: Array) -> None:
                change = np.round(values[: cells.size]) - (self.plan - self._base).ravel()[cells]
                if math.fsum(cost * change) < 0:
                    self._keep(cells, np.round(values))
                    listener()

            if self._run(model, cells, on_plan, lambda _: None, math.inf) is Outcome.OUT_OF_TIME:
                raise TimeUp

    def _model(self, cells: Positions) -> tuple[Model, Array]:
        """The model over these cells and the slacks that have a price, and the weight of each in the excess."""
        program, potentials = self._program, self._potentials
        set_aside = program.plan_sums(self._base)
        lower = np.where(potentials < 0, program.upper, program.lower) - set_aside
        upper = np.where(potentials > 0, program.lower, program.upper) - set_aside
        model = Model(lower, upper, self._watch)
        model.add_columns(program.rows_of(cells), np.zeros(cells.size))
        priced = np.flatnonzero(potentials)
        slacks = model.add_columns(priced[:, None], np.zeros(priced.size), -np.sign(potentials[priced]))
        model.set_bounds(slacks, 0.0, (program.upper - program.lower)[priced])
        model.set(mip_rel_gap=0.0)
        return model, np.append(self._reduced[cells], np.abs(potentials[priced]))

    def _run(
        self,
        model: Model,
        cells: Positions,
        on_plan: Callable[[Array], None],
        on_bound: Callable[[float], None],
        deadline: float,
    ) -> Outcome:
        model.make_whole(on_plan, on_bound)
        if self.plan is not None:
            program, potentials = self._program, self._potentials
            slack = np.abs(
                program.plan_sums(self.plan) - np.where(potentials > 0, program.lower, program.upper)
            )
            model.start_from(np.append((self.plan - self._base).ravel()[cells], slack[potentials != 0]))
        outcome = model.run(deadline - time.monotonic())
        if outcome is Outcome.OPTIMAL:
            on_plan(model.solution()[0])
        elif outcome is Outcome.FAILED or (outcome is Outcome.INFEASIBLE and self.plan is not None):
            raise SolverError("the search for whole numbers failed")
        return outcome

    def _keep(self, cells: Positions, values: Array) -> None:
        self.plan = self._base + self._program.plan(cells, values[: cells.size])
        self.value = self._program.value_of(self.plan)
