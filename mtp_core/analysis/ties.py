"""Whether other plans are just as good."""

from collections.abc import Iterator

import numpy as np

from mtp_core.analysis.base import Base
from mtp_core.analysis.plans import Plans, best_plans
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.solver.program import Positions, Program
from mtp_core.solver.watch import Watch

_PREFERRED = 1000
"""How much more the one cell that should enter counts than each of those that should stay empty."""
_MOST_FACTORED = 700
_CLEAR_PIVOT = 1e-3


def other_best_plan(base: Base, watch: Watch) -> Array | None:
    """Another optimal plan, close to the known one so that the difference is easy to read."""
    for part in base.parts():
        plans = best_plans(part, watch)
        if (other := another(plans)) is not None:
            plan = base.plan.copy()
            plan.flat[part.positions] = _closer(plans, other)
            return plan
    return None


def another(plans: Plans) -> Array | None:
    """Any plan of the set but the known one."""
    plan = plans.base.plan
    if (endless := plans.ceiling == np.inf).any():
        other = plan.copy()
        other[largest_place(endless)] += plan.max() or 1.0
        return other
    found = (_differing(plans, plans.lowest(weights)) for weights in _directions(plans))
    return next((other for other in found if other is not None), None)


def _directions(plans: Plans) -> Iterator[Array]:
    """Weights of which at least one prefers another plan, if there is one.

    The first asks for unused cells. Among the used ones, random weights differ on any two plans, so the
    known plan cannot be both their least and their greatest. Most plans need none of the three.
    """
    used = plans.base.plan > 0
    if (plans.allowed & ~used).any():
        yield np.where(used, 0.0, -1.0)
    if _are_fixed(plans.program, np.flatnonzero(used)):
        return
    weights = np.zeros(used.shape)
    weights[used] = np.random.default_rng(0).uniform(1, 2, np.count_nonzero(used))
    yield np.where(used, weights, np.inf)
    yield np.where(used, -weights, np.inf)


def _are_fixed(program: Program, cells: Positions) -> bool:
    """Whether the equalities plainly leave these cells no choice: their columns are independent."""
    if cells.size > _MOST_FACTORED:
        return False
    rows = program.rows_of(cells)
    held = (program.lower == program.upper)[rows]
    shared = sum((row[:, None] == row) & counts for row, counts in zip(rows.T, held.T, strict=True))
    try:
        return bool((np.linalg.cholesky(shared).diagonal() > _CLEAR_PIVOT).all())
    except np.linalg.LinAlgError:
        return False


def _closer(plans: Plans, other: Array) -> Array:
    """A plan that brings in one of the other's new cells, and as little else as it can."""
    unused = plans.base.plan == 0
    if plans.base.whole or np.count_nonzero(other[unused]) < 2:
        return other
    weights = unused.astype(np.float64)
    weights[largest_place(other * unused)] = -_PREFERRED
    closer = _differing(plans, plans.lowest(weights))
    return other if closer is None else closer


def _differing(plans: Plans, other: Array) -> Array | None:
    """The plan without float noise where it agrees with the known one; ``None`` if that is everywhere."""
    changed = np.abs(other - plans.base.plan) > plans.base.amount_noise
    return np.where(changed, other, plans.base.plan) if changed.any() else None
