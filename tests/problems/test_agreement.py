import pytest
from hypothesis import given

from mtp_core import Index, Margin, Problem
from mtp_core.problems.agreement import describe, first_disagreement
from tests.reference import flat_solve
from tests.strategies import problems


@given(problems())
def test_a_disagreement_means_that_there_is_no_plan(problem):
    assert first_disagreement(problem) is None or flat_solve(problem)[0] == "infeasible"


def test_the_message_names_both_margins_the_place_and_both_numbers():
    names = {"mill": ["A", "B"], "town": ["X"], "product": ["flour", "bran"]}
    margins = [Margin([2], [[5, 1], [4, 2]], "<="), Margin([1], [[9, 4]])]
    problem = Problem([[[1, 1]], [[1, 1]]], margins, indices=[Index(*entry) for entry in names.items()])
    assert describe(problem, first_disagreement(problem)) == (
        "For product bran, the totals by mill and product (M₁) add up to at most 3, "
        "but the totals by town and product (M₂) add up to 4."
    )


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("share", "agrees"), [(1e-6, True), (1.1e-6, False)])
def test_rounding_is_relative(scale, share, agrees):
    problem = Problem([[1]], [Margin([2], [scale]), Margin([1], [scale * (1 - share)])])
    assert (first_disagreement(problem) is None) == agrees
