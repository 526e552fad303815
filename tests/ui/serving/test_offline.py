"""The server contacts no other machine. No test here can: each way out is a mock that only keeps a log."""

import sys

import pytest
from streamlit import net_util
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.server import ROOT, free_port, running
from mtp_core.ui.serving import offline

MOCKS = """
import runpy, socket, sys, requests

def attempt(*arguments, **options):
    print(arguments, file=open({log!r}, "a"), flush=True)
    raise OSError("mocked")

requests.Session.request = socket.getaddrinfo = socket.socket.connect = attempt
sys.argv = sys.argv[1:]
runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
"""


def attempts_for_a_foreign_page(command, folder, log):
    """What a server tries to reach when its very first request comes from another site's page."""
    port = free_port()
    log.touch()
    arguments = [sys.executable, "-c", MOCKS.format(log=str(log)), *command.format(port=port).split()]
    with running(arguments, folder, port, {}), pytest.raises(InvalidStatus, match="403"):
        connect(f"ws://127.0.0.1:{port}/_stcore/stream", origin="http://page.invalid", proxy=None).close()
    return log.read_text().splitlines()


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "mtp_core.cli app --port {port} --no-browser",
        "streamlit run app.py --server.port={port} --server.headless=1",
    ],
)
def test_a_foreign_page_is_turned_away_without_asking_the_internet(command, tmp_path):
    assert attempts_for_a_foreign_page(command, ROOT, tmp_path / "log") == []


@pytest.mark.slow
def test_the_mocks_see_what_streamlit_does_when_left_alone(tmp_path):
    (tmp_path / "bare.py").touch()
    command = "streamlit run bare.py --server.port={port} --server.address=127.0.0.1 --server.headless=1"
    assert attempts_for_a_foreign_page(command, tmp_path, tmp_path / "log")


@pytest.fixture
def hooks(monkeypatch):
    """Lets ``stay_offline`` run in this process without lasting effect."""
    added = []
    monkeypatch.setattr(sys, "addaudithook", added.append)
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    offline.stay_offline.cache_clear()
    offline._warn.cache_clear()
    return added


@pytest.mark.parametrize("lost", ["name", "module"])
def test_a_streamlit_with_other_names_is_noticed_and_still_guarded(hooks, lost, monkeypatch, capsys):
    if lost == "name":
        monkeypatch.delattr(net_util, "get_external_ip")
    else:
        monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    offline.stay_offline("127.0.0.1")
    assert "may try to look up" in capsys.readouterr().err
    with pytest.raises(PermissionError):
        hooks[0]("socket.getaddrinfo", ("elsewhere.invalid", 80, 0, 0, 0))
    assert "tried to reach elsewhere.invalid" in capsys.readouterr().err


def test_the_guard_lets_through_this_machine_only(hooks, capsys):
    offline.stay_offline("podium.invalid")
    for address in [("127.0.0.1", 80), ("::1", 80, 0, 0), ("podium.invalid", 80), "a.socket", None]:
        hooks[0]("socket.connect", (None, address))
    assert capsys.readouterr().err == ""
    for event in ("socket.connect", "socket.sendto"):
        with pytest.raises(PermissionError):
            hooks[0](event, (None, ("elsewhere.invalid", 80)))
