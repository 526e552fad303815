"""Moving one cost or some totals along the curve of L, and adopting the change."""

import math
from functools import partial

import numpy as np
import streamlit as st
from numpy.typing import ArrayLike

from mtp_core.analysis.curve import Curve
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.what_if.plot import curve_figure, stops
from mtp_core.figures.what_if.sentences import figure, outcome_sentence
from mtp_core.figures.what_if.variables import ALL_TOTALS, COST, Variable, variables
from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.ui.shared import parts, state
from mtp_core.ui.solve import charts, screen
from mtp_core.ui.solve.what_if import asking, pictures
from mtp_core.words import counted, listed

_WHICH = "what if moves"
_UNASKED_CELLS = 2500
_MOST_CORNERS = 10


def open_totals(problem: Problem) -> None:
    """Let the next run show the curve against all totals of the picked cell."""
    st.session_state[_choice(problem)] = ALL_TOTALS


def _choice(problem: Problem) -> str:
    """The key of what moves. The curve of a large problem takes many solves, so it waits to be asked for."""
    return _WHICH if problem.cost.size <= _UNASKED_CELLS else f"{_WHICH} {problem.sizes}"


@st.fragment
def show(solution: Solution, place: Place) -> None:
    problem = solution.problem
    offered, key = variables(problem, place), _choice(problem)
    if st.session_state.get(key) not in offered:
        st.session_state[key] = COST if key == _WHICH else None
    which = st.pills(
        "What moves",
        list(offered),
        format_func=lambda which: parts.plain(offered[which].label),
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    if which is None:
        return
    variable = offered[which]
    curve = asking.ask(solution, ("curve", place, which), partial(variable.curve, solution)).value
    if curve is None:
        return
    if len(points := stops(curve, variable)) < 2:
        st.info(
            parts.plain(f"There is no plan once {variable.name} moves, either way."), icon=":material/info:"
        )
        return
    _along(variable, curve, points, f"what if at {problem.fingerprint} {place} {which}")


def _along(variable: Variable, curve: Curve, points: list[float], key: str) -> None:
    problem = variable.problem
    chart, picture = st.columns(2, gap="medium")

    def click(stop: ArrayLike) -> None:
        st.session_state[key] = points[int(np.ravel(stop)[0])]

    st.session_state.setdefault(key, points[-1] if math.isnan(curve.now) else curve.now)
    with chart, st.container(gap=None):
        plotted = curve_figure(curve, points, st.session_state[key], variable, screen.width(pictures.SHARE))
        charts.show(plotted, key=f"{key} chart", alt=f"L against {variable.name}", on_pick=click)
        at = st.select_slider("Move along the curve", points, format_func=variable.written, key=key)
        st.caption(parts.plain(_corners(variable, curve)))
    plan = curve.plan(at)
    with picture, st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="what-if-outcome"):
            objective = problem.value_of(curve.present)
            words = f"As things stand, L = {figure(objective)}. Move the slider, or click on the curve."
            if at != curve.now:
                words = outcome_sentence(curve, at, variable.condition(at), plan, objective)
            st.markdown(parts.plain(words))
            if st.button(
                "Adopt", type="primary", disabled=at == curve.now, help="Make this change to the problem"
            ):
                state.edit(variable.changed(at))
                st.rerun()
        marks = Marks(changed=plan - curve.present, picked=variable.place)
        pictures.show(variable.changed(at), plan, variable.place, marks, "there")


def _corners(variable: Variable, curve: Curve) -> str:
    """The breakpoints nearest to the present value, and where the curve ends."""
    nearest = sorted(sorted(curve.breakpoints, key=lambda at: abs(at - curve.now))[:_MOST_CORNERS])
    words = "L is one straight line."
    if nearest:
        more = len(curve.breakpoints) - len(nearest)
        texts = [*map(variable.written, nearest), *([counted(more, "more point")] if more else [])]
        words = f"The line bends at {listed(texts)}."
    for end, way in zip(curve.ends, ("below", "above"), strict=True):
        if math.isfinite(end):
            words += f" There is no best plan {way} {variable.written(end)}."
    return words + " In the green band this plan stays best." * bool(curve.unchanged)
