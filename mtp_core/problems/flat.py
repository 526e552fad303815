"""A problem as one flat linear program: a column for each cell, a sparse row for each condition."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.problems.margin import Margin
from mtp_core.schemes.scheme import Relation

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from mtp_core.problems.problem import Problem


def margin_matrix(sizes: Sequence[int], sum_over: Sequence[int]) -> "csr_array":
    """The 0/1 matrix that takes a flat plan to its flat sums over these indices. Both are in C order.

    >>> margin_matrix([2, 2], [1]).toarray()
    array([[1., 0., 1., 0.],
           [0., 1., 0., 1.]])
    """
    from scipy.sparse import csr_array  # slow to import, and the solver does without it

    shape = [1 if k in sum_over else size for k, size in enumerate(sizes, 1)]
    count = math.prod(shape)
    rows = np.broadcast_to(np.arange(count).reshape(shape), sizes).ravel()
    return csr_array((np.ones(rows.size), (rows, np.arange(rows.size))), shape=(count, rows.size))


def condition_matrix(problem: "Problem") -> "csr_array":
    """The matrices of all margins, one below the other."""
    return _stacked([margin_matrix(problem.sizes, margin.sum_over) for margin in problem.margins])


def linprog_arguments(problem: "Problem") -> dict[str, Any]:
    """What `Problem.to_scipy` gives."""
    cost = problem.cost.ravel()
    forbidden = np.isnan(cost)
    arguments = {
        "c": np.where(forbidden, 0.0, -cost if problem.maximize else cost),
        "bounds": np.column_stack([np.zeros(cost.size), np.where(forbidden, 0.0, np.inf)]),
    }
    for kind, wanted in (("eq", True), ("ub", False)):
        if margins := [m for m in problem.margins if (m.relation is Relation.EQUAL) == wanted]:
            arguments[f"A_{kind}"], arguments[f"b_{kind}"] = _rows(problem.sizes, margins)
    if problem.integer:
        arguments["integrality"] = np.ones(cost.size, dtype=int)
    return arguments


def _rows(sizes: Sequence[int], margins: Sequence[Margin]) -> tuple["csr_array", Array]:
    """The matrix and the totals of these margins, with those of a ≥ negated."""
    signed = [(-1 if margin.relation is Relation.AT_LEAST else 1, margin) for margin in margins]
    matrix = _stacked([sign * margin_matrix(sizes, margin.sum_over) for sign, margin in signed])
    return matrix, np.concatenate([sign * margin.values.ravel() for sign, margin in signed])


def _stacked(matrices: Sequence["csr_array"]) -> "csr_array":
    from scipy.sparse import vstack

    return vstack(matrices, format="csr")
