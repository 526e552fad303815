import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.driving import LAPTOP, chromium_path, running_app

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=chromium_path())
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("Chromium is not installed: put it on PATH or name it in MTP_CHROMIUM")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser):
    with running_app() as url:
        yield url


@pytest.fixture
def page(browser):
    """A new visitor on a laptop. The test fails on a script error or a request to another host."""
    context = browser.new_context(viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(90_000)
    page = context.new_page()
    faults = []

    def check(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            faults.append(request.url)

    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", check)
    yield page
    context.close()
    assert not faults
