"""The tableau method on a page: choose a start, then step through the working or do it yourself."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from mtp_core.errors import InputError
from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain
from mtp_core.schemes.theorems import reduced
from mtp_core.schemes.verdicts import is_classical
from mtp_core.solver.solution import Solution
from mtp_core.teaching.tableau_method.board import Amounts, Board, check_size, tableau_sizes
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.teaching.tableau_method.walkthrough import Walkthrough, walkthrough
from mtp_core.ui.shared import parts, solving
from mtp_core.ui.tableau import trying
from mtp_core.words import counted, listed

_NARROW = 6
"""A tableau with more columns gets more of the page."""
_PHONE = "@media (max-width: 640px) { :has(> .st-key-tableau-choices) { order: 1; } }"
"""There the side stands under the tableau, and what answers a click must come first."""


def offered(problem: Problem) -> bool:
    """Whether the problem reduces to the classical scheme ``1 2``."""
    return is_classical(reduced(problem.outline).scheme)


@st.fragment
def show(problem: Problem) -> None:
    """The working for a problem that is ``offered``, or the reason that it has no tableau."""
    st.html(f"<style>{_PHONE}</style>")
    picture, column = st.columns([3, 2] if tableau_sizes(problem)[1] <= _NARROW else [5, 2], gap="medium")
    side = column.container(gap="xsmall")
    try:
        check_size(problem)
        solution = solving.solved(problem)
        with side:
            start, place, by_hand = _choices(solution.reduction)
        walk = walkthrough(solution.reduction, start, place, problem.title)
    except InputError as error:
        picture.info(parts.plain(str(error)), icon=":material/info:")
        return
    key = f"tableau-step-{problem.fingerprint}-{place}-{start.name}"
    if by_hand:
        desk = _desk(walk, start, key)
        with picture, _fitted(walk):
            trying.board(desk)
        with side:
            trying.panel(desk)
        frame, finished = desk.attempt.stage.frame, desk.attempt.finished
    else:
        with side:
            step = _watch(walk, key)
        with picture, _fitted(walk):
            parts.html(f'<div style="overflow-x:auto">{walk.inline(step)}</div>')
        frame, finished = walk.frames[step], step == len(walk.frames) - 1
    if finished and _differs(solution, place, walk.board, frame.amounts):
        side.info(
            "The Plan tab shows a different plan with the same L. "
            "Both are best: the What if tab shows how they tie."
        )
    if solution.reduction.steps:
        side.caption(_origin(solution.reduction))


def _fitted(walk: Walkthrough) -> st.delta_generator.DeltaGenerator:
    """A place in which the tableau ends above a projector's lower edge, as long as it stays legible."""
    width, height = walk.grid.size(walk.frames[0].tableau)
    widest = f"max({width * 0.85:.0f}px, (100vh - 240px) * {width / height:.3f})"
    st.html(f"<style>.st-key-tableau-fitted {{ max-width: {widest}; }}</style>")
    return st.container(key="tableau-fitted")


def _choices(reduction: Chain) -> tuple[Start, Place, bool]:
    """The start, the subproblem, and whether the visitor makes the moves."""
    kept: dict[str, int] = st.session_state.setdefault("tableau-parts", {})
    with st.container(key="tableau-choices", horizontal=True, vertical_alignment="center", gap="xsmall"):
        start = st.segmented_control(
            "Start",
            list(Start),
            default=Start.NORTH_WEST,
            required=True,
            key="tableau-start",
            label_visibility="collapsed",
            persist_state="session",
        )
        by_hand = st.toggle("Let me try", key="tableau-by-hand", persist_state="session")
        keys = {
            f"tableau-part-{k}-{index.size}": index
            for k, index in enumerate(reduction.end.problem.indices[2:])
        }
        kept |= {key: parts.position(index, key, kept.get(key, 0)) for key, index in keys.items()}
    return start, tuple(kept[key] for key in keys), by_hand


def _desk(walk: Walkthrough, start: Start, key: str) -> trying.Desk:
    """The try under way, or else one that takes over at the step on show."""
    step = st.session_state.get(key, 0) % (len(walk.frames) - 1)
    blank = Attempt.at(walk.board, start, {})
    desk = trying.desk(key, blank)
    under_way = len(desk.attempt.stages) > 1 and not desk.attempt.finished
    if step != desk.step and not under_way:
        desk.attempt = Attempt.at(walk.board, start, walk.frames[step].amounts) if step else desk.first
    desk.step = step
    return desk


def _watch(walk: Walkthrough, key: str) -> int:
    """Draw the controls, and the words for the step that they choose."""
    step = _step(len(walk.frames) - 1, key)
    with st.container(key="tableau-words", gap="xsmall"):
        st.subheader(parts.plain(walk.frames[step].heading), anchor=False)
        st.markdown(parts.plain(walk.frames[step].text))
    st.download_button(
        "This step as SVG",
        partial(walk.slide, step),
        f"tableau-step-{step:02}.svg",
        mime="image/svg+xml",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )
    return step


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
        return st.slider("Step", 0, last, key=key, label_visibility="collapsed", persist_state="session")


def _differs(solution: Solution, place: Place, board: Board, amounts: Amounts) -> bool:
    """Whether the solver has another plan for this subproblem."""
    if solution.reduced_plan is None:
        return False
    key: Any = (..., *place)
    solved = solution.reduced_plan[key]
    ours = np.zeros((len(board.rows), len(board.columns)))
    for cell, amount in amounts.items():
        ours[board.extras.get(cell, cell)] += float(amount)
    return not np.allclose(ours[: solved.shape[0], : solved.shape[1]], solved, rtol=0, atol=1e-6 * ours.max())


def _origin(reduction: Chain) -> str:
    theorems = list(dict.fromkeys(step.move.theorem for step in reduction.steps))
    text = f"This is what Theorem{'s' * (len(theorems) > 1)} {listed(theorems)} left of the problem"
    if (count := reduction.end.subproblem_count) > 1:
        text += f": one of {counted(count, 'subproblem')}, whose values of L add up"
    return f"{text}. The Reduce page shows the way there and back."
