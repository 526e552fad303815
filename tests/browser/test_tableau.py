"""The tableau method on the Solve page."""

import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.teaching.examples import EXAMPLES, OPENING
from tests.browser.driving import PHONE, choose, go_to, settle, visit
from tests.reference import flat_solve


def open_tableau(page, server, problem):
    visit(page, server, "Solve", problem)
    page.get_by_role("tab", name="Tableau method").click()
    settle(page)
    return page.locator(".st-key-tableau-words")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def leave_and_return(page):
    page.get_by_role("tab", name="Proof").click()
    settle(page)
    go_to(page, "Practice")
    go_to(page, "Solve")
    page.get_by_role("tab", name="Tableau method").click()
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
    with page.expect_download() as download:
        page.get_by_role("button", name="This step as SVG").click()
    assert "day Sun" in download.value.path().read_text(encoding="utf-8")

    leave_and_return(page)
    expect(words).to_contain_text("allocation 1 of 6")
    expect(page.locator("svg.tableau")).to_contain_text("penalty")
    press(page, "End")
    expect(words).to_contain_text(f"Optimal · L = {flat_solve(end.subproblem((1,)))[1]:g}")


def test_a_student_goes_from_a_blank_tableau_to_the_optimum_by_keyboard(page, server):
    problem = Problem([[4, 1], [2, 6]], [Margin([2], [5, 7]), Margin([1], [8, 4])])
    words = open_tableau(page, server, problem)
    page.get_by_text("Let me try").click()
    settle(page)
    page.locator("[data-place='0 0']").focus()

    def keys(text, reply):
        for key in text.split():
            page.keyboard.press(
                {"↑": "ArrowUp", "↓": "ArrowDown", "←": "ArrowLeft", "→": "ArrowRight"}.get(key, key)
            )
        expect(words).to_contain_text(reply)
        settle(page)

    keys("→ Enter", "is not the open cell furthest north-west")
    keys("← Enter 8 Enter", "8 is too much")
    keys("5 Enter ↓ 3 Enter → 4 Enter", "The start is complete")
    keys("→ 0 Enter ↑ 1 Enter", "does not fit")
    keys("Escape ↓ ← ↓ 6 Enter ← 2 Enter ↑ → → ↑ 2 Enter", "which cell enters?")
    keys("→ Enter ← Enter ↓ Enter → Enter", "That closes the cycle")
    keys("4 Enter", "L = 50 + 4 × (−7) = 22")
    for _ in range(4):
        press(page, "Show me")
    press(page, "No cell improves")
    expect(words).to_contain_text(f"Optimal · L = {flat_solve(problem)[1]:g}")


def test_a_try_takes_over_at_the_step_on_show_is_tapped_and_is_kept(browser, server):
    with browser.new_context(viewport=PHONE, has_touch=True) as phone:
        page = phone.new_page()
        words = open_tableau(page, server, EXAMPLES["classical"].problem)
        press(page, "Next")
        page.get_by_text("Let me try").tap()
        expect(words).to_contain_text("cell 2 of 6")
        page.locator("[data-place='0 1']").tap()
        page.keyboard.type("10")
        page.locator("[data-place='2 2']").tap()
        expect(words.get_by_role("alert")).to_contain_text("Hollow → School comes before it")
        expect(words.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
        leave_and_return(page)
        expect(words).to_contain_text("cell 3 of 6")


def test_a_plan_that_ties_with_the_solvers_is_said_to(page, server):
    """Of the two optima, north-west takes the diagonal, and least cost the other."""
    words = open_tableau(page, server, Problem([[2, 1], [4, 3]], [Margin([2], [1, 1]), Margin([1], [1, 1])]))
    notes = []
    for start in ("North-west corner", "Least cost"):
        page.get_by_text(start, exact=True).click()
        settle(page)
        press(page, "End")
        expect(words).to_contain_text("Optimal · L = 5")
        notes.append(page.get_by_text("The Plan tab shows a different plan").count())
    assert sorted(notes) == [0, 1]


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


def test_a_tableau_of_six_rows_fits_a_projector(page, server):
    open_tableau(page, server, OPENING.problem)
    expect(page.locator("svg.tableau")).to_be_in_viewport(ratio=1)
