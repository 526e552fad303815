"""The tab from top to bottom: ties, one cell, its curve, and the whole report."""

from dataclasses import replace

import streamlit as st

from mtp_core.analysis.ranges import WHOLE_NUMBERS
from mtp_core.figures.styles import asset
from mtp_core.figures.what_if.sentences import cell_name
from mtp_core.solver.solution import Solution
from mtp_core.ui.shared import parts, state
from mtp_core.ui.solve.what_if import moving, picking, ties, whole_report

_STYLE = asset("what_if/cards.css")


def show(solution: Solution) -> None:
    """The tab of an optimal solution."""
    problem, plan = solution.problem, solution.x
    if plan is None:
        return
    st.html(f"<style>{_STYLE}</style>")
    with st.container(gap="xsmall", key="what-if"):
        with st.container(gap="xsmall"):
            ties.show(solution, plan)
        found = whole_report.at_hand(solution)
        place = picking.show(solution, plan, None if found is None else found.fixed.astype(float))
        st.subheader(parts.plain(f"Change the numbers of {cell_name(problem, place)}"), anchor=False)
        if problem.integer:
            st.markdown(WHOLE_NUMBERS)
            st.button("Allow fractions", on_click=state.edit, args=(replace(problem, integer=False),))
        else:
            moving.show(solution, place)
        st.subheader("All cells at once", anchor=False)
        whole_report.show(solution, found)
