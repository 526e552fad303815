"""Seeded problems with few different costs and sparse hidden plans, so that most are degenerate or tied."""

import numpy as np

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from tests.solver.awkward import draw_scheme


def degenerate_problem(seed, integer=False):
    """A problem that has an optimal plan."""
    rng = np.random.default_rng(seed)
    scheme, sizes = draw_scheme(rng)
    plan = rng.integers(1, 3, sizes) * (rng.random(sizes) < rng.choice([0.25, 0.6]))
    margins = []
    for members in scheme.sets:
        relation = str(rng.choice(["=", "=", "=", "<=", ">="]))
        totals = np.array(plan.sum(axis=tuple(k - 1 for k in members)))
        totals += {"=": 0, "<=": 1, ">=": -1}[relation] * rng.integers(0, 2, totals.shape)
        margins.append(Margin(members, np.maximum(totals, 0), relation))
    limited = any(margin.relation != ">=" for margin in margins)
    cost = rng.integers(-2 * limited * rng.integers(2), rng.choice([3, 10]), sizes) * rng.choice([1, 1, 0.1])
    cost[(plan == 0) & (rng.random(sizes) < rng.choice([0, 0.3]))] = np.nan
    maximize = bool(rng.random() < 0.3)
    return Problem(-cost if maximize else cost, margins, maximize=maximize, integer=integer)
