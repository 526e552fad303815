"""The drawing and the solid on a page, linked in the browser."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from mtp_core.figures.solid.arrangement import Condition
from mtp_core.figures.solid.linked import drawing_html, solid_html
from mtp_core.figures.styles import STYLE, asset
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples.wording import wording_of

_STYLE = STYLE + asset("solid/linked.css")
_SCRIPT = asset("solid/linked.js")


def show(
    problem: Problem,
    plan: Array | None = None,
    *,
    key: str,
    drawing: bool = True,
    lit: Condition | None = None,
    switch: bool = True,
    height: int = 350,
) -> None:
    """The solid with the costs or a best ``plan``, about ``height`` pixels high, beside the drawing."""
    solid = solid_html(problem, plan, lit=lit, wording=wording_of(problem), switch=switch)
    body = (drawing_html(problem) if drawing else "") + solid
    mount(f'<div class="mtp-linked" style="--height:{height}px">{body}</div>', key, lit=lit)


def mount(
    html: str,
    key: str,
    *,
    lit: Condition | None = None,
    style: str = "",
    on_action: Callable[[Mapping[str, Any]], None] | None = None,
) -> None:
    """Bring to life an element of the class ``mtp-linked`` that holds a solid. See ``linked.js``.

    One with ``on_action`` belongs in a fragment. A click redraws that alone, and then the whole page.
    """
    answered = f"{key} answered"

    def act() -> None:
        if on_action and (action := st.session_state[key].get("action")):
            on_action(action)
            st.session_state[answered] = action.get("ticket")

    component = st.components.v2.component(
        "linked_page" if style else "linked", css=_STYLE + style, js=_SCRIPT
    )
    data = {"html": html, "lit": str(lit), "answered": st.session_state.get(answered)}
    component(data=data, key=key, on_action_change=act, on_drawn_change=st.rerun)
