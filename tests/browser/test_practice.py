"""The Practice page, as a student on a phone and a lecturer use it."""

import csv
import re
import sys
from functools import partial

from playwright.sync_api import expect

from benchmarks.server import ROOT, free_port, running
from mtp_core.teaching.exercises.catalogue import KINDS, Code, exercise
from mtp_core.teaching.homework.assignment import Homework
from mtp_core.teaching.homework.hand_in import HandIn
from mtp_core.teaching.printed.worksheet import worksheet
from mtp_core.teaching.typed import table_cells
from tests.browser.driving import PHONE, enter, go_to, settle, visit


def press(page, name):
    page.get_by_role("button", name=re.compile(rf"(^|\s){name}$")).click()
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def fill_in(page, code, answers):
    for field, text in zip(exercise(code).fields, answers, strict=True):
        for row, cells in zip(field.rows, table_cells(text), strict=False):
            for column, cell in zip(field.columns, cells, strict=True):
                page.get_by_role("textbox", name=f"{row} to {column}").fill(cell)
        for option in text.split() if field.options else ():
            page.get_by_label(field.label, exact=True).get_by_text(option, exact=True).click()
            settle(page)
        if not (field.rows or field.options):
            page.get_by_role("textbox", name=field.label).fill(text)


def hand_in(page, code, answers):
    fill_in(page, code, answers)
    page.get_by_role("button", name="Check").click()


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).click()
    return download.value.path()


def code_in_address(page):
    return Code.parse(re.search(r"exercise=([\w-]+)", page.url)[1])


def choose_kind(page, kind):
    settle(page)  # after Check, the page scrolls to the mark
    # A press on a row of pills that is partly out of sight scrolls it from under the mouse.
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    page.locator(".st-key-practice-kind").get_by_text(KINDS[kind].title).click()
    page.wait_for_url(re.compile(f"exercise=v1-{kind}"))
    settle(page)
    return code_in_address(page)


def test_a_student_follows_a_link_errs_and_then_succeeds(page, server):
    page.set_viewport_size(PHONE)
    code = Code("reduce", 1)
    visit(page, server, "Practice", exercise=code)
    expect(page.get_by_text("the sets 35 and 123")).to_be_visible()
    hand_in(page, code, ["1 2x"])
    expect(page.get_by_role("alert")).to_contain_text("is not an index number")
    expect(page.get_by_role("textbox", name="Reduced scheme")).to_have_value("1 2x")
    hand_in(page, code, ["5 12"])
    expect(page.get_by_role("alert")).to_contain_text("Theorem 4 applies to it. i₁ and i₂")
    expect(page.get_by_role("alert")).to_be_in_viewport(ratio=0.5)
    enter(page, "Reduced scheme", "5 1")
    expect(page.get_by_text("1 solved")).to_be_visible()

    page.get_by_text("Worked answer").click()
    expect(page.get_by_text("Any renumbering is right")).to_be_visible()
    press(page, "Next exercise")
    assert code_in_address(page) == Code("reduce", 2)
    expect(page.get_by_role("textbox", name="Reduced scheme")).to_have_value("")
    expect(page.get_by_text("Any renumbering is right")).to_be_hidden()

    page.get_by_role("textbox", name="Reduced scheme").fill("1 23")
    choose_kind(page, "decode")
    assert choose_kind(page, "reduce") == Code("reduce", 2)
    go_to(page, "Learn")
    go_to(page, "Practice")
    assert code_in_address(page) == Code("reduce", 2)
    expect(page.get_by_role("textbox", name="Reduced scheme")).to_have_value("1 23")


