"""The Learn page."""

from playwright.sync_api import expect

from mtp_core.teaching.lessons.path import LESSONS
from tests.browser.driving import PHONE, settle, visit


def test_the_whole_path_on_a_phone(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Learn", lesson="no-such-lesson")
    onward = page.get_by_role("button", name="Next")
    expect(onward).to_be_in_viewport(ratio=1)
    for number, lesson in enumerate(LESSONS.values()):
        if number:
            onward.click()
        expect(page.get_by_role("heading", name=lesson.title)).to_be_attached()
        expect(page.locator(".st-key-scene").locator("svg, table").first).to_be_in_viewport()
        assert page.locator(".katex-error").count() == 0
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    expect(onward).to_be_disabled()
    page.get_by_text("The paper, and what we").click()
    expect(page.get_by_text("Doklady")).to_be_visible()


def test_a_linked_lesson_is_live_and_leads_to_the_other_pages(page, server):
    visit(page, server, "Learn", lesson="theorem-8")
    page.get_by_role("slider").press("ArrowRight")
    expect(page.locator(".st-key-sentence")).to_contain_text("625 + 180 = 805. Solving again gives 805")
    page.get_by_role("button", name="Open in Theorems").click()
    expect(page.locator(".st-key-here")).to_have_text("Theorems")
    expect(page.locator(".mtp-problem")).to_contain_text("Gravel for four sites")

    visit(page, server, "Learn", lesson="theorem-4")
    page.get_by_role("button", name="Practise").click()
    expect(page.get_by_text("Theorem 4 has merged")).to_be_visible()


def test_any_example_opens_from_the_list(page, server):
    visit(page, server, "Learn")
    page.get_by_text("All examples").click()
    settle(page)
    page.locator(".st-key-learn-open-fractions button").click()
    settle(page)
    expect(page.locator(".st-key-here")).to_have_text("Scheme")
    expect(page.locator(".mtp-problem")).to_contain_text("Half a crane")
