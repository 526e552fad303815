"""The room's QR code, and the app behind real nginx with the configuration that the docs give."""

import re
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.server import free_port, serving
from mtp_core import generate, load
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import LAPTOP, go_to, linked_problem, settle, visit
from tests.reference import ROOT, program

SURPLUS = EXAMPLES["surplus"].problem


def scanned(page, folder):
    """What another program reads from a picture of the whole screen."""
    page.get_by_role("button", name="Join").click()
    expect(page.locator(".mtp-join svg")).to_be_in_viewport(ratio=1)
    settle(page)
    page.screenshot(path=folder / "projector.png")
    command = [program("zbarimg"), "--quiet", "--raw", "--nodbus", folder / "projector.png"]
    return subprocess.check_output(command, text=True).strip()


def test_the_code_carries_the_page_and_the_problem(page, server, tmp_path):
    problem = generate("1 2 3", [7, 7, 6])
    visit(page, server, "Solve", problem, tab="Proof")
    link = scanned(page, tmp_path)
    assert len(link) > 600
    expect(page.locator(".mtp-join")).to_contain_text("this machine only")
    page.goto(link)
    settle(page)
    assert linked_problem(page) == problem
    expect(page.get_by_role("tab", name="Proof")).to_have_attribute("aria-selected", "true")


def test_the_code_leaves_out_a_problem_that_is_too_large(page, server, tmp_path):
    visit(page, server, "Solve", generate("1 2", [40, 40]), tab="Proof")
    assert scanned(page, tmp_path) == f"{server}/Solve?tab=Proof"
    expect(page.locator(".mtp-join")).to_contain_text("too large")


@contextmanager
def nginx(folder, port, app_port):
    [site] = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/serving.md").read_text(encoding="utf-8"), re.S)
    site = (
        site.replace("443", f"127.0.0.1:{port}")
        .replace(":8501;", f":{app_port};")
        .replace("/etc/ssl", str(folder))
    )
    request = (
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=or -keyout or.example.edu.key -out or.example.edu.crt"
    )
    subprocess.run([program("openssl"), *request.split()], cwd=folder, check=True, capture_output=True)
    scratch = "".join(
        f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}"
        f"http {{ access_log off; {scratch} {site} }}"
    )
    with subprocess.Popen([program("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            for _ in range(100):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@pytest.fixture
def proxied(tmp_path):
    """The public address, and the app's own."""
    port = free_port()
    public = f"https://127.0.0.1:{port}/mtp"
    with serving(MTP_PUBLIC_URL=public) as app, nginx(tmp_path, port, app.url.split(":")[2].split("/")[0]):
        yield public, app.url


def test_all_works_behind_nginx_under_a_path_with_tls(browser, proxied, tmp_path):
    public, direct = proxied
    with browser.new_context(viewport=LAPTOP, ignore_https_errors=True) as context:
        page, requested = context.new_page(), []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(public)
        settle(page)
        go_to(page, "Solve")
        expect(page.locator(".js-plotly-plot")).to_be_visible()
        visit(page, public, "Data", generate("1 2", [85, 85]), tab="Save and share")
        assert len(page.url) > 6000

        visit(page, public, "Data", SURPLUS, tab="Save and share")
        expect(page.get_by_test_id("stCode").first).to_contain_text(f"{public}/Data?p=")
        with page.expect_download() as download:
            page.get_by_role("button", name="JSON").click()
        download.value.save_as(tmp_path / "saved.json")
        assert download.value.url.startswith(f"{public}/")
        assert load(tmp_path / "saved.json") == SURPLUS

        visit(page, public, "Data", tab="Open a file")
        page.locator("input[type=file]").set_input_files(tmp_path / "saved.json")
        expect(page.locator(".mtp-problem b")).to_have_text(SURPLUS.title)

        visit(page, public, "Practice", tab="Set homework")
        expect(page.get_by_test_id("stCode").first).to_contain_text(f"{public}/Practice?homework=")
        strays = [url for url in requested if url.startswith("http") and not url.startswith(public)]
        assert strays == []

        # The lecturer may sit at the server itself, and still hands out the public address.
        visit(page, direct, "Learn", lesson="atlas")
        assert scanned(page, tmp_path) == f"{public}/Learn?lesson=atlas"
