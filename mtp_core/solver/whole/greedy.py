"""A first plan in whole numbers, so that a time limit rarely ends with none."""

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.program import Program
from mtp_core.solver.watch import Watch

_CHUNK = 2000


def rounded_plan(program: Program, fractional: Array, reduced: Array, watch: Watch) -> Array | None:
    """Round down, then fill what is missing: first the largest fractions, then by reduced cost.

    ``None`` if that gets stuck, as it can where Theorem 1 is not sufficient or cells are forbidden.
    """
    plan = np.floor(fractional + 1e-7)
    sums = program.plan_sums(plan)
    missing, room = program.lower - sums, program.upper - sums
    preference = reduced - (fractional - plan).ravel()
    waiting = np.flatnonzero(preference < np.inf)
    while (missing > 0).any():
        watch.check()
        is_open = (program.spread(1.0 * (room < 1)) == 0) & (program.spread(1.0 * (missing > 0)) > 0)
        waiting = waiting[np.broadcast_to(is_open, plan.shape).ravel()[waiting]]
        if not waiting.size:
            return None
        cells = waiting[np.argpartition(preference[waiting], min(_CHUNK, waiting.size - 1))[:_CHUNK]]
        cells = cells[np.argsort(preference[cells])]
        for cell, rows in zip(cells, program.rows_of(cells), strict=True):
            if (amount := min(room[rows].min(), missing[rows].max())) > 0:
                amount = 1 if preference[cell] < 0 else amount
                plan.ravel()[cell] += amount
                missing[rows] -= amount
                room[rows] -= amount
        preference[cells] = reduced[cells]
    return plan if (room >= 0).all() else None
