from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from mtp_core import Margin, Problem, load
from mtp_core.files import link
from mtp_core.files.write import problem_file
from mtp_core.problems.generate import generate
from mtp_core.schemes.scheme import Scheme
from tests.browser.driving import choose, go_to, settle, visit

CLASSICAL = Problem([[4, 6], [5, 7]], [Margin([2], [40, 35]), Margin([1], [30, 45])])
AXIAL = generate(Scheme.parse("12 13 23"), [3, 2, 2])


def current(page):
    """The problem in the address bar."""
    settle(page)
    return link.decode(parse_qs(urlsplit(page.url).query)["p"][0])


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def select(page, card, row, column):
    """Put the cursor on a cell. Column 0 holds the labels."""
    page.locator(f".st-key-{card} tbody tr").nth(row).locator("input").nth(column - 1).click()


def enter(page, text, finish="Enter"):
    """Type over the cell under the cursor."""
    page.keyboard.type(text)
    if finish:
        page.keyboard.press(finish)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def upload(page, **files):
    payloads = [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    page.locator("input[type=file]").set_input_files(payloads)


def test_edits_in_a_row_and_across_slices_and_pages_all_survive(page, server):
    visit(page, server, "Data", AXIAL)
    select(page, "costs", 0, 1)
    for text in ("101", "2,5", "M"):
        enter(page, text)
    choose(page, "i3", "2")
    select(page, "costs", 1, 2)
    enter(page, "104", finish=None)
    choose(page, "i3", "1")
    select(page, "costs", 0, 2)
    enter(page, "105", finish=None)
    page.locator(".st-key-navigation").get_by_role("link", name="Scheme").click(delay=200)
    page.locator(".st-key-here", has_text="Scheme").wait_for()
    go_to(page, "Data")
    select(page, "costs", 2, 2)
    enter(page, "106")
    expected = AXIAL.cost.copy()
    expected[:, 0, 0] = 101, 2.5, np.nan
    expected[1, 1, 1], expected[0, 1, 0], expected[2, 1, 0] = 104, 105, 106
    np.testing.assert_array_equal(current(page).cost, expected)

    page.get_by_role("button", name="Undo").click()
    settle(page)
    select(page, "costs", 1, 2)
    enter(page, "107")
    expected[2, 1, 0], expected[1, 1, 0] = AXIAL.cost[2, 1, 0], 107
    np.testing.assert_array_equal(current(page).cost, expected)


def test_a_pasted_tableau_is_checked_by_theorem_1_and_a_bad_cell_loses_nothing(page, server):
    visit(page, server, "Data", CLASSICAL)
    expect(page.get_by_text("Supply and demand balance")).to_be_visible()
    select(page, "costs", 0, 1)
    paste(page, "$1\tx\t50\nabc\t4\t60\n20\t80\t")
    expect(page.get_by_text("Supply exceeds demand by 10")).to_be_visible()
    expect(page.get_by_text("“abc” is not a number")).to_be_visible()
    page.locator(".st-key-margin1").get_by_text("≤").click()
    expect(page.get_by_text("which the inequalities allow")).to_be_visible()
    page.get_by_text("Maximise").click()
    page.get_by_text("Whole numbers").click()
    margins = [Margin([2], [50, 60], "<="), Margin([1], [20, 80])]
    assert current(page) == Problem([[1, None], [5, 4]], margins, maximize=True, integer=True)


def test_a_block_that_starts_with_a_blank_is_not_shifted(page, server):
    visit(page, server, "Data", CLASSICAL)
    select(page, "costs", 0, 1)
    paste(page, "\t17\n")
    np.testing.assert_array_equal(current(page).cost[0], [np.nan, 17])


def test_a_block_too_large_for_the_grid_changes_nothing_and_opens_as_a_problem(page, server):
    visit(page, server, "Data", CLASSICAL)
    select(page, "costs", 0, 1)
    paste(page, "\tA\tB\tC\tSupply\nN\t1\t2\t3\t6\nS\t4\t5\t6\t3\nDemand\t2\t3\t4")
    expect(page.get_by_text("Nothing was pasted")).to_be_visible()
    assert current(page) == CLASSICAL
    page.get_by_role("button", name="Open it as a new problem").click()
    assert current(page).cost.tolist() == [[1, 2, 3], [4, 5, 6]]


def test_title_names_and_labels_can_be_changed(page, server):
    visit(page, server, "Data", CLASSICAL)
    open_tab(page, "Names")
    for label, text in (("Title", "<b>Mine</b>"), ("Index 1", "mill"), ("Index 2", "mill")):
        page.get_by_role("textbox", name=label).fill(text)
        page.keyboard.press("Enter")
        settle(page)
    expect(page.get_by_text("Two indices are called “mill”")).to_be_visible()
    page.get_by_role("textbox", name="Labels").first.fill("North\n=1+1")
    page.keyboard.press("Tab")
    problem = current(page)
    assert problem.title == "<b>Mine</b>"
    assert [(i.name, list(i.labels)) for i in problem.indices] == [
        ("mill", ["North", "=1+1"]),
        ("i2", ["1", "2"]),
    ]


def test_downloads_and_the_link_hold_the_problem(page, server, tmp_path):
    visit(page, server, "Data", AXIAL)
    open_tab(page, "Save and share")
    for label in ("Excel", "CSV", "JSON"):
        with page.expect_download() as download:
            page.get_by_role("button", name=label).click()
        path = tmp_path / download.value.suggested_filename
        download.value.save_as(path)
        assert load(path) == AXIAL
    page.goto(page.locator("pre code").inner_text())
    assert current(page) == AXIAL


def test_a_large_problem_is_edited_through_a_window(page, server):
    large = generate(Scheme.parse("1 2"), [300, 200])
    visit(page, server, "Data")
    open_tab(page, "Open a file")
    upload(page, large=problem_file(large, ".json"))
    page.get_by_text("Read 60,000 cells").wait_for()
    open_tab(page, "Numbers")
    page.get_by_role("spinbutton", name="of 300").fill("251")
    page.keyboard.press("Enter")
    settle(page)
    select(page, "costs", 1, 2)
    enter(page, "777")
    open_tab(page, "Save and share")
    expect(page.get_by_text("Send the JSON file instead")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="JSON").click()
    assert np.argwhere(load(download.value.path()).cost != large.cost).tolist() == [[251, 1]]


@pytest.mark.parametrize(("scheme", "sizes"), [("1", [1]), ("2: {} 12 1 1", [2, 3]), ("9: 1 23", [2] * 9)])
def test_the_first_cost_can_be_edited_in_any_scheme(page, server, scheme, sizes):
    visit(page, server, "Data", generate(Scheme.parse(scheme), sizes))
    select(page, "costs", 0, 1)
    enter(page, "77")
    assert current(page).cost.flat[0] == 77
