"""Independent references for the tests: the flat LP in scipy, and the shared case files."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared_files(pattern):
    """The files beside the checkout that match, as pytest parameters; one visible skip if there are none."""
    absent = pytest.param(None, marks=pytest.mark.skip(reason=f"../shared/{pattern} is absent"))
    return [pytest.param(path, id=path.stem) for path in sorted(SHARED.glob(pattern))] or [absent]


def program(name):
    """The path of another program that a test needs. Without it the test skips, or fails where CI is set."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def flat_matrix(sizes, sum_over):
    """One row for each condition of a margin, one column for each cell, written out cell by cell."""
    kept = [axis for axis in range(len(sizes)) if axis + 1 not in sum_over]
    rows = {place: row for row, place in enumerate(np.ndindex(*(sizes[axis] for axis in kept)))}
    matrix = np.zeros((len(rows), int(np.prod(sizes))))
    for column, cell in enumerate(np.ndindex(*sizes)):
        matrix[rows[tuple(cell[axis] for axis in kept)], column] = 1
    return matrix


def limits(margins):
    """The least and the most that each condition of these margins allows."""
    totals = np.concatenate([margin.values.ravel() for margin in margins])
    relations = np.array([margin.relation for margin in margins for _ in margin.values.flat])
    return np.where(relations == "<=", -np.inf, totals), np.where(relations == ">=", np.inf, totals)


def flat_conditions(problem):
    """``(matrix, least, most)`` for all conditions of all margins."""
    matrix = np.vstack([flat_matrix(problem.sizes, margin.sum_over) for margin in problem.margins])
    return matrix, *limits(problem.margins)


def flat_minimum(problem, weights, *further):
    """scipy's result for the least of ``weights`` · plan, over the plans that meet ``further`` too."""
    return milp(
        weights.ravel(),
        constraints=[LinearConstraint(*conditions) for conditions in (flat_conditions(problem), *further)],
        bounds=Bounds(0, np.where(np.isnan(problem.cost.ravel()), 0, np.inf)),
        integrality=int(problem.integer),
        options={"mip_rel_gap": 0} if problem.integer else None,
    )


def flat_solve(problem):
    """``(status, objective, plan)`` from scipy on the problem as it stands, with no reduction."""
    sign = -1 if problem.maximize else 1
    result = flat_minimum(problem, sign * np.nan_to_num(problem.cost))
    if result.status == 0:
        return "optimal", sign * result.fun, result.x.reshape(problem.sizes)
    has_plan = flat_minimum(problem, np.zeros(problem.sizes)).status == 0
    return ("unbounded" if has_plan else "infeasible"), None, None


def assert_feasible(problem, plan, tolerance=1e-6):
    assert plan.shape == problem.sizes
    assert (plan >= -tolerance).all()
    assert np.abs(plan[np.isnan(problem.cost)]).sum() <= tolerance
    if problem.integer:
        assert np.allclose(plan, np.round(plan), rtol=0, atol=tolerance)
    matrix, least, most = flat_conditions(problem)
    sums = matrix @ plan.ravel()
    assert (sums - most).max() <= tolerance
    assert (sums - least).min() >= -tolerance
