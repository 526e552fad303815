"""Totals that conflict by rounding alone: give them just enough room, and solve."""

from dataclasses import replace

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.program import Conflict, Optimum, Program
from mtp_core.solver.tolerances import LEEWAY, cost_sample, penalty_floors
from mtp_core.solver.watch import Watch

_TARGETED_ROUNDS = 4
_FLOAT_NOISE = 2.0**-52
_FEW_CELLS_A_ROW = 3


def solve_leniently(program: Program, watch: Watch, offer: bool = False) -> Optimum | Conflict:
    """The optimum, with totals moved by up to ``LEEWAY`` if they must; else a conflict beyond that."""
    master = Master(program, watch)
    found, shares = _widen(program, master, _first_shares(program, watch), offer)
    if isinstance(found, Conflict):
        return found
    # Rounding may send a crumb over a penalty. Moving the totals is better than paying for that.
    for floor in _suspect_penalties(program, found.plan, bool(shares.any())):
        if (avoiding := _shares_that_avoid(program, floor, watch)) is not None:
            better = optimise(program, avoiding * program.totals, master)
            return better if isinstance(better, Optimum) else found
    return found


def _first_shares(program: Program, watch: Watch) -> Array:
    """The room to start with: none, unless penalties leave so few cells that rounding is likely to conflict.

    Optimising crumbs over all those penalties would be slow, and then be undone.
    """
    for floor in [] if _has_whole_totals(program) else penalty_floors(cost_sample(program.cost, 1000)):
        few = np.count_nonzero(program.cost < floor) <= _FEW_CELLS_A_ROW * program.rows
        if few and (shares := _shares_that_avoid(program, floor, watch)) is not None:
            return shares
    return np.zeros(program.rows)


def _shares_that_avoid(program: Program, floor: float, watch: Watch) -> Array | None:
    """By what shares the totals must move for a plan with all costs below ``floor``, if rounding allows."""
    cheap = replace(program, cost=np.where(program.cost < floor, program.cost, np.inf))
    found, shares = _widen(cheap, Master(cheap, watch), np.zeros(program.rows), offer=False)
    return shares if isinstance(found, Optimum) else None


def _has_whole_totals(program: Program) -> bool:
    return bool((program.totals == np.round(program.totals)).all())


def _suspect_penalties(program: Program, plan: Array, moved: bool) -> list[float]:
    """The floors of the penalties that the plan may be paying only because of rounding.

    Whole totals that needed no moving are taken at their word.
    """
    if not moved and _has_whole_totals(program):
        return []
    cells = np.flatnonzero(plan > 0)
    cost, totals = program.cost.ravel()[cells], program.totals[program.rows_of(cells)]
    crumbs = plan.ravel()[cells] <= 10 * LEEWAY * (totals.max(axis=1) if moved else totals.min(axis=1))
    if not crumbs.any():
        return []
    paid_anyway = cost[~crumbs].max(initial=0)
    return [floor for floor in penalty_floors(program.cost) if paid_anyway < floor <= cost.max()]


def _widen(program: Program, master: Master, shares: Array, offer: bool) -> tuple[Optimum | Conflict, Array]:
    """Solve, widening the totals of each conflict by the share that it needs. Also gives the final shares.

    Conflicts that keep coming widen all totals, and by more each time.
    """
    shares, rounds = shares.copy(), 0
    while isinstance(found := optimise(program, shares * program.totals, master, offer), Conflict):
        needed = found.leeway(program.totals)
        if needed > LEEWAY or shares.min() == LEEWAY:
            break
        rounds += 1
        involved = found.multipliers != 0
        if rounds <= _TARGETED_ROUNDS:
            shares[involved] = np.maximum(shares[involved], needed * 1.001**rounds + _FLOAT_NOISE)
        else:
            shares[:] = 4 * max(shares.max(), needed, _FLOAT_NOISE)
        shares = np.minimum(shares, LEEWAY)
    return found, shares
