"""A student's first five minutes: typing in a problem, and giving it another index."""

import numpy as np
from playwright.sync_api import expect

from mtp_core import Margin, Problem
from tests.browser.driving import PHONE, choose, enter, go_to, linked_problem, settle, visit
from tests.reference import flat_solve

COSTS = [[3, 4, 9, 12], [5, 13, 8, 7], [6, 15, 11, 6]]
SUPPLY, DEMAND = [31, 45, 34], [20, 35, 30, 15]


def press(page, name):
    page.get_by_role("button", name=name).last.click()
    settle(page)


def test_a_typed_problem_fits_a_phone_and_grows_to_two_products_and_back(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server)
    press(page, "Enter my own problem")
    page.get_by_role("textbox", name="S1, D1").click()
    for number in [*np.c_[COSTS, SUPPLY].flat, *DEMAND]:
        page.keyboard.type(f"{number}")
        page.keyboard.press("Tab")
    expect(page.get_by_text("Supply exceeds demand by 10:")).to_be_visible()
    assert "Theorem 1" not in page.locator("body").inner_text()
    assert page.locator(".mtp-grid").evaluate("e => e.scrollWidth <= e.clientWidth")
    press(page, "Allow a surplus")
    typed = linked_problem(page)
    assert (typed.cost.tolist(), typed.margins) == (COSTS, (Margin([2], SUPPLY, "<="), Margin([1], DEMAND)))

    press(page, "Add an index")
    enter(page, "Its values", "tea, tea")
    press(page, "Add it")
    expect(page.get_by_role("dialog")).to_contain_text("“tea” more than once")
    page.get_by_role("textbox", name="Its values").fill("tea, coffee")
    page.get_by_text("in all", exact=True).first.click()
    press(page, "Add it")
    expect(page.get_by_role("dialog")).to_be_hidden()
    grown = linked_problem(page)
    assert (str(grown.scheme), grown.indices[2].labels) == ("23 1", ("tea", "coffee"))
    assert grown.cost[..., 0].tolist() == grown.cost[..., 1].tolist() == COSTS
    assert flat_solve(grown)[1] == flat_solve(typed)[1]

    go_to(page, "Scheme")
    expect(page.locator(".given").last).to_contain_text("The demand of each destination, for each product")
    press(page, "Remove an index")
    press(page, "Remove it")
    assert linked_problem(page) == typed
    press(page, "Undo")
    press(page, "Remove an index")
    page.get_by_text("Keep one").click()
    choose(page, "product", "coffee")
    press(page, "Remove it")
    assert linked_problem(page).margins[1].values.tolist() == grown.margins[1].values[:, 1].tolist()


def test_a_new_problem_of_another_size_starts_blank(page, server):
    visit(page, server, "Data")
    enter(page, "Sources", "2")
    press(page, "New table")
    assert linked_problem(page).cost.tolist() == [[0] * 4] * 2


def test_whoever_leaves_their_own_problem_for_a_lessons_is_told_the_way_back(page, server):
    mine = Problem(COSTS, [Margin([2], SUPPLY), Margin([1], DEMAND)])
    visit(page, server, "Learn", mine)
    press(page, "Open in Solve")
    expect(page.get_by_text("Your own problem is put aside")).to_be_visible()
    press(page, "Undo")
    assert linked_problem(page) == mine
