"""The Learn page."""

from playwright.sync_api import expect

from mtp_core.teaching.lessons.path import LESSONS
from tests.browser.driving import PHONE, go_to, settle, visit


def test_the_whole_path_on_a_phone(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Learn", lesson="no-such-lesson")
    onward = page.get_by_role("button", name="Next")
    expect(onward).to_be_in_viewport(ratio=1)
    for number, lesson in enumerate(LESSONS.values()):
        if number:
            onward.click()
        expect(page.get_by_role("heading", name=lesson.title, level=2)).to_be_in_viewport()
        expect(page.locator(".st-key-scene").locator("svg[role]:visible, table").first).to_be_visible()
        assert page.locator(".katex-error").count() == 0
    expect(onward).to_be_disabled()
    page.get_by_text("The paper, and what we").click()
    expect(page.get_by_text("Doklady")).to_be_visible()


def answer(page, option):
    page.locator(".st-key-task").get_by_text(option, exact=True).click()
    settle(page)


def test_an_answer_shows_in_the_picture_and_is_kept(page, server):
    visit(page, server, "Learn", lesson="walls")
    answer(page, "the arrow mill – town")
    expect(page.locator(".st-key-task")).to_contain_text("Not yet")
    answer(page, "the arrow town – product")
    expect(page.locator(".mtp-linked .sentence")).to_contain_text("Castle sends 44 in all")
    expect(page.locator(".mtp-linked .cell.lit")).to_have_count(8)
    go_to(page, "Solve")
    go_to(page, "Learn")
    expect(page.locator(".st-key-task")).to_contain_text("Yes. It adds over the towns and products")

    page.set_viewport_size(PHONE)
    visit(page, server, "Learn", lesson="theorem-3")
    answer(page, "month")
    expect(page.locator(".board .frame")).to_have_text(["Dec", "Jan", "Feb"])
    expect(page.locator(".board")).to_be_in_viewport(ratio=0.99)


def test_a_linked_lesson_is_live_and_leads_to_the_other_pages(page, server):
    visit(page, server, "Learn", lesson="theorem-8")
    page.get_by_role("slider", name="Move c").press("ArrowRight")
    expect(page.locator(".board")).to_contain_text("L = 625 + 6 × 30 = 805")
    expect(page.locator(".st-key-task")).to_contain_text("changed problem gives L = 805")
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
