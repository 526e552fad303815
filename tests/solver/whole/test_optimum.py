import numpy as np
import pytest

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.solve import solve
from mtp_core.solver.whole import branching
from tests.reference import flat_solve
from tests.solver import awkward

ODD = np.indices((2, 2, 2)).sum(axis=0) % 2


def axial(cost, total=1):
    totals = np.full(len(cost), total)
    return Problem(cost, [Margin(members, totals) for members in ([1, 2], [1, 3], [2, 3])], integer=True)


@pytest.mark.parametrize("seed", range(60))
def test_branching_gives_the_exact_optimum(seed):
    awkward.assert_matches_exact_arithmetic(awkward.draw_assignment(seed))


@pytest.mark.parametrize("seed", range(3))
def test_cells_left_out_at_first_are_brought_in(monkeypatch, seed):
    """Cheap even cells give the fractional optimum, but every whole plan needs a dear odd one."""
    monkeypatch.setattr(branching, "_FIRST_CELLS", 0)
    odd = np.indices((6, 6, 6)).sum(axis=0) % 2
    problem = axial(np.random.default_rng(seed).integers(0, 9, odd.shape) + 100 * odd)
    assert solve(problem).objective == pytest.approx(flat_solve(problem)[1])


@pytest.mark.parametrize("total", [1, 10**12 + 1])
def test_the_fractional_optimum_stands_beside_the_whole_one(total):
    solution = solve(axial(ODD, total))
    assert (solution.objective, solution.bound, solution.relaxation.objective) == (1, 1, 0)
    assert solution.relaxation.x.max() == total / 2
    assert solution.message == "No plan in whole numbers costs less; fractions would give 0."


def test_plans_may_exist_but_none_in_whole_numbers():
    solution = solve(axial(np.where(ODD, np.nan, 1)))
    assert (solution.status, solution.reason.kind, solution.relaxation.objective) == (
        "infeasible",
        "not_whole",
        2,
    )
    [repair] = solution.repairs
    assert solve(repair.problem).objective == 2


def test_a_fractional_total_is_named():
    solution = solve(Problem([[1], [2]], [Margin([2], [1, 2.5]), Margin([1], [4], "<=")], integer=True))
    assert solution.message.startswith("Plans exist, but none in whole numbers: the total for ")
    assert solution.message.endswith("(M₁) is 2.5.")
    assert solution.reason.totals == ((0, (1,), 1),)


@pytest.mark.parametrize(("limit", "shipped"), [(2.9, 2), (2.9999999, 3), (1e7 + 0.7, 1e7), (1e30, 1e30)])
def test_a_limit_is_rounded_inwards_unless_it_is_noise(limit, shipped):
    assert (
        solve(Problem([1, 0], [Margin([1], limit, "<=")], maximize=True, integer=True)).objective == shipped
    )


def test_huge_totals_that_differ_by_one_are_rounding():
    problem = Problem([[3, 1], [1, 4]], [Margin([2], [1e7, 3e7]), Margin([1], [2e7, 2e7 + 1])], integer=True)
    solution = solve(problem)
    awkward.assert_plan(problem, solution.x, 1e-7)
    assert solution.objective == pytest.approx(7e7, rel=1e-6)
    assert solution.notes
