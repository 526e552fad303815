"""Whole numbers: round the totals inwards, and branch in each subproblem whose optimum has fractions."""

from dataclasses import replace
from functools import partial

import numpy as np

from mtp_core.problems.agreement import ROUNDING
from mtp_core.problems.arrays import Array
from mtp_core.solver.highs import Outcome
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.program import Conflict, Mask, Optimum, Program
from mtp_core.solver.subproblems import solve_in_batches
from mtp_core.solver.tolerances import EXACT_WHOLE
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.solver.whole.branching import Search

_FLOAT_NOISE = 1e-3
"""A total this near to a whole number, and within rounding of it, is that number."""


def solve_whole(program: Program, fractional: Optimum, watch: Watch) -> Array | None:
    """The best plan in whole numbers, or ``None`` if there is none. The watch sees the best so far."""
    watch.bound = program.value_of(fractional.plan)
    if has_no_whole_sum(program).any():
        return None
    strict = _with_whole_totals(program, _FLOAT_NOISE)
    relaxed: Optimum | Conflict | None = fractional
    if not _meets(strict, fractional.plan, 1e-6).all() or (strict.totals != program.totals).any():
        empty = (strict.lower > strict.upper).any()
        relaxed = None if empty else solve_in_batches(strict, partial(_solve_exactly, watch), watch)
    if isinstance(relaxed, Optimum):
        plan = np.round(relaxed.plan)
        near = (np.abs(plan - relaxed.plan) <= 1e-7).reshape(-1, program.count).all(axis=0)
        done = near & _meets(strict, plan, 0)
    else:
        plan, done = np.zeros(program.cost.shape), np.zeros(program.count, bool)

    searches: dict[int, Search] = {}
    for i in map(int, np.flatnonzero(~done)):
        watch.check()
        one = slice(i, i + 1)
        if isinstance(relaxed, Optimum):
            layers = np.array([program.part_of(layer, one) for layer in relaxed.layers])
            searches[i] = Search(strict.part(one), Optimum(relaxed.plan[..., one], layers), watch)
        elif search := _lenient_search(program.part(one), watch):
            searches[i] = search
        else:
            return None
    plan[..., ~done] = 0
    return _finish(plan, program.value_of(plan), searches, watch)


def has_no_whole_sum(program: Program) -> Mask:
    """For each row, whether no whole number meets it, even allowing for rounding."""
    lenient = _with_whole_totals(program, np.inf)
    return lenient.lower > lenient.upper


def _with_whole_totals(program: Program, room: float) -> Program:
    """The bounds rounded inwards, after widening them by ``room`` as far as that counts as rounding."""
    give = np.minimum(room, ROUNDING * program.totals)
    lower, upper = np.ceil(program.lower - give), np.floor(program.upper + give)
    return replace(program, totals=np.where(upper < np.inf, upper, lower), lower=lower, upper=upper)


def _meets(program: Program, plan: Array, tolerance: float) -> Mask:
    """For each subproblem, whether the plan meets its rows as far as floats can tell."""
    sums = program.plan_sums(plan)
    missed = np.maximum(program.lower - sums, sums - program.upper)
    met = missed <= np.where(program.totals < EXACT_WHOLE, tolerance, 1e-9 * program.totals)
    return np.asarray(met.reshape(-1, program.count).all(axis=0))


def _solve_exactly(watch: Watch, program: Program) -> Optimum | Conflict:
    room = np.where(program.totals < EXACT_WHOLE, 0, 1e-14 * program.totals)
    return optimise(program, room, Master(program, watch))


def _lenient_search(program: Program, watch: Watch) -> Search | None:
    """The search with the least room that rounding needs. Only totals of a million or more have any."""
    room = _FLOAT_NOISE
    while True:
        whole = _with_whole_totals(program, room)
        if (whole.lower <= whole.upper).all() and isinstance(found := _solve_exactly(watch, whole), Optimum):
            return Search(whole, found, watch)
        if room >= ROUNDING * program.totals.max():
            return None
        room = max(4 * room, 1, 1e-15 * program.totals.max())


def _finish(plan: Array, value: float, searches: dict[int, Search], watch: Watch) -> Array | None:
    """Run the searches, whose plans complete ``plan``. Each first gets a fair share of the time."""
    standing = np.repeat([[np.inf], [-np.inf]], len(searches), axis=1)

    def assembled() -> Array:
        whole = plan.copy()
        for i, search in searches.items():
            whole[..., i : i + 1] = search.plan
        return whole

    def show(position: int, search: Search) -> None:
        standing[:, position] = search.value, search.bound
        watch.best, watch.bound = (value + standing.sum(axis=1)).tolist()
        watch.plan = assembled if watch.best < np.inf else None

    waiting = list(searches.values())
    for position, search in enumerate(waiting):
        search.on_change = partial(show, position, search)
        search.on_change()
    while waiting:
        unfinished = []
        for position, search in enumerate(waiting):
            outcome = search.run(watch.remaining / (len(waiting) - position))
            if outcome is Outcome.INFEASIBLE:
                return None
            if outcome is Outcome.OUT_OF_TIME:
                unfinished.append(search)
        if len(unfinished) == len(waiting):
            raise TimeUp
        waiting = unfinished
    return assembled()
