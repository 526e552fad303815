import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from mtp_core.problems.flat import condition_matrix
from mtp_core.solver.solve import solve
from tests.reference import assert_feasible, flat_matrix
from tests.strategies import problems


@settings(max_examples=20)
@given(problems())
def test_the_sparse_matrix_is_the_one_written_out_cell_by_cell(problem):
    written_out = np.vstack([flat_matrix(problem.sizes, margin.sum_over) for margin in problem.margins])
    assert np.array_equal(condition_matrix(problem).toarray(), written_out)


@settings(max_examples=40)
@given(problems())
def test_linprog_finds_our_optimum(problem):
    ours, theirs = solve(problem), linprog(**problem.to_scipy())
    assert theirs.success == (ours.status == "optimal")
    if theirs.success:
        assert (-theirs.fun if problem.maximize else theirs.fun) == pytest.approx(ours.objective)
        assert_feasible(problem, theirs.x.reshape(problem.sizes))
