"""Driving the app in Chromium."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import parse_qs, urlparse

from benchmarks.server import serving
from mtp_core.files import link

LAPTOP = {"width": 1280, "height": 720}
PHONE = {"width": 390, "height": 844}

_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('.st-key-navigation a')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && !document.getAnimations().some(motion => motion.playState === 'running'
        && motion.effect.getComputedTiming().endTime < 2000)"""


def chromium_path():
    """The browser named by MTP_CHROMIUM, or one on PATH; None leaves the choice to Playwright."""
    names = (os.environ.get("MTP_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running_app(**environment):
    """A freshly started app, as its address."""
    with serving(**environment) as server:
        yield server.url


def settle(page):
    """Wait until the script has run and the page has stayed still for a moment."""
    for _ in range(2):
        page.wait_for_timeout(200)
        page.wait_for_function(_IDLE)
    assert page.locator("[data-testid=stException]").count() == 0


def visit(page, server, name="", problem=None, **params):
    """Open a page by its address ("" is the Scheme page), with a problem in the link if one is given."""
    if problem is not None:
        params["p"] = link.encode(problem)
    page.goto(f"{server}/{name}?" + "&".join(f"{key}={value}" for key, value in params.items()))
    settle(page)


def go_to(page, name):
    """Follow the navigation to another page."""
    page.locator(".st-key-navigation").get_by_role("link", name=name).click()
    page.locator(".st-key-here", has_text=name).wait_for()
    settle(page)


def choose(page, label, option):
    """Pick an option of the select box with this label."""
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def open_example(page, title):
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name=title).click()
    settle(page)


def enter(page, label, text):
    """Type into the text or number box with this label, and confirm."""
    box = page.locator(f'input[aria-label^="{label}"]')
    box.fill(text)
    box.press("Enter")
    settle(page)


def linked_problem(page):
    """The problem that the address bar holds."""
    return link.decode(parse_qs(urlparse(page.url).query)["p"][0])
