"""Adding and removing an index, held to the flat LP."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mtp_core import Index, InputError, Margin, Problem
from mtp_core.problems.agreement import first_disagreement
from mtp_core.problems.edits.index_count import with_index, without_index
from tests.reference import flat_solve
from tests.strategies import problems

TYPED = Problem(
    [[3, 4, 9, 12], [5, 13, None, 7], [6, 15, 11, 6]],
    [Margin([2], [31, 45, 25]), Margin([1], [21, 35, 30, 15])],
)
PRODUCT = Index("product", ["a", "b", "c"])


def best_plan(problem):
    status, value, plan = flat_solve(problem)
    assume(status == "optimal")
    return value, plan.clip(0)


@given(problems(feasible=True), st.data())
@settings(max_examples=60)
def test_a_new_index_keeps_the_optimum_and_combining_takes_it_back(problem, data):
    value, plan = best_plan(problem)
    each = [data.draw(st.booleans()) for _ in problem.margins]
    grown = with_index(problem, PRODUCT, each, plan if problem.integer or data.draw(st.booleans()) else None)
    assert [grown.scheme.s not in members for members in grown.scheme.sets] == each
    assert first_disagreement(grown) is None
    assert flat_solve(grown)[1] == pytest.approx(value)
    back = without_index(grown, grown.scheme.s)
    assert np.array_equal(back.cost, problem.cost, equal_nan=True)
    assert (back.outline, back.indices) == (problem.outline, problem.indices)
    assert all(np.allclose(a.values, b.values) for a, b in zip(back.margins, problem.margins, strict=True))


@given(problems(feasible=True), st.data())
@settings(max_examples=60)
def test_removing_any_index_leaves_a_plan(problem, data):
    assume(problem.scheme.s > 1)
    _, plan = best_plan(problem)
    k = data.draw(st.integers(1, problem.scheme.s))
    keep = data.draw(st.none() | st.integers(0, problem.sizes[k - 1] - 1))
    left = without_index(problem, k, keep, plan)
    if keep is not None:
        assert np.array_equal(left.cost, problem.cost.take(keep, k - 1), equal_nan=True)
        left = replace(left, cost=np.nan_to_num(left.cost))
    assert flat_solve(left)[0] != "infeasible"


def test_whole_totals_are_shared_out_whole_and_about_evenly():
    grown = with_index(TYPED, PRODUCT, [True, True], flat_solve(TYPED)[2])
    for margin in grown.margins:
        assert (margin.values % 1 == 0).all()
        assert np.ptp(margin.values, axis=-1).max() <= 2


@pytest.mark.parametrize("demand", ["=", ">="])
def test_an_unbalanced_problem_gets_whole_shares_and_a_plan_once_a_shortage_is_allowed(demand):
    problem = replace(TYPED, margins=(Margin([2], [31, 40, 25]), Margin([1], [21, 35, 30, 16], demand)))
    grown = with_index(problem, PRODUCT, [True, True])
    for old, new in zip(problem.margins, grown.margins, strict=True):
        assert (new.values % 1 == 0).all() and np.array_equal(new.values.sum(axis=-1), old.values)
    supply, wanted = grown.margins
    assert flat_solve(replace(grown, margins=(supply, replace(wanted, relation="<="))))[0] == "optimal"


@pytest.mark.parametrize(("maximize", "cost"), [(False, [1, 4]), (True, [2, 4])])
def test_combining_takes_the_best_allowed_cost(maximize, cost):
    problem = Problem([[1, 2], [None, 4]], [Margin([2], [5, 6]), Margin([1], [3, 8])], maximize=maximize)
    left = without_index(problem, 2)
    assert left.cost.tolist() == cost
    assert left.margins == (Margin([], [5, 6]), Margin([1], 11))


def test_without_a_plan_a_total_in_all_keeps_the_share_of_the_kept_value():
    problem = Problem([[1, 2]], [Margin([2], [8]), Margin([1], [2, 6])])
    assert without_index(problem, 2, keep=1).margins == (Margin([], [6]), Margin([1], 6))


@pytest.mark.parametrize(
    ("index", "cause"), [(Index("i1", ["a"]), "its own name"), (Index("x", []), "one value")]
)
def test_a_bad_index_is_refused(index, cause):
    with pytest.raises(InputError, match=cause):
        with_index(TYPED, index, [True, False])
