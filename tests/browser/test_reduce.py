from playwright.sync_api import expect

from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import visit
from tests.reference import flat_solve

ALL_FOUR = EXAMPLES["all-four"].problem


def test_all_four_theorems_move_and_the_plan_comes_back(page, server):
    visit(page, server, "Reduce", ALL_FOUR)
    title, picture = page.locator(".mtp-player h3"), page.locator(".picture")
    expect(title).to_have_text("The problem")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))
    page.get_by_role("button", name="Play").click()
    frames = {}
    for _ in range(110):
        page.clock.run_for(400)
        frames.setdefault(title.inner_text(), set()).add(picture.inner_html())
    for theorem in (2, 3, 5, 4):
        forward, back = (seen for name, seen in frames.items() if f"Theorem {theorem}" in name)
        assert len(forward) > 3
        assert len(back) > 3
    expect(page.locator(".sentence")).to_contain_text(f"L = {flat_solve(ALL_FOUR)[1]:.0f}. This is the plan")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_pausing_holds_the_picture(page, server):
    visit(page, server, "Reduce", ALL_FOUR)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".mtp-player h3")).to_contain_text("Theorem 2")
    page.get_by_role("button", name="Pause").click()
    held = page.get_by_role("slider").input_value()
    page.wait_for_timeout(300)
    assert page.get_by_role("slider").input_value() == held


def test_another_order_ends_in_the_same_scheme_and_cost(page, server):
    visit(page, server, "Reduce", ALL_FOUR)
    page.locator(".options").get_by_role("button", name="Theorem 5").click()
    expect(page.locator(".mtp-player h3")).to_contain_text("Theorem 5")
    expect(page.get_by_text("Your order (5, 2, 3, 4) ends in 1 2")).to_be_visible()
    page.locator(".tabs").get_by_role("button", name="Solve").click()
    expect(page.locator(".sentence")).to_contain_text(f"L = {flat_solve(ALL_FOUR)[1]:.0f}")


def test_a_picked_l_is_decoded(page, server):
    visit(page, server, "Reduce", EXAMPLES["merge"].problem)
    page.locator(".tabs").get_by_role("button", name="Theorem 4").click()
    page.locator("[data-pick='4']").click()
    expect(page.locator("[data-trace]:visible")).to_contain_text("4 = 1·3 + 1")


def test_a_non_reducible_scheme_says_why_and_offers_an_example(page, server):
    visit(page, server, "Reduce", EXAMPLES["vehicles"].problem)
    expect(page.locator(".mtp-verdict.no")).to_have_count(4)
    page.get_by_role("button", name="needs all four").click()
    expect(page.locator(".mtp-player")).to_be_visible()
