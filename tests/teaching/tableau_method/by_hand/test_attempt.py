"""Trying the method by hand, held to a student who works from the textbook's rules alone."""

import json
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.errors import InputError
from mtp_core.files.load import load
from mtp_core.teaching.tableau_method.board import board_of
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.teaching.tableau_method.by_hand.stage import Move
from mtp_core.teaching.tableau_method.narration import frames
from mtp_core.teaching.tableau_method.potentials import work
from mtp_core.teaching.tableau_method.starts import Start
from tests.reference import flat_solve, shared_files
from tests.teaching.tableau_method.test_method import GRAVEL, classical, tableaux


def begin(problem, rule):
    return Attempt.at(board_of(problem), rule, {})


def accepted(attempt, *moves):
    for move in moves:
        attempt = attempt.play(move)
        assert attempt.right, attempt.said
    return attempt


def refused(attempt, move):
    after = attempt.play(move)
    assert after.right is False and len(after.stages) == len(attempt.stages)
    return after.said


def incidence(cells, shape):
    return np.array([np.r_[np.eye(shape[0])[i], np.eye(shape[1])[j]] for i, j in cells])


def by_the_rule(cost, rule, rows, columns):
    cells = list(product(sorted(rows), sorted(columns)))
    if rule is Start.NORTH_WEST:
        return cells[:1]
    lines = [cells]
    if rule is Start.VOGEL:
        if min(len(rows), len(columns)) == 1:
            return cells
        lines = [[c for c in cells if c[axis] == k] for axis, ks in enumerate((rows, columns)) for k in ks]
        gaps = [np.diff(sorted(cost[c] for c in line))[0] for line in lines]
        lines = [line for line, gap in zip(lines, gaps, strict=True) if gap == max(gaps)]
    return [c for line in lines for c in line if cost[c] == min(cost[other] for other in line)]


def random_start(attempt, cost, left, rule, pick):
    """A used-up pair of lines is closed in any of the three ways, and missing zeros go anywhere."""
    plan, lines, closing_both = {}, [set(range(n)) for n in cost.shape], pick([True, False])
    while all(lines) and any(left[0]):
        legal = by_the_rule(cost, rule, *lines)
        if all(left[axis][k] for axis in (0, 1) for k in lines[axis]) and closing_both:
            for other in set(product(*lines)) - set(legal):
                tie_in_doubt = rule is Start.VOGEL and len(plan) + sum(map(len, lines)) < sum(cost.shape)
                assert tie_in_doubt or refused(attempt, Move(other))
        cell = pick(legal)
        plan[cell] = amount = min(left[0][cell[0]], left[1][cell[1]])
        refused(attempt, Move(cell, text=str(amount + pick([-1, 1]))))
        attempt = accepted(attempt, Move(cell), Move(cell, text=str(amount)))
        for axis in (0, 1):
            left[axis][cell[axis]] -= amount
        spent = [axis for axis in (0, 1) if not left[axis][cell[axis]]]
        for axis in spent if closing_both else [pick(spent)]:
            lines[axis].remove(cell[axis])
    while len(plan) < sum(cost.shape) - 1:
        cell = pick([cell for cell in np.ndindex(cost.shape) if cell not in plan])
        if np.linalg.matrix_rank(incidence([*plan, cell], cost.shape)) > len(plan):
            attempt, plan[cell] = accepted(attempt, Move(cell, text="0")), 0
        else:
            assert "would close a cycle" in refused(attempt, Move(cell))
    return attempt, plan


def random_potentials(attempt, cost, plan, rng):
    lines = [(axis, k) for axis in (0, 1) for k in range(cost.shape[axis])]
    order = rng.sample(range(len(lines)), len(lines))
    system = np.vstack([incidence(plan, cost.shape), np.eye(len(lines))[order[0]]])
    values = np.linalg.solve(system, [*(cost[cell] for cell in plan), 0]).round().astype(int)
    for k in order:
        assert k == order[0] or refused(attempt, Move(line=lines[k], text=str(values[k] + 1)))
        attempt = accepted(attempt, Move(line=lines[k], text=str(values[k])))
    return attempt, cost - values[: len(cost), None] - values[len(cost) :]


