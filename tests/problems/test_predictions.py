import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from mtp_core import InputError, Margin, Problem
from mtp_core.problems.predictions import scale_costs, scale_margins, shift_condition
from tests.reference import assert_feasible, flat_solve
from tests.strategies import problems


@given(problems(feasible=True), st.sampled_from([0.25, 1.5, 3]), st.data())
def test_a_theorem_that_is_on_predicts_the_new_optimum(problem, c, data):
    status, objective, plan = flat_solve(problem)
    assume(status == "optimal")
    j = data.draw(st.integers(0, len(problem.margins) - 1))
    place = tuple(data.draw(st.integers(0, size - 1)) for size in problem.margins[j].values.shape)
    for change in (
        scale_margins(problem, c),
        scale_costs(problem, c),
        shift_condition(problem, j, place, -c),
    ):
        if not change.off:
            optimum = flat_solve(change.problem)[1]
            assert change.predicted_objective(objective) == pytest.approx(optimum, abs=1e-6)
            assert_feasible(change.problem, change.predicted_plan(plan))


def test_a_tie_confirms_the_theorem_and_a_worse_plan_does_not():
    margins = [Margin([2], [1, 1]), Margin([1], [1, 1])]
    crossed = 1 - np.eye(2)
    assert scale_costs(Problem([[1, 1], [1, 1]], margins), 2).confirmed(crossed, 4)
    assert not scale_costs(Problem([[1, 2], [2, 1]], margins), 2).confirmed(crossed, 4)


def test_theorem_6_is_off_for_whole_numbers():
    change = scale_margins(Problem([1, 2], [Margin([1], 3, ">=")], integer=True), 0.5)
    assert "whole numbers" in change.off
    assert not change.confirmed(np.array([3.0, 0]), flat_solve(change.problem)[1])


def test_theorem_8_is_off_for_an_inequality():
    problem = Problem([[1], [2]], [Margin([2], [5, 5], "<="), Margin([1], [5])])
    change = shift_condition(problem, 0, (0,), 4)
    assert "inequality" in change.off
    assert (change.predicted_objective(5), flat_solve(change.problem)[1]) == (25, 10)


def test_scaling_needs_a_positive_factor():
    with pytest.raises(InputError, match="c > 0"):
        scale_costs(Problem([1], [Margin([1], 1)]), 0)
