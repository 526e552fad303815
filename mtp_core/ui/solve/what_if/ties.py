"""Whether the plan is the only best one and, if not, the way to another."""

import math
from functools import partial

import numpy as np
import streamlit as st

from mtp_core.analysis.base import Base
from mtp_core.analysis.ties import other_best_plan
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.what_if.cards import changes_table
from mtp_core.figures.what_if.sentences import figure
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution, Status
from mtp_core.solver.watch import Watch
from mtp_core.ui.solve.what_if import asking, pictures
from mtp_core.words import counted

_QUESTION = "another best plan"
_GLANCE_SECONDS = 0.3
_GLANCE_WHOLE_CELLS = 100
_MOST_STEPS = 20


def remark(solution: Solution, glance: bool = False) -> str:
    """A sentence for the answer's first line, if it is known or if a ``glance`` finds it."""
    problem = solution.problem
    if solution.status is not Status.OPTIMAL:
        return ""
    small = glance and problem.cost.size <= (_GLANCE_WHOLE_CELLS if problem.integer else asking.QUICK_CELLS)
    answer = asking.at_once(solution, _QUESTION, partial(_other, solution), _GLANCE_SECONDS * small)
    if answer is None or answer.excuse:
        return ""
    return (
        "It is the only best plan."
        if answer.value is None
        else "Other plans tie with it: see What\N{NBSP}if."
    )


def show(solution: Solution, plan: Array) -> None:
    problem, answer = solution.problem, asking.ask(solution, _QUESTION, partial(_other, solution))
    if answer.value is None:
        return  # An excuse has been shown, or the answer's first line says that no plan ties.
    other = answer.value.reshape(problem.sizes)
    value, cells = figure(problem.value_of(plan)), counted(int(np.count_nonzero(other != plan)), "cell")
    st.markdown(
        f"**This is not the only best plan.** Another has the same L&nbsp;=&nbsp;{value}, "
        f"and differs in {cells}."
    )
    _between(problem, plan, other)


def _other(solution: Solution, watch: Watch) -> Array | None:
    watch.begin("Looking for another best plan")
    return other_best_plan(Base.of(solution), watch)


@st.fragment
def _between(problem: Problem, plan: Array, other: Array) -> None:
    picture, side = st.columns(2, gap="medium")
    change = other - plan
    steps = _steps(change, problem.integer)
    with side, st.container(gap="xsmall"):
        names = ["This plan", *(f"{100 * n / steps:.3g} %" for n in range(1, steps)), "The other"]
        label = "Slide from this plan to the other. Every stop is a best plan too."
        step = st.select_slider(
            label, range(steps + 1), steps, names.__getitem__, key=f"what if tie {problem.fingerprint}"
        )
        st.html(changes_table(problem, plan, other))
    with picture, st.container(gap="xxsmall"):
        shown = {0: "This plan", steps: "The other best plan"}.get(step, "A best plan between the two")
        st.markdown(f"**{shown}**")
        mixed = other if step == steps else plan + change * step / steps
        marks = Marks(changed=change, changed_words=("more in the other", "less"))
        pictures.show(problem, mixed, largest_place(change), marks, "tie")


def _steps(change: Array, whole: bool) -> int:
    """Into how many steps the change divides, keeping amounts whole where that is asked for or easy."""
    moves = change[change != 0]
    common = math.gcd(*map(int, moves)) if (moves == np.round(moves)).all() else 1
    steps = max(n for n in range(1, _MOST_STEPS + 1) if common % n == 0)
    return steps if whole or steps >= 4 else 10
