"""Iterative refinement: an optimum that is right for the smallest numbers as well as the largest.

HiGHS resolves about nine digits below the largest number that it sees. So what is left wrong is measured
exactly, magnified to about 1, and solved for again from the same basis: the amounts in the inner loop,
the potentials in the outer one. Ordinary problems need one round of each.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference, power_of_two, tidied
from mtp_core.solver.linear.master import FAR, Master, Vertex
from mtp_core.solver.program import Conflict, Mask, Optimum, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.tolerances import COST_SHARE, FINER, amount_tolerance, cost_sample

_ROUNDS = 80
"""A round gains several digits, and a problem's numbers span a few hundred at most."""
_PRICED = 1e-7
"""A scaled price below this may be noise."""
_BINDING = 1e3
"""A row whose potential is this many times the remaining error stays at its bound."""
_SLACK = 2
"""A row is off its bound if it is this many tolerances away. One tolerance is what a met row may miss by."""

# Tidying turns 2.9999999999 into 3. It must move a number far less than the tolerance that it has just met.
_SCALED_NOISE = 1e-13
"""What float noise leaves of a whole potential that HiGHS saw at a size of about 1."""
_TIDY_PARTS = 100
"""An amount is put on a whole number that it misses by less than one such part of the tolerance,"""
_TIDY_MOST = 1e-6
"""but never by more than this, since large totals have a large tolerance."""
_CRUMB_PARTS = 10
"""An amount below one such part of the tolerance is noise, and its cell is empty."""
_SCALED_CRUMB = 1e-12
"""The same for a plan on the way, whose amounts are still scaled to about 1."""

# The first scale of the costs.
_ORDINARY = 1e4
"""Costs up to this many times the smallest are no penalties."""
_SHARED_PENALTY = 100
"""A cost that all cells of a row share is taken out if it is this many times an ordinary one."""
_SAMPLE = 1000
_CHEAP_ONE_IN = 200
"""A plan mostly uses the cheapest cells: about one in so many of the sample."""
_ABOVE_CHEAP = 100
"""The scale reaches this many times above them, so that it covers the dearer cells of a plan too."""


@dataclass(frozen=True, eq=False)
class _Limits:
    """Rows must lie between ``lower + below`` and ``upper + above``, in sums that are never rounded."""

    lower: Array
    upper: Array
    below: Array
    above: Array

    def pinned(self, side: Array) -> "_Limits":
        """The same, with each row held at its lower bound where ``side`` > 0 and its upper where < 0."""
        low, high = side > 0, side < 0
        return _Limits(
            np.where(high, self.upper, self.lower),
            np.where(low, self.lower, self.upper),
            np.where(high, self.above, self.below),
            np.where(low, self.below, self.above),
        )

    def left(self, master: Master, amounts: Array, tolerance: float) -> tuple[Array, Array]:
        """The least and the most that each row may still gain, given the layers of ``amounts``."""
        cells = master.cells.size

        def add_up(entries: Array) -> Array:
            return master.program.sums(master.rows_of_cells, entries[:cells]) - entries[cells:]

        def left_of(bound: Array, shift: Array) -> Array:
            # The shift rides along as one more layer, so that it too is added exactly.
            layers = np.zeros((len(amounts) + 1, cells + shift.size))
            layers[:-1, :cells], layers[-1, cells:] = amounts, shift
            return difference(bound, layers, add_up, tolerance)

        return left_of(self.lower, self.below), left_of(self.upper, self.above)


def optimise(program: Program, room: Array, master: Master, offer: bool = False) -> Optimum | Conflict:
    """The optimum when each row may miss its bounds by ``room``. ``offer`` shows the watch each plan.

    Each round solves for the reduced costs that are left, scaled by the ``error`` among them, and adds a
    layer of potentials. Costs count as settled within ``noise``, and amounts within ``tolerance``.
    """
    limits = _Limits(program.lower, program.upper, -room, room)
    ranged = (program.lower < program.upper) | (room > 0)
    noise, tolerance = COST_SHARE * program.grain, amount_tolerance(program.totals)
    layers, reduced, error = _first_round(program, ~ranged & (program.totals > 0))
    side = np.zeros(program.rows)
    for _ in range(_ROUNDS):
        scale = power_of_two(error)
        cost = np.where(reduced < np.inf, np.clip(reduced, -FAR * scale, FAR * scale), np.inf)
        cost /= scale
        listener = partial(_offer, program, master, scale) if offer and not layers.any() else None
        found = _meet(master, cost, limits.pinned(side), program.totals.max(), tolerance, listener)
        if isinstance(found, Conflict):
            return found
        amounts, potentials = found
        layer = tidied(potentials * scale, min(noise / FINER, _SCALED_NOISE * scale))
        layers = np.vstack([layers[layers.any(axis=1)], layer])
        plan = _tidy_plan(program, master, amounts, tolerance)

        # A row that is off its bound has earned no potential. What is wrong without those is the next error.
        least, most = limits.left(master, amounts, tolerance)
        potentials = collapse(layers, noise / FINER)
        slack = ranged & (np.where(potentials > 0, -least, most) > _SLACK * tolerance)
        layers[:, slack] = 0
        reduced = difference(program.cost, layers, program.spread, noise)
        error = max(-float(reduced.min()), float(reduced.ravel()[master.cells[plan > 0]].max(initial=0)))
        if error <= noise:
            return Optimum(program.plan(master.cells, plan), layers)

        # HiGHS keeps the sign of a potential right only if it sees all of it, so small ones start over.
        side = np.where(ranged & ~slack & (np.abs(potentials) > _BINDING * error), potentials, 0.0)
        if (loose := ranged & (side == 0)).any():
            layers[:, loose] = 0
            reduced = difference(program.cost, layers, program.spread, noise)
    raise SolverError("the potentials did not settle")


