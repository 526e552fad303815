"""Everything that can be said of one cell, found without the others' ranges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mtp_core.analysis import amounts, prices
from mtp_core.analysis.base import Base, Found
from mtp_core.analysis.ranges import as_costs
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.solver.watch import Watch

Span = tuple[float, float]


@dataclass(frozen=True)
class CellFacts:
    """A cell's amounts and, unless they must be whole, the costs that keep the plan best and its rate.

    ``potentials`` has one for each margin, and they add up to the rate; it is empty where that is infinite.
    For a forbidden cell, ``costs`` are those at which the plan would stay best if the cell were allowed.
    """

    in_best_plans: Span
    in_any_plan: Span
    costs: Span | None = None
    rate: float | None = None
    potentials: tuple[float, ...] = ()


def cell_facts(solution: Solution, place: Place, watch: Watch) -> CellFacts:
    problem, (base, cell) = solution.problem, Base.of(solution).around(place)
    one = np.array([cell])
    watch.begin("Finding the cell's amounts")
    best, every = (_ends(search(base, watch, one)) for search in (amounts.in_best_plans, amounts.in_any_plan))
    spans = _span(best), _span(every)
    if base.whole:
        return CellFacts(*spans)
    watch.begin("Finding the cell's costs")
    proofs = prices.Prices(base, watch)
    costs = _span(as_costs(problem, _ends(proofs.search(one, rates=False))))
    rate, potentials = proofs.rate(cell)
    terms = () if potentials is None else as_costs(problem, potentials[None])[0].tolist()
    return CellFacts(*spans, costs, as_costs(problem, rate).item(), tuple(terms))


def more_for_less(solution: Solution, watch: Watch) -> Array:
    """Each cell's rate where it is negative although no cost is; elsewhere 0."""
    base = Base.of(solution)
    rates = np.zeros(base.plan.size)
    for part in base.parts() if can_pay_less(solution.problem) else ():
        # A rate is at least the sum of the potentials at hand.
        suspects = np.flatnonzero(
            np.broadcast_to(part.program.spread(part.layers.sum(axis=0)), part.plan.shape) < 0
        )
        for _, cells, values in prices.Prices(part, watch).search(suspects, limits=False):
            rates[part.positions[cells]] = np.minimum(values, 0)
    return rates.reshape(solution.problem.sizes)


def can_pay_less(problem: Problem) -> bool:
    """Whether a negative rate would be a paradox: L is a cost, and no cell earns money."""
    return not (problem.maximize or problem.integer or (problem.cost < 0).any())


def _ends(search: Iterator[Found]) -> Array:
    ends = np.full((2, 1), np.nan)
    for side, cells, values in search:
        ends[side, : cells.size] = values
    return ends


def _span(ends: Array) -> Span:
    return float(ends[0, 0]), float(ends[1, 0])
