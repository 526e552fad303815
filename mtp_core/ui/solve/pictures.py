"""The plan or the costs as heatmaps, a solid, flows or squares, each with its file for a slide."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mtp_core.figures.arrays.flows import flows
from mtp_core.figures.arrays.scale import AMOUNT, COST
from mtp_core.figures.arrays.squares import Squares, squares_of
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.picture import SLIDE
from mtp_core.figures.plans import allowed, slide_title
from mtp_core.figures.solid.picture import solid_svg
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.slices import Role, highest, lowest, opening_view
from mtp_core.solver.solution import Solution
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.shared import linked, parts
from mtp_core.ui.solve import screen, slicer

File = Callable[[], str]

_SPARSE = 60
_SCREENFUL = 600
"""About so many cells of heatmaps can be seen at once."""


def show(solution: Solution) -> None:
    problem = solution.problem
    plans = {} if solution.x is None else {"Plan": solution.x}
    if problem.integer and solution.relaxation:
        plans["With fractions"] = solution.relaxation.x
    controls = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="pictures")
    squares = None if solution.x is None else squares_of(problem, solution.x)
    kinds = [*["Squares"] * bool(squares), "Heatmaps", "Solid", *["Flows"] * bool(plans)]
    with controls:
        kind = _choice("Picture", kinds, "Squares" if squares else _opening(solution))
        shown = ["Plan"] if kind == "Squares" else [*plans, *["Cost"] * (kind != "Flows")]
        plan = plans.get(_choice("Show", shown))
    if kind == "Squares" and squares and plan is not None:
        name, file = "squares", _squares(squares, plan)
    elif kind == "Solid":
        name, file = "solid", _solid(problem, plan)
    elif kind == "Flows" and plan is not None:
        name, file = "flows", _flows(problem, plan, controls)
    else:
        name, file = "costs" if plan is None else "plan", _heatmaps(solution, plan, controls)
    controls.download_button(
        "SVG",
        file,
        f"{name}.svg",
        "image/svg+xml",
        help="This picture with its names and legend, for a slide",
        icon=":material/download:",
        on_click="ignore",
    )


def _heatmaps(solution: Solution, plan: Array | None, controls: DeltaGenerator) -> File:
    problem, indices, key = solution.problem, solution.problem.indices, solution.problem.fingerprint
    with controls:
        view = slicer.choose_view(indices, problem.cost if solution.x is None else solution.x, key)
    if plan is None:
        best, marks = highest if problem.maximize else lowest, Marks(used=solution.x)
        trellis = slicer.show(problem.cost, indices, view, COST, key=key, combine=best, marks=marks)
    else:
        trellis = slicer.show(allowed(problem, plan), indices, view, AMOUNT, key=key)
    return lambda: replace(trellis, room=SLIDE).picture().file(slide_title(problem, plan))


def _squares(squares: Squares, plan: Array) -> File:
    picture = squares.picture(plan, (screen.width(), slicer.HEIGHT + 30))
    parts.html(f'<div class="mtp-wide">{picture.inline(screen.width())}</div>')
    return lambda: squares.picture(plan).file(slide_title(squares.problem, plan))


def _solid(problem: Problem, plan: Array | None) -> File:
    linked.show(problem, plan, key="plan solid", drawing=False, switch=False, height=slicer.HEIGHT)
    return lambda: solid_svg(problem, plan, wording=wording_of(problem))


def _flows(problem: Problem, plan: Array, controls: DeltaGenerator) -> File:
    with controls:
        order = _order(problem, problem.fingerprint)
    picture = flows(plan, problem.indices, order, (screen.width(), slicer.HEIGHT + 30), live=True)
    parts.html(f'<div class="mtp-wide">{picture.inline(screen.width())}</div>')
    return lambda: flows(plan, problem.indices, order).file(slide_title(problem, plan))


def _opening(solution: Solution) -> str:
    """Flows, for a sparse plan whose heatmaps could not be seen whole."""
    plan = solution.x
    if plan is None or not 0 < np.count_nonzero(plan) <= _SPARSE:
        return "Heatmaps"
    whole = plan.size <= _SCREENFUL and all(isinstance(role, Role) for role in opening_view(plan))
    return "Heatmaps" if whole else "Flows"


def _choice(label: str, options: list[str], default: str = "") -> str:
    if len(options) == 1:
        return options[0]
    return st.segmented_control(
        label,
        options,
        default=default or options[0],
        required=True,
        key=f"{label} {options} {default}",
        label_visibility="collapsed",
        persist_state="session",
    )


def _order(problem: Problem, key: str) -> list[int] | None:
    """The axes that the flows run through; ``None`` for all."""
    if len(problem.indices) < 2:
        return None
    every, names = range(len(problem.indices)), [index.name for index in problem.indices]
    with st.popover("Order", icon=":material/swap_horiz:", key=f"{key} ordering"):
        order = st.multiselect(
            "From left to right",
            every,
            list(every),
            names.__getitem__,
            key=f"{key} order",
            placeholder="All, as in the problem",
            select_all=False,
            width=340,
            persist_state="session",
        )
        st.caption("Take an index out to sum over it. Put it back to move it to the right end.")
    return order or None
