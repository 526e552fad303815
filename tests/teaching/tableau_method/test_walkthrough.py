import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from mtp_core.errors import InputError
from mtp_core.problems.index import Index
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.teaching.tableau_method.walkthrough import walkthrough, walkthroughs
from tests.reference import flat_solve


def test_the_subproblems_are_named_and_their_values_add_up():
    problem = EXAMPLES["all-four"].problem
    parts = list(walkthroughs(reduce_problem(problem)))
    assert [part.part for part in parts] == ["day Sat", "day Sun"]
    assert sum(float(part.frames[-1].value) for part in parts) == pytest.approx(flat_solve(problem)[1])


def test_a_scheme_without_a_tableau_is_refused():
    with pytest.raises(InputError, match="needs the scheme 1 2"):
        list(walkthroughs(reduce_problem(EXAMPLES["vehicles"].problem)))


def test_every_slide_stands_alone_with_whole_names_and_a_legend_of_its_own_marks():
    long = "The regional depot at Amsterdam"
    indices = [Index("from <a>", ["<b>", "a & b", long]), Index("to", ["=1+1", "</svg>", "c\a"])]
    problem = replace(EXAMPLES["surplus"].problem, indices=indices)
    walk = walkthrough(reduce_problem(problem), Start.NORTH_WEST, title="Milk & more")
    for step, frame in enumerate(walk.frames):
        slide = walk.slide(step)
        texts = list(ElementTree.fromstring(slide).itertext())
        assert {"<b>", "a & b", long, "</svg>", frame.heading} <= set(texts)
        assert "Milk & more. Rows: from <a>. Columns: to." in " ".join(texts)
        assert ("loses θ" in texts) == ("cycle" in frame.title)
        assert not re.search(r"currentColor|var\(|href|url\(|<script", slide)