def random_pivot(attempt, shape, plan, entering, pick):
    weights = np.linalg.lstsq(incidence(plan, shape).T, incidence([entering], shape)[0])[0].round()
    signs = {cell: -int(weight) for cell, weight in zip(plan, weights, strict=True) if weight}
    path, axis = [entering], pick([0, 1])
    attempt = accepted(attempt, Move(entering))
    while len(path) <= len(signs):
        [corner] = (c for c in signs if c not in path and c[axis] == path[-1][axis])
        if len(path) > 1:
            refused(attempt, Move(pick([c for c in np.ndindex(shape) if c not in (corner, path[-1])])))
        attempt, axis = accepted(attempt, Move(corner)), 1 - axis
        path.append(corner)
    theta = min(plan[cell] for cell in path[1::2])
    refused(attempt, Move(entering, text=str(theta + pick([-1, 1]))))
    attempt = accepted(attempt, Move(entering, text=str(theta)))
    emptied = [cell for cell in path[1::2] if plan[cell] == theta]
    leaving = pick(emptied)
    if len(emptied) > 1:
        refused(attempt, Move(pick([cell for cell in path if cell not in emptied])))
        attempt = accepted(attempt, Move(leaving))
    plan = {cell: amount + theta * signs.get(cell, 0) for cell, amount in plan.items() if cell != leaving}
    return attempt, plan | {entering: theta}


@settings(max_examples=60)
@given(st.integers(0, 2**32), st.sampled_from(list(Start)), st.booleans())
def test_random_legal_moves_are_accepted_and_others_refused_until_the_optimum(seed, rule, maximize):
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    shape = tuple(numbers.integers(2, 6, 2).tolist())
    hidden, price = numbers.integers(0, 3, shape), numbers.integers(0, 6, shape)
    totals = [hidden.sum(axis=1).tolist(), hidden.sum(axis=0).tolist()]
    problem, sense = classical(price, *totals, maximize=maximize), -1 if maximize else 1
    attempt, plan = random_start(begin(problem, rule), sense * price, totals, rule, rng.choice)
    while True:
        assert attempt.stage.frame.amounts == plan
        attempt, reduced = random_potentials(attempt, price, plan, rng)
        improving = [cell for cell in np.ndindex(shape) if sense * reduced[cell] < 0]
        refused(attempt, Move(rng.choice([cell for cell in np.ndindex(shape) if cell not in improving])))
        if not improving:
            break
        refused(attempt, Move())
        attempt, plan = random_pivot(attempt, shape, plan, rng.choice(improving), rng.choice)
    assert float(accepted(attempt, Move()).stage.frame.value) == pytest.approx(flat_solve(problem)[1])


@settings(max_examples=60)
@given(
    st.tuples(*[st.sampled_from(["=", "<=", ">="])] * 2).flatmap(tableaux),
    st.sampled_from(list(Start)),
    st.data(),
)
def test_show_me_ends_as_the_working_does_from_any_of_its_steps(problem, rule, data):
    """With dummies, M, decimals and profits."""
    try:
        board = board_of(problem)
    except InputError:
        return
    steps = frames(work(board, rule))
    attempt = Attempt.at(board, rule, data.draw(st.sampled_from(steps[:1] * 5 + steps)).amounts)
    while not attempt.finished:
        attempt = accepted(attempt, attempt.stage.shown())
    assert attempt.stage.frame.heading == steps[-1].heading


