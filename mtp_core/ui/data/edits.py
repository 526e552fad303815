"""How the Data page's widgets change the current problem, and stay in step with it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.problems.problem import Problem
from mtp_core.ui.shared import state

Change = Callable[[Problem, Any], Problem]
"""From the current problem and a widget's value to the next problem."""

_SEEN = "data seen"


def bound(name: str, change: Change) -> dict[str, Any]:
    """The key and callback of a widget that edits the problem.

    The key outlasts the page's own edits, so that a grid keeps its cursor. It changes when something else
    (undo, an example, a file) replaces the problem, so that no old entry is laid over new data.
    """
    seen, count = st.session_state.get(_SEEN, (None, 0))
    if seen is not state.current():
        count += 1
        st.session_state[_SEEN] = state.current(), count
    key = f"{name} {count}"

    def apply() -> None:
        seen, now = st.session_state[_SEEN]
        if seen is not state.current() or now != count:
            return
        try:
            state.edit(change(seen, st.session_state[key]))
        except InputError as error:
            state.notify(f"Not changed. {error}")
        st.session_state[_SEEN] = state.current(), count

    return {"key": key, "on_change": apply}
