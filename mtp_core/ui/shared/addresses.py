"""Addresses to hand to other people."""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from mtp_core.ui.shared import settings, state


def link(page: str, /, **params: str) -> str:
    """The full address of a page, as others reach it."""
    listens, known_as = st.get_option("server.address"), st.get_option("browser.serverAddress")
    base = settings.public_url() or root(st.context.url or "", None if is_local(listens) else known_as)
    path = "" if state.PAGES[page] == "app.py" else page
    return f"{base}/{path}" + (f"?{urlencode(params)}" if params else "")


def root(visited: str, room_host: str | None) -> str:
    """The app's address, from that of one of its pages.

    A lecturer who serves a room has it open on their own machine's loopback, which is of no use to the room.

    >>> root("http://127.0.0.1:8501/Solve", "192.0.2.7")
    'http://192.0.2.7:8501'
    """
    parts = urlsplit(visited)
    above, _, last = parts.path.rstrip("/").rpartition("/")
    place = parts.netloc
    if room_host and is_local(parts.hostname):
        place = (f"[{room_host}]" if ":" in room_host else room_host) + (
            f":{parts.port}" if parts.port else ""
        )
    return f"{parts.scheme}://{place}{above if last in state.PAGES else parts.path.rstrip('/')}"


def is_local(host: str | None) -> bool:
    """Whether this host means the machine that it is used on."""
    return host is not None and (host.startswith("127.") or host in ("localhost", "::1"))
