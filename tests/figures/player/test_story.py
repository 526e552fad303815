import json
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import Index, Margin, Problem, Scheme, generate, solve
from mtp_core.figures.player.story import scheme_story, story
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.schemes.outline import Outline
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.player.watching import chapter, inside, of_kind, overlap, poses
from tests.reference import flat_solve
from tests.strategies import orders, problems

ALL_FOUR = EXAMPLES["all-four"].problem
SIGNS = {"=": np.isclose, "≤": np.less_equal, "≥": np.greater_equal}
SIGNS |= {"≈": lambda total, given: np.isclose(total, given, rtol=2e-3, atol=0.11)}
SIGNS |= {"≠": np.not_equal, ">": np.greater, "<": np.less}


def story_of(problem):
    solution = solve(problem)
    return story(solution.reduction, solution.reduced_plan, solution.message)


def cost_shown(pose):
    """What the amounts cost by the numbers in the cells that they lie on."""
    cells = of_kind(pose, "cell")
    amounts = [amount for amount in of_kind(pose, "amount") if "lit" not in amount.kind]
    return sum(a.value * next(cell.value for cell in cells if inside(a, cell)) for a in amounts)


def written_sums(pose):
    """Each line such as 6 + 9 = 15, as its sum, its sign and its total."""
    for sign in (sprite for sprite in of_kind(pose, "formula") if sprite.text in SIGNS):
        line = [s for s in of_kind(pose, "lit") + of_kind(pose, "cell") if s.y == sign.y]
        ends, terms = sign.x, []
        while term := next((s for s in line if abs(s.x + s.width - ends) <= 1), None):
            terms.append(term.value)
            ends = term.x - sign.width
        yield sum(terms), sign.text, next(s for s in line if abs(s.x - sign.x - sign.width) <= 1).value


@settings(max_examples=25)
@given(problems(max_s=5), st.data())
def test_in_any_order_the_pictures_are_clear_and_true(problem, data):
    reduction = reduce_problem(problem, data.draw(orders(problem.outline)))
    solution = solve(reduction.end.problem)
    told = story(reduction, solution.x)
    json.dumps(told, allow_nan=False)
    for screen, film in told["films"].items():
        every = poses(told, screen)
        for pose in (every[end] for end in film["ends"]):
            solid = [s for s in pose.values() if s.kind.split()[0] not in ("frame", "amount", "ring")]
            assert not [(a, b) for a, b in combinations(solid, 2) if overlap(a, b)]
            for total, sign, given_total in written_sums(pose):
                assert SIGNS[sign](round(total, 1), round(given_total, 1))
        if solution.x is not None and not film["note"]:
            for end in film["ends"][-1 - sum(c["reverse"] for c in told["chapters"]) :]:
                assert cost_shown(every[end]) == pytest.approx(flat_solve(problem)[1], rel=1e-3, abs=0.1)


def test_all_four_theorems_go_there_and_back_in_words():
    told = story_of(ALL_FOUR)
    tabs = "Start Drop Split Choose Merge Classical Unmerge Place Join Check"
    assert [chapter["tab"] for chapter in told["chapters"]] == tabs.split()
    assert told["chapters"][0]["options"] == (2, 3, 5)
    assert not told["films"]["wide"]["note"]


def test_theorem_2_adds_the_finer_totals_and_strikes_the_coarser():
    last = chapter(story_of(ALL_FOUR), 1)[-1]
    assert list(written_sums(last)) == [(30, "=", 30), (24, "=", 24)]
    assert [total.text for total in of_kind(last, "struck")] == ["30", "24"]


@pytest.mark.parametrize(("key", "n"), [("all-four", 2), ("all-four", 4), ("split", 1), ("mills", 1)])
@pytest.mark.parametrize("screen", ["wide", "narrow"])
def test_theorems_3_and_4_move_whole_blocks(key, n, screen):
    _, *tinted = chapter(story_of(EXAMPLES[key].problem), n, screen)
    for before, after in pairwise(tinted):
        moves = {}
        for name, cell in before.items():
            if cell.kind.startswith("cell"):
                frame = next((f.text for f in of_kind(after, "frame") if inside(after[name], f)), "")
                move = after[name].x - cell.x, after[name].y - cell.y
                moves.setdefault((frame, cell.colour), []).append(move)
        assert len(moves) > 1
        assert all(np.ptp(block, axis=0).max() <= 1 for block in moves.values())


