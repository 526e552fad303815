"""Nothing is cut off or hidden behind a sideways scroll, on any page or in any lesson."""

from pathlib import Path

import pytest

from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.lessons.path import LESSONS
from mtp_core.ui.shared.state import PAGES
from tests.browser.driving import LAPTOP, PHONE, go_to, settle, visit

CLIPPING = Path(__file__).with_name("clipping.js").read_text(encoding="utf-8")
MEANT = ", ".join(
    [
        "[data-testid=stDataFrame]",  # a grid scrolls
        "[data-testid=stCode]",  # a link is there to be copied
        ".mtp-problem",  # a long title ends in an ellipsis
        ".katex-mathml",  # for screen readers
    ]
)
SCREENS = pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])


def clipped(page, where):
    return [f"{where}: {fault}" for fault in page.evaluate(CLIPPING, MEANT)]


def clipped_in_any_chapter(page, where):
    """The faults of the page, with a player on it at the end of each chapter in turn."""
    slider = page.locator(".mtp-player input")
    faults = set(clipped(page, where))
    for time in range(int(slider.get_attribute("max")) + 1 if slider.count() else 0):
        slider.fill(str(time))
        faults.update(clipped(page, where))
    return sorted(faults)


def test_what_is_cut_off_is_found(page):
    page.set_content(
        '<div data-testid="stMain"><div style="width:50px;overflow:auto"><p style="width:99px">wide</p></div>'
        '<div style="height:9px;overflow:hidden">tall</div><div id="host"></div><p>whole</p></div>'
    )
    svg = '<svg width="40" height="30"><text x="20" y="20">outside</text></svg>'
    page.evaluate("svg => host.attachShadow({mode: 'open'}).innerHTML = svg", svg)
    assert [fault.split("“")[1] for fault in clipped(page, "")] == ["wide”", "tall”", "outside”"]


@SCREENS
def test_every_lesson_is_whole(page, server, screen):
    page.set_viewport_size(screen)
    visit(page, server, "Learn")
    faults = []
    for number, key in enumerate(LESSONS):
        if number:
            page.get_by_role("button", name="Next").click()
            settle(page)
        if (options := page.locator(".st-key-task [role=radiogroup] label")).count():
            faults += clipped(page, key)
            options.last.click()
            settle(page)
        faults += clipped_in_any_chapter(page, key)
        if screen is LAPTOP:
            picture = page.locator(".st-key-scene").locator(".board, .stage, .mtp-tables, .mtp-lesson-plate")
            page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
            box = picture.bounding_box()
            faults += [f"{key}: below the fold"] * (box["y"] + box["height"] > screen["height"])
    assert not faults, "\n".join(faults)


@SCREENS
@pytest.mark.parametrize("example", ["mills", "all-four"])
def test_every_page_and_tab_is_whole(page, server, screen, example):
    page.set_viewport_size(screen)
    visit(page, server, problem=EXAMPLES[example].problem)
    faults = []
    for name in PAGES:
        go_to(page, name)
        faults += clipped_in_any_chapter(page, name)
        tabs = page.locator(".st-key-theorem button") if name == "Theorems" else page.get_by_role("tab")
        for tab in tabs.all()[1:]:
            tab.click()
            settle(page)
            faults += clipped_in_any_chapter(page, f"{name}, {tab.inner_text()}")
    assert not faults, "\n".join(faults)
