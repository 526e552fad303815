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


def flat_solve(problem):
    """``(status, objective, plan)`` from scipy on the problem as it stands, with no reduction."""
    cost = problem.cost.ravel()
    constraints = [
        LinearConstraint(
            flat_matrix(problem.sizes, margin.sum_over),
            -np.inf if margin.relation == "<=" else margin.values.ravel(),
            np.inf if margin.relation == ">=" else margin.values.ravel(),
        )
        for margin in problem.margins
    ]
    sign = -1 if problem.maximize else 1
    model = {
        "constraints": constraints,
        "bounds": Bounds(0, np.where(np.isnan(cost), 0, np.inf)),
        "integrality": np.full(cost.size, int(problem.integer)),
        "options": {"mip_rel_gap": 0},
    }
    result = milp(sign * np.nan_to_num(cost), **model)
    if result.status == 0:
        return "optimal", sign * result.fun, result.x.reshape(problem.sizes)
    has_plan = milp(np.zeros(cost.size), **model).status == 0
    return ("unbounded" if has_plan else "infeasible"), None, None


def assert_feasible(problem, plan, tolerance=1e-6):
    assert plan.shape == problem.sizes
    assert (plan >= -tolerance).all()
    assert np.abs(plan[np.isnan(problem.cost)]).sum() <= tolerance
    if problem.integer:
        assert np.allclose(plan, np.round(plan), rtol=0, atol=tolerance)
    for margin in problem.margins:
        excess = flat_matrix(problem.sizes, margin.sum_over) @ plan.ravel() - margin.values.ravel()
        assert margin.relation == ">=" or excess.max() <= tolerance
        assert margin.relation == "<=" or excess.min() >= -tolerance
