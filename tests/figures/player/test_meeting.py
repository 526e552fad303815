from itertools import combinations

import pytest
from hypothesis import assume, given, settings

from mtp_core import Scheme, generate
from mtp_core.figures.player.meeting import meeting
from mtp_core.problems.agreement import compare
from mtp_core.problems.edits.entries import with_totals
from tests.figures.player.watching import of_kind, overlap, poses
from tests.strategies import problems


def lines(story, screen):
    """Each line's numbers and signs, in the order in which they stand."""
    last = poses(story, screen)[-1]
    parts = of_kind(last, "total") + of_kind(last, "formula")
    assert not [(a, b) for a, b in combinations(last.values(), 2) if overlap(a, b)]
    for verdict in of_kind(last, "large"):
        if screen == "wide":
            yield sorted((s for s in parts if s.y <= verdict.y < s.y + s.height), key=lambda s: s.x)
        else:
            yield sorted((s for s in parts if s.x <= verdict.x < s.x + s.width), key=lambda s: s.y)


@settings(max_examples=25)
@given(problems(relations=("=",)))
def test_both_sides_add_up_and_the_sign_between_them_is_true(problem):
    assume(len(problem.margins) > 1)
    story = meeting(problem, compare(problem, 0, 1))
    for screen in story["films"]:
        for line in lines(story, screen):
            middle = next(n for n, sprite in enumerate(line) if "large" in sprite.kind)
            (left, *ours), (right, *theirs) = line[middle - 1 :: -2], line[middle + 1 :: 2]
            assert left.value == sum(term.value for term in ours)
            assert right.value == sum(term.value for term in theirs)
            assert line[middle].text == ("=" if left.value == right.value else "≠")


@pytest.mark.parametrize("screen", ["wide", "narrow"])
def test_a_changed_total_far_out_is_shown_and_marked(screen):
    problem = with_totals(generate(Scheme.parse("1 2"), [30, 40]), 0, {(37,): 9999})
    [line] = lines(meeting(problem, compare(problem, 0, 1), (0, (37,))), screen)
    assert [sprite.value for sprite in line if "changed" in sprite.kind] == [9999]
    assert "≠" in [sprite.text for sprite in line]
