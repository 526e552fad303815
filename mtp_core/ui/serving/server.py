"""Starting the app's server, from a checkout or from an installed wheel."""

import contextlib
import errno
import os
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psutil
import streamlit as st
from starlette.middleware import Middleware
from streamlit.errors import StreamlitAPIException

from mtp_core.errors import InputError
from mtp_core.ui.serving import offline, warmup, workarounds
from mtp_core.ui.serving.compression import CompressedFiles
from mtp_core.ui.shared import settings
from mtp_core.ui.shared.addresses import is_local
from mtp_core.words import quoted

LOOPBACK = "127.0.0.1"
MIDDLEWARE = [Middleware(CompressedFiles)]
_EVERYWHERE = ("0.0.0.0", "::")
_USUAL_PORTS = range(8501, 8601)
_UNAVAILABLE = {errno.EADDRINUSE: "is in use", errno.EACCES: "is reserved by the system"}
"""Windows reserves whole ranges of ports. Streamlit's own search passes over both kinds too."""
_PROMISES = {
    "server.address": "keep the app from listening on every network",
    "server.port": "choose the port",
    "browser.gatherUsageStats": "keep browsers from sending usage statistics",
}
"""The options that are no mere tuning, with what each is for."""


def serve(host: str = LOOPBACK, port: int | None = None, *, open_browser: bool = True) -> None:
    """Serve the app until it is interrupted. Without a ``port``, take the first free one from 8501."""
    port = _free_port(host, _USUAL_PORTS if port is None else [port])
    print(announcement(host, port), flush=True)
    _prepare(host, open_browser)
    with contextlib.suppress(KeyboardInterrupt):
        run_app(st.App(site() / "app.py", middleware=MIDDLEWARE), configuration(host, port))


def prepare_streamlit_run() -> None:
    """Make ``streamlit run app.py`` serve as ``mtp app`` does. It imports that file before it serves."""
    _prepare(st.get_option("server.address") or "0.0.0.0", not st.get_option("server.headless"))


def _prepare(host: str, open_browser: bool) -> None:
    offline.stay_offline(host)
    workarounds.keep_downloads()
    local = LOOPBACK if host in _EVERYWHERE else host
    threading.Thread(target=_when_ready, args=(local, open_browser and _has_screen()), daemon=True).start()


def site() -> Path:
    """The folder that holds ``app.py``, ``pages/`` and ``.streamlit/``."""
    package = Path(__file__).resolve().parents[2]
    return package / "site" if (package / "site").is_dir() else package.parent


def configuration(host: str, port: int) -> dict[str, Any]:
    """Streamlit's options: those of our own config file, wherever the command is run from."""
    options = tomllib.loads((site() / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    public = urlsplit(settings.public_url() or "")
    return dict(_flattened(options)) | {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.maxUploadSize": settings.MAX_UPLOAD_MB,
        "server.baseUrlPath": public.path,
        "browser.serverAddress": public.hostname or addresses(host)[0],
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }


def run_app(app: st.App, options: Mapping[str, Any]) -> None:
    """Run the app, without any option that this Streamlit refuses. It does so before it starts anything.

    Asking for each option beforehand would make it read its configuration twice, and warn of the difference.
    """
    try:
        app.run(config=options)
    except StreamlitAPIException as error:
        lost = max((name for name in options if name in str(error)), key=len, default=None)
        if lost is None:
            raise
        if lost in _PROMISES:
            raise InputError(
                f"Streamlit {st.__version__} has no option {lost}, which is needed to {_PROMISES[lost]}. "
                "Update MTP Explorer, or install an older Streamlit."
            ) from None
        run_app(app, {name: value for name, value in options.items() if name != lost})


def announcement(host: str, port: int) -> str:
    url = " or ".join(_url(address, port) for address in addresses(host))
    if public := settings.public_url():
        return f"MTP Explorer is at {public}, once its proxy passes that on to {url}. Ctrl+C stops it."
    if is_local(host):
        return f"MTP Explorer is at {url} (this machine only). Ctrl+C stops it."
    return f"MTP Explorer serves the room. Hand out this address: {url}\nCtrl+C stops it."


def _flattened(options: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in options.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _url(address: str, port: int) -> str:
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"


def addresses(host: str) -> list[str]:
    """Where others find a server that listens on ``host``. They are read off the network cards."""
    if host not in _EVERYWHERE:
        return [host]
    running = {name for name, card in psutil.net_if_stats().items() if card.isup}
    found = [
        entry.address
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in running and entry.family == socket.AF_INET
    ]
    return [a for a in found if not a.startswith(("127.", "169.254."))] or [socket.gethostname()]


def _free_port(host: str, ports: range | list[int]) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except (OSError, TypeError, ValueError) as error:
            fault = _UNAVAILABLE.get(getattr(error, "errno", 0))
            if fault is None:
                cause = getattr(error, "strerror", None) or error
                raise InputError(f"Cannot listen on {quoted(host)}, port {port}: {cause}") from None
    if len(ports) > 1:
        raise InputError(f"No port from {ports[0]} to {ports[-1]} is free. Choose another with --port.")
    raise InputError(f"Port {ports[0]} {fault}. Choose another with --port.")


def _has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _when_ready(host: str, open_browser: bool) -> None:
    while not (
        listeners := [c for c in psutil.Process().net_connections() if c.status == psutil.CONN_LISTEN]
    ):
        time.sleep(0.05)
    for listener in listeners:
        workarounds.send_at_once(listener.fd)
    if open_browser:
        webbrowser.open(
            f"{_url(host, listeners[0].laddr.port)}/{st.get_option('server.baseUrlPath').strip('/')}"
        )
    warmup.warm_up()
