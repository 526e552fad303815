"""The tableau method on a page: choose a start, then step through the working."""

from functools import lru_cache

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Grid, tableau_svg
from mtp_core.problems.agreement import describe
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import Reduction
from mtp_core.schemes.theorems import reduced
from mtp_core.teaching.tableau_method.board import board_of, check_size, is_classical, tableau_sizes
from mtp_core.teaching.tableau_method.narration import Frame, frames
from mtp_core.teaching.tableau_method.potentials import work
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.ui.shared import parts, solving
from mtp_core.words import counted, listed

_NARROW = 6
"""A tableau with more columns gets more of the page."""


def offered(problem: Problem) -> bool:
    """Whether the problem reduces to the classical scheme ``1 2``."""
    return is_classical(reduced(problem.outline).scheme)


@st.fragment
def show(problem: Problem) -> None:
    """The working for a problem that is ``offered``, or the reason that it has no tableau."""
    picture, side = st.columns([3, 2] if tableau_sizes(problem)[1] <= _NARROW else [5, 2], gap="medium")
    try:
        check_size(problem)
        with side, st.container(gap="xsmall"):
            frame, grid = _chosen_frame(solving.solved(problem).reduction)
    except InputError as error:
        picture.info(parts.plain(str(error)), icon=":material/info:")
        return
    with picture:
        parts.html(f'<div style="overflow-x:auto">{tableau_svg(frame.tableau, grid)}</div>')


def _chosen_frame(reduction: Reduction) -> tuple[Frame, Grid]:
    """Draw the controls, and the words for the step that they choose."""
    end = reduction.end
    if reduction.contradiction:
        reason = describe(end.problem, reduction.contradiction.comparison, end.outline.set_ids)
        raise InputError(f"{reason} There is no plan.")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        start = st.segmented_control(
            "Start",
            list(Start),
            default=Start.NORTH_WEST,
            required=True,
            key="tableau-start",
            label_visibility="collapsed",
        )
        split = enumerate(end.problem.indices[2:])
        place = tuple(parts.position(index, f"tableau-part-{k}-{index.size}") for k, index in split)
    part = end.subproblem(place)
    steps, grid = _steps(part, start)
    frame = steps[_step(len(steps) - 1, f"tableau-step-{part.fingerprint}-{start.name}")]
    with st.container(key="tableau-words", gap="xsmall"):
        value = f" · L = {frame.value}" if frame.value else ""
        st.subheader(parts.plain(frame.title + value), anchor=False)
        st.markdown(parts.plain(frame.text))
    if reduction.steps:
        st.caption(_origin(reduction))
    return frame, grid


@lru_cache(maxsize=32)
def _steps(problem: Problem, start: Start) -> tuple[tuple[Frame, ...], Grid]:
    steps = frames(work(board_of(problem), start))
    return steps, Grid.fitting([step.tableau for step in steps])


def _step(last: int, key: str) -> int:
    def moved(by: int) -> int:
        return int(min(max(st.session_state.get(key, 0) + by, 0), last))

    def move(by: int) -> None:
        st.session_state[key] = moved(by)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, by in (("Back", -1), ("Next", 1), ("End", last)):
            st.button(
                label,
                key=f"tableau-{label}",
                type="primary" if label == "Next" else "secondary",
                disabled=moved(by) == moved(0),
                on_click=move,
                args=(by,),
            )
        return st.slider("Step", 0, last, key=key, label_visibility="collapsed")


def _origin(reduction: Reduction) -> str:
    theorems = list(dict.fromkeys(step.move.theorem for step in reduction.steps))
    text = f"This is what Theorem{'s' * (len(theorems) > 1)} {listed(theorems)} left of the problem"
    if (count := reduction.end.subproblem_count) > 1:
        text += f": one of {counted(count, 'subproblem')}, whose values of L add up"
    return f"{text}. The Reduce page shows the way there and back."
