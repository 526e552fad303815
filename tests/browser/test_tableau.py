"""The tableau method on the Solve page."""

import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import reduce_problem
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import choose, settle, visit
from tests.reference import flat_solve


def open_tableau(page, server, problem):
    visit(page, server, "Solve", problem)
    page.get_by_role("tab", name="Tableau method").click()
    settle(page)
    return page.locator(".st-key-tableau-words")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def test_a_lecturer_steps_through_each_subproblem(page, server):
    problem = EXAMPLES["all-four"].problem
    end = reduce_problem(problem).end
    words = open_tableau(page, server, problem)
    press(page, "Next")
    expect(words).to_contain_text("allocation 1 of 6")
    press(page, "End")
    expect(words).to_contain_text(f"Optimal · L = {flat_solve(end.subproblem((0,)))[1]:g}")
    press(page, "Back")
    press(page, "Back")
    expect(words).to_contain_text("the cycle")
    expect(page.locator("svg.tableau polygon")).to_be_visible()

    choose(page, "day", "Sun")
    page.get_by_text("Vogel", exact=True).click()
    settle(page)
    press(page, "Next")
    expect(page.locator("svg.tableau")).to_contain_text("penalty")
    press(page, "End")
    expect(words).to_contain_text(f"Optimal · L = {flat_solve(end.subproblem((1,)))[1]:g}")


def test_labels_stay_text(page, server):
    indices = [Index("from", ["<b>*a*", "b", "c"]), Index("to", ["$x$ :red[y]", "e", "f"])]
    words = open_tableau(page, server, replace(EXAMPLES["surplus"].problem, indices=indices))
    press(page, "Next")
    expect(words).to_contain_text(re.compile(r"<b>\W?\*a\* → \$x\$ :\W?red\[y\]"))
    expect(page.locator("svg.tableau")).to_contain_text("$x$ :red[y]")


@pytest.mark.parametrize(
    ("columns", "supply", "message"), [(13, 13, "1 × 13 cells"), (2, 5, "no plan to start")]
)
def test_says_why_there_is_no_tableau(page, server, columns, supply, message):
    open_tableau(
        page, server, Problem(np.ones((1, columns)), [Margin([2], [supply]), Margin([1], [1] * columns)])
    )
    expect(page.get_by_text(message)).to_be_visible()
