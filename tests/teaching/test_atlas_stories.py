"""The atlas's stories and the puzzles, held to the flat LP."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from mtp_core import Margin, Problem, census, solve
from mtp_core.problems.text.sentences import condition_sentence
from mtp_core.schemes import atlas
from mtp_core.teaching.examples import example_of
from mtp_core.teaching.examples.atlas_stories import STORIES
from mtp_core.teaching.examples.puzzles import CARDS, SUDOKU
from mtp_core.teaching.examples.wording import wording_of
from tests.reference import flat_solve

SMALL = [entry.name for s in (2, 3, 4) for entry in census(s)]


@pytest.mark.parametrize("name", SMALL)
def test_a_story_has_a_whole_best_plan_and_a_worse_one(name):
    problem = STORIES[name].problem
    status, least, plan = flat_solve(problem)
    assert status == "optimal"
    assert np.allclose(plan, plan.round())
    assert solve(problem).objective == pytest.approx(least)
    assert flat_solve(replace(problem, maximize=True))[1] > least + 1
    assert all(margin.values.min() > 0 for margin in problem.margins)


@pytest.mark.parametrize("name", [*SMALL, "5A5"])
def test_a_story_has_its_entrys_sets_and_a_sentence_for_each_total(name):
    story = STORIES[name]
    assert story.problem.scheme == atlas.named(name).scheme
    assert (example_of(story.problem), wording_of(story.problem)) == (story, story.wording)
    for j, (margin, phrase) in enumerate(zip(story.problem.margins, story.wording, strict=True)):
        assert phrase.kept == {index.name for index in story.problem.kept_indices(j)}
        sentences = {
            condition_sentence(story.problem, j, at, [phrase]) for at in np.ndindex(margin.values.shape)
        }
        assert len(sentences) == margin.values.size


def test_a_table_with_rows_and_columns_is_not_spoken_of_as_cards():
    margins = [Margin([k], np.ones(4)) for k in (1, 2)]
    assert not wording_of(Problem(np.ones((4, 4)), margins, indices=CARDS.problem.indices[:2]))


def test_the_sudoku_has_one_plan():
    plan = flat_solve(SUDOKU.problem)[2].round()
    assert flat_solve(replace(SUDOKU.problem, cost=SUDOKU.problem.cost + plan))[1] == pytest.approx(16)


def test_the_cards_have_a_plan_and_two_of_everything_have_none():
    assert flat_solve(CARDS.problem)[0] == "optimal"
    margins = [Margin(members, np.ones((2, 2))) for members in combinations((1, 2, 3, 4), 2)]
    assert solve(Problem(np.zeros((2,) * 4), margins, integer=True)).status == "infeasible"
