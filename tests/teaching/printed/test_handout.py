from html import escape

from mtp_core import generate, solve
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.printed.handout import handout
from mtp_core.teaching.tableau_method.walkthrough import walkthroughs
from tests.figures.reading import ODD, odd_problem


def test_the_handout_holds_every_step_of_every_tableau():
    solution = solve(EXAMPLES["split"].problem)
    page = handout(solution).partition("The tableau method, step by step")[2]
    frames = [frame for worked in walkthroughs(solution.reduction) for frame in worked.frames]
    assert page.count('class="tableau"') == len(frames)
    assert all(escape(frame.text) in page for frame in frames)
    assert all(month in page for month in ("Dec", "Jan", "Feb"))


def test_many_subproblems_are_cut_short_and_it_says_so():
    assert "The first 6 of 9 subproblems." in handout(solve(generate("3: 1 2", [2, 2, 9])))


def test_a_problem_without_a_tableau_has_its_pictures_and_its_words_stay_words():
    page = handout(solve(odd_problem()))
    assert "tableau method" not in page
    assert "Flows: " in page
    assert ODD[0] not in page
