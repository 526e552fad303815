import json
from xml.etree import ElementTree

from playwright.sync_api import expect

from mtp_core.teaching.examples.atlas_stories import STORIES
from tests.browser.driving import LAPTOP, PHONE, choose, enter, linked_problem, settle, visit

TILES = "[class*=st-key-atlas-tile]"


def tile(page, name):
    return page.locator(f".st-key-atlas-tile-{name}")


def pick_size(page, s):
    page.locator(".st-key-atlas-s").get_by_text(str(s), exact=True).click()
    settle(page)


def downloaded(page, label, within=None):
    with page.expect_download() as download:
        (within or page).get_by_role("button", name=label).click()
    return download.value.path().read_text(encoding="utf-8")


def test_the_page_opens_on_figure_1_and_one_click_solves_a_scheme(page, server):
    visit(page, server, "Atlas")
    expect(page.locator(f".st-key-atlas-figure {TILES}")).to_have_count(8)
    expect(page.locator(f".st-key-atlas-symmetric {TILES}")).to_have_count(3)
    last = tile(page, "4A8").bounding_box()
    assert last["y"] + last["height"] <= LAPTOP["height"]
    assert len(ElementTree.fromstring(downloaded(page, "Plate as SVG")).findall(".//{*}svg")) == 8
    assert downloaded(page, "Plate as TikZ").count(r"\begin{scope}") == 8
    assert len(json.loads(downloaded(page, "List as JSON"))) == 11

    expect(page.get_by_text("That leaves")).to_contain_text("8 asymmetric")
    page.get_by_text("Use Theorem 4 as printed").click()
    expect(page.get_by_text("That leaves")).to_contain_text("12 asymmetric")
    expect(page.locator(".mtp-missed svg")).to_have_count(4)

    tile(page, "4A3").get_by_role("button", name="Solve").click()
    expect(page.locator(".st-key-here")).to_contain_text("Solve")
    expect(page.locator(".mtp-problem")).to_contain_text("12 13 234")


def test_an_address_opens_an_entry_and_its_counterexample(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Atlas", entry="4A7")
    expect(page.get_by_role("dialog")).to_contain_text("12 13 24 34")
    page.get_by_role("button", name="Margins that agree, yet no plan").click()
    expect(page.locator(".st-key-here")).to_contain_text("Solve")
    expect(page.locator(".mtp-problem")).to_contain_text("there is no plan")


def test_the_search_finds_a_renumbered_scheme_and_explains_a_miss(page, server):
    visit(page, server, "Atlas")
    search = page.get_by_role("textbox", name="Find a scheme")
    search.fill("14 24 123")
    search.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("4A3")
    page.keyboard.press("Escape")
    settle(page)
    assert "entry=" not in page.url
    search.fill("fruit")
    search.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("4A5")
    page.keyboard.press("Escape")
    settle(page)
    search.fill("4A99")
    search.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("no entry")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_larger_lists_are_paged_and_filtered_and_seven_is_refused(page, server):
    visit(page, server, "Atlas", s=5)
    expect(page.locator(TILES)).to_have_count(12)
    page.get_by_role("button", name="Next").click()
    expect(tile(page, "5A13")).to_be_visible()
    choose(page, "Theorem 1", "Sufficient")
    expect(page.locator(TILES)).to_have_count(7)
    choose(page, "Sets", "10")
    expect(page.get_by_text("None of the 133 schemes")).to_be_visible()
    pick_size(page, 7)
    expect(page.get_by_role("status")).to_contain_text("2,414,411,453,811")


def test_the_map_leads_to_an_entry_its_neighbour_and_that_ones_story(page, server):
    visit(page, server, "Atlas")
    dialog = page.get_by_role("dialog")
    for _ in range(2):
        page.keyboard.press("Escape")
        settle(page)
        page.get_by_role("button", name="Open 4A2").click()
        expect(dialog).to_contain_text(STORIES["4A2"].story)
    dialog.get_by_role("button", name="4A5").click()
    expect(dialog).to_contain_text("Bath orders")
    settle(page)
    expect(dialog).to_contain_text("[14][23][24][34]")
    for label in ("SVG", "TikZ"):
        assert "what each grower picks" in downloaded(page, label, dialog)
    dialog.get_by_role("button", name="Open in Scheme").click()
    expect(page.locator(".mtp-story")).to_have_text(STORIES["4A5"].story)
    expect(page.get_by_text("what each grower picks of each fruit").first).to_be_visible()
    assert linked_problem(page) == STORIES["4A5"].problem


def test_sudoku_is_found_by_name_and_solved_as_a_square(page, server):
    visit(page, server, "Atlas")
    enter(page, "Find a scheme", "sudoku")
    expect(page.get_by_role("dialog")).to_contain_text("5A5")
    page.get_by_role("button", name="Open in Solve").click()
    expect(page.get_by_role("img", name="as a square")).to_contain_text("2143341243211234")


def test_a_crowded_entry_of_six_indices_leads_with_its_sets_and_its_matrix(page, server):
    visit(page, server, "Atlas")
    enter(page, "Find a scheme", "123 124 135 146 236 245 256 345 346 456")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("Atlas entry 123 124")
    expect(dialog.get_by_role("img", name="incidence matrix")).to_be_visible()
    dialog.get_by_text("Show the matrix").click()
    expect(dialog.get_by_role("img", name="The scheme")).to_be_visible()


def test_a_counterexample_is_one_click_from_the_plate(page, server):
    visit(page, server, "Atlas")
    page.get_by_role("radiogroup", name="needs fractions").get_by_text("4A2").click()
    expect(page.get_by_role("button", name="Ask for whole numbers")).to_be_visible()
    expect(page.locator(".mtp-problem")).to_contain_text("12 13 24")
