import errno
import io
import socket
import sys

import psutil
import pytest
import streamlit as st
from streamlit import config, runtime
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web import bootstrap

from benchmarks.server import ROOT, serving
from mtp_core.cli import main
from mtp_core.errors import InputError
from mtp_core.ui.serving import server, workarounds


def listening(server):
    connections = psutil.Process(server.pid).net_connections()
    return {c.laddr.ip for c in connections if c.status == psutil.CONN_LISTEN}


def test_mtp_app_starts_quietly_and_listens_on_this_machine_only(capfd):
    with serving() as server:
        assert listening(server) == {"127.0.0.1"}
    assert capfd.readouterr().err == ""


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


def test_a_reserved_port_is_passed_over(monkeypatch):
    def create_server(address, family):
        if address[1] < 8503:
            raise OSError(errno.EACCES if address[1] == 8501 else errno.EADDRINUSE, "not to be had")
        return io.BytesIO()

    monkeypatch.setattr(socket, "create_server", create_server)
    assert server._free_port("127.0.0.1", range(8501, 8601)) == 8503
    with pytest.raises(InputError, match="Port 8501 is reserved"):
        server._free_port("127.0.0.1", [8501])
    with pytest.raises(InputError, match="No port from 8501 to 8502 is free"):
        server._free_port("127.0.0.1", range(8501, 8503))


@pytest.fixture
def accepted(monkeypatch):
    """The options that get past Streamlit's own check. The server then stops instead of starting."""
    options = {}

    def stop(given):
        options.update(given)
        raise SystemExit

    monkeypatch.setattr(bootstrap, "load_config_options", stop)
    monkeypatch.setattr(config, "_main_script_path", config._main_script_path)
    monkeypatch.setattr(runtime, "exists", lambda: False)
    return options


@pytest.mark.parametrize("lost", [[], ["logger.hideWelcomeMessage", "theme.dark.textColor"]])
def test_a_lost_option_loses_only_its_tuning(accepted, lost, monkeypatch):
    options = server.configuration("127.0.0.1", 8600)
    for name in lost:
        monkeypatch.delitem(config._config_options_template, name)
    with pytest.raises(SystemExit):
        server.run_app(st.App(ROOT / "app.py"), options)
    assert options.keys() - accepted.keys() == set(lost)


def test_the_app_does_not_start_without_an_option_that_keeps_a_promise(accepted, monkeypatch):
    monkeypatch.delitem(config._config_options_template, "browser.gatherUsageStats")
    with pytest.raises(InputError, match="usage statistics"):
        server.run_app(st.App(ROOT / "app.py"), server.configuration("127.0.0.1", 8600))


def test_a_lost_private_name_loses_only_its_tuning(monkeypatch):
    monkeypatch.delattr(MediaFileManager, "remove_orphaned_files")
    workarounds.keep_downloads()
    assert not hasattr(MediaFileManager, "remove_orphaned_files")
    monkeypatch.setitem(sys.modules, MediaFileManager.__module__, None)
    workarounds.keep_downloads()


def test_a_download_outlasts_other_visitors_clicks(monkeypatch):
    monkeypatch.setattr(MediaFileManager, "remove_orphaned_files", MediaFileManager.remove_orphaned_files)
    workarounds.keep_downloads()
    storage = MemoryMediaFileStorage("/media")
    manager = MediaFileManager(storage)
    address = manager.execute_deferred(manager.add_deferred(lambda: b"plan", "text/csv", "here"))
    for _ in range(5):
        manager.remove_orphaned_files()
    assert storage.get_file(address.rpartition("/")[2]).content == b"plan"


@pytest.mark.parametrize("address", ["or.example.edu/mtp", "https://or.example.edu/mtp?x=1", "https://a b/"])
def test_a_bad_public_address_is_refused_before_anything_is_served(address, monkeypatch, capsys):
    monkeypatch.setenv("MTP_PUBLIC_URL", "")
    assert main(["app", "--no-browser", "--public-url", address]) == 2
    out, error = capsys.readouterr()
    assert out == ""
    assert address in error and "https://or.example.edu/mtp," in error
