import socket
import sys

import psutil
import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from benchmarks.server import ROOT, free_port, running, serving
from benchmarks.visitor import visiting
from mtp_core.cli import main
from mtp_core.ui.serving import server, workarounds


def listening(server):
    connections = psutil.Process(server.pid).net_connections()
    return {c.laddr.ip for c in connections if c.status == psutil.CONN_LISTEN}


def test_mtp_app_listens_on_this_machine_only():
    with serving() as server:
        assert listening(server) == {"127.0.0.1"}


def test_streamlit_run_serves_the_same_app_on_this_machine_only():
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "app.py",
        f"--server.port={port}",
        "--server.headless=true",
    ]
    with running(command, ROOT, port, {}) as server, visiting(server.url, 0) as visitor:
        visitor.open("Reduce")
        assert listening(server) == {"127.0.0.1"}
        assert visitor.link
        assert not visitor.faults()


def test_a_room_is_told_an_address_that_it_can_reach(monkeypatch):
    monkeypatch.setattr(server, "addresses", lambda host: ["192.0.2.7"])
    assert "http://192.0.2.7:8600" in server.announcement("0.0.0.0", 8600)
    options = server.configuration("0.0.0.0", 8600)
    assert options["browser.serverAddress"] == "192.0.2.7"
    assert options["browser.gatherUsageStats"] is False
    assert options["theme.dark.primaryColor"]


@pytest.mark.parametrize("everywhere", ["0.0.0.0", "::"])
def test_a_wildcard_is_never_handed_out(everywhere):
    assert not {everywhere, "127.0.0.1"} & set(server.addresses(everywhere))


def test_a_taken_port_is_a_message(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["app", "--port", str(port)]) == 2
    assert f"Port {port} is in use" in capsys.readouterr().err


def test_a_download_outlasts_other_visitors_clicks():
    class Patient(MediaFileManager):
        pass

    workarounds.keep_downloads(Patient)
    storage = MemoryMediaFileStorage("/media")
    manager = Patient(storage)
    address = manager.execute_deferred(manager.add_deferred(lambda: b"plan", "text/csv", "here"))
    for _ in range(5):
        manager.remove_orphaned_files()
    assert storage.get_file(address.rpartition("/")[2]).content == b"plan"
