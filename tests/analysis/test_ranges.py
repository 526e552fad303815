import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.analysis.ranges import amount_ranges, cost_ranges, marginal_costs, other_optimum
from mtp_core.errors import InputError
from mtp_core.problems.generate import generate
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve
from tests.analysis.degenerate import degenerate_problem
from tests.analysis.references import flat_extreme, some_cells, stays_best, whole_plans, with_cost, with_more
from tests.reference import assert_feasible, flat_solve, shared_files
from tests.solver.awkward import draw_problem, with_totals
from tests.solver.rational import exact_solve, exact_value

SEEDS = st.integers(0, 2**32)
STEP = 1e-3


def case(path):
    document = json.loads(path.read_text(encoding="utf-8"))
    expected = document.pop("expected")
    return Problem.from_dict(document), expected


def assert_cost_range(problem, plan, cell, low, high):
    if np.isnan(problem.cost[cell]):
        assert np.isnan([low, high]).all()
        return
    assert low <= problem.cost[cell] <= high
    for end, outwards in ((low, -STEP), (high, STEP)):
        assert stays_best(with_cost(problem, cell, np.clip(end, -1e4, 1e4)), plan)
        assert np.isinf(end) or not stays_best(with_cost(problem, cell, end + outwards), plan)


def assert_rate(solution, cell, rate):
    problem = solution.problem
    status, value, _ = flat_solve(with_more(problem, cell, STEP))
    if status == "optimal":
        assert rate == pytest.approx((value - solution.objective) / STEP, abs=1e-6)
    else:
        assert rate == (-np.inf if problem.maximize else np.inf)


@settings(max_examples=25)
@given(SEEDS)
def test_the_plan_is_best_at_the_ends_of_each_cost_range_and_not_beyond(seed):
    solution = solve(problem := degenerate_problem(seed))
    low, high = cost_ranges(solution)
    for cell in some_cells(problem):
        assert_cost_range(problem, solution.x, cell, low[cell], high[cell])


@settings(max_examples=25)
@given(SEEDS)
def test_a_marginal_cost_is_what_a_little_more_costs(seed):
    solution = solve(problem := degenerate_problem(seed))
    rates = marginal_costs(solution)
    for cell in some_cells(problem):
        assert_rate(solution, cell, rates[cell])


@settings(max_examples=25)
@given(SEEDS, st.booleans(), st.booleans())
def test_amounts_are_the_extremes_of_the_flat_problem(seed, integer, optimal):
    problem = degenerate_problem(seed, integer)
    objective = flat_solve(problem)[1] if optimal else None
    low, high = amount_ranges(problem, optimal)
    for cell in some_cells(problem):
        expected = [flat_extreme(problem, cell, sign, objective) for sign in (1, -1)]
        assert [low[cell], high[cell]] == pytest.approx(expected, abs=1e-5)


@settings(max_examples=30)
@given(SEEDS, st.booleans())
def test_there_is_another_optimum_just_when_some_amount_can_differ(seed, integer):
    solution = solve(problem := degenerate_problem(seed, integer))
    other = other_optimum(solution)
    if other is None:
        # A plan that stays best however its costs are nudged is the only one.
        nudge = STEP * np.random.default_rng(0).random(problem.sizes)
        assert all(stays_best(replace(problem, cost=problem.cost + n), solution.x) for n in (nudge, -nudge))
    else:
        assert_feasible(problem, other)
        assert problem.value_of(other) == pytest.approx(solution.objective, abs=1e-9)
        assert np.abs(other - solution.x).max() > 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_whole_numbers_that_cost_more_than_fractions_match_a_list_of_all_plans(seed):
    odd = np.indices((2, 2, 2)).sum(axis=0) % 2
    cost = np.where(odd, np.random.default_rng(seed).integers(5, [7, 20][seed % 2], odd.shape), 0) / 10
    margins = [Margin(members, [1, 1]) for members in ([2, 3], [1, 3], [1, 2])]
    solution = solve(problem := Problem(cost, margins, integer=True))
    plans = whole_plans(problem, 1)
    best = plans[np.isclose((plans * cost).sum(axis=(1, 2, 3)), solution.objective)]
    assert solution.relaxation.objective < solution.objective
    assert np.array_equal(amount_ranges(problem), [plans.min(axis=0), plans.max(axis=0)])
    assert np.array_equal(amount_ranges(problem, optimal=True), [best.min(axis=0), best.max(axis=0)])
    assert (other_optimum(solution) is None) == (len(best) == 1)


