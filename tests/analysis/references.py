"""What-if answers by solving again and again, in scipy or in exact fractions."""

from dataclasses import replace
from itertools import product

import numpy as np

from mtp_core.problems.margin import Margin
from tests.reference import flat_conditions, flat_minimum, flat_solve


def flat_extreme(problem, cell, sign, objective=None):
    """The least (``sign`` 1) or most (−1) of a cell, over the plans whose L is ``objective`` if given."""
    cost = np.nan_to_num(problem.cost).ravel()
    further = [] if objective is None else [(cost[None], objective - 1e-9, objective + 1e-9)]
    weights = np.zeros(problem.sizes)
    weights[cell] = sign
    result = flat_minimum(problem, weights, *further)
    return sign * result.fun if result.status == 0 else np.inf


def with_cost(problem, cell, value):
    cost = problem.cost.copy()
    cost[cell] = value
    return replace(problem, cost=cost)


def with_more(problem, cell, amount, margins=None):
    """The problem with the cell's totals raised, in these margins or in all."""
    changed = []
    for j, margin in enumerate(problem.margins):
        values = margin.values.copy()
        if margins is None or j in margins:
            values[tuple(i for k, i in enumerate(cell, 1) if k not in margin.sum_over)] += amount
        changed.append(Margin(margin.sum_over, values, margin.relation))
    return replace(problem, margins=tuple(changed))


def stays_best(problem, plan):
    status, value, _ = flat_solve(problem)
    return status == "optimal" and abs(problem.value_of(plan) - value) < 1e-7


def some_cells(problem, count=3):
    cells = list(np.ndindex(problem.sizes))
    return [cells[i] for i in np.random.default_rng(len(cells)).permutation(len(cells))[:count]]


def whole_plans(problem, most):
    """Every plan in whole numbers up to ``most``, by trying them all."""
    plans = np.array(list(product(range(most + 1), repeat=problem.cost.size)))
    keep = ~plans[:, np.isnan(problem.cost.ravel())].any(axis=1)
    matrix, least, most_allowed = flat_conditions(problem)
    sums = plans @ matrix.T
    keep &= ((least <= sums) & (sums <= most_allowed)).all(axis=1)
    return plans[keep].reshape(-1, *problem.sizes)
