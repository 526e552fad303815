from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.solve import solve
from mtp_core.solver.watch import Trial, Watch
from tests.reference import flat_solve
from tests.solver.awkward import assert_certificate
from tests.strategies import problems


def mills(cost, supply, demand, relations=("=", "=")):
    indices = [Index("mill", ["North", "South", "West"]), Index("town", ["Ayr", "Bath", "Cork"])]
    return Problem(
        cost, [Margin([2], supply, relations[0]), Margin([1], demand, relations[1])], indices=indices
    )


@pytest.mark.parametrize(
    ("supply", "relations", "label", "repaired"),
    [
        ([5, 5, 5], ("=", "="), "Allow a surplus", ("<=", "=")),
        ([3, 3, 3], ("=", "="), "Allow a shortage", ("=", "<=")),
        ([3, 3, 3], ("<=", ">="), "Allow a shortage", ("=", "<=")),
    ],
)
def test_an_unbalanced_problem_gives_both_sums_and_the_textbook_repair(supply, relations, label, repaired):
    solution = solve(mills(np.ones((3, 3)), supply, [4, 4, 4], relations))
    assert solution.reason.kind == "disagreement"
    assert f" {sum(supply)}," in solution.message
    assert " 12." in solution.message
    repair = solution.repairs[0]
    assert (repair.label, repair.problem.outline.relations) == (label, repaired)
    assert solve(repair.problem).objective == min(sum(supply), 12)


def test_a_conflict_names_its_totals_and_offers_no_repair_that_fails():
    solution = solve(mills([[1, None, None], [1, 1, 1], [1, 1, 1]], [5, 3, 4], [4, 4, 4]))
    assert solution.message == (
        "No plan exists: the total for mill North (M₁) asks for 5, but all its allowed cells also count "
        "towards the total for town Ayr (M₂), which allows only 4."
    )
    assert solution.reason.totals == ((0, (0,), 1), (1, (0,), -1))
    assert solution.repairs == ()


def test_a_total_without_an_allowed_cell_is_the_whole_reason():
    solution = solve(mills(np.full((3, 3), np.nan), [0, 7, 0], [7, 0, 0]))
    assert solution.message.endswith("mill South (M₁) asks for 7, but all its cells are forbidden.")


def test_a_small_conflict_is_found_in_a_large_problem():
    cost = np.ones((60, 60, 3))
    cost[10:13, 2:, 1] = np.nan
    problem = Problem(cost, [Margin([2], np.full((60, 3), 5)), Margin([1], np.full((60, 3), 5))])
    totals = solve(problem).reason.totals
    assert_certificate(problem, totals)
    assert [total.place for total in totals] == [(10, 1), (11, 1), (12, 1), (0, 1), (1, 1)]


def test_margins_that_agree_but_have_no_plan_get_a_certificate():
    same, other = np.eye(2), 1 - np.eye(2)
    problem = Problem(np.ones((2, 2, 2)), [Margin([3], same), Margin([1], same), Margin([2], other)])
    reason = solve(problem).reason
    assert (reason.kind, len(reason.totals)) == ("conflict", 3)
    assert_certificate(problem, reason.totals)


def test_no_plan_comes_before_no_limit():
    endless = mills([[-1, 1, 1], [1, 1, 1], [None] * 3], [1, 1, 0], [1, 1, 1], (">=", ">="))
    assert solve(endless).status == "unbounded"
    assert "mill North, town Ayr changes L by -1" in solve(endless).message
    stuck = replace(endless, margins=(Margin([2], [1, 1, 1], ">="), endless.margins[1]))
    assert solve(stuck).status == "infeasible"


def labels(problem):
    return [repair.label for repair in solve(problem).repairs]


def test_a_repair_allows_fractions_where_whole_numbers_would_still_leave_no_plan():
    problem = Problem([[4, 6], [5, 3]], [Margin([2], [40, 35]), Margin([1], [30.5, 25])], integer=True)
    assert labels(problem) == ["Allow a surplus, and allow fractions", "Treat the totals by i2 as minimums"]
    surplus, minimums = (repair.problem for repair in solve(problem).repairs)
    assert (flat_solve(surplus)[1], flat_solve(minimums)[1], minimums.integer) == (197, 265, True)


@settings(max_examples=60)
@given(problems(), st.sampled_from([0.5, 1, 7.5]))
def test_every_repair_leads_to_a_plan(problem, extra):
    *others, last = problem.margins
    spoilt = replace(problem, margins=(*others, replace(last, values=last.values + extra)))
    for repair in solve(spoilt).repairs:
        assert flat_solve(repair.problem)[0] == "optimal"


def test_a_repair_of_a_large_problem_is_tried_too():
    cost = np.ones((150, 150))
    cost[:, 0] = np.nan
    assert labels(Problem(cost, [Margin([2], np.full(150, 2)), Margin([1], np.ones(150))])) == []


def test_a_repair_that_there_was_no_time_to_try_says_so(monkeypatch):
    monkeypatch.setattr(Trial, "remaining", 0)
    problem = mills([[1, None, 1], [1, 1, 1], [1, 1, 1]], [5, 5, 5], [4, 4, 4])
    assert labels(problem)[0] == "Allow a surplus (the totals then agree, but may still have no plan)"


def test_the_reason_stands_when_the_time_runs_out_among_the_repairs(monkeypatch):
    remaining = property(lambda watch: 0 if watch._phase == "Looking for a repair" else 60)
    monkeypatch.setattr(Watch, "remaining", remaining)
    solution = solve(mills(np.ones((3, 3)), [5, 5, 5], [4, 4, 4]))
    assert (solution.status, solution.reason.kind, solution.repairs) == ("infeasible", "disagreement", ())
