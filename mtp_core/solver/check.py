"""Checking an answer against the original problem, with nothing but its own numbers."""

import numpy as np

from mtp_core.problems.agreement import ROUNDING
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference
from mtp_core.solver.program import Conflict, Optimum, Program
from mtp_core.solver.solution import Proof, SolverError
from mtp_core.solver.tolerances import COST_SHARE, FINER, LEEWAY, amount_tolerance

MOST_VIOLATION = 2.001 * ROUNDING
"""A margin that Theorem 2 drops may be off by ``ROUNDING``, and the one that it follows from may move too."""

_MOST_GAP = 1e-9
_MOST_REDUCED_COST = 10 * COST_SHARE


def violations(program: Program, sums: Array) -> Array:
    """By how much these sums miss each row, as a share of the larger of sum and total."""
    missed = np.maximum(program.lower - sums, sums - program.upper)
    return np.divide(missed, np.maximum(sums, program.totals), out=np.zeros(program.rows), where=missed > 0)


def is_plan(program: Program, plan: Array) -> bool:
    """Whether the amounts are ≥ 0, keep off the forbidden cells and meet the totals up to rounding."""
    return _is_allowed(program, plan) and violations(program, program.plan_sums(plan)).max() <= MOST_VIOLATION


def prove(program: Program, optimum: Optimum, sign: int) -> Proof:
    """Check feasibility, the reduced costs and the duality gap. Raises SolverError if one fails.

    Where rounding has moved a total, the dual objective takes it as the plan meets it.
    """
    plan, noise = optimum.plan, COST_SHARE * program.grain
    sums = program.plan_sums(plan)
    violation = float(violations(program, sums).max())
    if not (_is_allowed(program, plan) and violation <= MOST_VIOLATION):
        raise SolverError("the plan that was found misses a total")

    used = np.flatnonzero(plan != 0)
    potentials = collapse(optimum.layers, noise / FINER)
    reduced = difference(program.cost, optimum.layers, program.spread, noise)
    slack = np.abs(np.where(potentials > 0, program.lower, program.upper) - sums)
    binding = slack <= MOST_VIOLATION * sums + 3 * amount_tolerance(program.totals)
    unearned = np.abs(potentials[~binding]).max(initial=0)
    wrong = np.max([-reduced.min(), reduced.ravel()[used].max(initial=0), unearned])
    if not wrong <= _MOST_REDUCED_COST * program.grain:
        raise SolverError("the reduced costs do not show that the plan is the best")

    met = np.where(binding & (np.abs(sums - program.totals) > 1e-13 * sums), sums, program.totals)
    terms, dual_terms = program.cost.ravel()[used] * plan.ravel()[used], potentials * met
    dual = float(dual_terms.sum())
    size = max(np.abs(terms).sum() + np.abs(dual_terms).sum(), 1e4 * program.grain * plan.sum())
    gap = abs(terms.sum() - dual) / size if size else 0.0
    if not gap <= _MOST_GAP:
        raise SolverError("the cost of the plan differs from the bound that its potentials give")
    return Proof(violation, float(wrong) / program.grain + 0.0, sign * dual + 0.0, float(gap))


def is_conflict(program: Program, conflict: Conflict) -> bool:
    """Whether the multipliers show that no plan exists, even allowing for rounding."""
    multipliers = conflict.multipliers
    if np.isinf(program.lower[multipliers > 0]).any() or np.isinf(program.upper[multipliers < 0]).any():
        return False
    # The factor forgives float noise in the multipliers; it is far too small to decide the last line.
    excess = program.spread(np.where(multipliers > 0, multipliers * (1 - 1e-9), multipliers))
    covered = not ((excess > 0) & (program.cost < np.inf)).any()
    return covered and conflict.leeway(program.totals) > LEEWAY * (1 - 1e-6)


def _is_allowed(program: Program, plan: Array) -> bool:
    used = plan != 0
    return bool((plan[used] > 0).all() and (program.cost[used] < np.inf).all())
