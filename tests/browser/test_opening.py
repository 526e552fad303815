"""Opening files on the Data page, seeing how they were read, and correcting that."""

import numpy as np
import pytest
from playwright.sync_api import expect

from mtp_core import Margin, Problem
from mtp_core.files.write import problem_file
from mtp_core.problems.generate import generate
from mtp_core.schemes.scheme import Scheme
from tests.browser.driving import PHONE, linked_problem, settle, visit
from tests.files.sheets.test_tables import GRID, MILLS, ROUTES, TABLEAU, TOWNS, assert_is_the_example
from tests.files.sheets.test_workbooks import workbook

AXIAL = generate(Scheme.parse("12 13 23"), [3, 2, 2])


def start(page, server):
    visit(page, server, "Data", AXIAL, tab="Open+a+file")


def current(page):
    settle(page)
    return linked_problem(page)


def upload(page, **files):
    payloads = [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    page.locator("input[type=file]").set_input_files(payloads)


def paste(page, text):
    page.get_by_role("textbox", name="paste a table").fill(text)
    page.get_by_role("button", name="Read the table").click()
    settle(page)


def cell(page, name):
    return page.locator(f'.mtp-sheet td[data-name="{name}"]')


def coloured(page, kind):
    return page.locator(f".mtp-sheet td.{kind}")


def field(page, name):
    return page.get_by_role("textbox", name=name)


@pytest.fixture
def phone(browser):
    context = browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True)
    yield context.new_page()
    context.close()


def test_uploads_show_what_was_read_and_a_failed_one_loses_nothing(page, server):
    start(page, server)
    upload(page, bad=TABLEAU.replace("6", "<b>six").encode())
    expect(page.get_by_text("six” is not a number")).to_be_visible()
    expect(coloured(page, "fault")).to_have_text(["<b>six"])
    assert current(page) == AXIAL
    upload(page, good=TABLEAU.encode("utf-16"))
    expect(page.get_by_text("Read 6 cells (1 forbidden cell)")).to_be_visible()
    expect(coloured(page, "costs")).to_have_text(["4", "6", "9", "5", "M", "3"])
    expect(coloured(page, "totals")).to_have_text(["40", "35", "30", "20", "25"])
    assert_is_the_example(current(page))

    upload(page, routes=ROUTES.encode(), mills=MILLS.encode())
    expect(page.get_by_text("Only one of the two indices")).to_be_visible()
    upload(page, towns=TOWNS.encode())
    expect(page.get_by_text("The totals by town").first).to_be_visible()
    assert_is_the_example(current(page))

    upload(page, **{"model.lp": problem_file(AXIAL, ".lp")})
    expect(page.get_by_role("button", name="It does not reduce")).to_be_visible()
    paste(page, "4\t6\t40\n5\t7\t35\n30\t45")
    page.get_by_role("button", name="Solve it").click()
    expect(page.locator(".mtp-answer")).to_contain_text("425")


def test_ranges_are_marked_by_dragging_tapping_and_typing(page, server):
    start(page, server)
    paste(page, "2027,3,,\n20,35,,\n9,9,9,9\n,4,6,30\n,5,3,25")
    page.locator('.chip[data-field="costs"] span').click()
    cell(page, "B4").drag_to(cell(page, "C5"))
    expect(page.get_by_text("Drag over the supplies")).to_be_visible()
    settle(page)
    cell(page, "D4").click()
    cell(page, "D5").click()
    expect(page.get_by_text("Drag over the demands")).to_be_visible()
    page.get_by_role("textbox", name="Demand").fill("a2:b2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Read 4 cells")).to_be_visible()
    page.get_by_text("greatest").click()
    settle(page)
    page.get_by_text("≤").first.click()
    found = current(page)
    margins = [Margin([2], [30, 25], "<="), Margin([1], [20, 35])]
    assert found == Problem(
        [[4, 6], [5, 3]], margins, maximize=True, indices=found.indices, title=found.title
    )


def test_columns_get_roles_costs_alone_are_offered_and_a_choice_is_asked(page, server):
    start(page, server)
    paste(page, "p,q,r,s,t\nN,A,4,40,45\nN,B,6,40,30\nS,A,5,35,45\nS,B,3,35,30")
    page.get_by_text("Mark columns").click()
    for column, role in zip("ABCDE", ("labels", "labels", "cost", "supply", "demand"), strict=True):
        settle(page)
        page.get_by_label(f"Role of column {column}").select_option(role)
    expect(page.get_by_text("Read 4 cells")).to_be_visible()
    assert [margin.values.tolist() for margin in current(page).margins] == [[40, 35], [45, 30]]

    paste(page, GRID)
    page.get_by_role("button", name="as an assignment problem").click()
    assert [margin.relation for margin in current(page).margins] == ["=", "<="]

    sheets = {name: [[4, cost, 9], [5, 3, 2], [6, 5]] for name, cost in (("May", 6), ("June", 7))}
    sheets["June"][2] = [5, 6]
    upload(page, book=workbook(**sheets))
    page.get_by_text("costs in June").click()
    np.testing.assert_array_equal(current(page).cost, [[4, 7], [5, 3]])


