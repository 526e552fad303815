"""Sets of plans, and the plan of a set that does best by some other measure than cost."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, reduce

import numpy as np

from mtp_core.analysis.base import Base
from mtp_core.analysis.products import exact_dot
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference, power_of_two
from mtp_core.solver.linear.resolver import Resolver
from mtp_core.solver.program import Mask, Optimum, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.watch import Watch
from mtp_core.solver.whole.optimum import solve_whole

_NEARLY_WHOLE = 1e-7
_TILT_ERROR = 1e-3
"""The share of a tilt that floats may lose when it is added to a cost."""


class Plans:
    """All plans of a program, whatever they cost. ``base.plan`` is one of them."""

    def __init__(self, base: Base, program: Program, watch: Watch) -> None:
        self.base, self.program, self.watch = base, program, watch
        self.allowed: Mask = program.cost < np.inf
        self._resolver = Resolver(program, watch)

    @cached_property
    def ceiling(self) -> Array:
        """What no plan exceeds in each cell. Where it is inf, the amount does grow without end."""
        least = reduce(np.minimum, self.program.by_margin(self.program.upper))
        return np.where(self.allowed, least, 0.0)

    def lowest(self, weights: Array) -> Array:
        """A plan with the least weights · plan. A weight is about 1, or inf to keep the plan off a cell."""
        return self._solved(replace(self.program, cost=np.where(self.allowed, weights, np.inf), grain=1.0))

    def _solved(self, program: Program) -> Array:
        found = _existing(self._resolver.optimum(program))
        if not self.base.whole:
            return np.where(found.plan > self.base.amount_noise / 10, found.plan, 0.0)
        plan: Array | None = np.round(found.plan)
        if np.abs(found.plan - plan).max() > _NEARLY_WHOLE:
            plan = solve_whole(program, found, self.watch)
        if plan is None:
            raise SolverError("the search for whole numbers lost the plan that was known")
        return plan


class _BestWholePlans(Plans):
    """The best plans in whole numbers, where fractions would do better.

    No potentials mark these out. Instead the costs are tilted by the weights, ever more slightly, until the
    best plan costs what the known one does.
    """

    def __init__(self, base: Base, watch: Watch) -> None:
        program, layers = base.program, base.layers
        slack = np.abs(program.plan_sums(base.plan) - program.totals)
        used = base.plan > 0
        excess = base.reduced[used] @ base.plan[used] + np.abs(collapse(layers, base.cost_noise)) @ slack
        # Theorem 8 takes out what all plans pay, which might drown the tilt.
        cost = difference(
            program.cost, layers * (program.lower == program.upper), program.spread, base.cost_noise
        )
        cost[base.reduced > excess * (1 + _NEARLY_WHOLE) + base.cost_noise] = np.inf
        super().__init__(base, replace(program, cost=cost), watch)

    @cached_property
    def ceiling(self) -> Array:
        # Only a problem of lower limits alone leaves a cell without an upper one, and no cost is negative.
        cost, most = self.program.cost, super().ceiling
        paid = (most == np.inf) & (cost > 0)
        most[paid] = np.ceil(self.program.value_of(self.base.plan) / cost[paid])
        return most

    def lowest(self, weights: Array) -> Array:
        base, cost = self.base, self.program.cost
        open_cells = self.allowed & (weights < np.inf)
        tilt = power_of_two(base.program.grain) / 16
        while True:
            tilted = np.where(open_cells, cost + tilt * weights, np.inf)
            lost = tilted[open_cells] - cost[open_cells] - tilt * weights[open_cells]
            if np.abs(lost).max(initial=0) > _TILT_ERROR * tilt:
                raise SolverError("the costs are too large to tell the best whole-number plans apart")
            plan = self._solved(replace(self.program, cost=tilted, grain=tilt))
            extra = exact_dot(base.program.cost, plan - base.plan)
            if extra <= base.cost_noise:
                return plan
            gain = max(exact_dot(weights, base.plan - plan), extra / Fraction(tilt))
            tilt = math.ldexp(power_of_two(float(extra / gain)), -3)


def all_plans(base: Base, watch: Watch) -> Plans:
    return Plans(base, base.program, watch)


def best_plans(base: Base, watch: Watch) -> Plans:
    """The optimal plans: those that use only cells of reduced cost 0, and leave no slack that has a price."""
    program = base.program
    if base.whole:
        # Totals that were rounded to whole ones have potentials of their own.
        base = replace(base, layers=_existing(Resolver(program, watch).optimum(program)).layers)
        if base.reduced[base.plan > 0].any() or (base.priced & ~base.binding).any():
            return _BestWholePlans(base, watch)
    cost = np.where((base.reduced == 0) | (base.plan > 0), 0.0, np.inf)
    held = base.priced & base.binding
    lower, upper = (np.where(held, program.totals, bound) for bound in (program.lower, program.upper))
    return Plans(base, replace(program, cost=cost, lower=lower, upper=upper), watch)


def _existing(optimum: Optimum | None) -> Optimum:
    if optimum is None:
        raise SolverError("the plan that was known was not found again")
    return optimum
