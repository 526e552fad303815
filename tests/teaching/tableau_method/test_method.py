"""The tableau method, held to the flat LP, to `solve` and to workings done by hand."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Grid, tableau_svg
from mtp_core.files.load import load
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.verdicts import is_classical
from mtp_core.solver.solve import solve
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.tableau_method.board import board_of
from mtp_core.teaching.tableau_method.exact import Price, written
from mtp_core.teaching.tableau_method.narration import frames
from mtp_core.teaching.tableau_method.potentials import work
from mtp_core.teaching.tableau_method.starts import Start
from tests.reference import assert_feasible, flat_solve, shared_files

GRAVEL = EXAMPLES["classical"].problem


def classical(cost, supply, demand, relations=("=", "="), **options):
    return Problem(cost, [Margin([2], supply, relations[0]), Margin([1], demand, relations[1])], **options)


@st.composite
def tableaux(draw, relations):
    """Small numbers, so that ties and degenerate plans are the rule."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    sizes = rng.integers(1, 6, 2)
    cost = rng.integers(rng.choice([0, -4]), 8, sizes) / rng.choice([1, 10])
    cost[rng.random(sizes) < rng.choice([0, 0.3])] = np.nan
    plan = rng.integers(0, 4, sizes) * (rng.random(sizes) < 0.5) / rng.choice([1, 1, 4])
    margins = []
    for k, relation in zip((2, 1), relations, strict=True):
        totals = plan.sum(axis=k - 1)
        room = {"=": 0, "<=": 1, ">=": -1}[relation] * rng.integers(0, 3, totals.shape)
        margins.append(Margin([k], np.maximum(totals + room + (rng.random() < 0.1), 0), relation))
    order = rng.permutation(2)
    return Problem(cost, [margins[j] for j in order], maximize=rng.random() < 0.4, integer=rng.random() < 0.2)


def plan_of(board, amounts, sizes):
    """The amounts as a plan of the problem, without the dummies."""
    plan = np.zeros((len(board.rows), len(board.columns)))
    for cell, amount in amounts.items():
        plan[board.extras.get(cell, cell)] += float(amount)
    return plan[: sizes[0], : sizes[1]]


def assert_sound(working):
    """Every plan on the way meets the totals, and every pivot changes L by θ times its reduced cost."""
    board = working.board
    for now in working.rounds:
        assert len(now.amounts) == len(board.rows) + len(board.columns) - 1
        assert min(now.amounts.values()) >= 0
        for (axis, i), total in board.totals.items():
            assert sum(amount for cell, amount in now.amounts.items() if cell[axis] == i) == total
        assert all(now.potentials[0, i] + now.potentials[1, j] == board.costs[i, j] for i, j in now.amounts)
    for now, then in pairwise(working.rounds):
        cycle = now.pivot.cycle
        assert all(a[k % 2] == b[k % 2] for k, (a, b) in enumerate(pairwise((*cycle, cycle[0]))))
        change = now.reduced[cycle[0]] * now.pivot.amount * board.sense
        assert board.value_of(then.amounts) == board.value_of(now.amounts) + change
    assert len({frozenset(now.amounts) for now in working.rounds}) == len(working.rounds)


@pytest.mark.parametrize("relations", list(product(["=", "<=", ">="], repeat=2)), ids=" ".join)
@settings(max_examples=40)
@given(data=st.data())
def test_every_start_ends_where_the_flat_lp_and_solve_do(relations, data):
    problem = data.draw(tableaux(relations))
    status, value, _ = flat_solve(problem)
    solution = solve(problem)
    assert solution.status == status
    try:
        board = board_of(problem)
    except InputError:
        assert status != "optimal"
        return
    for start in Start:
        working = work(board, start)
        assert_sound(working)
        assert frames(working)[-1].title == {"optimal": "Optimal", "infeasible": "No plan"}[status]
        if status == "optimal":
            plan = plan_of(board, working.rounds[-1].amounts, problem.sizes)
            assert_feasible(problem, plan)
            for found in (float(working.value.plain), problem.value_of(plan), solution.objective):
                assert found == pytest.approx(value, abs=1e-7)


@pytest.mark.parametrize("path", shared_files("cases/*/*.json"))
def test_shared_two_index_cases_give_their_expected_value(path):
    problem = load(path)
    if not is_classical(problem.scheme) or max(problem.sizes) > 12:
        with pytest.raises(InputError, match="tableau"):
            board_of(problem)
        return
    expected = json.loads(path.read_text())["expected"].get("objective")
    try:
        value = work(board_of(problem), Start.VOGEL).value
    except InputError:
        assert expected is None
    else:
        assert expected == (None if value.big else pytest.approx(float(value.plain), rel=1e-5, abs=0))


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (Start.NORTH_WEST, [(0, 0, 20), (0, 1, 10), (1, 1, 25), (1, 2, 20), (2, 2, 10), (2, 3, 15)]),
        (Start.LEAST_COST, [(0, 0, 20), (0, 1, 10), (2, 3, 15), (1, 2, 30), (1, 1, 15), (2, 1, 10)]),
        (Start.VOGEL, [(0, 1, 30), (1, 2, 30), (1, 0, 15), (2, 0, 5), (2, 3, 15), (2, 1, 5)]),
    ],
)
def test_each_start_follows_its_rule(start, expected):
    assert [(*step.cell, step.amount) for step in work(board_of(GRAVEL), start).allocations] == expected