@pytest.mark.parametrize("scheme, sizes", [("1 2", (12, 12)), ("12 13 23", (6, 6, 6))])
def test_an_assignment_whose_changes_need_dear_cells(scheme, sizes):
    """Its cheapest unused cells all start from two sources, so that most changes need others."""
    rng, first = np.random.default_rng(1), np.indices(sizes)[0]
    cost = np.where(rng.random(sizes) < 0.2, np.nan, rng.integers(1, 40, sizes) + 50 * (first > 1))
    cost[np.ptp(np.indices(sizes), axis=0) == 0] = 0
    problem = Problem(cost, [Margin(members, np.ones(sizes[0])) for members in Scheme.parse(scheme).sets])
    solution = solve(problem)
    (low, high), rates = cost_ranges(solution), marginal_costs(solution)
    for cell in [*some_cells(problem, 8), (3,) * len(sizes)]:
        assert_cost_range(problem, solution.x, cell, low[cell], high[cell])
        assert_rate(solution, cell, rates[cell])


def test_a_penalty_counts_in_just_the_ranges_that_need_its_cell():
    totals = [Margin([2], [1, 1, 1]), Margin([1], [1, 1, 1])]
    low, high = cost_ranges(solve(Problem([[0, 2, 1e30], [3, 0, 1e30], [4, 5, 0]], totals)))
    assert high.diagonal().tolist() == [5, 5, 1e30]
    assert [low[0, 1], low[0, 2], low[2, 0]] == [-3, -4, -1e30]


def test_a_plan_without_freedom_is_the_only_one_without_a_linear_program(monkeypatch):
    solution = solve(Problem([[4, 6], [5, 3]], [Margin([2], [40, 35]), Margin([1], [30, 45])]))
    monkeypatch.delattr("mtp_core.analysis.plans.Plans.lowest")
    assert other_optimum(solution) is None


def test_a_plan_between_two_optima_has_ranges_of_its_own():
    solution = solve(problem := Problem([[1, 2], [3, 4]], [Margin([2], [2, 2]), Margin([1], [2, 2])]))
    halfway = replace(solution, x=np.ones((2, 2)))
    assert np.array_equal(cost_ranges(halfway), [problem.cost, problem.cost])
    assert other_optimum(halfway) is not None


def test_many_subproblems_give_the_ranges_of_each_alone():
    problem = generate(Scheme.parse("4: 2 3"), [5, 3, 3, 9], seed=3)
    part = Problem(
        problem.cost[4, :, :, 7], [Margin([j + 1], m.values[4, :, 7]) for j, m in enumerate(problem.margins)]
    )
    solution = solve(problem)
    alone = replace(solve(part), x=solution.x[4, :, :, 7])
    assert np.array_equal(np.array(cost_ranges(solution))[:, 4, :, :, 7], cost_ranges(alone))
    assert np.array_equal(np.array(amount_ranges(problem))[:, 4, :, :, 7], amount_ranges(part))
    assert np.array_equal(marginal_costs(solution)[4, :, :, 7], marginal_costs(alone))
    assert_feasible(problem, other := other_optimum(solution))
    assert problem.value_of(other) == solution.objective


def assert_exact_on_wide_numbers(problem):
    """In fractions: a cost just inside a range keeps the plan, one just outside does not; amounts agree."""
    solution = solve(problem)
    if solution.status != "optimal" or solution.notes:
        return
    ends, amounts = np.array(cost_ranges(solution)), np.array(amount_ranges(problem))
    sizes = np.abs(problem.cost[np.nan_to_num(problem.cost) != 0])
    exact = exact_value(problem, solution.x) == exact_solve(problem)[1]
    for cell in some_cells(problem, 2):
        for side, outwards in enumerate((-1, 1)):
            weights = np.where(np.isnan(problem.cost), np.nan, 0)
            weights[cell] -= outwards
            _, value, _ = exact_solve(replace(problem, cost=weights, maximize=False))
            assert amounts[side][cell] == pytest.approx(
                np.inf if value is None else float(abs(value)), rel=1e-9, abs=0
            )
            if exact and np.isfinite(end := ends[side][cell]) and abs(end) < 1e99:
                step = max(1e-4 * sizes.min(initial=1), 1e-12 * abs(end))
                for moved, stays in ((end - outwards * step, True), (end + outwards * step, False)):
                    if not stays or ends[0][cell] < moved < ends[1][cell]:
                        changed = with_cost(problem, cell, moved)
                        assert (
                            exact_solve(changed)[1] == Fraction(exact_value(changed, solution.x))
                        ) == stays


@pytest.mark.parametrize("seed", range(12))
def test_penalties_and_tiny_numbers_match_exact_arithmetic(seed):
    assert_exact_on_wide_numbers(draw_problem(seed, feasible=True, sizes_of=lambda s: (3, 2, 2, 1)[:s]))


@pytest.mark.parametrize("path", shared_files("cases/awkward/*.json"))
def test_awkward_cases(path):
    problem, expected = case(path)
    solution = solve(problem)
    if expected["status"] != "optimal":
        with pytest.raises(InputError, match="no best plan"):
            other_optimum(solution)
        return
    low, high = amount_ranges(problem, optimal=True)
    assert ((low <= solution.x) & (solution.x <= high)).all()
    assert (other_optimum(solution) is None) == np.array_equal(low, high)
    if not problem.integer and exact_solve(problem)[0] == "optimal":
        assert_exact_on_wide_numbers(problem)


