import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.problems.generate import generate
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.schemes.scheme import Scheme
from tests.reference import assert_feasible, flat_solve
from tests.strategies import orders, problems


@settings(max_examples=120)
@given(problems(max_s=5), st.data())
def test_every_legal_order_gives_the_flat_optimum_and_a_feasible_plan(problem, data):
    reduction = reduce_problem(problem, data.draw(orders(problem.outline)))
    status, objective, _ = flat_solve(problem)
    if reduction.contradiction:
        assert status == "infeasible"
        return
    reduced_status, _, plan = flat_solve(reduction.end.problem)
    assert reduced_status == status
    if status == "optimal":
        stages = [reduction.start, *(step.after for step in reduction.steps)]
        for stage, carried in zip(stages, reduction.plans_back(plan), strict=True):
            assert_feasible(stage.problem, carried)
            assert np.nansum(stage.problem.cost * carried) == pytest.approx(objective, abs=1e-6)


def test_merging_counts_with_the_first_index_fastest():
    problem = generate(Scheme.parse("2 134"), [2, 2, 3, 4])
    [step] = reduce_problem(problem).steps
    for i1, i2, i3, i4 in np.ndindex(problem.sizes):
        assert step.after.problem.cost[i1 + 2 * i3 + 6 * i4, i2] == problem.cost[i1, i2, i3, i4]
    assert step.after.problem.indices[0].labels[:3] == ("1 · 1 · 1", "2 · 1 · 1", "1 · 2 · 1")


def test_a_merged_index_never_takes_the_name_of_another():
    numbers = generate(Scheme.parse("12 3"), [2, 2, 2])
    indices = [Index(name, ["p", "q"]) for name in ("a", "b", "a × b")]
    end = reduce_problem(Problem(numbers.cost, numbers.margins, indices=indices)).end
    assert [index.name for index in end.problem.indices] == ["a × b′", "a × b"]


def test_subproblem_optima_add_up():
    problem = generate(Scheme.parse("4: 2 4"), [2, 3, 2, 3], seed=4)
    end = reduce_problem(problem).end
    parts = [flat_solve(end.subproblem(place))[1] for place in np.ndindex(end.split_sizes)]
    assert len(parts) == end.subproblem_count == 4
    assert sum(parts) == pytest.approx(flat_solve(problem)[1])


def test_a_contradicting_margin_is_kept():
    margins = [Margin([2], [3, 4]), Margin([1], [5, 2]), Margin([1, 2], 8)]
    reduction = reduce_problem(Problem([[3, 1], [1, 4]], margins))
    assert len(reduction.end.problem.margins) == 3
    assert [float(total) for total in reduction.contradiction.comparison.sums] == [7, 8]
