"""The Theorems page."""

from playwright.sync_api import expect

from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import enter, go_to, linked_problem, settle, visit


def pick(page, name):
    page.locator(".st-key-theorem").get_by_text(name).click()
    settle(page)


def test_a_changed_total_breaks_theorem_1_and_the_place_is_kept(page, server):
    visit(page, server, "Theorems", EXAMPLES["classical"].problem)
    expect(page.locator(".st-key-theorem button")).to_have_count(8)
    enter(page, "from 30 to", "40")
    expect(page.get_by_text("Supply exceeds demand by 10")).to_be_visible()
    expect(page.locator(".board .lit")).to_have_text(["110", "100"])
    pick(page, "Scale the costs")
    page.get_by_role("slider", name="Multiply").press("ArrowRight")
    expect(page.locator(".board")).to_contain_text("L = 2.25 × 625 = 1,406.25")
    go_to(page, "Learn")
    go_to(page, "Theorems")
    expect(page.locator(".mtp-verdict.yes")).to_contain_text("Solving again gives L = 1,406.25")
    pick(page, "Margins agree")
    expect(page.get_by_text("Supply exceeds demand by 10")).to_be_visible()


def test_theorems_2_to_5_are_played_on_the_reduce_page(page, server):
    visit(page, server, "Theorems", EXAMPLES["all-four"].problem, tab="Theorem 4")
    page.get_by_role("button", name="Watch it on the Reduce page").click()
    expect(page.locator(".now h3")).to_have_text("Theorem 4: merge indices")

    visit(page, server, "Theorems", EXAMPLES["classical"].problem)
    pick(page, "Split")
    page.get_by_role("button", name="Road salt").click()
    expect(page.locator(".now h3")).to_have_text("Theorem 3: split")


def test_theorems_6_to_8_hold_and_leave_the_problem_as_it_is(page, server):
    visit(page, server, "Theorems", EXAMPLES["classical"].problem)
    for n, name in ((6, "Scale the totals"), (7, "Scale the costs"), (8, "Shift a condition")):
        pick(page, name)
        expect(page.get_by_text(f"Theorem {n} holds")).to_be_visible()
    assert linked_problem(page) == EXAMPLES["classical"].problem
