import json
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.driving import LAPTOP, PHONE, choose, settle, visit

TILES = "[class*=st-key-atlas-tile]"


def tile(page, name):
    return page.locator(f".st-key-atlas-tile-{name}")


def pick_size(page, s):
    page.locator(".st-key-atlas-s").get_by_text(str(s), exact=True).click()
    settle(page)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path().read_text(encoding="utf-8")


def test_the_page_opens_on_figure_1_and_one_click_solves_a_scheme(page, server):
    visit(page, server, "Atlas")
    expect(page.locator(f".st-key-atlas-figure {TILES}")).to_have_count(8)
    expect(page.locator(f".st-key-atlas-symmetric {TILES}")).to_have_count(3)
    last = tile(page, "4A8").bounding_box()
    assert last["y"] + last["height"] <= LAPTOP["height"]
    assert len(ElementTree.fromstring(downloaded(page, "Plate as SVG")).findall("{*}g")) == 8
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


def test_a_counterexample_is_one_click_from_the_plate(page, server):
    visit(page, server, "Atlas")
    page.get_by_role("radiogroup", name="needs fractions").get_by_text("4A2").click()
    expect(page.get_by_role("button", name="Ask for whole numbers")).to_be_visible()
    expect(page.locator(".mtp-problem")).to_contain_text("12 13 24")
