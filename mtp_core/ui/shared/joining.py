"""The QR code by which a room joins what the projector shows."""

from collections.abc import Mapping
from functools import lru_cache
from html import escape
from urllib.parse import urlsplit

import segno
import streamlit as st

from mtp_core.teaching.examples import OPENING
from mtp_core.ui.shared import addresses, parts, state

LONGEST = 850
"""Characters. They make a code of 97 × 97 squares, five pixels each on a 1280×720 projector."""

_STYLE = """<style>
[data-testid="stPopoverBody"]:has(.mtp-join) { max-height: 92vh !important; padding-block: 0 !important; }
.mtp-join { width: min(70vh, 80vw); text-align: center; overflow-wrap: anywhere; }
.mtp-join svg { display: block; shape-rendering: crispEdges; }
.mtp-join b { font-size: 1.5rem; }
.mtp-join p { margin: 0 0 0.6rem; }
</style>"""


def button() -> st.delta_generator.DeltaGenerator:
    """The button, whose panel is filled once the page has written its address."""
    return st.popover("Join", icon=":material/qr_code_2:", type="tertiary", key="join", on_change="rerun")


def fill(panel: st.delta_generator.DeltaGenerator, page: str) -> None:
    if st.session_state.get("join"):
        with panel:
            st.html(_STYLE)
            parts.html(_code(page))


def _code(page: str) -> str:
    params = st.query_params.to_dict()
    is_opening = state.current() == OPENING.problem
    own = {name: value for name, value in params.items() if name not in state.address()}
    choices: list[tuple[Mapping[str, str], str]] = [
        (own, "It opens this page, but this problem is too large for a code. Send it as a file or a link."),
        ({}, "It opens this page, but what the page shows is too long for a code. Send its link instead."),
    ]
    if state.address():
        choices.insert(0, (own if is_opening else params, "Scan it to open this page, just as it is now."))
    links = [(addresses.link(page, **carried), words) for carried, words in choices]
    link, words = next((choice for choice in links if len(choice[0]) <= LONGEST), links[-1])
    if addresses.is_local(urlsplit(link).hostname):
        words += " It works on this machine only: for a room, start <code>mtp app --host 0.0.0.0</code>."
    home = escape(addresses.link("Scheme").rstrip("/"))
    return f'<div class="mtp-join">{_squares(link)}<b>{home}</b><p>{words}</p></div>'


@lru_cache(maxsize=64)
def _squares(link: str) -> str:
    # Trying all eight masks takes three times as long, and a packed problem looks random under any.
    code = segno.make_qr(link, error="l", mask=2)
    return code.svg_inline(light="#fff", omitsize=True, title="QR code of this page")