def test_every_kind_can_be_solved_on_a_phone(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Practice", exercise="v1-improve-1")
    expect(page.locator("[data-place='u 0']")).to_be_visible()
    page.get_by_text("Check each move").click()
    for solved, kind in enumerate(KINDS, 1):
        code = choose_kind(page, kind)
        hand_in(page, code, exercise(code).answer)
        expect(page.get_by_text(f"{solved} solved")).to_be_visible()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_damaged_link_is_named_and_a_lecturer_gets_both_files(page, server):
    visit(page, server, "Practice", exercise="v9-reduce-1")
    expect(page.get_by_role("alert")).to_contain_text("version 9")
    open_tab(page, "Worksheet")
    expect(page.get_by_text(f"{server}/Practice?exercise={code_in_address(page)}")).to_be_visible()
    for name, expected in zip(("Worksheet", "Answer key"), worksheet(6, 1), strict=True):
        assert downloaded(page, name).read_text(encoding="utf-8") == expected


def test_homework_is_set_done_over_a_reload_handed_in_and_marked(page, server):
    visit(page, server, "Practice", tab="Set homework")
    enter(page, "Title", "Week *3*")
    expect(page.get_by_text("opens only on a machine that runs the app")).to_be_visible()
    press(page, "Predict L")
    link = page.get_by_test_id("stCode").inner_text()
    homework = Homework.parse(link)
    codes = homework.codes("Zoë")

    page.goto(link)
    enter(page, "Your full name", "Zoë")
    fill_in(page, codes[0], exercise(codes[0]).answer)
    press(page, "Next")
    page.keyboard.press("Tab")
    expect(page.get_by_role("textbox", name="North to Ayr")).to_be_focused()
    press(page, "4")
    fill_in(page, codes[3], exercise(codes[3]).answer)
    assert not re.search("Hint|Worked|Right|Show me|v1-", page.locator("body").inner_text() + page.url)
    page.reload()
    expect(page.get_by_text("(a) sums over").first).to_be_visible()
    go_to(page, "Learn")
    go_to(page, "Practice")
    press(page, "Change the name")
    enter(page, "Your full name", "zoë")
    expect(page.get_by_role("textbox", name="Its cost L")).to_have_value(exercise(codes[0]).answer[1])
    press(page, "Change the name")
    older = HandIn.blank(homework, "Zoë").to_text().encode()
    page.locator("input[type=file]").set_input_files({"name": "a", "mimeType": "text/plain", "buffer": older})
    press(page, "Hand in")
    expect(page.get_by_text("2 of 5 answered")).to_be_visible()
    own = downloaded(page, "Download your hand-in").read_bytes()

    press(page, "Leave the homework, and practise")
    open_tab(page, "Mark hand-ins")
    pile = {f"{n}.json": HandIn.blank(homework, f"Student {n}").to_text().encode() for n in range(30)}
    pile |= {"own.json": own, "cut.json": own[:99], "again.json": own}
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "application/json", "buffer": content} for name, content in pile.items()]
    )
    expect(page.get_by_role("alert")).to_contain_text("2 files not marked")
    open_tab(page, "Worksheet")
    open_tab(page, "Mark hand-ins")
    expect(page.locator("[role=columnheader]", has_text="3. What if?")).to_be_attached()
    rows = list(csv.reader(downloaded(page, "Marks as .csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == 32 and rows[-1][:8] == ["Zoë", "2", "5", "40", "1", "", "", "1"]
    page.get_by_role("combobox").click()
    page.keyboard.type("Zo")
    page.get_by_role("option", name="Zoë", exact=True).click()
    expect(page.get_by_text(exercise(codes[1]).working[-1])).to_be_visible()


def test_no_answer_is_lost_after_the_server_has_forgotten_the_student(page, tmp_path):
    """It forgets whoever is cut off for some minutes, as a locked phone is."""
    port = free_port()
    command = [sys.executable, "-m", "mtp_core.cli", "app", "--port", str(port), "--no-browser"]
    app = partial(running, command, tmp_path, port, {"PYTHONPATH": str(ROOT)})
    blank = page.get_by_role("textbox", name="New L")
    with app() as first:
        visit(page, first.url, "Practice", homework=Homework(("predict",), 1, 1))
        enter(page, "Your full name", "Ann")
        old = blank.element_handle()
    with app():
        old.wait_for_element_state("hidden")
        blank.fill("7")
        press(page, "Hand in")
        expect(page.get_by_text("1 of 1 answered")).to_be_visible()


def test_the_default_worksheet_prints_on_two_pages(page):
    page.set_content(worksheet(6, 1)[0])
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 2
