"""Sets of plans, and the plan of a set that does best by some other measure than cost."""

from dataclasses import replace
from functools import cached_property, reduce
from itertools import pairwise
from typing import TypeVar

import numpy as np

from mtp_core.analysis.base import Base
from mtp_core.analysis.products import exact_dot
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, power_of_two
from mtp_core.solver.highs import TOLERANCE, Model, Outcome
from mtp_core.solver.linear.resolver import Resolver
from mtp_core.solver.program import Mask, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.tolerances import cost_grain, penalty_floors
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.solver.whole.optimum import solve_whole

T = TypeVar("T")

_NEARLY_WHOLE = 1e-7
_LARGEST_ENTRY = 1e6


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
        program = replace(self.program, cost=np.where(self.allowed, weights, np.inf), grain=1.0)
        found = existing(self._resolver.optimum(program))
        if not self.base.whole:
            return np.where(found.plan > self.base.amount_noise / 10, found.plan, 0.0)
        if np.abs(found.plan - np.round(found.plan)).max() <= _NEARLY_WHOLE:
            return np.round(found.plan) + 0.0
        return existing(solve_whole(program, found, self.watch))


class _BestWholePlans(Plans):
    """The best plans in whole numbers, where fractions would do better.

    No potentials mark these out, so branch and bound looks for changes to the known plan that cost nothing.
    Only cells whose reduced cost is within what whole numbers add to L can take part.
    """

    def __init__(self, base: Base, watch: Watch) -> None:
        program, used = base.program, base.plan > 0
        slack = np.abs(program.plan_sums(base.plan) - program.totals)
        excess = base.reduced[used] @ base.plan[used] + np.abs(collapse(base.layers, base.cost_noise)) @ slack
        useful = base.reduced <= excess * (1 + _NEARLY_WHOLE)
        super().__init__(base, replace(program, cost=np.where(useful, program.cost, np.inf)), watch)

    @cached_property
    def ceiling(self) -> Array:
        # Only a problem of lower limits alone leaves a cell without an upper one, and no cost is negative.
        cost, most = self.program.cost, super().ceiling
        paid = (most == np.inf) & (cost > 0)
        most[paid] = np.ceil(self.program.value_of(self.base.plan) / cost[paid])
        return most

    def lowest(self, weights: Array) -> Array:
        program, known = self.program, self.base.plan
        cells, sums = np.flatnonzero(self.allowed & (weights < np.inf)), program.plan_sums(known)
        model = Model(program.lower - sums, program.upper - sums, self.watch)
        columns = model.add_columns(program.rows_of(cells), weights.ravel()[cells])
        model.set_bounds(columns, -known.ravel()[cells], np.inf)
        for tier in self._tiers:
            model.add_limit(columns, tier.ravel()[cells], _NEARLY_WHOLE)
        model.make_whole(lambda _: None, lambda _: None)
        model.set(mip_rel_gap=0.0, mip_feasibility_tolerance=TOLERANCE)
        model.start_from(np.zeros(cells.size))
        if (outcome := model.run()) is Outcome.OUT_OF_TIME:
            raise TimeUp
        change = program.plan(cells, np.round(model.solution()[0]))
        if outcome is not Outcome.OPTIMAL or exact_dot(program.cost, change) > self.base.cost_noise:
            raise SolverError("the best plans in whole numbers could not be told from the others")
        return known + change

    @cached_property
    def _tiers(self) -> list[Array]:
        """The costs, scaled for HiGHS, with penalties apart from the costs that they would drown."""
        program, size, tiers = self.program, np.abs(self.program.cost), []
        for low, high in pairwise([0.0, *penalty_floors(program.cost), np.inf]):
            tier = np.select([~self.allowed, (low <= size) & (size < high)], [np.inf, program.cost])
            for axes, equal in zip(
                program.axes, program.by_margin(program.lower == program.upper), strict=True
            ):
                least = tier.min(axis=axes, keepdims=True)
                tier -= np.where(equal & (least < np.inf), least, 0)  # Theorem 8
            tier[~self.allowed] = 0
            tiers.append(tier / power_of_two(max(cost_grain(tier), np.abs(tier).max() / _LARGEST_ENTRY)))
        return tiers


def all_plans(base: Base, watch: Watch) -> Plans:
    return Plans(base, base.program, watch)


def best_plans(base: Base, watch: Watch) -> Plans:
    """The optimal plans: those that use only cells of reduced cost 0, and leave no slack that has a price."""
    program = base.program
    if base.whole:
        # Totals that were rounded to whole ones have potentials of their own.
        base = replace(base, layers=existing(Resolver(program, watch).optimum(program)).layers)
        if base.reduced[base.plan > 0].any() or (base.priced & ~base.binding).any():
            return _BestWholePlans(base, watch)
    cost = np.where((base.reduced == 0) | (base.plan > 0), 0.0, np.inf)
    held = base.priced & base.binding
    lower, upper = (np.where(held, program.totals, bound) for bound in (program.lower, program.upper))
    return Plans(base, replace(program, cost=cost, lower=lower, upper=upper), watch)


def existing(found: T | None) -> T:
    if found is None:
        raise SolverError("the plan that was known was not found again")
    return found
