"""Taking the problem away as a file or a link."""

from functools import partial

import streamlit as st

from mtp_core.files.sheets.cells.vocabulary import words
from mtp_core.files.write import export_note, problem_file
from mtp_core.problems.problem import Problem
from mtp_core.ui.shared import addresses, state

_FORMATS = (
    ("Excel", ".xlsx", "A sheet of costs and one for each margin. Fill it in and open it again.", 100_000),
    ("CSV", ".csv", "One long table, for any spreadsheet or script.", None),
    ("JSON", ".json", "For the library and the `mtp` command.", None),
    ("MPS", ".mps", "The linear program, for other solvers.", None),
    ("LP", ".lp", "The same, in a form that people can read.", None),
)
"""Label, suffix, use, and the most cells that can be written while the visitor waits."""


def show(problem: Problem) -> None:
    left, right = st.columns(2, gap="large")
    stem = "-".join(words(problem.title))[:60] or "problem"
    with left:
        st.markdown("**Download the problem**")
        for label, suffix, use, most in _FORMATS:
            too_large = most is not None and problem.cost.size > most
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.download_button(
                    label,
                    partial(problem_file, problem, suffix),
                    stem + suffix,
                    icon=":material/download:",
                    on_click="ignore",
                    disabled=too_large,
                    width=110,
                )
                st.caption(
                    f"For up to {most:,} cells. Take CSV instead."
                    if too_large
                    else f"{use} {export_note(problem, suffix)}"
                )
    with right:
        st.markdown("**Share a link**")
        if address := state.address():
            st.code(addresses.link("Data", **address), language=None)
            st.caption(
                "The link holds all the numbers, and opens for anyone who can reach this server. "
                "On every other page, the address bar holds a link to that page."
            )
        else:
            st.info(
                "This problem is too large for a link. Send the JSON file instead.", icon=":material/info:"
            )
