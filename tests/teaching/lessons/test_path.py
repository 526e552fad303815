"""The numbers that the lessons state, held to the flat LP."""

import re
from dataclasses import replace

import numpy as np
import pytest

from mtp_core.teaching.exercises.catalogue import KINDS
from mtp_core.teaching.lessons.path import LESSONS, scene
from tests.reference import flat_solve


def numbers(text):
    return [float(found.replace(",", "")) for found in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_every_setting_gives_a_scene_of_its_own(lesson):
    values = lesson.knob.values if lesson.knob else [0]
    scenes = {scene(lesson.key, value) for value in values}
    assert len(scenes) == len(values)
    assert all(re.search("<table|<svg", shown.picture) and shown.sentence for shown in scenes)
    assert lesson.practice in ("", *KINDS)


def test_the_first_lesson_ends_at_the_optimum():
    lesson = LESSONS["classical"]
    sentence = scene("classical", lesson.knob.values[-1]).sentence
    assert numbers(sentence) == [flat_solve(lesson.example.problem)[1]]
    assert "No plan costs less" in sentence


def test_theorem_1_holds_only_for_the_unchanged_total():
    agree = [added for added in range(-5, 6) if "All pairs agree" in scene("theorem-1", added).sentence]
    assert agree == [0]


def test_the_trap_is_marked_in_all_three_ledgers():
    tables = scene("no-plan").picture.split("<figure")[1:]
    assert ["fault" in table for table in tables] == [True] * 3


@pytest.mark.parametrize("theorem", [2, 3, 4, 5])
def test_a_reduction_keeps_the_optimum(theorem):
    key = f"theorem-{theorem}"
    before, *after = numbers(scene(key).sentence.split("Solved as it stands")[1])
    assert before == sum(after) == pytest.approx(flat_solve(LESSONS[key].example.problem)[1])


@pytest.mark.parametrize("theorem", [6, 7, 8])
def test_prediction_and_new_solve_agree_in_value_and_plan(theorem):
    lesson = LESSONS[f"theorem-{theorem}"]
    problem = lesson.example.problem
    for c in lesson.knob.values:
        shown = scene(lesson.key, c)
        cost = problem.cost + c * np.array([[1], [0], [0]]) if theorem == 8 else c * problem.cost
        assert numbers(shown.sentence)[-2:] == pytest.approx([flat_solve(replace(problem, cost=cost))[1]] * 2)
        before, after = (
            numbers(" ".join(re.findall(r'fill="#ffffff">([^<]*)', svg)))
            for svg in shown.picture.split("<svg")[1:]
        )
        assert len(before) == 6
        assert after == [amount * (c if theorem == 6 else 1) for amount in before]


def test_the_last_lesson_shows_the_papers_eight():
    assert scene("atlas").picture.count("<svg") == 8
