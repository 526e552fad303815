"""Addresses to hand to other people."""

from urllib.parse import urlencode

import streamlit as st

from mtp_core.ui.shared import state


def link(page: str, **params: str) -> str:
    """The full address of a page, as others reach it."""
    path = "" if state.PAGES[page] == "app.py" else page
    return f"{_root()}/{path}" + (f"?{urlencode(params)}" if params else "")


def _root() -> str:
    here = (st.context.url or "").rstrip("/")
    above, _, last = here.rpartition("/")
    return above if last in state.PAGES else here
