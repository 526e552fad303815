from dataclasses import replace

from playwright.sync_api import expect

from mtp_core import Scheme, generate
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import enter, linked_problem, settle, visit
from tests.reference import flat_solve


def test_toggles_change_the_verdicts(page, server):
    visit(page, server, problem=generate(Scheme.parse("1 2"), [2, 2]))
    page.locator(".st-key-members0").get_by_text("2", exact=True).click()
    expect(page.get_by_role("textbox", name="Sets summed over")).to_have_value("12 2")
    expect(page.locator(".mtp-verdict.yes")).to_contain_text(["Theorem 2", "Theorem 5"])


def test_a_mistyped_scheme_stays_in_its_box_with_the_cause(page, server):
    visit(page, server)
    enter(page, "Sets summed over", "12 1x")
    expect(page.get_by_role("alert")).to_contain_text("“x” is not an index number")
    expect(page.get_by_role("textbox", name="Sets summed over")).to_have_value("12 1x")


def test_own_numbers_survive_a_smaller_size(page, server):
    mine = replace(EXAMPLES["classical"].problem, title="Mine")
    visit(page, server, problem=mine)
    enter(page, "n₁", "1")
    assert linked_problem(page).sizes[0] == 1
    enter(page, "n₁", str(mine.sizes[0]))
    assert linked_problem(page) == mine


def test_own_totals_survive_a_toggled_index_and_a_changed_s(page, server):
    mine = replace(EXAMPLES["vehicles"].problem, title="Mine")
    visit(page, server, problem=mine)
    toggle = page.locator(".st-key-members0").get_by_text("2", exact=True)
    toggle.click()
    expect(page.locator(".mtp-verdict.off")).to_contain_text("The totals of M₁ start as")
    settle(page)
    assert linked_problem(page).margins[1:] == mine.margins[1:]
    assert flat_solve(linked_problem(page))[0] == "optimal"
    toggle.click()
    settle(page)
    assert linked_problem(page) == mine
    enter(page, "Indices s", "1")
    expect(page.locator(".mtp-verdict.off")).to_contain_text("Undo brings yours back")
    enter(page, "Indices s", "3")
    assert linked_problem(page) == mine


def test_a_new_tableau_starts_blank(page, server):
    visit(page, server, "Data")
    page.get_by_role("button", name="New tableau").click()
    enter(page, "Sources", "2")
    page.get_by_role("button", name="Start with zeros").click()
    expect(page.get_by_role("button", name="Start with zeros")).to_be_hidden()
    settle(page)
    assert linked_problem(page).cost.tolist() == [[0] * 4] * 2


def test_a_problem_too_large_for_a_link_offers_its_file(page, server):
    visit(page, server, problem=generate(Scheme.parse("1 2"), [20, 2]))
    enter(page, "n₂", "2000")
    expect(page.get_by_role("button", name="Save it as a file")).to_be_visible()
    assert "p=" not in page.url