def test_vogels_first_penalties():
    first = work(board_of(GRAVEL), Start.VOGEL).allocations[0]
    assert [price.plain for price in first.penalties.values()] == [1, 2, 0, 2, 9, 1, 1]
    assert first.chosen == (1, 1)


@pytest.mark.parametrize("seed", range(5))
def test_assignment_problems_stall_but_never_cycle(seed):
    problem = classical(np.random.default_rng(seed).integers(0, 9, (12, 12)), [1] * 12, [1] * 12)
    working = work(board_of(problem), Start.NORTH_WEST)
    assert_sound(working)
    assert any(now.pivot.cautious for now in working.rounds[:-1])
    assert working.value.plain == pytest.approx(flat_solve(problem)[1])


def test_decimals_are_exact():
    problem = classical([[0.1, 0.7], [0.3, 0.2]], [0.1 + 0.2, 0.6], [0.2, 0.7])
    assert work(board_of(problem), Start.NORTH_WEST).value == Price(0, Fraction("0.21"))


def test_totals_that_differ_by_rounding_are_balanced_and_it_is_said():
    board = board_of(classical([[1, 2, 3]], [1], [0.3333333] * 3))
    assert sum(board.supply) == sum(board.demand)
    assert "rounding" in board.notes[0]


@pytest.mark.parametrize(("gap", "rounding"), [(0.5, False), (1e-8, True)])
def test_what_stays_on_forbidden_cells_is_named(gap, rounding):
    problem = classical([[1, None], [None, 1]], [1 + gap, 1], [1, 1 + gap])
    text = frames(work(board_of(problem), Start.VOGEL))[-1].text
    assert f"{written(Fraction(str(gap)))} still lies on forbidden cells" in text
    assert ("rounding" in text) == rounding


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (classical([[1, 2]], [5], [3, 4]), "need 7, but those by i1 allow only 5"),
        (classical([[1, -2]], [5], [3, 4], (">=", ">=")), "no plan is the best"),
        (classical([[1, 2]], [5], [2.5, 2.5], integer=True), "cannot add up to 2.5"),
        (classical(np.ones((13, 1)), [1] * 13, [13]), "13 × 1 cells"),
        (EXAMPLES["vehicles"].problem, "needs the scheme 1 2"),
    ],
)
def test_says_why_there_is_no_tableau(problem, message):
    with pytest.raises(InputError, match=message):
        board_of(problem)


def test_numbers_are_marked_where_they_are_cut():
    values = [Fraction(-5, 4), 1200, Fraction(1, 10**12), 10**15, 10**15 + 1]
    assert list(map(written, values)) == ["−1.25", "1,200", "1e−12", "1e+15", "≈1e+15"]
    assert [str(Price(*pair)) for pair in [(1, -7), (-1, 0), (20, 5)]] == ["M−7", "−M", "20M+5"]


def test_a_round_is_told_with_its_own_numbers():
    potentials, cycle, moved = frames(work(board_of(GRAVEL), Start.NORTH_WEST))[7:10]
    assert "Cliff → Bridge, with 6 − 12 − 3 = −9" in potentials.text
    assert "θ = min(10, 25, 20) = 10, and Cliff → Dock leaves" in cycle.text
    assert "L = 785 + 10 × (−9) = 695" in moved.text


def test_a_maximum_is_told_in_profits():
    first, *_, last = frames(work(board_of(replace(GRAVEL, maximize=True)), Start.VOGEL))
    assert first.tableau.costs[0, 0] == "3"
    assert "No reduced profit p − u − v is positive" in last.text
    assert all(text[0] in "−0" for text in last.tableau.reduced.values())


def test_every_frame_is_well_formed_svg_of_one_size_and_labels_stay_text():
    indices = [Index("from", ["<b>", "a & b", "$x$"]), Index("to", ["=1+1", "</svg>", "x" * 40])]
    problem = replace(EXAMPLES["surplus"].problem, indices=indices)
    shown = [frame.tableau for frame in frames(work(board_of(problem), Start.NORTH_WEST))]
    grid = Grid.fitting(shown)
    pictures = [ElementTree.fromstring(tableau_svg(tableau, grid)) for tableau in shown]
    assert len({picture.get("viewBox") for picture in pictures}) == 1
    assert {"<b>", "a & b", "</svg>", "x" * 40, "dummy", "M"} <= set(pictures[0].itertext())
