from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.analysis.base import watched
from mtp_core.analysis.tracing import cost_curve, totals_curve
from mtp_core.errors import InputError
from mtp_core.problems.generate import generate
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve
from tests.analysis.degenerate import degenerate_problem
from tests.analysis.references import some_cells, with_cost, with_more
from tests.reference import assert_feasible, flat_solve


def assert_curve(curve, changed):
    """At each corner and between them, L and the plan are the flat LP's. Just beyond an end there is no L."""
    low, high = curve.ends
    knots = sorted({max(low, -1e3), *curve.breakpoints, min(high, 1e3)})
    for at in [*knots, *(0.7 * a + 0.3 * b for a, b in pairwise(knots))]:
        problem, plan = changed(at), curve.plan(at)
        assert curve.value(at) == pytest.approx(flat_solve(problem)[1], abs=1e-6)
        assert problem.value_of(plan) == pytest.approx(curve.value(at), abs=1e-6)
        assert_feasible(problem, plan)
    for at in curve.breakpoints:
        assert abs(curve.piece(at - 1e-6).slope - curve.piece(at + 1e-6).slope) > 1e-6
    for beyond in filter(np.isfinite, (low - 1e-3, high + 1e-3)):
        try:
            assert flat_solve(changed(beyond))[0] != "optimal"
        except InputError as error:
            assert "negative" in str(error)


def assert_cost_curve(problem, cell):
    curve = watched(lambda watch: cost_curve(solve(problem), cell, watch))
    assert_curve(curve, lambda at: with_cost(problem, cell, at))


def assert_totals_curve(problem, cell, margins):
    curve = watched(lambda watch: totals_curve(solve(problem), cell, margins, watch))
    assert_curve(curve, lambda at: with_more(problem, cell, at, margins))


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_against_a_cost(seed):
    assert_cost_curve(problem := degenerate_problem(seed), some_cells(problem)[0])


@settings(max_examples=20)
@given(st.integers(0, 2**32), st.booleans())
def test_against_all_totals_of_a_cell_or_one(seed, alone):
    problem = degenerate_problem(seed)
    margins = range(len(problem.margins))
    assert_totals_curve(problem, some_cells(problem)[0], [seed % len(margins)] if alone else margins)


def test_the_other_subproblems_count_in_l():
    problem = generate(Scheme.parse("3: 1 2"), [3, 3, 40], seed=1)
    assert_cost_curve(problem, (1, 2, 33))
    assert_totals_curve(problem, (1, 2, 33), [0, 1])


def test_a_penalty_that_every_plan_pays_leaves_the_breakpoints_exact():
    cost = [[1e30, 1e30, 1e30], [4, 6, 9], [5, 3, 7]]
    solution = solve(Problem(cost, [Margin([2], [1, 4, 4]), Margin([1], [3, 3, 3])]))
    cost[0] = [0, 0, 0]
    plain = solve(Problem(cost, solution.problem.margins))
    for trace in (lambda s, w: cost_curve(s, (1, 1), w), lambda s, w: totals_curve(s, (1, 1), [0, 1], w)):
        curves = [watched(lambda watch, s=s, trace=trace: trace(s, watch)) for s in (solution, plain)]
        assert curves[0].breakpoints == curves[1].breakpoints != []
