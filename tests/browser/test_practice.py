"""The Practice page, as a student on a phone and a lecturer use it."""

import re

from playwright.sync_api import expect

from mtp_core.teaching.exercises.catalogue import KINDS, Code, exercise
from mtp_core.teaching.printed.worksheet import worksheet
from tests.browser.driving import PHONE, go_to, settle, visit


def hand_in(page, code, answers):
    for k, (field, text) in enumerate(zip(exercise(code).fields, answers, strict=True)):
        blank = page.locator(f".st-key-blank-{code}-{k}")
        if field.options:
            for option in text.split():
                blank.get_by_text(option, exact=True).click()
        else:
            blank.get_by_role("textbox").fill(text)
    page.get_by_role("button", name="Check").click()


def code_in_address(page):
    return Code.parse(re.search(r"exercise=([\w-]+)", page.url)[1])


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
    hand_in(page, code, ["5 1"])
    expect(page.get_by_text("1 solved")).to_be_visible()

    page.get_by_text("Worked answer").click()
    expect(page.get_by_text("Any renumbering is right")).to_be_visible()
    page.get_by_role("button", name="Next exercise").click()
    settle(page)
    assert code_in_address(page) == Code("reduce", 2)
    expect(page.get_by_role("textbox", name="Reduced scheme")).to_have_value("")
    expect(page.get_by_text("Any renumbering is right")).to_be_hidden()
    go_to(page, "Learn")
    go_to(page, "Practice")
    assert code_in_address(page) == Code("reduce", 2)


def test_every_kind_can_be_solved_on_a_phone(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Practice", exercise="v1-predict-1")
    for solved, (kind, about) in enumerate(KINDS.items(), 1):
        page.locator(".st-key-practice-kind").get_by_text(about.title).click()
        page.wait_for_url(re.compile(f"exercise=v1-{kind}"))
        code = code_in_address(page)
        hand_in(page, code, exercise(code).answer)
        expect(page.get_by_text(f"{solved} solved")).to_be_visible()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_damaged_link_is_named_and_a_lecturer_gets_both_files(page, server):
    visit(page, server, "Practice", exercise="v9-reduce-1")
    expect(page.get_by_role("alert")).to_contain_text("version 9")
    page.get_by_text("For a class").click()
    settle(page)
    expect(page.get_by_text(f"{server}/Practice?exercise={code_in_address(page)}")).to_be_visible()
    for name, expected in zip(("Worksheet", "Answer key"), worksheet(6, 1), strict=True):
        with page.expect_download() as download:
            page.get_by_role("button", name=name).click()
        assert download.value.path().read_text(encoding="utf-8") == expected


def test_the_default_worksheet_prints_on_two_pages(page):
    page.set_content(worksheet(6, 1)[0])
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 2