def test_each_subproblem_ends_as_a_tableau_with_its_own_totals():
    last = chapter(story_of(ALL_FOUR), 5)[-1]
    for day, frame in enumerate(of_kind(last, "frame")):
        own = {key: sprite for key, sprite in last.items() if inside(sprite, frame)}
        costs = ALL_FOUR.cost[..., day, :].min(axis=-1).transpose(0, 2, 1)
        assert [cell.value for cell in of_kind(own, "cell")] == costs.ravel().tolist()
        demands, supplies = (margin.values[..., day] for margin in ALL_FOUR.margins[:2])
        assert [total.value for total in of_kind(own, "total")] == [*supplies, *demands.T.ravel()]
        heads = [label.text for label in of_kind(own, "label")]
        assert heads[:5] == ["Delft café", "Gouda café", "Delft shop", "Gouda shop", "l₂₃ = 1"]
    assert day == 1


def test_points_keep_their_place_from_step_to_step():
    staying = [
        {
            str(piece["points"][end])
            for piece in motion
            if piece["lingers"] and piece["kind"] == "fill" and piece["opacity"][1]
            for end in (0, 1)
        }
        for motion in story_of(ALL_FOUR)["motions"]
    ]
    assert [len(points) for points in staying] == [5, 5, 4, 3, 2, 2]
    assert all(points <= staying[0] for points in staying)


def test_a_contradiction_is_shown_under_the_sets_own_names():
    margins = [Margin([1], [5, 2]), Margin([1], [5, 2]), Margin([1, 2], 8)]
    told = story_of(Problem([[3, 1], [1, 4]], margins))
    assert "(M₁) add up to 7, but the grand total (M₃) is 8" in told["chapters"][-1]["sentence"]
    assert list(written_sums(poses(told)[-1])) == [(7, "≠", 8)]


@pytest.mark.parametrize(
    ("rows", "whole", "line"),
    [
        ([1000.25, 1000.25], 2000.5, (2000.5, "=", 2000.5)),
        ([1000.375, 1000.375], 2000.75, (2000, "≈", 2000.75)),
        ([100000.25, 100000.25], 200000.25, (200000.5, "≠", 200000.25)),
    ],
)
def test_a_sum_of_decimals_is_true_as_it_is_written(rows, whole, line):
    told = story_of(Problem([[3, 1], [1, 4]], [Margin([2], rows), Margin([1, 2], whole)]))
    assert list(written_sums(chapter(told, 1)[-1])) == [line]


def test_long_labels_turn_the_picture_upright_before_they_cost_cells():
    problem = generate("3: 1 2", [3, 4, 2])
    indices = [Index(i.name, [f"Oberammergau{n}" for n in range(i.size)]) for i in problem.indices]
    assert len(of_kind(poses(story_of(replace(problem, indices=indices)))[0], "cell")) == 24


def test_a_contradiction_far_out_is_in_the_window():
    totals = np.full(40, 3.0)
    totals[33] = 4
    told = story_of(Problem(np.ones((40, 3)), [Margin([], np.ones((40, 3))), Margin([2], totals)]))
    assert next(written_sums(poses(told)[-1])) == (3, "≠", 4)


def test_a_large_problem_is_told_through_a_window():
    told = story_of(generate(Scheme.parse("15 235 1235"), [12, 12, 10, 6, 10]))
    for screen, film in told["films"].items():
        assert "of 86,400 cells" in film["note"]
        assert max(map(len, poses(told, screen))) < 300
        assert [total == given for total, _, given in written_sums(chapter(told, 1, screen)[-1])] == [
            True
        ] * 2


def test_a_long_run_of_dropped_margins_is_one_chapter():
    told = story_of(generate(Scheme.parse("2" + " 1" * 20), [2, 2]))
    assert "16 more margins" in told["chapters"][3]["sentence"]
    assert len(told["chapters"]) == 8


@pytest.mark.parametrize(
    ("scheme", "title"),
    [("15 235 1235", "the classical problem"), ("12 13 234 123", "4A3 of the atlas"), ("3: 12", "No index")],
)
def test_a_scheme_alone_ends_on_the_point(scheme, title):
    told = scheme_story(Outline.of(Scheme.parse(scheme)))
    assert title in told["chapters"][-1]["title"]
    assert len(told["motions"]) == len(told["chapters"])
