"""The first page: the linked pictures, the sets' rows, and the expert's controls."""

from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from mtp_core import Scheme, generate
from mtp_core.files import link
from mtp_core.teaching.examples import EXAMPLES, OPENING
from tests.browser.driving import PHONE, enter, linked_problem, settle, visit
from tests.reference import flat_solve


def open_controls(page, server, problem=None):
    visit(page, server, problem=problem)
    page.get_by_text("Type a scheme").click()
    settle(page)


def toggle(page, name, index):
    return page.get_by_role("group", name=name).get_by_role("button", name=index)


def lit(page, kind):
    return [text.replace("·", "0") for text in page.locator(f".{kind}.lit > text").all_text_contents()]


def test_the_first_screen_is_whole_and_light_and_its_pictures_are_linked_offline(page, server):
    scripts = []
    page.on("request", lambda request: scripts.append(request.url.lower()))
    visit(page, server)
    for part in (".mtp-story", ".drawing", ".stage", ".key", ".notation", ".mtp-verdict", ".st-key-welcome"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert not [url for url in scripts if any(name in url for name in ("plotly", "katex", "dataframe"))]
    page.context.set_offline(True)
    sentence = page.locator(".sentence b")

    page.locator(".drawing [data-set='1']").click()
    expect(sentence).to_contain_text("takes")
    assert len(lit(page, "cell")) == 6
    assert [str(sum(map(int, lit(page, "cell"))))] == lit(page, "total")

    page.get_by_role("button", name="Castle sends 19 of flour in all").hover()
    assert sum(map(int, lit(page, "cell"))) == 19 and len(lit(page, "cell")) == 4
    expect(page.locator(".drawing .lit")).to_have_attribute("data-set", "0")
    page.get_by_role("button", name="Mill Abbey, town Tours, product bran").hover()
    assert lit(page, "total") == ["15", "38"]
    page.locator(".mtp-story").hover()
    expect(sentence).to_contain_text("takes")

    page.locator(".drawing [data-set='1']").focus()
    page.keyboard.press("Shift+Tab")
    expect(sentence).to_have_text("River sends 48 of flour in all")
    for key in ("Tab", "Tab", "ArrowUp", "ArrowRight"):
        page.keyboard.press(key)
    expect(sentence).to_contain_text("Mill Abbey")
    page.get_by_role("button", name="the costs").click()
    assert page.locator(".cell > text").all_text_contents() == [f"{c:g}" for c in OPENING.problem.cost.flat]


def test_a_tap_on_a_phone_lights_a_condition_in_sight(browser, server):
    with browser.new_context(viewport=PHONE, has_touch=True) as context:
        page = context.new_page()
        visit(page, server)
        page.locator(".drawing [data-set='1']").tap()
        expect(page.locator(".sentence b")).to_contain_text("takes")
        expect(page.locator(".total.lit")).to_be_in_viewport()
        assert page.locator(".stage").evaluate("e => e.scrollWidth <= e.clientWidth")


def test_toggles_change_the_words_and_the_verdict_and_quick_clicks_all_count(page, server):
    visit(page, server)
    toggle(page, "M₁", "product").click()
    expect(page.locator(".given").first).to_have_text("What each mill sends×")
    expect(page.locator(".mtp-verdict.yes")).to_contain_text("product is in every set")
    expect(toggle(page, "M₁", "product")).to_be_focused()
    toggle(page, "M₁", "product").click()
    expect(page.locator(".mtp-story")).to_have_text(OPENING.story)
    page.locator(".toggles button:last-child").evaluate_all("all => all.forEach(button => button.click())")
    expect(page.locator(".scheme q")).to_have_text("1 23")
    settle(page)
    assert str(linked_problem(page).scheme) == "23 1"
    page.get_by_role("button", name="Add a total").click()
    page.get_by_role("button", name="Remove M₃").wait_for()
    page.get_by_role("button", name="Remove M₁").click()
    settle(page)
    assert str(linked_problem(page).scheme) == "3: 1 2"
    assert np.array_equal(linked_problem(page).cost, OPENING.problem.cost)


def test_the_rest_of_the_page_follows_a_toggle(page, server):
    open_controls(page, server)
    toggle(page, "M₁", "product").click()
    expect(page.get_by_role("textbox", name="Sets summed over")).to_have_value("13 23")
    address = page.locator(".st-key-navigation").get_by_role("link", name="Data").get_attribute("href")
    assert link.encode(linked_problem(page)) in address
    page.get_by_role("button", name="Undo").click()
    expect(toggle(page, "M₁", "product")).to_have_attribute("aria-pressed", "false")


def test_a_scheme_is_typed_in_reading_order_and_a_mistyped_one_stays_with_the_cause(page, server):
    open_controls(page, server, EXAMPLES["classical"].problem)
    box = page.get_by_role("textbox", name="Sets summed over")
    expect(box).to_have_value("1 2")
    enter(page, "Sets summed over", "1 2 12")
    assert linked_problem(page).margins[:2] == EXAMPLES["classical"].problem.margins
    enter(page, "Sets summed over", "12 13 24")
    expect(page.get_by_text("entry 4A2 of the atlas")).to_be_visible()
    enter(page, "Sets summed over", "12 13 24 35 46")
    expect(page.get_by_text("entry 12 13 24 35 46 of the atlas")).to_be_visible()
    enter(page, "Sets summed over", "12 13 24")
    enter(page, "Sets summed over", "12 1x")
    expect(page.get_by_role("alert")).to_contain_text("“x” is not an index number")
    expect(box).to_have_value("12 1x")
    page.get_by_text("The formulas").click()
    expect(page.locator(".mtp-model math")).to_have_count(4)


def test_own_numbers_survive_other_sizes_sets_and_numbers_of_indices(page, server):
    mine = replace(EXAMPLES["vehicles"].problem, title="Mine")
    open_controls(page, server, mine)
    toggle(page, "M₁", "sawmill").click()
    expect(page.locator(".mtp-verdict.off")).to_contain_text("are set aside")
    settle(page)
    assert linked_problem(page).margins[1:] == mine.margins[1:]
    assert flat_solve(linked_problem(page))[0] == "optimal"
    enter(page, "n₁", "1")
    toggle(page, "M₁", "sawmill").click()
    settle(page)
    enter(page, "n₁", "3")
    assert linked_problem(page) == mine

    enter(page, "Indices s", "2")
    expect(page.get_by_role("dialog")).to_contain_text("Remove an index")
    page.keyboard.press("Escape")
    settle(page)
    assert linked_problem(page) == mine
    enter(page, "Sets summed over", "124 134 234")
    assert np.array_equal(linked_problem(page).cost[..., 1], mine.cost)
    assert flat_solve(linked_problem(page))[1] == flat_solve(mine)[1]


def test_own_totals_come_back_after_a_typed_scheme_with_more_or_fewer_indices(page, server):
    mine = replace(EXAMPLES["classical"].problem, title="Mine")
    open_controls(page, server, mine)
    enter(page, "Sets summed over", "123")
    enter(page, "Sets summed over", "3: 1 2")
    totals = {margin.sum_over: margin.values.sum(axis=-1).tolist() for margin in linked_problem(page).margins}
    assert totals == {margin.sum_over: margin.values.tolist() for margin in mine.margins}
    enter(page, "Sets summed over", "12")
    expect(page.get_by_role("dialog")).to_contain_text("come back with Undo only")
    page.get_by_role("button", name="Remove it").click()
    settle(page)
    enter(page, "Sets summed over", "1 2")
    assert linked_problem(page).margins[::-1] == mine.margins


def test_a_problem_too_large_for_a_link_offers_its_file(page, server):
    open_controls(page, server, generate(Scheme.parse("1 2"), [20, 2]))
    enter(page, "n₂", "2000")
    expect(page.get_by_role("button", name="Save it as a file")).to_be_visible()
    expect(page.locator(".window")).to_contain_text("8 of 2,000")
    assert "p=" not in page.url
