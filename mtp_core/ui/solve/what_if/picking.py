"""Picking a cell, by a click or with the keyboard, and what there is to say of it."""

from functools import partial

import numpy as np
import streamlit as st

from mtp_core.analysis.cell import can_pay_less, cell_facts, more_for_less
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.what_if.cards import cell_cards
from mtp_core.figures.what_if.sentences import cell_name
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.ui.shared import parts
from mtp_core.ui.solve.what_if import asking, moving, pictures
from mtp_core.words import counted

_PICKED = "what if cell"
_CLICKS = "what if clicks"
_GLANCE_SECONDS = 0.3


def show(solution: Solution, plan: Array, fixed: Array | None) -> Place:
    """Gives the picked cell. ``fixed`` marks those that the totals alone give away, if that is known."""
    problem = solution.problem
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="what-if-boxes"):
        st.subheader("Pick a cell", anchor=False, width="content")
        place = _chosen(problem, plan)
    picture, side = st.columns(2, gap="medium")
    with picture:
        marks = Marks(used=fixed, used_words="fixed by the totals", picked=place)
        pictures.show(problem, plan, place, marks, "cells", partial(_pick, problem))
    with side, st.container(gap="xxsmall"):
        facts = asking.ask(solution, ("cell", place), partial(cell_facts, solution, place)).value
        if facts is not None:
            st.html(cell_cards(problem, place, float(plan[place]), facts))
        _paradox(solution, place)
        if fixed is not None and fixed.any():
            count = counted(int(fixed.sum()), "cell")
            st.markdown(f"**The totals give away {count}**, framed in green: there all plans agree.")
    return place


def _chosen(problem: Problem, plan: Array) -> Place:
    """The boxes that name the cell. It outlives a change of numbers, so an adopted change can be seen."""
    indices, place = st.session_state.get(_PICKED, (None, None))
    if indices != problem.indices:
        _pick(problem, place := largest_place(plan))
    # A click gives the boxes new keys, so that they start afresh on its cell.
    key = f"what if index {st.session_state[_CLICKS]}"
    place = tuple(parts.position(index, f"{key} {k}", place[k]) for k, index in enumerate(problem.indices))
    st.session_state[_PICKED] = problem.indices, place
    return place


def _pick(problem: Problem, place: Place) -> None:
    st.session_state[_PICKED] = problem.indices, place
    st.session_state[_CLICKS] = st.session_state.get(_CLICKS, 0) + 1


def _paradox(solution: Solution, picked: Place) -> None:
    """Point out the cell where more costs least, if more costs less anywhere."""
    problem = solution.problem
    seconds = _GLANCE_SECONDS * (can_pay_less(problem) and problem.cost.size <= asking.QUICK_CELLS)
    answer = asking.at_once(solution, "more for less", partial(more_for_less, solution), seconds)
    if answer is None or answer.value is None or not answer.value.any():
        return
    rates, place = answer.value, largest_place(-answer.value)
    if rates[picked]:
        return

    def open_it() -> None:
        _pick(problem, place)
        moving.open_totals(problem)

    name, others = cell_name(problem, place), int(np.count_nonzero(rates)) - 1
    where = f"{name} and {counted(others, 'other cell')}" if others else name
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="what-if-paradox"):
        st.markdown(
            f":orange[**More for less:**] {parts.plain(f'at {where}, adding to the totals lowers L.')}"
        )
        st.button("Show me", on_click=open_it, key="what if paradox")
