"""A seeded walk over the controls of all pages, on a real server. MTP_WALK_STEPS makes it longer."""

import os
import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.classroom import PLACES
from benchmarks.visitor import visiting
from mtp_core import Index, Margin, Problem, Scheme, generate
from mtp_core.files import link
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.exercises.catalogue import KINDS
from mtp_core.teaching.homework.assignment import Homework
from mtp_core.teaching.homework.hand_in import HandIn
from tests.reference import flat_solve

STEPS = int(os.environ.get("MTP_WALK_STEPS", 3))
SQUARE = [[3, 1], [1, 4]]
ODD = ["<b>x</b>", "$a$ *b* `c`"]

STARTS = {
    "one index": generate(Scheme.parse("1"), [3]),
    "no index": Problem(3, [Margin([], 2)]),
    "nine indices": generate(Scheme.parse("12 2345 56 789 19"), [2] * 9),
    "size one": generate(Scheme.parse("12 13 23"), [1, 1, 1]),
    "one set": generate(Scheme.parse("3: 2"), [2, 3, 2]),
    "equal sets": generate(Scheme.parse("1 1 2 2 1 1 1 1"), [2, 3]),
    "empty and full set": generate(Scheme.parse("{} 123"), [2, 2, 2], relations=["<=", "="]),
    "at the limit": generate(Scheme.parse("1 2"), [2, 2000]),
    "contradiction": Problem(SQUARE, [Margin([2], [3, 4]), Margin([1], [5, 2]), Margin([1, 2], 8)]),
    "unbounded": Problem([[3, -1], [1, 4]], [Margin([2], [1, 1], ">="), Margin([1], [1, 1], ">=")]),
    "all forbidden": Problem(np.full((2, 2), np.nan), [Margin([2], [0, 0]), Margin([1], [0, 0])]),
    "odd words": replace(
        generate(Scheme.parse("13 23"), [2, 2, 2]),
        indices=[Index(name, ODD) for name in ("cost", *ODD)],
        title=ODD[0],
        integer=True,
        maximize=True,
    ),
}


def assert_answer_is_current(visitor):
    """The cost on the Solve page is the flat LP's for the problem in the address bar."""
    if visitor.page != "Solve" or visitor.link is None:
        return
    [headline] = [e.body for kind, e in visitor.elements if kind == "html" and '"mtp-answer"' in e.body]
    status, objective, _ = flat_solve(link.decode(visitor.link))
    assert f'class="{status}"' in headline
    if objective is not None:
        shown = re.search(r"<b>L = ([^<]+)</b>", headline)[1]
        assert float(shown.replace(",", "")) == pytest.approx(objective, abs=1e-6)


def undo_everything(visitor):
    while not (
        undo := next(e for kind, e in visitor.elements if kind == "button" and e.label == "Undo")
    ).disabled:
        visitor.work("button", undo)


@pytest.mark.parametrize("name", STARTS)
def test_no_control_ends_in_a_fault_a_stale_answer_or_a_loss(url, name):
    start = link.encode(STARTS[name]) or pytest.fail("the problem does not fit in a link")
    for n, (page, tab, main) in enumerate(PLACES):
        with visiting(url, seed=100 * list(STARTS).index(name) + n) as visitor:
            visitor.open(page, start, tab=tab)
            assert visitor.link == start
            for step in range(STEPS):
                assert not visitor.faults()
                assert_answer_is_current(visitor)
                visitor.act(typing=True, avoid=("Examples", "New numbers"), prefer=main * (step % 2 == 0))
            assert not visitor.faults()
            assert not visitor.failed_downloads()
            last = visitor.link
            visitor.open("Solve")
            assert visitor.link == last
            assert not visitor.faults()
            assert_answer_is_current(visitor)
            undo_everything(visitor)
            assert visitor.link == start


LEAVING = ("Examples", "Leave the homework, and practise")
HOMEWORK = Homework(tuple(KINDS), len(KINDS), 7, ODD[0])
CORNERS = {
    "another order": ("Reduce", {}, "player"),
    "saving": ("Data", {"tab": "Save and share"}, ""),
    "names": ("Data", {"tab": "Names"}, "text_input"),
    "the map": ("Atlas", {"s": "4"}, "atlas_map"),
    "six indices": ("Atlas", {"s": "6"}, "pagination"),
    "doing homework": ("Practice", {"homework": str(HOMEWORK)}, "file_uploader"),
    "setting homework": ("Practice", {"tab": "Set homework"}, ""),
    "marking": ("Practice", {"tab": "Mark hand-ins"}, "file_uploader"),
    "worksheets": ("Practice", {"tab": "Worksheet"}, ""),
}
"""Places that a walk from a page's first tab seldom reaches, with the control that gets half of the steps."""


@pytest.mark.parametrize("name", CORNERS)
def test_no_control_in_a_corner_ends_in_a_fault(url, name):
    page, params, main = CORNERS[name]
    with visiting(url, seed=list(CORNERS).index(name)) as visitor:
        visitor.files = [HandIn.blank(HOMEWORK, student).to_text().encode() for student in ODD] + [b"{"]
        visitor.open(page, link.encode(EXAMPLES["all-four"].problem), **params)
        assert not main or main in dict(visitor.elements)
        for step in range(3 * STEPS):
            visitor.act(typing=True, avoid=LEAVING, prefer=main * (step % 2 == 0))
            assert not visitor.faults()
            assert step % 3 or not visitor.failed_downloads()


def test_visitors_do_not_see_each_others_problems(url):
    links = [link.encode(STARTS[name]) for name in ("one set", "equal sets")]
    with visiting(url, 0) as first, visiting(url, 1) as second, visiting(url, 2) as newcomer:
        first.open("Solve", links[0])
        second.open("Solve", links[1])
        first.open("Data")
        newcomer.open("Solve")
        assert [first.link, second.link] == links
        assert newcomer.link not in links
