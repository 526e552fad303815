"""Answers against published values, scipy on the flat problem, and exact arithmetic."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse
from scipy.optimize import milp

from mtp_core.problems.generate import generate
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation, Scheme
from mtp_core.solver.solve import solve
from tests.reference import assert_feasible, flat_matrix, flat_solve, limits, shared_files
from tests.solver import awkward
from tests.strategies import problems


@pytest.mark.parametrize("path", shared_files("cases/*/*.json"))
def test_shared_cases_give_their_expected_answer(path):
    document = json.loads(path.read_text(encoding="utf-8"))
    solution = solve(Problem.from_dict(document))
    assert solution.status == document["expected"]["status"]
    if solution.status == "optimal":
        assert solution.objective == pytest.approx(document["expected"]["objective"], rel=1e-6, abs=0)


@settings(max_examples=120)
@given(problems(max_s=5))
def test_solve_agrees_with_the_flat_problem_and_shows_why(problem):
    solution = solve(problem)
    status, objective, _ = flat_solve(problem)
    assert solution.status == status
    assert solution.objective == pytest.approx(objective, abs=1e-6)
    if status == "optimal":
        assert_feasible(problem, solution.x)
        assert np.array_equal(solution.reduction.plans_back(solution.reduced_plan)[0], solution.x)
        _assert_potentials_prove_the_fractional_optimum(problem, solution)
    if status == "infeasible" and solution.reason.kind != "not_whole":
        awkward.assert_certificate(problem, solution.reason.totals)
    for repair in solution.repairs:
        assert flat_solve(replace(repair.problem, integer=False))[0] == "optimal"


def _assert_potentials_prove_the_fractional_optimum(problem, solution):
    sign, reduced, dual = -1 if problem.maximize else 1, problem.cost.ravel(), 0
    for margin, potentials in zip(problem.margins, solution.potentials, strict=True):
        assert potentials.shape == margin.values.shape
        assert margin.relation != "<=" or (sign * potentials <= 0).all()
        assert margin.relation != ">=" or (sign * potentials >= 0).all()
        reduced = reduced - potentials.ravel() @ flat_matrix(problem.sizes, margin.sum_over)
        dual += (potentials * margin.values).sum()
    assert not (sign * reduced < -1e-9).any()
    assert solution.reduced_costs().ravel() == pytest.approx(reduced, abs=1e-6, nan_ok=True)
    fractional = solution.relaxation.objective if problem.integer else solution.objective
    assert [dual, solution.proof.dual_objective] == pytest.approx([fractional] * 2, abs=1e-6)


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_awkward_numbers_give_the_exact_optimum(first):
    for seed in range(first, first + 50):
        awkward.assert_matches_exact_arithmetic(awkward.draw_problem(seed, integer=seed % 3 == 0))


@pytest.mark.parametrize("seed", [*range(60), 109, 231, 371, 1895, 31117])
def test_scaled_and_rounded_totals_give_the_scaled_optimum(seed):
    awkward.assert_rounding_is_forgiven(awkward.draw_problem(seed, feasible=True), seed)


def _large(text, sizes, relations=None):
    problem = generate(Scheme.parse(text), sizes, relations=relations and list(map(Relation, relations)))
    return replace(problem, cost=np.random.default_rng(1).integers(1, 1000, sizes))


def _sparse_optimum(problem):
    """scipy's optimum of a problem that is too large for the dense reference."""
    allowed, blocks = np.flatnonzero(~np.isnan(problem.cost)), []
    for margin in problem.margins:
        numbers = np.expand_dims(np.arange(margin.values.size).reshape(margin.values.shape), margin.axes)
        rows = np.broadcast_to(numbers, problem.sizes).ravel()[allowed]
        shape = margin.values.size, allowed.size
        blocks.append(sparse.coo_array((np.ones(allowed.size), (rows, np.arange(allowed.size))), shape))
    conditions = sparse.vstack(blocks), *limits(problem.margins)
    return milp(problem.cost.ravel()[allowed], constraints=conditions, options={"presolve": False}).fun


LARGE = {
    "classical": _large("1 2", (60, 70)),
    "axial with inequalities": _large("12 13 23", (16, 17, 18), ["<=", "=", ">="]),
    "interior point": _large("12 13 24", (10, 10, 10, 10)),
    "lopsided": _large("1 2", (3, 1500)),
    "several batches": _large("3: 1 2", (3, 4, 500)),
}