@pytest.mark.parametrize("path", shared_files("cases/published/taha-sunray.json"))
def test_tahas_published_rounds(path):
    rounds = json.loads(path.read_text())["expected"]["north_west_rounds"]
    attempt = begin(load(path), Start.NORTH_WEST)
    for _ in range(6):
        attempt = attempt.show_next()
    first = [
        Move(line=(axis, k), text=str(value))
        for axis, key in enumerate(("first_u", "first_v"))
        for k, value in enumerate(rounds[key])
    ]
    attempt = accepted(attempt, *first)
    published = zip(rounds["L"], rounds["entering"], rounds["theta"], rounds["leaving"], strict=False)
    for value, (i, j), theta, (k, m) in published:
        assert attempt.stage.frame.value == str(value)
        attempt = accepted(attempt, Move((i - 1, j - 1)))
        while not attempt.stage.asking:
            attempt = attempt.show_next()
        attempt = accepted(attempt, Move((i - 1, j - 1), text=str(theta)))
        if "leaves?" in attempt.stage.frame.title:
            attempt = accepted(attempt, Move((k - 1, m - 1)))
        assert (k - 1, m - 1) not in attempt.stage.frame.amounts
        while not attempt.may_claim:
            attempt = attempt.show_next()
    assert accepted(attempt, Move()).stage.frame.heading == f"Optimal · L = {rounds['L'][-1]}"


@pytest.mark.parametrize("path", shared_files("cases/published/rosetta-vogel.json"))
def test_both_ways_with_vogels_ties_are_accepted(path):
    def values(attempt):
        if attempt.finished:
            return {attempt.stage.frame.value}
        if not attempt.stage.start.live:
            return values(attempt.show_next())
        cells = {choice.cell for choice in attempt.stage.start.choices()}
        moves = [Move(cell, text=str(attempt.stage.start.room(cell))) for cell in cells]
        return {value for move in moves for value in values(accepted(attempt, move))}

    assert {"3,100", "3,130"} <= values(Attempt.at(board_of(load(path)), Start.VOGEL, {}, start_only=True))


def test_a_wrong_move_is_told_why_with_its_numbers():
    assert "Cliff → Bridge has the cost 6, but a cell at 3" in refused(
        begin(GRAVEL, Start.LEAST_COST), Move((2, 0))
    )
    assert "The largest is 9" in refused(begin(GRAVEL, Start.VOGEL), Move((0, 0)))
    attempt = begin(GRAVEL, Start.NORTH_WEST)
    assert "The row has 30 left, and the column 20" in refused(attempt, Move((0, 0), text="30"))
    assert "“ten” is not a number" in attempt.play(Move((0, 0), text="ten")).said
    for _ in range(7):
        attempt = attempt.show_next()
    assert "must be 3 there. Yours gives 0 + 4 = 4" in refused(attempt, Move(line=(1, 0), text="4"))
    while not attempt.stage.asking:
        attempt = attempt.show_next()
    assert "Cliff → Dock would hold 10 − 20" in refused(attempt, Move((2, 0), text="20"))
    assert attempt.undo().stage.frame.title == "Round 1: the cycle"


def test_least_cost_may_take_the_dummy_first_or_last():
    attempt = begin(classical([[4, 2], [3, 5]], [5, 5], [3, 3], ("<=", "=")), Start.LEAST_COST)
    cells = [cell for cell in np.ndindex(2, 3) if attempt.play(Move(cell)).right]
    assert cells == [(0, 1), (0, 2), (1, 2)]


@pytest.mark.parametrize("scale", [1 / 3, 1e-13, 1e17, 1e99, 1234.5])
def test_numbers_can_be_typed_as_the_tableau_writes_them(scale):
    cost = np.array([[3, np.nan, 1], [2, 5, 7]]) * scale
    attempt = begin(
        classical(cost, [4 * scale, 4 * scale], [scale, 2 * scale, 3 * scale], ("<=", "=")), Start.NORTH_WEST
    )
    while not attempt.finished:
        move = attempt.stage.shown()
        attempt = accepted(attempt, replace(move, text=move.text.replace("≈", "").replace("−", "-")))
    assert attempt.stage.frame.title == "Optimal"
