import json
import re
from collections import defaultdict

import pytest
from hypothesis import given, settings

from mtp_core import Margin, Problem, Scheme, generate, solve
from mtp_core.figures.player.story import story
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.words import number
from tests.strategies import problems


def story_of(problem):
    solution = solve(problem)
    return story(solution.reduction, solution.reduced_plan, solution.message), solution


def cells(markup, role):
    found = defaultdict(list)
    for name, text in re.findall(rf'data-{role}="([^"]*)">([^<]*)<', markup):
        found[name].append(text.split()[0].replace("−", "-"))
    return found


@settings(max_examples=60)
@given(problems(max_s=3))
def test_what_flies_to_a_cell_is_what_the_cell_shows(problem):
    told, solution = story_of(problem)
    json.dumps(told, allow_nan=False)
    for chapter in told["chapters"]:
        targets = cells(chapter["numbers"], "id")
        for name, texts in cells(chapter["numbers"], "to").items():
            [shown] = targets[name]
            assert texts == [shown] or sum(map(float, texts)) == pytest.approx(float(shown), rel=1e-3)
        if chapter["reverse"]:
            assert f"L = {number(solution.objective)}." in chapter["sentence"]


def test_all_four_theorems_go_there_and_back():
    told, _ = story_of(EXAMPLES["all-four"].problem)
    assert [chapter["tab"][-1] for chapter in told["chapters"]] == list("t2354e4532")
    assert told["chapters"][0]["options"] == (2, 3, 5)


def test_points_keep_their_place_from_step_to_step():
    told, _ = story_of(EXAMPLES["all-four"].problem)
    staying = [
        {
            str(piece["points"][end])
            for piece in motion
            if piece["lingers"] and piece["kind"] == "fill" and piece["opacity"][1]
            for end in (0, 1)
        }
        for motion in told["motions"]
    ]
    assert [len(points) for points in staying] == [5, 5, 4, 3, 2, 2]
    assert all(points <= staying[0] for points in staying)


def test_a_contradiction_is_shown_under_the_sets_own_names():
    margins = [Margin([1], [5, 2]), Margin([1], [5, 2]), Margin([1, 2], 8)]
    last = story_of(Problem([[3, 1], [1, 4]], margins))[0]["chapters"][-1]
    assert "(M₁) add up to 7, but the grand total (M₃) is 8" in last["sentence"]
    assert last["numbers"].count("fault") == 2


def test_a_large_problem_is_told_through_a_window():
    told, _ = story_of(generate(Scheme.parse("15 235 1235"), [12, 12, 10, 6, 10]))
    assert max(chapter["numbers"].count('class="cell') for chapter in told["chapters"]) < 150
    assert "of 86,400 shown" in told["chapters"][2]["numbers"]


def test_a_long_run_of_dropped_margins_is_one_chapter():
    told, _ = story_of(generate(Scheme.parse("2" + " 1" * 20), [2, 2]))
    assert "16 more margins" in told["chapters"][3]["sentence"]
    assert len(told["chapters"]) == 8
