import numpy as np
import pytest

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.solve import solve
from tests.solver.awkward import assert_plan


def differing(kind, share):
    """A problem with L = 7 in which a total asks for ``share`` more than the others allow."""
    cost, more = [[3, 1], [1, 4]], 1 + share
    supply, demand = np.array([1.0, 3.0]), np.array([2.0, 2.0])
    if kind == "equalities":
        return Problem(cost, [Margin([2], supply), Margin([1], demand * more)])
    if kind == "inequalities":
        return Problem(cost, [Margin([2], supply, "<="), Margin([1], demand * more, ">=")])
    if kind == "dropped":
        return Problem(cost, [Margin([2], supply), Margin([1], demand), Margin([1, 2], 4 * more)])
    if kind == "single cell":
        return Problem([7, 8], [Margin([1], more, ">="), Margin([1], 1, "<=")])
    assert kind == "unseen by Theorem 1"
    return Problem([[3, None], [None, 4]], [Margin([2], [more, 1]), Margin([1], [1, more])])


KINDS = ["equalities", "inequalities", "dropped", "single cell", "unseen by Theorem 1"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("share", [1e-9, 1e-7, 1e-6])
def test_a_difference_up_to_a_millionth_is_solved_and_noted(kind, share):
    problem = differing(kind, share)
    solution = solve(problem)
    assert solution.objective == pytest.approx(7, rel=3 * share)
    assert_plan(problem, solution.x, 1.01 * share)
    assert "rounding" in solution.message
    assert "furthest off" in solution.notes[0]


@pytest.mark.parametrize("kind", KINDS)
def test_a_larger_difference_is_infeasible(kind):
    assert solve(differing(kind, 1.1e-6)).status == "infeasible"


def test_float_noise_needs_no_note():
    solution = solve(Problem([[1], [2]], [Margin([2], [0.1, 0.2]), Margin([1], [0.3])]))
    assert (solution.objective, solution.notes) == (pytest.approx(0.5), ())


@pytest.mark.parametrize("penalty", [1e9, 1e15, 1e30])
@pytest.mark.parametrize("supply", [0.1 + 0.2, 0.30000003])
def test_rounding_sends_no_crumb_over_a_penalty(penalty, supply):
    problem = Problem([[1, penalty], [penalty, 2]], [Margin([2], [supply, 5]), Margin([1], [0.3, 5])])
    assert solve(problem).objective == pytest.approx(10.3, rel=1e-6)


def test_a_huge_total_does_not_hide_a_small_conflict():
    cost = [[1, None, None], [None, 1, None], [None, None, 1]]
    problem = Problem(cost, [Margin([2], [1e12, 1e-3, 2e-3]), Margin([1], [1e12 + 10, 2e-3, 1e-3])])
    solution = solve(problem)
    assert solution.status == "infeasible"
    assert all(total.place != (0,) for total in solution.reason.totals)
