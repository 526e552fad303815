"""Every page and tab passes axe-core's checks of WCAG 2.1 AA, in both themes, and is reached by keyboard."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from mtp_core.ui.shared.state import PAGES
from tests.browser.driving import go_to, settle, visit

OPTIONS = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
COPIED = {"exclude": ["[data-testid=stCode] pre"]}  # a long link scrolls, but has a button that copies it


def violations(page, where):
    found = Axe().run(page, COPIED, OPTIONS).response["violations"]
    return [f"{where}: {rule['id']}: {node['html'][:150]}" for rule in found for node in rule["nodes"]]


def test_faint_text_is_found(page):
    page.set_content('<html lang="en"><title>Text</title><p>plain</p><p style="color: #ccc">faint</p></html>')
    assert violations(page, "here") == ['here: color-contrast: <p style="color: #ccc">faint</p>']


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_page_and_tab_passes(page, server, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, server)
    faults = []
    for name in PAGES:
        go_to(page, name)
        faults += violations(page, name)
        for tab in page.get_by_role("tab").all()[1:]:
            tab.click()
            settle(page)
            faults += violations(page, f"{name}, {tab.inner_text()}")
    assert not faults, "\n".join(faults)


def test_a_chosen_option_stays_legible_under_the_pointer(page, server):
    visit(page, server, "Solve")
    page.get_by_role("radio", name="Heatmaps").hover()
    settle(page)
    assert not violations(page, "Solve")


def test_the_keyboard_alone_opens_another_page(page, server):
    visit(page, server)
    for _ in range(10):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.innerText.trim()") == "Solve":
            break
    page.keyboard.press("Enter")
    page.locator(".st-key-here", has_text="Solve").wait_for()
