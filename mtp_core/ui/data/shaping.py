"""Starting a new problem on the Data page, and changing the shape of the current one."""

import streamlit as st

from mtp_core.limits import MAX_INDICES
from mtp_core.problems.edits.entries import blank_tableau
from mtp_core.problems.problem import Problem
from mtp_core.ui.scheme import controls, questions
from mtp_core.ui.shared import state

_LARGEST = 30


def new_problem() -> None:
    """The short way in for an exercise on paper."""
    with st.container(key="new", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html("<b>Type in a new problem</b>", width="content")
        sources = st.number_input("Sources", 1, _LARGEST, 3, key="sources", width="stretch")
        sinks = st.number_input("Destinations", 1, _LARGEST, 4, key="sinks", width="stretch")
        if st.button("New table"):
            state.start(blank_tableau(sources, sinks), "new problem", own=True)
            st.rerun()


def buttons(problem: Problem) -> None:
    """One index more or fewer, and other sizes."""
    s = problem.scheme.s
    st.button("Add an index", icon=":material/add:", on_click=questions.ask_to_add, disabled=s == MAX_INDICES)
    st.button("Remove an index", icon=":material/remove:", on_click=questions.ask_to_remove, disabled=s < 2)
    popover = st.popover("Sizes", key="sizes", on_change="rerun", disabled=not s)
    if popover.open:
        with popover:
            controls.sizes(problem, own=True)
