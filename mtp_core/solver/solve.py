"""Reduce, solve what is left, carry the answer back and check it."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from mtp_core.errors import InputError
from mtp_core.problems.agreement import describe, first_disagreement
from mtp_core.problems.arrays import frozen
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import reduce_problem
from mtp_core.solver.solution import (
    Progress,
    Proof,
    Reason,
    ReasonKind,
    Relaxation,
    Solution,
    SolverError,
    Status,
)
from mtp_core.words import number


def solve(
    problem: Problem, *, time_limit: float | None = None, progress: Callable[[Progress], None] | None = None
) -> Solution:
    """The best plan with its proof, or the reason that there is none."""
    if not isinstance(problem, Problem):
        raise InputError("solve needs a Problem.")
    if progress:
        progress(Progress("Solving", 0.0))
    reduction = reduce_problem(problem)
    if broken := first_disagreement(problem):
        return Solution(
            Status.INFEASIBLE, describe(problem, broken), reduction, reason=Reason(ReasonKind.DISAGREEMENT)
        )
    end = reduction.end.problem
    sign, n = (-1 if end.maximize else 1), end.cost.size
    blocks = []
    for m in end.margins:
        rows = np.broadcast_to(m.spread(np.arange(m.values.size).reshape(m.values.shape)), end.sizes).ravel()
        blocks.append(sparse.csr_array((np.ones(n), (rows, np.arange(n)))))
    matrix, totals = sparse.vstack(blocks).tocsr(), np.concatenate([m.values.ravel() for m in end.margins])
    side = np.concatenate(
        [np.full(m.values.size, {"=": 0, "<=": 1, ">=": -1}[m.relation]) for m in end.margins]
    )
    cost, upper = sign * np.nan_to_num(end.cost.ravel()), np.where(np.isnan(end.cost.ravel()), 0, np.inf)
    eq = side == 0
    result = linprog(
        cost,
        matrix[~eq] * side[~eq, None],
        (totals * side)[~eq],
        matrix[eq],
        totals[eq],
        np.column_stack([np.zeros(n), upper]),
        options={"time_limit": time_limit or np.inf, "presolve": False},
    )
    if result.status == 1:
        return Solution(Status.TIME_LIMIT, "Time ran out before a plan was found.", reduction)
    if result.status == 2:
        return Solution(
            Status.INFEASIBLE,
            "The totals cannot hold together.",
            reduction,
            reason=Reason(ReasonKind.CONFLICT),
        )
    if result.status == 3:
        return Solution(Status.UNBOUNDED, "L has no limit.", reduction)
    if result.status:
        raise SolverError("The solver found no answer that could be verified.")
    y = np.zeros(len(totals))
    y[eq], y[~eq] = result.eqlin.marginals, result.ineqlin.marginals * side[~eq]
    parts = np.split(sign * y, np.cumsum([m.values.size for m in end.margins])[:-1])
    potentials = reduction.potentials_back(
        tuple(u.reshape(m.values.shape) for u, m in zip(parts, end.margins, strict=True))
    )
    plan = np.maximum(result.x, 0).reshape(end.sizes)
    miss = matrix @ plan.ravel() - totals
    proof = Proof(
        float((np.where(eq, abs(miss), miss * side) / np.where(totals > 0, totals, 1)).max(initial=0)),
        float((matrix.T @ y - cost)[upper > 0].max(initial=0) / (abs(cost).max() or 1)),
        float(sign * y @ totals),
        float(abs(y @ totals - result.fun) / (abs(y) @ totals or 1)),
    )
    relaxation = None
    if end.integer:
        relaxation = Relaxation(end.value_of(plan), frozen(reduction.plans_back(plan)[0]))
        rows = LinearConstraint(
            matrix, np.where(side > 0, -np.inf, totals), np.where(side < 0, np.inf, totals)
        )
        result = milp(
            cost,
            constraints=rows,
            bounds=Bounds(0, upper),
            integrality=np.ones(n),
            options={"mip_rel_gap": 0},
        )
        if result.status:
            return Solution(
                Status.INFEASIBLE,
                "Plans exist, but none in whole numbers.",
                reduction,
                relaxation=relaxation,
                reason=Reason(ReasonKind.NOT_WHOLE),
            )
        plan = np.round(result.x).reshape(end.sizes) + 0.0
    value = end.value_of(plan)
    return Solution(
        Status.OPTIMAL,
        f"The best plan has L = {number(value)}.",
        reduction,
        value,
        frozen(reduction.plans_back(plan)[0]),
        (),
        frozen(plan),
        tuple(map(frozen, potentials)),
        proof,
        relaxation,
        value,
    )
