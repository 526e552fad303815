"""What a visitor waits for in Chromium, beside the last release: python -m benchmarks.waiting

It needs a git checkout, from which it takes that release, and the ``test`` extra.
"""

import io
import shutil
import subprocess
import tarfile
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.server import ROOT, serving, wait_until_idle
from mtp_core.files import link
from mtp_core.teaching.examples import EXAMPLES

RELEASE = "39c6739"
VISITS = 7
WIFI = {"offline": False, "latency": 20, "downloadThroughput": 20e6 / 8, "uploadThroughput": 5e6 / 8}


class Version(NamedTuple):
    """Where a version has the marks of its drawing, and its sets' toggles, as JavaScript."""

    marks: str
    toggles: str


_BOARD = "[...document.querySelectorAll('.st-key-board *')].find(e => e.shadowRoot)?.shadowRoot"
THEN = Version(
    "document.querySelectorAll('.js-plotly-plot .scatterlayer path')",
    "document.querySelectorAll('[class*=st-key-members] button')",
)
NOW = Version(
    f"{_BOARD}?.querySelectorAll('.drawing [data-set] :is(polyline, circle)')",
    f"{_BOARD}.querySelectorAll('[data-action=toggle]')",
)


def _script(version: Version) -> str:
    """``redrawn(before)`` gives the time of the first frame whose drawing is there, and is not ``before``."""
    return f"""
        const shape = e => ['d', 'points', 'cx', 'cy'].map(name => e.getAttribute(name)).join();
        window.drawing = () => [...({version.marks}) ?? []].map(shape).join();
        window.redrawn = before => new Promise(done => {{
            const look = () => ['', before].includes(drawing())
                ? requestAnimationFrame(look) : setTimeout(() => done(performance.now()));
            look();
        }});
        window.toggled = async n => {{
            const before = drawing(), start = performance.now();
            ({version.toggles})[n].click();
            return await redrawn(before) - start;
        }};
        window.first = redrawn('');"""


def _page(browser: Browser, version: Version) -> Page:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.add_init_script(_script(version))
    return page


def first_visit(browser: Browser, url: str, version: Version, *, wifi: bool) -> tuple[float, float]:
    """The megabytes fetched with an empty cache, the websocket's included, and the ms until the drawing."""
    page, sizes = _page(browser, version), []
    network = page.context.new_cdp_session(page)
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))))
    network.send("Network.enable")
    if wifi:
        network.send("Network.emulateNetworkConditions", WIFI)
    page.goto(url, wait_until="commit")
    drawn: float = page.evaluate("first")
    page.wait_for_load_state("networkidle")
    page.close()
    return sum(sizes) / 1e6, drawn


def toggles(browser: Browser, url: str, version: Version, example: str) -> list[float]:
    """The ms from a click on each toggle to the new drawing. Each click makes a scheme not seen before."""
    page, problem = _page(browser, version), EXAMPLES[example].problem
    page.goto(f"{url}/?p={link.encode(problem)}")
    page.evaluate("first")
    waits = []
    for n in range(problem.scheme.s * len(problem.margins)):
        page.wait_for_timeout(1000)
        waits.append(page.evaluate("toggled", n))
    page.close()
    return waits


def print_row(name: str, then: float, now: float, digits: int = 0) -> None:
    print(f"| {name} | {then:,.{digits}f} | {now:,.{digits}f} | {now / then:.2f} |", flush=True)


def main() -> None:
    with ExitStack() as stack:
        release = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release, filter="data")
        sides = []
        for checkout, version in ((release, THEN), (ROOT, NOW)):
            server = stack.enter_context(serving(checkout))
            wait_until_idle(server)
            sides.append((server.url, version))
        browser = stack.enter_context(sync_playwright()).chromium.launch(
            executable_path=shutil.which("chromium")
        )

        print("| | release 0.1.0 | now | ratio |\n|---|--:|--:|--:|")
        for wifi, where in ((False, "on loopback"), (True, "at 20 Mbit/s and 20 ms")):
            visits = [[first_visit(browser, *side, wifi=wifi) for side in sides] for _ in range(VISITS)]
            then, now = ([median(pair[n][k] for pair in visits) for k in (0, 1)] for n in (0, 1))
            if not wifi:
                print_row("first visit, MB", then[0], now[0], 2)
            print_row(f"first drawing {where}, ms", then[1], now[1])
        for example, name in (("mills", "three indices"), ("four-index", "four indices")):
            before, after = (median(toggles(browser, *side, example)) for side in sides)
            print_row(f"toggle to new drawing, {name}, ms", before, after)


if __name__ == "__main__":
    main()
