"""The library's ``reduce``."""

import pytest
from hypothesis import given, settings

from mtp_core.problems.generate import generate
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.public import reduce
from mtp_core.schemes.scheme import Scheme
from tests.reference import flat_solve
from tests.strategies import problems


@pytest.mark.parametrize("given", ["15 235 1235", Scheme.parse("15 235 1235")])
def test_a_scheme_or_its_text_is_reduced_by_all_four_theorems(given):
    reduction = reduce(given)
    assert [(step.theorem, str(step.result)) for step in reduction.steps] == [
        (2, "15 235"),
        (3, "14 234"),
        (5, "1 23"),
        (4, "1 2"),
    ]
    assert reduction.result == reduction.scheme == Scheme.parse("1 2")


def test_a_non_reducible_scheme_is_its_own_result():
    assert (reduce("12 13 23").steps, reduce("12 13 23").result) == ((), Scheme.parse("12 13 23"))


@settings(max_examples=30)
@given(problems(feasible=True))
def test_a_reduced_problem_keeps_its_optimum(problem):
    assert flat_solve(reduce(problem).result)[:2] == pytest.approx(flat_solve(problem)[:2])


@pytest.mark.parametrize(
    ("problem", "ending"),
    [
        (generate("15 235", [2, 3, 4, 5, 6]), "Non-reducible: 1 2, of size 2 × 12, in 5 subproblems"),
        (generate("12", [2, 3]), "No index is left: each subproblem is one number."),
        (
            generate("1 2 12", [2, 3], relations=["<=", "<=", "="]),
            "An inequality stops Theorem 2 at 1 2 12, of size 2 × 3",
        ),
        (
            Problem([[1, 2]], [Margin([2], [5]), Margin([1, 2], 6)]),
            "There is no plan. The totals by i1 (M₁) add up to 5, but the grand total (M₂) is 6.",
        ),
    ],
)
def test_a_reduction_prints_how_it_ends(problem, ending):
    assert str(reduce(problem)).splitlines()[-1] == ending


def test_a_long_reduction_prints_in_a_few_lines():
    assert len(repr(reduce("1 " * 100)).splitlines()) == 11