def _tidy_plan(program: Program, master: Master, amounts: Array, tolerance: float) -> Array:
    """The layers of amounts as one, with no noise on whole numbers, on empty cells or in totals of 0."""
    plan = tidied(collapse(amounts, tolerance / FINER), min(tolerance / _TIDY_PARTS, _TIDY_MOST))
    plan[(plan < tolerance / _CRUMB_PARTS) | (program.upper[master.rows_of_cells] == 0).any(axis=1)] = 0
    return plan


def _first_round(program: Program, equal: Mask) -> tuple[Array, Array, float]:
    """The layers, the reduced costs and the scale to start with.

    A huge cost that all cells of an equality share is taken out (Theorem 8). The scale suits the cheap
    cells, so penalties play no part unless the plan needs them.
    """
    layers, reduced, ordinary = np.zeros((1, program.rows)), program.cost, _ORDINARY * program.grain
    highest = float(np.max(reduced, where=reduced < np.inf, initial=program.grain))
    if max(highest, -reduced.min()) > FAR * ordinary:
        rest = reduced.copy()
        parts = zip(program.axes, program.by_margin(layers[0]), program.by_margin(equal), strict=True)
        for axes, potentials, fixed in parts:
            least = rest.min(axis=axes, keepdims=True)
            is_huge = (np.abs(least) > _SHARED_PENALTY * ordinary) & (least < np.inf)
            potentials += np.where(fixed & is_huge, least, 0)
            rest -= potentials
        reduced = difference(program.cost, layers, program.spread, COST_SHARE * program.grain)
    sample = cost_sample(reduced, _SAMPLE)
    sample = sample[sample > 0]
    cheap = float(sample[sample.size // _CHEAP_ONE_IN]) if sample.size > _CHEAP_ONE_IN else 0.0
    return layers, reduced, max(min(highest, max(ordinary, _ABOVE_CHEAP * cheap)), -float(reduced.min()))


def _meet(
    master: Master,
    cost: Array,
    limits: _Limits,
    error: float,
    tolerance: float,
    listener: Callable[[float, Vertex], None] | None,
) -> tuple[Array, Array] | Conflict:
    """The cheapest amounts within the limits, as layers over the master's cells, and their potentials."""
    amounts, plan = np.zeros((0, master.cells.size)), np.zeros(master.cells.size)
    least, most = limits.left(master, amounts, tolerance)
    for _ in range(_ROUNDS):
        # Magnifying any further would make a conflict of float noise that is well within the tolerance.
        scale = power_of_two(max(error, FAR * tolerance))
        lower, upper, floor = (_magnified(values, scale) for values in (least, most, -plan))
        hear = partial(listener, scale) if listener and not len(amounts) else None
        vertex = master.minimise(cost, lower, upper, floor, hear)
        if isinstance(vertex, Conflict):
            return vertex
        amounts = np.pad(amounts, [(0, 1), (0, master.cells.size - plan.size)])
        amounts[-1] = vertex.amounts * scale
        plan = collapse(amounts, tolerance / FINER)
        least, most = limits.left(master, amounts, tolerance)
        # Wrong is what passes a bound, and what is off a bound that its price says it is on.
        on_lower, on_upper = vertex.potentials > _PRICED, vertex.potentials < -_PRICED
        wrong = (least, -most, -plan, -least[on_lower], most[on_upper], plan[vertex.reduced > _PRICED])
        error = max(float(part.max(initial=0)) for part in wrong)
        if error <= tolerance:
            return amounts, vertex.potentials
    raise SolverError("the amounts did not settle")


def _magnified(bounds: Array, scale: float) -> Array:
    return np.where(np.isinf(bounds), bounds, np.clip(bounds, -FAR * scale, FAR * scale) / scale)


def _offer(program: Program, master: Master, cost_scale: float, amount_scale: float, vertex: Vertex) -> None:
    """Show the watch a plan of the first round, and the bound that its potentials give."""
    watch, cells = master.watch, master.cells
    amounts = np.where(vertex.amounts > _SCALED_CRUMB, vertex.amounts * amount_scale, 0.0)
    if (value := float((program.cost.ravel()[cells] * amounts).sum())) < watch.best:
        watch.best, watch.plan = value, partial(program.plan, cells, amounts)
    most_shipped = min(float(upper.sum()) for upper in program.by_margin(program.upper))
    if most_shipped < np.inf:
        bound = float((vertex.potentials * program.totals).sum()) + min(vertex.lowest, 0) * most_shipped
        watch.bound = max(watch.bound, bound * cost_scale)
