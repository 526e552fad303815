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

import psutil
import streamlit as st

from mtp_core.errors import InputError
from mtp_core.ui.serving import warmup, workarounds
from mtp_core.ui.shared import settings
from mtp_core.words import quoted

LOOPBACK = "127.0.0.1"
_EVERYWHERE = ("0.0.0.0", "::")
_USUAL_PORTS = range(8501, 8601)


def serve(host: str = LOOPBACK, port: int | None = None, *, open_browser: bool = True) -> None:
    """Serve the app until it is interrupted. Without a ``port``, take the first free one from 8501."""
    port = _free_port(host, _USUAL_PORTS if port is None else [port])
    print(announcement(host, port), flush=True)
    local = LOOPBACK if host in _EVERYWHERE else host
    threading.Thread(
        target=_when_ready, args=(local, port, open_browser and _has_screen()), daemon=True
    ).start()
    workarounds.stay_offline()
    workarounds.keep_downloads()
    with contextlib.suppress(KeyboardInterrupt):
        st.App(site() / "app.py").run(config=configuration(host, port))


def site() -> Path:
    """The folder that holds ``app.py``, ``pages/`` and ``.streamlit/``."""
    package = Path(__file__).resolve().parents[2]
    return package / "site" if (package / "site").is_dir() else package.parent


def configuration(host: str, port: int) -> dict[str, Any]:
    """Streamlit's options: those of our own config file, wherever the command is run from."""
    options = tomllib.loads((site() / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    return dict(_flattened(options)) | {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.maxUploadSize": settings.MAX_UPLOAD_MB,
        "browser.serverAddress": addresses(host)[0],
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }


def announcement(host: str, port: int) -> str:
    url = " or ".join(_url(address, port) for address in addresses(host))
    if host.startswith("127.") or host in ("localhost", "::1"):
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
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                cause = getattr(error, "strerror", None) or error
                raise InputError(f"Cannot listen on {quoted(host)}, port {port}: {cause}") from None
    raise InputError(f"Port {ports[0]} is in use. Choose another with --port.")


def _has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _when_ready(host: str, port: int, open_browser: bool) -> None:
    while not (
        listeners := [c for c in psutil.Process().net_connections() if c.status == psutil.CONN_LISTEN]
    ):
        time.sleep(0.05)
    for listener in listeners:
        workarounds.send_at_once(listener.fd)
    if open_browser:
        webbrowser.open(_url(host, port))
    warmup.start()