def test_a_further_cost_is_counted_at_a_click(page, server):
    start(page, server)
    paste(page, ",Ayr,Bath,Production cost,Supply\nNorth,4,6,2,40\nSouth,5,8,7,35\nDemand,45,30")
    page.get_by_role("button", name="Count “Production cost”").click()
    expect(coloured(page, "costs")).to_have_text(["4", "6", "2", "5", "8", "7"])
    assert current(page).cost.tolist() == [[6, 8], [12, 15]]
    page.get_by_role("textbox", name="Extra costs").fill("")
    page.keyboard.press("Enter")
    expect(page.get_by_text("L leaves out")).to_be_visible()
    assert current(page).cost.tolist() == [[4, 6], [5, 8]]


def test_the_costs_give_way_to_totals_marked_inside_them_and_a_drag_may_leave_the_sheet(page, server):
    start(page, server)
    paste(page, "4,6,9,7,1\n5,8,3,9,2\n2,2,2,2,2\n5,6,4,3,3")
    cell(page, "D1").drag_to(cell(page, "D2"))
    expect(page.get_by_role("textbox", name="Costs")).to_have_value("A1:C2")
    settle(page)
    cell(page, "A4").hover()
    page.mouse.down()
    box = cell(page, "C4").bounding_box()
    page.mouse.move(box["x"] + 10, box["y"] + 90, steps=4)
    page.mouse.up()
    assert [margin.values.tolist() for margin in current(page).margins] == [[7, 9], [5, 6, 4]]


def test_on_a_phone_the_sheet_stays_under_the_finger_and_the_verdict_is_in_sight(phone, server):
    start(phone, server)
    upload(phone, lists=b"p,,,,q,,r\n4,20,15,,50,,75\n6,8,2,,80,,50\n9,5,12,,60,,20\n8,8,15,,55,,")
    expect(phone.get_by_text("Tap two corners of the")).to_be_visible()
    settle(phone)
    place = cell(phone, "A1").bounding_box()
    cell(phone, "G1").tap()
    field(phone, "Costs").tap()
    expect(field(phone, "Costs")).not_to_be_focused()
    for first, last in (("A2", "C5"), ("E2", "E5"), ("G2", "G4")):
        cell(phone, first).tap()
        expect(phone.get_by_text("Now the opposite corner")).to_be_visible()
        cell(phone, last).tap()
        settle(phone)
        assert cell(phone, "A1").bounding_box() == pytest.approx(place, abs=1)
    expect(phone.get_by_text("Read 12 cells")).to_be_in_viewport()
    assert [margin.values.tolist() for margin in current(phone).margins] == [[50, 80, 60, 55], [75, 50, 20]]


def test_ctrl_adds_to_the_last_range_and_an_empty_paste_loses_no_marks(page, server):
    start(page, server)
    paste(page, "4,6,9\n1,1,1\n5,3,7\n1,1,1")
    page.locator('.chip[data-field="costs"] span').click()
    cell(page, "A1").drag_to(cell(page, "B1"))
    settle(page)
    page.keyboard.down("Control")
    cell(page, "A3").drag_to(cell(page, "B3"))
    page.keyboard.up("Control")
    settle(page)
    paste(page, "")
    expect(page.get_by_text("Paste a table into the box first")).to_be_visible()
    expect(field(page, "Costs")).to_have_value("A1:B1,A3:B3")


def test_ranges_typed_in_a_row_lie_on_the_sheet_in_view(page, server):
    start(page, server)
    numbers = [["x", "y"], [4, 6], [5, 3], ["p", "q"], [30, 25], [20, 35]]
    upload(page, book=workbook(Cover=[["Homework"]], Work=numbers))
    expect(cell(page, "A2")).to_have_text("4")
    settle(page)
    field(page, "Costs").fill("a2:b3")
    page.keyboard.press("Tab")
    page.keyboard.type("A5:")
    settle(page)
    page.keyboard.type("B5")
    page.keyboard.press("Tab")
    settle(page)
    field(page, "Demand").fill("A6:B6")
    page.keyboard.press("Enter")
    assert [margin.values.tolist() for margin in current(page).margins] == [[30, 25], [20, 35]]
    field(page, "Supply").fill("45, 10")
    page.keyboard.press("Enter")
    assert [margin.values.tolist() for margin in current(page).margins] == [[45, 10], [20, 35]]


def test_a_fault_far_down_is_scrolled_to_and_goes_with_its_file(page, server):
    start(page, server)
    rows = [f"mill {i},4,{'six' if i == 40 else 6},1" for i in range(60)]
    upload(page, bad="\n".join([",Ayr,Bath,Supply", *rows, "Demand,30,30"]).encode())
    expect(coloured(page, "fault")).to_be_in_viewport()
    page.get_by_role("button", name="Remove bad").click()
    expect(page.get_by_text("Bring the file as it is")).to_be_visible()
