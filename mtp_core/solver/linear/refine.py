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
from mtp_core.solver.tolerances import COST_SHARE, amount_tolerance, cost_sample

_ROUNDS = 80
_PRICED = 1e-7
"""A scaled price below this may be noise."""
_ORDINARY = 1e4
"""Costs up to this many times the smallest are no penalties."""
_BINDING = 1e3
"""A row whose potential is this many times the remaining error stays at its bound."""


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
    """The optimum when each row may miss its bounds by ``room``. ``offer`` shows the watch each plan."""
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
        layers = np.vstack(
            [layers[layers.any(axis=1)], tidied(potentials * scale, min(noise / 1e3, 1e-13 * scale))]
        )
        plan = collapse(amounts, tolerance / 1e3)
        plan = tidied(plan, min(tolerance / 1e2, 1e-6))
        plan[(plan < tolerance / 10) | (program.upper[master.rows_of_cells] == 0).any(axis=1)] = 0

        least, most = limits.left(master, amounts, tolerance)
        potentials = collapse(layers, noise / 1e3)
        slack = ranged & (np.where(potentials > 0, -least, most) > 2 * tolerance)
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
            potentials += np.where(fixed & (np.abs(least) > 100 * ordinary) & (least < np.inf), least, 0)
            rest -= potentials
        reduced = difference(program.cost, layers, program.spread, COST_SHARE * program.grain)
    sample = cost_sample(reduced, 1000)
    sample = sample[sample > 0]
    cheap = float(sample[sample.size // 200]) if sample.size > 200 else 0.0
    return layers, reduced, max(min(highest, max(ordinary, 100 * cheap)), -float(reduced.min()))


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
        plan = collapse(amounts, tolerance / 1e3)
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
    amounts = np.where(vertex.amounts > 1e-12, vertex.amounts * amount_scale, 0.0)
    if (value := float((program.cost.ravel()[cells] * amounts).sum())) < watch.best:
        watch.best, watch.plan = value, partial(program.plan, cells, amounts)
    most_shipped = min(float(upper.sum()) for upper in program.by_margin(program.upper))
    if most_shipped < np.inf:
        bound = float((vertex.potentials * program.totals).sum()) + min(vertex.lowest, 0) * most_shipped
        watch.bound = max(watch.bound, bound * cost_scale)
