import pytest
from playwright.sync_api import expect

from mtp_core import solve
from mtp_core.figures.player.embedding import reduction_html
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import LAPTOP, PHONE, go_to, settle, visit
from tests.reference import flat_solve

ALL_FOUR = EXAMPLES["all-four"].problem


def open_chapter(page, name):
    page.locator(".tabs").get_by_role("button", name=name).click()


def test_all_four_theorems_move_and_the_plan_comes_back(page, server):
    visit(page, server, "Reduce", ALL_FOUR)
    title, moving = page.locator(".now h3"), page.locator(".picture, .board")
    expect(title).to_have_text("The problem")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))
    page.get_by_role("button", name="Play").click()
    frames = {}
    for _ in range(100):
        page.clock.run_for(600)
        frames.setdefault(title.inner_text(), []).append(
            moving.evaluate_all("all => all.map(e => e.innerHTML)")
        )
    for theorem in (2, 3, 5, 4):
        forward, back = (seen for name, seen in frames.items() if f"Theorem {theorem}" in name)
        for drawings, boards in (zip(*forward, strict=True), zip(*back, strict=True)):
            assert len(set(drawings)) > 3
            assert len(set(boards)) > 3
    expect(page.locator(".now p")).to_contain_text(f"L = {flat_solve(ALL_FOUR)[1]:.0f}. This is the plan")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_what_moves_is_on_the_screen_and_pausing_holds_it(page, server, screen):
    page.set_viewport_size(screen)
    visit(page, server, "Reduce", ALL_FOUR)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".now h3")).to_contain_text("Theorem 2")
    for part in (".board", ".picture", ".play"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    page.get_by_role("button", name="Pause").click()
    held = page.get_by_role("slider").input_value()
    go_to(page, "Learn")
    go_to(page, "Reduce")
    assert page.get_by_role("slider").input_value() == held != "0"


def test_another_order_ends_in_the_classical_problem_and_its_tableau(page, server):
    visit(page, server, "Reduce", ALL_FOUR)
    page.locator(".options").get_by_role("button", name="Theorem 5").click()
    expect(page.locator(".now h3")).to_contain_text("Theorem 5")
    expect(page.get_by_text("Your order (5, 2, 3, 4) ends in 1 2")).to_be_visible()
    open_chapter(page, "Classical")
    expect(page.locator(".now p")).to_contain_text(f"L = {flat_solve(ALL_FOUR)[1]:.0f}")
    page.get_by_role("button", name="tableau method").click()
    expect(page.get_by_role("tab", name="Tableau method")).to_have_attribute("aria-selected", "true")


def test_any_other_end_leads_to_the_atlas(page, server):
    visit(page, server, "Reduce", EXAMPLES["four-index"].problem)
    open_chapter(page, "End")
    page.get_by_role("button", name="Open 4A3 in the atlas").click()
    expect(page.get_by_role("dialog")).to_contain_text("4A3")


def test_the_papers_decoding_is_there_on_request(page, server):
    visit(page, server, "Reduce", EXAMPLES["merge"].problem, theorem=4)
    expect(page.get_by_text("Operation 1 divides")).to_be_hidden()
    page.get_by_text("How the paper decodes").click()
    page.locator("[data-pick='4']").click()
    expect(page.locator("[data-trace]:visible")).to_contain_text("4 = 1·3 + 1")


def test_a_non_reducible_scheme_says_why_and_offers_an_example(page, server):
    visit(page, server, "Reduce", EXAMPLES["vehicles"].problem)
    expect(page.get_by_role("heading", name="This is 3T2 of the atlas")).to_be_visible()
    expect(page.locator(".mtp-verdict.no")).to_have_count(4)
    page.get_by_role("button", name="needs all four").click()
    settle(page)
    expect(page.locator(".mtp-player")).to_be_visible()


def test_embedded_players_leave_each_other_and_the_page_alone(page):
    solution = solve(ALL_FOUR)
    numbers = reduction_html(solution.reduction, solution.reduced_plan)
    page.set_content(f"<p class='key'>Mine</p>{numbers}{numbers}{reduction_html(ALL_FOUR.outline)}")
    for player, time in zip(page.locator(".mtp-player").all(), "025", strict=True):
        player.get_by_role("slider").fill(time)
    titles = ["The problem", "Theorem 3: split", "This is the classical problem"]
    expect(page.locator(".now h3")).to_have_text(titles)
    assert page.locator(".formulas").last.evaluate("line => line.scrollWidth <= line.clientWidth")
    expect(page.get_by_text("Mine")).to_have_css("text-align", "start")
