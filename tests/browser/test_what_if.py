import csv
from collections import defaultdict

import numpy as np
from playwright.sync_api import expect

from mtp_core import Margin, Problem, Scheme, generate, solve
from mtp_core.teaching.examples.what_if import WHAT_IF
from tests.browser.driving import PHONE, choose, linked_problem, settle, visit
from tests.reference import assert_feasible

BRICKS, CLINIC = (example.problem for example in WHAT_IF)
LAYERS = "plot => plot.data.filter(t => t.type === 'heatmap').map(t => [t.x[0], t.y[0], t.z])"


def click(page, point):
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)
    settle(page)


def test_a_cell_is_picked_followed_along_its_curve_and_changed(page, server):
    visit(page, server, "Solve", BRICKS, tab="What if")
    expect(page.locator(".mtp-answer")).to_contain_text("It is the only best plan.")
    expect(page.get_by_text("the only best plan")).to_have_count(1)
    cards, plots = page.locator(".mtp-what-if"), page.locator(".js-plotly-plot")
    expect(cards).to_be_in_viewport(ratio=1)
    for _ in range(2):
        click(page, plots.first.locator(".scatterlayer .point").last)
        expect(cards).to_contain_text(
            "The cost of Stone–Crane is 3. This plan stays best while it is 6 or less."
        )
        choose(page, "kiln", "Marl")
        expect(cards).to_contain_text("In every best plan, Marl–Crane carries nothing.")

    page.get_by_role("button", name="Show me").click()
    expect(cards).to_contain_text("lowers L by 4 a unit: more is carried for less")
    expect(page.get_by_text("The line bends at +15 and +25.")).to_be_visible()
    settle(page)
    for _ in range(2):
        page.get_by_role("slider").press("ArrowLeft")
        expect(page.get_by_text("rise by 15")).to_have_count(0)
        settle(page)
        click(page, plots.nth(1).locator(".scatterlayer .trace").nth(1).locator(".point").nth(1))
        expect(page.get_by_text("rise by 15, L falls from 410 to 350.")).to_be_visible()
    page.get_by_role("button", name="Adopt").click()
    expect(page.locator(".mtp-answer b")).to_have_text("L = 350")
    expect(cards).to_contain_text("Stone–Adler")
    settle(page)
    assert [margin.values.tolist() for margin in linked_problem(page).margins] == [[45, 30, 40], [35, 40, 40]]
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".mtp-answer b")).to_have_text("L = 410")


def test_a_tie_is_announced_and_its_picture_says_which_plan_it_shows(page, server):
    cost = [[4, 6, 8, 8], [6, 8, 6, 7], [5, 7, 6, 8]]
    visit(page, server, "Solve", Problem(cost, [Margin([2], [40, 60, 50]), Margin([1], [20, 30, 50, 50])]))
    expect(page.locator(".mtp-answer")).to_contain_text("Other plans tie with it")
    page.get_by_role("tab", name="What if").click()
    expect(page.get_by_text("The other best plan")).to_be_visible()
    settle(page)
    page.get_by_role("slider").first.press("ArrowLeft")
    expect(page.get_by_text("A best plan between the two")).to_be_visible()


def test_a_tie_in_whole_numbers_on_a_phone(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Solve", CLINIC, tab="What if")
    expect(page.get_by_text("This is not the only best plan.")).to_be_visible()
    expect(page.locator(".mtp-changes tbody tr")).to_have_count(8)
    page.get_by_role("slider").press("ArrowLeft")
    expect(page.get_by_text("85.7 %")).to_be_visible()
    settle(page)
    panels = defaultdict(float)
    for x, y, z in page.locator(".js-plotly-plot").first.evaluate(LAYERS):
        panels[x, y] += np.nan_to_num(np.array(z, float))
    between = np.stack(list(panels.values()), axis=2)
    assert_feasible(CLINIC, between)
    assert np.abs(between - solve(CLINIC).x).max() == 6
    for button in page.get_by_role("button", name="Work out the ranges").all():  # a slow machine asks first
        button.click()
    expect(page.get_by_text("The totals give away 10 cells")).to_be_visible()
    expect(page.get_by_text("In whole numbers there are no cost ranges")).to_be_visible()
    assert page.locator("[data-testid=stMain]").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_finger_picks_with_its_first_tap_and_scrolls_over_a_chart(browser, server):
    with browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True) as context:
        page = context.new_page()
        visit(page, server, "Solve", BRICKS, tab="What if")
        cells = page.locator(".js-plotly-plot").first.locator(".scatterlayer .point")
        for cell, name in ((cells.last, "Stone–Crane"), (cells.first, "–Adler")):
            cell.scroll_into_view_if_needed()
            box = cell.bounding_box()
            x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            page.touchscreen.tap(x, y)
            expect(page.locator(".mtp-what-if")).to_contain_text(name)
            settle(page)

        touch = context.new_cdp_session(page)
        for kind, up in (("touchStart", 0), ("touchMove", 50), ("touchMove", 100), ("touchMove", 150)):
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - up}]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        settle(page)
        assert cells.first.bounding_box()["y"] < box["y"] - 50
        expect(page.get_by_test_id("stMainMenu")).not_to_be_in_viewport()


def test_the_report_of_a_larger_problem_is_made_when_asked_for(page, server):
    visit(page, server, "Solve", generate(Scheme.parse("1 2"), [15, 20]), tab="What if")
    page.get_by_role("button", name="Work out the ranges of all 300 cells").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Report as CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 300
    assert all(
        float(row["least in any"]) <= float(row["amount"]) <= float(row["most in any"]) for row in rows
    )
