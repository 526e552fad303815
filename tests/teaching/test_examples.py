"""Each example's point, held to the flat LP."""

from dataclasses import replace

import numpy as np
import pytest

from mtp_core.problems.agreement import first_disagreement
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.teaching.examples import EXAMPLES, OPENING
from mtp_core.teaching.examples.course import COURSE
from mtp_core.teaching.examples.wording import wording_of
from tests.reference import flat_solve


def solved(key):
    problem = EXAMPLES[key].problem
    status, value, plan = flat_solve(problem)
    assert status == "optimal"
    return problem, value, plan.round(9)


@pytest.mark.parametrize(
    ("key", "theorems", "end"),
    [
        ("mills", [4], "1 2"),
        ("classical", [], "1 2"),
        ("surplus", [], "1 2"),
        ("products", [], "1 2 3"),
        ("vehicles", [], "12 13 23"),
        ("dependent", [2], "1 2"),
        ("split", [3], "1 2"),
        ("merge", [4], "1 2"),
        ("best", [5], "1 2"),
        ("all-four", [2, 3, 5, 4], "1 2"),
        ("four-index", [2], "12 13 234"),
    ],
)
def test_reduces_as_its_point_says_and_keeps_its_optimum(key, theorems, end):
    problem, value, _ = solved(key)
    reduction = reduce_problem(problem)
    assert [step.move.theorem for step in reduction.steps] == theorems
    assert str(reduction.end.outline.scheme.sorted()) == end
    parts = [reduction.end.subproblem(place) for place in np.ndindex(reduction.end.split_sizes)]
    assert sum(flat_solve(part)[1] for part in parts) == pytest.approx(value)


@pytest.mark.parametrize("key", ["classical", "surplus", "vehicles", "split", "merge", "best", "fractions"])
def test_no_other_plan_ties_where_a_point_or_lesson_speaks_of_the_best_plan(key):
    problem, _, plan = solved(key)
    tempting = replace(problem, cost=problem.cost - 1e-3 * (plan == 0))
    assert np.allclose(flat_solve(tempting)[2], plan)


def test_classical_uses_six_routes_and_cannot_use_the_cheapest():
    problem, value, plan = solved("classical")
    assert np.count_nonzero(plan) == 6
    cheaper = problem.cost - 0.01 * (problem.cost == problem.cost.min())
    assert flat_solve(replace(problem, cost=cheaper))[1] == pytest.approx(value)


def test_the_surplus_stays_at_the_dearest_dairy():
    problem, _, plan = solved("surplus")
    assert (problem.margins[0].values - plan.sum(axis=1)).tolist() == [0, 20, 0]
    assert np.nanmean(problem.cost, axis=1).argmax() == 1


def test_products_planned_apart_cost_less_and_overload_a_route():
    problem, value, _ = solved("products")
    _, apart, plan = flat_solve(replace(problem, margins=problem.margins[:2]))
    assert apart < value - 0.5
    assert (plan.sum(axis=2) > problem.margins[2].values).any()


def test_vehicles_need_seven_cells():
    assert np.count_nonzero(solved("vehicles")[2]) == 7


def test_each_route_uses_only_its_cheapest_mode():
    problem, _, plan = solved("best")
    cheapest = np.nanmin(problem.cost, axis=2, keepdims=True)
    assert not plan[problem.cost != cheapest].any()
    assert plan.sum(axis=(0, 1)).all()


def test_all_four_leaves_two_tableaux_of_three_by_four():
    end = reduce_problem(EXAMPLES["all-four"].problem).end
    assert (end.sizes, end.subproblem_count) == ((3, 4), 2)


def test_the_ledgers_agree_and_have_no_plan():
    problem = EXAMPLES["no-plan"].problem
    assert first_disagreement(problem) is None
    assert flat_solve(problem)[0] == "infeasible"
    farms, towns, carrier = (margin.values for margin in problem.margins)
    assert (farms[1, 0], carrier[1, 1], towns[0, 0]) == (50, 10, 30)


def test_half_cranes_are_cheaper_than_whole_ones():
    problem, value, plan = solved("fractions")
    assert (value, plan[plan > 0].tolist()) == (pytest.approx(10), [0.5] * 4)
    assert flat_solve(replace(problem, integer=True))[1] == pytest.approx(13)


def test_the_opening_example_has_three_indices_a_circle_an_arrow_and_a_step_to_show():
    assert OPENING.problem.scheme.s == 3
    assert sorted(map(len, OPENING.problem.scheme.sets)) == [1, 2]
    assert reduce_problem(OPENING.problem).steps


@pytest.mark.parametrize("example", COURSE, ids=lambda example: example.key)
def test_every_margin_has_the_words_of_its_own_story(example):
    problem = example.problem
    assert wording_of(problem) == example.wording
    for j in range(len(problem.margins)):
        kept = {index.name for index in problem.kept_indices(j)}
        assert not kept or kept in [phrase.kept for phrase in example.wording]