@pytest.mark.parametrize("path", shared_files("cases/published/excel-sensitivity.json"))
def test_excels_report_holds_for_its_plan(path):
    problem, expected = case(path)
    plan = flat_solve(replace(problem, cost=np.where(np.array(expected["reduced_costs"]) > 0, np.nan, 0)))[2]
    low, high = cost_ranges(replace(solve(problem), x=plan))
    for allowed, key in (
        (high - problem.cost, "allowable_increase"),
        (problem.cost - low, "allowable_decrease"),
    ):
        assert np.array_equal(allowed, np.nan_to_num(np.array(expected[key], float), nan=np.inf))


@pytest.mark.parametrize("path", shared_files("cases/published/rosetta-vogel.json"))
def test_both_published_optima_lie_within_the_amounts_of_the_best_plans(path):
    problem, expected = case(path)
    plans = np.array(expected["optimal_plans"])
    assert np.array_equal(amount_ranges(problem, optimal=True), [plans.min(axis=0), plans.max(axis=0)])
    solution = solve(problem)
    assert sorted([solution.x.tolist(), other_optimum(solution).tolist()]) == sorted(plans.tolist())


@pytest.mark.parametrize("path", shared_files("cases/published/more-for-less.json"))
def test_more_for_less(path):
    problem, expected = case(path)
    cell = tuple(k - 1 for k in expected["marginal_cost"]["cell"])
    assert marginal_costs(solve(problem))[cell] == expected["marginal_cost"]["value"]


@pytest.mark.parametrize("path", shared_files("cases/published/sdc-handbook.json"))
def test_the_handbooks_bounds_on_a_cell(path):
    assert np.array(amount_ranges(case(path)[0]))[:, 0, 0].tolist() == [3, 6]


def test_an_unbounded_problem_has_amounts_but_no_best_ones():
    problem = Problem([[3, -1], [1, None]], [Margin([2], [1, 2], ">="), Margin([1], [1, 1], ">=")])
    assert np.array_equal(amount_ranges(problem), [[[0, 1], [2, 0]], [[np.inf, np.inf], [np.inf, 0]]])
    with pytest.raises(InputError, match="no best plan"):
        amount_ranges(problem, optimal=True)


def test_what_cannot_be_asked_is_refused_with_its_reason():
    problem = Problem([[1, 2], [3, 1]], [Margin([2], [1, 1]), Margin([1], [1, 1])], integer=True)
    for ask in (cost_ranges, marginal_costs):
        with pytest.raises(InputError, match="whole numbers"):
            ask(solve(problem))
        with pytest.raises(InputError, match="needs a Solution"):
            ask(problem)
    with pytest.raises(InputError, match="needs a Problem"):
        amount_ranges(solve(problem))
    with pytest.raises(InputError, match="There is no plan"):
        amount_ranges(with_more(problem, (0, 0), 1, [0]))


def assert_scales_with_the_totals(seed):
    """Theorem 6, with totals that floats cannot hold: their noise must not hide that a plan is degenerate."""
    solution = solve(problem := degenerate_problem(seed))
    unit = [0.1, 1 / 3, 1e-9 / 7, 1e9 / 7][seed % 4]
    noisy = with_totals(problem, lambda totals: (totals + 0.3) * unit - 0.3 * unit)
    scaled = replace(solve(noisy), x=solution.x * unit)
    assert np.allclose(cost_ranges(scaled), cost_ranges(solution), equal_nan=True)
    assert np.allclose(marginal_costs(solve(noisy)), marginal_costs(solution))
    assert np.allclose(np.divide(amount_ranges(noisy, True), unit), amount_ranges(problem, True))
    assert (other_optimum(solve(noisy)) is None) == (other_optimum(solution) is None)


@pytest.mark.parametrize("seed", range(8))
def test_float_noise_in_the_totals_changes_nothing(seed):
    assert_scales_with_the_totals(seed)


def assert_exact_rate(seed):
    rng = np.random.default_rng(seed)
    problem = degenerate_problem(seed)
    sign = -1 if problem.maximize else 1
    penalty = sign * rng.choice([1e12, 1e30])
    problem = replace(
        problem, cost=np.where(rng.random(problem.sizes) < 0.4, penalty, np.round(problem.cost))
    )
    cell, step = some_cells(problem)[0], 2.0**-12
    before, after = (exact_solve(with_more(problem, cell, more))[1] for more in (0, step))
    expected = sign * np.inf if after is None else float((after - before) / Fraction(step))
    assert marginal_costs(solve(problem))[cell] == pytest.approx(expected, rel=1e-12, abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_a_rate_beside_penalties_matches_exact_arithmetic(seed):
    assert_exact_rate(seed)
