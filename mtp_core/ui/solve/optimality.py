"""Why a plan is optimal: the reduced costs, one of them worked out, and the three checks."""

from html import escape

import numpy as np
import streamlit as st

from mtp_core.figures import proof_words
from mtp_core.figures.arrays.scale import Quantity
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.cards import card
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.steps import Potentials
from mtp_core.problems.text.naming import margin_name
from mtp_core.solver.solution import Solution
from mtp_core.ui.shared import parts
from mtp_core.ui.solve import slicer
from mtp_core.words import number

_REDUCED_COSTS = -1
_NOISE = 1e-12
_SHARE = 0.6


def show(solution: Solution) -> None:
    """The proof of a solution that has one. For whole numbers it is about the fractional optimum."""
    problem, relaxation, reduced = solution.problem, solution.relaxation, solution.reduced_costs()
    plan = relaxation.x if relaxation else solution.x
    if solution.proof is None or solution.potentials is None or plan is None or reduced is None:
        return
    name = "fractional plan" if relaxation else "plan"
    if relaxation:
        st.markdown(_whole_numbers(solution, relaxation.objective))
    words, picture = st.columns([1 - _SHARE, _SHARE], gap="medium")
    with words, st.container(gap="xsmall"):
        st.markdown(parts.plain(proof_words.potentials_sentence(problem)))
        steps = proof_words.reasons(problem, solution.proof, name)
        cards = "".join(card(title, escape(text), "yes", "✓") for title, text in steps)
        st.html(f'<div class="mtp-reasoning">{cards}</div>')
        if rounding := proof_words.rounding(solution.proof):
            st.caption(rounding)
    with picture, st.container(gap="xsmall"):
        _numbers(problem, solution.potentials, _quiet(reduced, problem.cost), plan, name)


def _numbers(problem: Problem, potentials: Potentials, reduced: Array, plan: Array, name: str) -> None:
    """The reduced costs, of which a click works one out, or the potentials of one margin."""

    def words(j: int) -> str:
        return "Reduced costs" if j == _REDUCED_COSTS else f"Potentials of the {margin_name(problem, j)}"

    def pick(cell: Place) -> None:
        st.session_state[f"{key} cell"] = cell

    key = f"proof {problem.fingerprint}"
    tempting = largest_place(np.where(np.abs(reduced) > 0, -np.abs(reduced), -np.inf))
    cell = st.session_state.get(f"{key} cell", tempting)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        options = range(_REDUCED_COSTS, len(problem.margins))
        j = st.selectbox("Show", options, 0, words, key=key, width=380, label_visibility="collapsed")
        indices = problem.indices if j == _REDUCED_COSTS else problem.kept_indices(j)
        weights = potentials[j]
        if j == _REDUCED_COSTS:
            weights = np.zeros(problem.sizes)
            weights[tempting] = 1
        view = slicer.choose_view(indices, weights, f"{key} {j}", sums=False)
    if j != _REDUCED_COSTS:
        slicer.show(weights, indices, view, Quantity("potential", signed=True), key=key, share=_SHARE - 0.02)
        return
    sentence = parts.plain(proof_words.cell_sentence(problem, potentials, reduced, plan, cell))
    st.markdown(f"{sentence} :gray[Pick any cell to test it.]")
    marks = Marks(used=plan, used_words=f"used by the {name}", picked=cell)
    quantity = Quantity("reduced cost", signed=problem.maximize)
    slicer.show(reduced, indices, view, quantity, key=key, marks=marks, on_pick=pick, share=_SHARE - 0.02)


def _whole_numbers(solution: Solution, fractional: float) -> str:
    text = f"With fractions allowed the optimum is **{number(fractional)}**, as the checks below prove. "
    if solution.objective is None:
        return text
    if number(solution.objective) == number(fractional):
        return text + "The whole-number plan reaches it, so none is better."
    bound = "" if solution.bound is None else f", and its bound is {number(solution.bound)}"
    return text + f"In whole numbers, branch and bound found **{number(solution.objective)}**{bound}."


def _quiet(reduced: Array, cost: Array) -> Array:
    """Zero where a reduced cost is only float noise beside its own cost, or beside a usual one."""
    sizes = np.nan_to_num(np.abs(cost))
    return np.where(np.abs(reduced) <= _NOISE * np.maximum(sizes, np.median(sizes)), 0.0, reduced)
