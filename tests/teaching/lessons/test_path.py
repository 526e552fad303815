"""The lessons' tasks, and the numbers that they state, held to the flat LP."""

from dataclasses import replace

import numpy as np
import pytest

from mtp_core.problems.edits.entries import with_totals
from mtp_core.teaching.exercises.catalogue import KINDS
from mtp_core.teaching.lessons.lesson import Question
from mtp_core.teaching.lessons.path import LESSONS, scene
from tests.figures.player.watching import of_kind, poses
from tests.reference import flat_solve

ANSWERS = {
    "classical": "the circle round town",
    "lines": "the circle round product",
    "walls": "the arrow town – product",
    "schemes": "the arrow mill – town – product",
    "no-plan": "40",
    "theorem-2": "the grand total",
    "theorem-3": "month",
    "theorem-4": "district and shift",
    "theorem-5": "mode",
    "fractions": "more",
    "atlas": "12 13 234",
}


def answered(key):
    return scene(key, LESSONS[key].task.options.index(ANSWERS[key]))


@pytest.mark.parametrize("key", [key for key in LESSONS if isinstance(LESSONS[key].task, Question)])
def test_a_question_has_one_right_answer_and_a_reply_to_each(key):
    replies = {option: scene(key, n) for n, option in enumerate(LESSONS[key].task.options)}
    assert [option for option, shown in replies.items() if shown.right] == [ANSWERS[key]]
    assert all(shown.reply for shown in replies.values())
    assert not scene(key).reply


def test_each_lesson_leads_to_a_kind_of_exercise_or_to_none():
    assert {lesson.practice for lesson in LESSONS.values()} <= {"", *KINDS}


def test_one_story_gains_an_index_at_a_time_before_any_theorem():
    story = [lesson.example.problem for lesson in list(LESSONS.values())[:4]]
    assert [problem.scheme.s for problem in story] == [2, 3, 3, 4]
    assert [set(map(len, problem.scheme.sets)) for problem in story[:3]] == [{1}, {1}, {2}]
    for problem in story:
        assert problem.indices == story[-1].indices[: problem.scheme.s]
        assert problem.margins[0].values.reshape(3, -1).sum(axis=1).tolist() == [58, 44, 48]
    assert f"`{story[-1].scheme.sorted()}`" in LESSONS["schemes"].idea


def test_theorem_1_is_met_just_where_there_is_a_plan():
    lesson = LESSONS["theorem-1"]
    problems = {
        total: with_totals(lesson.example.problem, 0, {(0, 0): total}) for total in lesson.task.values
    }
    solvable = [total for total, problem in problems.items() if flat_solve(problem)[0] == "optimal"]
    assert [total for total in problems if scene(lesson.key, total).right] == solvable == [48]


def test_the_trap_is_marked_in_all_three_ledgers():
    tables = answered("no-plan").picture.split("<figure")[1:]
    assert [table.split('fault">')[1][:2] for table in tables] == ["50", "30", "10"]


@pytest.mark.parametrize("theorem", [2, 3, 4, 5])
def test_the_right_answer_plays_the_theorem(theorem):
    film = answered(f"theorem-{theorem}").picture
    assert film.story["chapters"][film.play]["title"].startswith(f"Theorem {theorem}")


@pytest.mark.parametrize("theorem", [6, 7, 8])
def test_prediction_and_new_solve_agree(theorem):
    lesson = LESSONS[f"theorem-{theorem}"]
    problem = lesson.example.problem
    for c in lesson.task.values:
        shown = scene(lesson.key, c)
        cost = problem.cost + c * np.array([[1], [0], [0]]) if theorem == 8 else c * problem.cost
        optimum = f"= {flat_solve(replace(problem, cost=cost))[1]:,g}"
        assert shown.reply.endswith(f"{optimum}.")
        assert of_kind(poses(shown.picture.story)[-1], "formula")[0].text.endswith(optimum)


def test_the_last_lesson_shows_the_papers_eight():
    assert answered("atlas").picture.count("<svg") == 8
