"""The frame round every page: links, undo, themes, phones, and the user's own words."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mtp_core import Index, Scheme, generate
from mtp_core.teaching.examples import EXAMPLES, OPENING
from mtp_core.ui.shared.state import PAGES
from tests.browser.driving import PHONE, go_to, linked_problem, open_example, running_app, settle, visit

TITLE = ".mtp-problem b"
WIDER_THAN_SCREEN = "e => e.scrollWidth > e.clientWidth"


def test_every_page_shows_the_same_problem_on_a_dark_phone(page, server):
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    visit(page, server)
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(18, 22, 29)")
    open_example(page, EXAMPLES["all-four"].title)
    for name in PAGES:
        go_to(page, name)
        assert linked_problem(page) == EXAMPLES["all-four"].problem
        assert not page.get_by_test_id("stMain").evaluate(WIDER_THAN_SCREEN), name


@pytest.mark.parametrize(
    ("name", "tab"), [("Theorems", "Theorem 6"), ("Theorems", "Theorem 8"), ("Solve", "Proof")]
)
def test_inner_tabs_fit_a_phone(page, server, name, tab):
    page.set_viewport_size(PHONE)
    visit(page, server, name, tab=tab)
    expect(page.locator(".mtp-verdict.yes").first).to_be_visible()
    assert not page.get_by_test_id("stMain").evaluate(WIDER_THAN_SCREEN)


def test_a_link_opens_an_inner_page_on_a_fresh_server(page, server):
    visit(page, server, "Solve")
    open_example(page, EXAMPLES["surplus"].title)
    page.get_by_role("tab", name="Proof").click()
    settle(page)
    address = page.url
    with running_app() as fresh:
        page.goto(address.replace(server, fresh))
        expect(page.locator(TITLE)).to_have_text(EXAMPLES["surplus"].title)
        expect(page.get_by_role("tab", name="Proof")).to_have_attribute("aria-selected", "true")
        page.goto("about:blank")


def test_a_damaged_link_gives_a_message_and_a_working_app(page, server):
    visit(page, server, "Solve", p="1.nonsense")
    expect(page.get_by_role("alert").first).to_contain_text("link")
    expect(page.locator(TITLE)).to_have_text(OPENING.title)
    expect(page.locator(".mtp-answer")).to_contain_text("Optimal")


def test_an_example_picked_in_the_atlas_opens_on_the_scheme_page(page, server):
    visit(page, server, "Atlas")
    open_example(page, EXAMPLES["split"].title)
    expect(page.locator(TITLE)).to_have_text(EXAMPLES["split"].title)


def test_an_example_can_be_undone(page, server):
    visit(page, server, problem=replace(EXAMPLES["split"].problem, title="Mine"))
    open_example(page, OPENING.title)
    expect(page.locator(TITLE)).to_have_text(OPENING.title)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(TITLE)).to_have_text("Mine")


@pytest.mark.parametrize("name", ["", "Reduce", "Solve", "Theorems"])
def test_the_users_words_stay_text(page, server, name):
    labels = ["<s>$x$</s>", "~~a~~ :red[b] :smile:"]
    indices = [Index(f"<s>{k}</s> $y$", labels) for k in range(3)]
    visit(
        page,
        server,
        name,
        replace(generate(Scheme.parse("13 23 123"), [2, 2, 2]), indices=indices, title=labels[0]),
    )
    expect(page.locator(TITLE)).to_have_text(labels[0])
    assert page.get_by_text("<s>1</s> $y$").count()
    assert page.locator("s, del, [style*=line-through], label .katex").count() == 0
    assert "😄" not in page.locator("body").inner_text()


def test_a_page_that_a_button_leads_to_starts_at_its_top(page, server):
    page.set_viewport_size({"width": 390, "height": 400})
    visit(page, server, "Data")
    # A page that is short for a moment would go to its top by chance.
    page.add_style_tag(content="[data-testid=stMainBlockContainer] { min-height: 3000px }")
    main, onward = page.get_by_test_id("stMain"), page.get_by_role("button", name="Solve it")
    onward.scroll_into_view_if_needed()
    assert main.evaluate("main => main.scrollTop") > 0
    onward.click()
    page.locator(".st-key-here", has_text="Solve").wait_for()
    settle(page)
    assert main.evaluate("main => main.scrollTop") == 0
