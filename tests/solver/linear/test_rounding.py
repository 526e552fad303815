import numpy as np
import pytest

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.solve import solve
from tests.solver.awkward import assert_plan, draw_scheme, with_totals
from tests.solver.rational import exact_solve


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
@pytest.mark.parametrize("demand", [Margin([1], [0.3, 5]), Margin([1], [0.3, 9], "<=")])
def test_rounding_sends_no_crumb_over_a_penalty(penalty, supply, demand):
    problem = Problem([[1, penalty], [penalty, 2]], [Margin([2], [supply, 5]), demand])
    assert solve(problem).objective == pytest.approx(10.3, rel=1e-6)


@pytest.mark.parametrize("seed", [*range(30), 1441])
def test_avoidable_penalties_stay_unpaid_when_the_totals_pass_through_float32(seed):
    rng = np.random.default_rng(seed)
    scheme, sizes = draw_scheme(rng)
    plan = rng.integers(0, 6, sizes) * (rng.random(sizes) < 0.5)
    cost, penalty = rng.integers(1, 10, sizes), rng.choice([1e9, 1e12, 1e15, 1e30])
    cost = np.where((plan == 0) & (rng.random(sizes) < 0.7), penalty, cost)
    margins = [
        Margin(members, plan.sum(tuple(k - 1 for k in members)), str(rng.choice(["=", "=", "=", "<=", ">="])))
        for members in scheme.sets
    ]
    problem, scale = Problem(cost, margins), 10.0 ** rng.integers(-12, 13) / 7
    rounded = with_totals(problem, lambda totals: (totals * scale).astype(np.float32))
    assert solve(rounded).objective / scale == pytest.approx(float(exact_solve(problem)[1]), rel=1e-5)


def test_whole_totals_pay_a_penalty_on_their_last_unit():
    problem = Problem([[1, 1e15], [1e15, 1]], [Margin([2], [1e9 + 1, 1e9]), Margin([1], [1e9, 1e9 + 1])])
    assert solve(problem).objective == 1e15 + 2e9


def test_a_huge_total_does_not_hide_a_small_conflict():
    cost = [[1, None, None], [None, 1, None], [None, None, 1]]
    problem = Problem(cost, [Margin([2], [1e12, 1e-3, 2e-3]), Margin([1], [1e12 + 10, 2e-3, 1e-3])])
    solution = solve(problem)
    assert solution.status == "infeasible"
    assert all(total.place != (0,) for total in solution.reason.totals)