@pytest.mark.parametrize("name", LARGE)
@pytest.mark.parametrize("costs", ["random", "ties", "product", "forbidden"])
def test_column_generation_finds_the_flat_optimum(name, costs):
    problem = LARGE[name]
    reverse = replace(problem, maximize=True)
    cost = {
        "random": lambda: problem.cost,
        "ties": lambda: problem.cost % 2 + 1,
        "product": lambda: np.indices(problem.sizes).prod(axis=0),
        "forbidden": lambda: np.where(
            (problem.cost % 3 == 0) & (solve(reverse).x == 0), np.nan, problem.cost
        ),
    }[costs]()
    problem = replace(problem, cost=cost)
    assert solve(problem).objective == pytest.approx(_sparse_optimum(problem), rel=1e-9)


@pytest.mark.parametrize("name", LARGE)
def test_small_costs_are_optimised_beside_forced_penalties_in_a_large_problem(name):
    """A moderate penalty is already paid as little as can be, so it leaves the same small costs."""
    problem = LARGE[name]
    dear = (problem.cost % 5 == 0) | (np.indices(problem.sizes)[0] == 0)
    moderate = replace(problem, cost=np.where(dear, 1e5, problem.cost % 10))
    optimum = _sparse_optimum(moderate)
    for penalty in (1e15, 1e30):
        x = solve(replace(problem, cost=np.where(dear, penalty, problem.cost % 10))).x
        assert moderate.value_of(x) == pytest.approx(optimum, abs=1e-3), penalty


@pytest.mark.parametrize("penalty", [1e15, 1e30])
def test_rounded_totals_keep_to_the_few_cells_that_penalties_leave(penalty):
    rng, sizes = np.random.default_rng(5), (12, 12, 12)
    plan = rng.random(sizes) * (rng.random(sizes) < 0.1)
    cost = np.where(plan > 0, rng.integers(1, 1000, sizes), np.nan)
    exact = Problem(cost, [Margin([k + 1], plan.sum(k)) for k in range(3)])
    rounded = awkward.with_totals(exact, lambda totals: totals.astype(np.float32))
    solution = solve(replace(rounded, cost=np.nan_to_num(cost, nan=penalty)))
    assert solution.objective == pytest.approx(_sparse_optimum(exact), rel=1e-5)
    assert "rounding" in solution.message


@pytest.mark.parametrize("seed", [*range(20), 212, 374])
def test_subproblems_of_very_different_sizes_are_each_optimal(seed):
    rng = np.random.default_rng(seed)
    text, sizes = [("3: 1 2", (4, 4, 6)), ("4: 12 13 23", (3, 3, 3, 5)), ("4: 1 2 3", (3, 3, 3, 4))][seed % 3]
    scheme = Scheme.parse(text)
    relations = [Relation(rng.choice(["=", "=", "=", "<=", ">="])) for _ in scheme.sets]
    problem = generate(scheme, sizes, seed, relations=relations)
    amounts, prices = 10.0 ** rng.integers(-12, 13, sizes[-1]) / 3, 10.0 ** rng.integers(-12, 13, sizes[-1])
    scaled = replace(
        awkward.with_totals(problem, lambda totals: totals * amounts), cost=problem.cost * prices
    )
    assert problem.value_of(solve(scaled).x / amounts) == pytest.approx(flat_solve(problem)[1], rel=1e-9)


def test_reduced_costs_keep_their_small_part_beside_a_forced_penalty():
    cost = [[1e30, 1e30], [1, 4], [2, 3]]
    solution = solve(Problem(cost, [Margin([2], [2, 1, 1]), Margin([1], [2, 2])]))
    assert solution.reduced_costs().tolist() == [[0, 0], [0, 3], [0, 1]]


def test_the_arrays_of_a_solution_are_read_only():
    solution = solve(replace(generate(Scheme.parse("15 235 1235"), [2] * 5), integer=True))
    arrays = [solution.x, solution.reduced_plan, solution.relaxation.x, solution.layers, *solution.potentials]
    assert not any(array.flags.writeable for array in arrays)
