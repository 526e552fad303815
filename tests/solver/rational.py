"""An exact reference: the simplex method and branch and bound in fractions, on the flat problem."""

import math
from fractions import Fraction

import numpy as np

from tests.reference import flat_matrix


def exact_value(problem, plan):
    used = plan != 0
    return sum(Fraction(c) * Fraction(x) for c, x in zip(problem.cost[used], plan[used], strict=True))


def exact_solve(problem):
    """``(status, objective, plan)`` with no tolerance at all. The plan is an array of fractions."""
    allowed = np.flatnonzero(~np.isnan(problem.cost.ravel()))
    sign = -1 if problem.maximize else 1
    cost = [sign * Fraction(c) for c in problem.cost.ravel()[allowed]]
    rows = [
        ([int(a) for a in line[allowed]], margin.relation, Fraction(total))
        for margin in problem.margins
        for line, total in zip(flat_matrix(problem.sizes, margin.sum_over), margin.values.flat, strict=True)
    ]
    status, value, x = _simplex(cost, rows)
    if status == "optimal" and problem.integer:
        value, x = _branch(cost, list(_rounded(rows)))
        status = "optimal" if x is not None else "infeasible"
    if status != "optimal":
        return status, None, None
    plan = np.full(problem.cost.size, Fraction(0))
    plan[allowed] = x
    return status, sign * value, plan.reshape(problem.sizes)


def _rounded(rows):
    for line, relation, total in rows:
        if total.denominator == 1:
            yield line, relation, total
            continue
        if relation != "<=":
            yield line, ">=", Fraction(math.ceil(total))
        if relation != ">=":
            yield line, "<=", Fraction(math.floor(total))


def _branch(cost, rows):
    best, waiting = (math.inf, None), [rows]
    while waiting:
        rows = waiting.pop(0)
        status, value, x = _simplex(cost, rows)
        if status != "optimal" or value >= best[0]:
            continue
        k = next((k for k, amount in enumerate(x) if amount.denominator > 1), None)
        if k is None:
            best = value, x
            continue
        unit, below = [int(i == k) for i in range(len(x))], Fraction(math.floor(x[k]))
        waiting += [[*rows, (unit, "<=", below)], [*rows, (unit, ">=", below + 1)]]
    return best


def _simplex(cost, rows):
    """Two phases with Bland's rule. Columns: cells, one slack for each row, the total."""
    n, m = len(cost), len(rows)
    slack = {"=": 0, "<=": 1, ">=": -1}
    table = [
        [*line, *(slack[relation] * (k == i) for k in range(m)), total]
        for i, (line, relation, total) in enumerate(rows)
    ]
    basis = [None] * m
    table += [[*cost, *[0] * (m + 1)], [-sum(column) for column in zip(*table, strict=True)]]
    _descend(table, basis)
    if table.pop()[-1]:
        return "infeasible", None, None
    for i in range(m):
        if basis[i] is None and (k := next((k for k in range(n + m) if table[i][k]), None)) is not None:
            _pivot(table, basis, i, k)
    if not _descend(table, basis):
        return "unbounded", None, None
    return (
        "optimal",
        -table[-1][-1],
        [table[basis.index(k)][-1] if k in basis else Fraction(0) for k in range(n)],
    )


def _descend(table, basis):
    while (k := next((k for k, reduced in enumerate(table[-1][:-1]) if reduced < 0), None)) is not None:
        ratios = [
            (Fraction(table[i][-1], table[i][k]), i - len(basis) if column is None else column, i)
            for i, column in enumerate(basis)
            if table[i][k] > 0
        ]
        if not ratios:
            return False
        _pivot(table, basis, min(ratios)[2], k)
    return True


def _pivot(table, basis, i, k):
    basis[i], pivot = k, table[i][k]
    table[i] = [Fraction(a, pivot) if a else 0 for a in table[i]]
    for r, row in enumerate(table):
        if r != i and (factor := row[k]):
            table[r] = [a - factor * b if b else a for a, b in zip(row, table[i], strict=True)]
