"""The tableau method on a page: choose a start, then step through the working."""

from functools import lru_cache

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.tableau import Grid, tableau_svg
from mtp_core.problems.agreement import describe
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import reduce_problem
from mtp_core.schemes.theorems import reduced
from mtp_core.teaching.tableau.board import board_of, check_size, is_classical
from mtp_core.teaching.tableau.method import work
from mtp_core.teaching.tableau.narration import Frame, frames
from mtp_core.teaching.tableau.starts import Start
from mtp_core.ui import parts
from mtp_core.words import counted, listed


def offered(problem: Problem) -> bool:
    """Whether the problem reduces to the classical scheme ``1 2``."""
    return is_classical(reduced(problem.outline).scheme)


def show(problem: Problem) -> None:
    """The working for a problem that is ``offered``, or the reason that it has no tableau."""
    try:
        check_size(problem)
        _choose_and_play(problem)
    except InputError as error:
        st.info(parts.plain(str(error)), icon=":material/info:")


def _choose_and_play(problem: Problem) -> None:
    reduction = reduce_problem(problem)
    end = reduction.end
    if reduction.contradiction:
        raise InputError(f"{describe(end.problem, reduction.contradiction.comparison)} There is no plan.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start = st.segmented_control(
            "Start", list(Start), default=Start.NORTH_WEST, required=True, key="tableau-start"
        )
        split = enumerate(end.problem.indices[2:])
        place = tuple(parts.position(index, f"tableau-part-{k}-{index.size}") for k, index in split)
    part = end.subproblem(place)
    _play(*_steps(part, start), f"tableau-step-{part.fingerprint}-{start.name}")
    if theorems := list(dict.fromkeys(step.move.theorem for step in reduction.steps)):
        text = f"This is what Theorem{'s' * (len(theorems) > 1)} {listed(theorems)} left of the problem"
        if end.subproblem_count > 1:
            text += f": one of {counted(end.subproblem_count, 'subproblem')}, whose values of L add up"
        st.caption(f"{text}. The Reduce page shows the way there and back.")


@lru_cache(maxsize=32)
def _steps(problem: Problem, start: Start) -> tuple[tuple[Frame, ...], Grid]:
    steps = frames(work(board_of(problem), start))
    return steps, Grid.fitting([step.tableau for step in steps])


@st.fragment
def _play(steps: tuple[Frame, ...], grid: Grid, key: str) -> None:
    last = len(steps) - 1
    now = st.session_state.get(key, 0)

    def button(label: str, icon: str, target: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            key=f"tableau-{icon}",
            type="primary" if label == "Next" else "secondary",
            disabled=target == now,
            on_click=st.session_state.update,
            args=({key: target},),
        )

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        button("Back", "chevron_left", max(now - 1, 0))
        button("Next", "chevron_right", min(now + 1, last))
        button("End", "last_page", last)
        st.slider("Step", 0, last, key=key, label_visibility="collapsed", width=340)
    picture, words = st.columns([3, 2])
    frame = steps[now]
    with picture:
        parts.html(f'<div style="overflow-x:auto">{tableau_svg(frame.tableau, grid)}</div>')
    with words, st.container(key="tableau-words", gap="xsmall"):
        st.subheader(frame.title, anchor=False)
        st.markdown(parts.plain(frame.text))
        if frame.value:
            st.subheader(parts.plain(f"L = {frame.value}"), anchor=False)
