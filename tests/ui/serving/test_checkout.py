"""``streamlit run app.py`` in a checkout that file managers and editors have been through."""

import re
import shutil
import sys
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest

from benchmarks.server import ROOT, free_port, running
from benchmarks.visitor import visiting

STRAYS = (".DS_Store", "Thumbs.db", "._frame.css", "._Solve.py", "frame.css~", ".frame.css.swp")


def fetch(url):
    return build_opener(ProxyHandler({})).open(Request(url, headers={"Accept-Encoding": "gzip"}))


@pytest.mark.slow
def test_every_page_is_served_among_stray_files_and_on_this_machine_only(tmp_path):
    shutil.copy(ROOT / "app.py", tmp_path)
    for name in ("mtp_core", "pages", ".streamlit"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for folder in [path for path in tmp_path.rglob("*") if path.is_dir()]:
        for name in STRAYS:
            (folder / name).write_bytes(b"\x00\x05\x16\x07\xff\xfe")
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "app.py",
        f"--server.port={port}",
        "--server.headless=1",
    ]
    with running(command, tmp_path, port, {}) as server, visiting(server.url, 0) as visitor:
        for page in ["", *(path.stem for path in (ROOT / "pages").glob("[A-Z]*.py"))]:
            visitor.open(page)
            assert visitor.link
            assert not visitor.faults(), page
        [script, *_] = re.findall(r'src="\./(static/[^"]+)"', fetch(server.url).read().decode())
        assert fetch(f"{server.url}/{script}").headers["Content-Encoding"] == "gzip"
        connections = psutil.Process(server.pid).net_connections()
        assert {c.laddr.ip for c in connections if c.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
