import re
from collections import Counter
from html import unescape
from itertools import combinations

import pytest

from mtp_core.teaching.exercises.catalogue import Code, exercise
from mtp_core.teaching.exercises.modelling import stories

# These totals name what they are given for in other words than the indices' own.
IN_OTHER_WORDS = {"route": {"origin", "destination"}, "weekly load": set(), "age pyramid": {"age"}}
IN_OTHER_WORDS |= {"monthly": {"month"}, "yearly": {"year"}, "any one": {"translator", "book"}}


def test_there_are_many_stories_of_each_size():
    sizes = Counter(len(story.indices) for story in stories())
    assert set(sizes) == {2, 3, 4} and min(sizes.values()) >= 6
    assert len({exercise(Code("model", seed)).picture for seed in range(200)}) > 180


@pytest.mark.parametrize("story", stories(), ids=lambda story: "-".join(story.indices))
def test_a_total_is_given_for_the_indices_that_its_words_tell_apart(story):
    assert len(set(map(frozenset, story.totals.values()))) == len(story.totals) > 3
    for words, kept in story.totals.items():
        told = {k for k in story.indices if re.search(rf"(each|by|of|against) {k}\b|{k} by", words)}
        told = told.union(*(meant for phrase, meant in IN_OTHER_WORDS.items() if phrase in words))
        assert told == set(kept), words


@pytest.mark.parametrize("seed", range(20))
def test_only_the_indices_that_a_total_is_not_given_for_are_accepted(seed):
    made = exercise(Code("model", seed))
    words = unescape(re.search(r"\(a\) (.*?)</li>", made.picture)[1])
    [story] = (story for story in stories() if words in story.totals)
    kept = set(story.totals[words])
    for chosen in (set(c) for r in range(5) for c in combinations(story.indices, r)):
        mark = made.check([" ".join(chosen) or "nothing", *made.answer[1:]])
        assert mark.right == (chosen == set(story.indices) - kept)
        assert ("You named what it is given for" in mark.reason) == (chosen == kept)
