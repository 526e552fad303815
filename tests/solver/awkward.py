"""Seeded problems of the kinds that break solvers, and checks of an answer that use no solver code."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve
from tests.solver.rational import exact_solve, exact_value

SCHEMES = ["1 2", "12 13 23", "1 2 3", "3: 1 2", "1 2 {}", "1 2 12", "12 13 24", "1 23 24", "4: 12 13 23"]
COST_KINDS = ["plain", "scaled", "penalty", "penalty", "tiers", "spread", "bonus", "offset"]


def draw_scheme(rng):
    if rng.random() < 0.7:
        scheme = Scheme.parse(rng.choice(SCHEMES))
    else:
        s = int(rng.integers(1, 5))
        scheme = Scheme(s, [np.flatnonzero(rng.random(s) < 0.5) + 1 for _ in range(rng.integers(1, 5))])
    sizes = rng.choice([[1, 4], [2, 3, 4, 5], [1, 2, 2, 3, 3], [1, 2, 2, 2, 2]][scheme.s - 1], scheme.s)
    return Scheme(scheme.s, [map(int, members) for members in scheme.sets]), tuple(sizes)


def draw_cost(rng, sizes, sign, kinds=COST_KINDS):
    cost = rng.integers(rng.choice([1, 1, 0, -5]), rng.choice([3, 10, 1000]), sizes).astype(float)
    kind = rng.choice(kinds)
    some = rng.random(sizes) < rng.choice([0.1, 0.3, 0.7])
    if kind == "scaled":
        cost *= 10.0 ** rng.integers(-12, 13)
    elif kind in ("penalty", "bonus"):
        cost[some] = rng.choice([1e9, 1e12, 1e15, 1e30, 1e100]) * (1 if kind == "penalty" else -1)
    elif kind == "tiers":
        cost = np.where(some, rng.choice([1e15, 1e30], sizes), cost) * 10.0 ** rng.integers(-12, 1)
    elif kind == "offset":
        cost += 1e12 * rng.integers(1, 4, sizes[-1])
    elif kind == "spread":
        cost *= 10.0 ** rng.integers(-12, 13, sizes)
    cost[rng.random(sizes) < rng.choice([0, 0, 0.2])] = np.nan
    return sign * cost


def draw_problem(seed, *, integer=False, feasible=False, sizes_of=None):
    """A problem whose totals are exact in floats, so that exact arithmetic can judge it."""
    rng = np.random.default_rng(seed)
    scheme, sizes = draw_scheme(rng)
    sizes = sizes_of(scheme.s) if sizes_of else sizes
    maximize = bool(rng.random() < 0.25)
    cost = draw_cost(rng, sizes, -1 if maximize else 1)
    plan = rng.integers(0, rng.choice([2, 5, 10]), sizes) * (rng.random(sizes) < rng.choice([0.4, 1]))
    if feasible or rng.random() < 0.7:
        plan[np.isnan(cost)] = 0
    if rng.random() < 0.5:
        plan[np.abs(cost) > 1e8] = 0
    mixed = rng.choice([0, 0, 1, 2])
    plan = plan * 2.0 ** (rng.choice([0, 0, 20, 36], [(), sizes, sizes[-1]][mixed]) * (mixed > 0))
    unit = 2.0 ** (rng.choice([0, 0, 0, -1]) if integer else rng.choice([0, -40, 40, -3]))
    margins = []
    for members in scheme.sets:
        relation = rng.choice(["=", "=", "=", "<=", ">="])
        totals = np.array(plan.sum(axis=tuple(k - 1 for k in members)))
        totals += {"=": 0, "<=": 1, ">=": -1}[relation] * rng.integers(0, 3, totals.shape)
        margins.append(Margin(members, np.maximum(totals, 0) * unit, str(relation)))
    return Problem(cost, margins, maximize=maximize, integer=integer)


def draw_assignment(seed):
    """A small problem in whole numbers that often has a fractional optimum, and may have no whole plan."""
    rng = np.random.default_rng(seed)
    text, sizes = [("12 13 23", (3, 3, 3)), ("12 13 23", (2, 2, 2)), ("4: 12 13 23", (2, 2, 2, 2))][seed % 3]
    cost = draw_cost(rng, sizes, 1, COST_KINDS[:-1])
    if rng.random() < 0.5:
        cost[np.indices(sizes)[:3].sum(axis=0) % 2 == 1] = rng.choice([50, 1e15, 1e30, np.nan])
    total = rng.choice([1, 1, 3, 10**12 + 1]) if sizes[0] == 2 else 1
    margins = []
    for members in Scheme.parse(text).sets:
        relation = str(rng.choice(["=", "=", "=", "<=", ">="]))
        shape = [size for k, size in enumerate(sizes, 1) if k not in members]
        room = {"=": 0, "<=": 0.5, ">=": -0.5}[relation] * rng.integers(0, 2, shape)
        margins.append(Margin(members, total + room, relation))
    return Problem(cost, margins, integer=True)


def with_totals(problem, change):
    margins = [Margin(m.sum_over, change(m.values), m.relation) for m in problem.margins]
    return replace(problem, margins=tuple(margins))


def assert_plan(problem, plan, share):
    """The plan meets each total to this share of it."""
    assert (plan >= 0).all()
    assert not plan[np.isnan(problem.cost)].any()
    assert not problem.integer or (plan == np.round(plan)).all()
    for margin in problem.margins:
        sums = plan.sum(axis=margin.axes)
        assert margin.relation == ">=" or (sums <= margin.values * (1 + share)).all()
        assert margin.relation == "<=" or (sums >= margin.values * (1 - share)).all()


def assert_certificate(problem, totals):
    """No allowed cell counts more for the asking totals than for the others, yet they ask for more."""
    weights, value = np.zeros(problem.sizes), Fraction(0)
    for j, place, multiplier in totals:
        margin = problem.margins[j]
        assert margin.relation != ("<=" if multiplier > 0 else ">=")
        one = np.zeros(margin.values.shape)
        one[place] = multiplier
        weights += np.expand_dims(one, margin.axes)
        value += Fraction(multiplier) * Fraction(float(margin.values[place]))
    assert (weights[~np.isnan(problem.cost)] <= 1e-9).all()
    assert value > 0


def assert_matches_exact_arithmetic(problem):
    solution = solve(problem)
    status, value, plan = exact_solve(problem)
    if solution.notes:
        # A few units among huge totals are rounding, which may spare the plan a conflict or a penalty.
        assert_plan(problem, solution.x, 2.1e-6)
        assert status == "infeasible" or (solution.objective > value) == problem.maximize
        return
    assert solution.status == status
    if status == "infeasible" and solution.reason.kind != "not_whole":
        assert_certificate(problem, solution.reason.totals)
    if status == "optimal":
        assert_plan(problem, solution.x, 1e-9)
        size = float(np.nansum(np.abs(problem.cost) * plan.astype(float)))
        assert solution.objective == pytest.approx(float(value), rel=0, abs=1e-9 * size)
        _assert_small_costs_count(problem, solution, value)


def _assert_small_costs_count(problem, solution, value):
    """Where floats hold the plan exactly, its value in fractions is the optimum, beside any penalty."""
    costs = np.nan_to_num(problem.cost)
    totals = np.concatenate([margin.values.ravel() for margin in problem.margins])
    exact = not solution.proof.violation and (np.frexp(solution.x)[0] * 2**42 % 1 == 0).all()
    if exact and (costs == np.round(costs)).all() and totals.any():
        assert abs(exact_value(problem, solution.x) - value) <= 1e-6 * totals[totals > 0].min()


def assert_rounding_is_forgiven(problem, seed):
    """Totals that are scaled and then off by rounding give the scaled optimum."""
    rng = np.random.default_rng(seed)
    status, value, plan = exact_solve(problem)
    scale, noise = 10.0 ** rng.integers(-12, 13) / rng.choice([1, 3]), rng.choice([0, 1e-12, 6e-8, 4.9e-7])
    noisy = with_totals(
        problem, lambda totals: totals * scale * (1 + noise * rng.uniform(-1, 1, totals.shape))
    )
    solution = solve(noisy)
    assert solution.status == status
    if status == "optimal":
        assert_plan(noisy, solution.x, 1.5e-6)
        most = max(margin.values.max() for margin in problem.margins)
        dearest = np.abs(problem.cost[(plan != 0) | (solution.x != 0)]).max(initial=0)
        assert abs(solution.objective / scale - float(value)) <= dearest * most * (100 * noise + 1e-9)
