from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from mtp_core.errors import InputError
from mtp_core.schemes.census import census
from mtp_core.schemes.scheme import Scheme
from mtp_core.teaching.counterexamples import with_fractions, without_plan
from tests.reference import flat_solve


def assert_whole_data(problem, scheme, largest):
    assert problem.scheme == scheme and max(problem.sizes) <= largest
    assert all((margin.values % 1 == 0).all() for margin in problem.margins)


@pytest.mark.parametrize("entry", census(2) + census(3) + census(4), ids=lambda entry: entry.name)
def test_margins_that_agree_yet_have_no_plan(entry):
    problem = without_plan(entry.scheme)
    assert (problem is None) == entry.sufficient
    if problem:
        assert_whole_data(problem, entry.scheme, 2)
        for a, b in combinations(problem.margins, 2):
            axes = tuple({*a.axes, *b.axes})
            assert np.array_equal(a.spread(a.values).sum(axis=axes), b.spread(b.values).sum(axis=axes))
        assert flat_solve(problem)[0] == "infeasible"


@pytest.mark.parametrize("entry", census(3) + census(4), ids=lambda entry: entry.name)
def test_whole_data_whose_optimum_needs_fractions(entry):
    problem = with_fractions(entry.scheme)
    assert_whole_data(problem, entry.scheme, 3)
    _, best, plan = flat_solve(problem)
    _, whole, _ = flat_solve(replace(problem, integer=True))
    assert best < whole - 0.4 and np.isclose(plan, 0.5).any()
    assert problem.title == f"Halves give L = {best:g}, whole numbers only {whole:g}"


def test_the_classical_problem_needs_no_fractions():
    assert with_fractions(Scheme.parse("1 2")) is None


@pytest.mark.parametrize("search", [with_fractions, without_plan])
def test_larger_schemes_are_refused(search):
    with pytest.raises(InputError, match="up to s = 4"):
        search(Scheme.symmetric(5, 2))
