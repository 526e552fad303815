from dataclasses import replace

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from mtp_core import Index, Margin, Problem, Scheme, generate
from mtp_core.files import link
from mtp_core.problems.edits.entries import blank_tableau, with_costs, with_totals
from mtp_core.problems.edits.sets_and_sizes import (
    has_random_totals,
    remembered,
    with_index_count,
    with_random_numbers,
    with_scheme,
    with_sets,
    with_sizes,
)
from tests.reference import flat_solve
from tests.strategies import problems, schemes


@given(problems(), st.data())
def test_cutting_and_extending_again_loses_nothing(problem, data):
    cut = with_sizes(problem, [data.draw(st.integers(1, 4)) for _ in problem.sizes])
    assert with_sizes(cut, problem.sizes, uncut=problem) == problem


@given(problems(feasible=True), schemes(max_s=4))
def test_a_new_scheme_has_a_plan_and_keeps_the_names(problem, scheme):
    changed = with_scheme(problem, scheme)
    assert changed.scheme == scheme
    assert changed.indices[: problem.scheme.s] == problem.indices[: scheme.s]
    assert flat_solve(changed)[0] != "infeasible"
    assert scheme.s != problem.scheme.s or np.array_equal(changed.cost, problem.cost, equal_nan=True)


def test_removing_a_set_keeps_the_other_totals():
    problem = generate(Scheme.parse("1 2 12"), [2, 3], seed=5)
    assert with_scheme(problem, Scheme.parse("2 1")).margins == problem.margins[1::-1]


def test_random_totals_are_told_from_edited_ones_even_after_a_link():
    rolled = link.decode(link.encode(with_random_numbers(generate(Scheme.parse("1 2"), [3, 4]), seed=7)))
    assert has_random_totals(rolled)
    assert not has_random_totals(with_costs(rolled, {(0, 0): 99}))
    assert not has_random_totals(with_totals(rolled, 0, {(0,): 99}))


def test_new_names_and_labels_avoid_the_users():
    problem = replace(generate(Scheme.parse("1"), [2]), indices=[Index("i2", ["3", "4"])])
    assert with_sizes(problem, [3]).indices[0].labels == ("3", "4", "5")
    assert with_sizes(blank_tableau(2, 1), [3, 1]).indices[0].labels == ("S1", "S2", "S3")
    assert [index.name for index in with_scheme(problem, Scheme.parse("1 2")).indices] == ["i2", "i3"]


def test_lowering_s_drops_the_sets_that_it_empties_or_repeats():
    assert str(with_index_count(Scheme.parse("12 3 13 123"), 2)) == "12 1"
    assert str(with_index_count(Scheme.parse("23"), 1)) == "1"


@given(problems(feasible=True), st.data())
def test_other_sets_keep_the_numbers_and_a_plan_and_the_old_totals_come_back(problem, data):
    members = st.frozensets(st.integers(1, problem.scheme.s))
    scheme = Scheme(problem.scheme.s, [*problem.scheme.sets[1:], data.draw(members), data.draw(members)])
    status, _, plan = flat_solve(problem)
    assume(status == "optimal")
    changed = with_sets(problem, scheme, plan.clip(0))
    assert changed.scheme == scheme
    assert all(margin in problem.margins for margin in changed.margins[:-2])
    assert flat_solve(replace(changed, integer=False))[0] != "infeasible"
    assume(len(set(problem.scheme.sets)) == len(problem.margins))
    smaller = with_sizes(changed, [1] * problem.scheme.s)
    uncut = remembered(smaller, remembered(changed, problem, 10**6), 10**6)
    assert with_sets(with_sizes(smaller, problem.sizes, uncut), problem.scheme, None, uncut) == problem


def test_a_wider_set_sums_the_totals_that_it_replaces_and_keeps_their_relation():
    problem = Problem([[1, 2], [3, 4]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])])
    assert with_sets(problem, Scheme.parse("12 1"), None).margins[0] == Margin([1, 2], 75, "<=")


def test_a_new_value_has_the_costs_of_the_last_and_totals_of_zero():
    problem = Problem([[1, 2], [3, 4]], [Margin([2], [40, 35]), Margin([1], [50, 25])])
    wider = with_sizes(problem, [2, 3])
    assert (wider.cost.tolist(), wider.margins[1].values.tolist()) == ([[1, 2, 2], [3, 4, 4]], [50, 25, 0])
