"""Why a plan is optimal: the three checks, the reduced costs and the potentials."""

import numpy as np
import streamlit as st

from mtp_core.figures import palette
from mtp_core.figures.cards import card
from mtp_core.problems.arrays import Array
from mtp_core.problems.naming import margin_words
from mtp_core.solver.solution import Proof, Solution
from mtp_core.ui.solve import slicer
from mtp_core.words import number

_REDUCED_COSTS = -1
_NOISE = 1e-12


def show(solution: Solution) -> None:
    """The proof of a solution that has one. For whole numbers it is about the fractional optimum."""
    problem, relaxation, reduced = solution.problem, solution.relaxation, solution.reduced_costs()
    plan = relaxation.x if relaxation else solution.x
    if solution.proof is None or solution.potentials is None or plan is None or reduced is None:
        return
    name = "fractional plan" if relaxation else "plan"
    if relaxation:
        st.markdown(_whole_numbers(solution, relaxation.objective))
    _checks(solution.proof, problem.value_of(plan), problem.maximize, name)

    def words(j: int) -> str:
        if j == _REDUCED_COSTS:
            return "Reduced costs"
        return f"Potentials of {problem.outline.set_name(j)}: {margin_words(problem, j)}"

    key = f"proof {problem.fingerprint}"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        j = st.selectbox("Show", range(_REDUCED_COSTS, len(problem.margins)), 0, words, key=key, width=340)
        indices = problem.indices if j == _REDUCED_COSTS else problem.kept_indices(j)
        weights = plan if j == _REDUCED_COSTS else solution.potentials[j]
        view = slicer.choose_view(indices, weights, f"{key} {j}", sums=False)
    if j == _REDUCED_COSTS:
        colours = palette.COST_SCALE[::-1] if problem.maximize else palette.COST_SCALE
        slicer.show(
            _quiet(reduced, problem.cost),
            indices,
            view,
            "reduced cost",
            colours,
            key=key,
            plan=plan,
            plan_name=name,
        )
    else:
        slicer.show(weights, indices, view, "potential", palette.SIGNED_SCALE, key=key)


def _whole_numbers(solution: Solution, fractional: float) -> str:
    text = f"With fractions allowed the optimum is **{number(fractional)}**, as the checks below prove. "
    if solution.objective is None:
        return text
    if number(solution.objective) == number(fractional):
        return text + "The whole-number plan reaches it, so none is better."
    bound = "" if solution.bound is None else f", and its bound is {number(solution.bound)}"
    return text + f"In whole numbers, branch and bound found **{number(solution.objective)}**{bound}."


def _checks(proof: Proof, objective: float, maximize: bool, plan: str) -> None:
    sign = "positive" if maximize else "negative"
    checks = (
        (f"The {plan} meets every total", "Its largest miss", proof.violation),
        (
            "No cell would improve it",
            f"No cost less its potentials is {sign}. The largest exception",
            proof.reduced_cost,
        ),
        (
            f"No {plan} can do better",
            f"Σ potential · total = {number(proof.dual_objective)} and L = {number(objective)}. The gap",
            proof.gap,
        ),
    )
    for column, (title, text, share) in zip(st.columns(3, gap="xsmall"), checks, strict=True):
        size = "0" if share == 0 else f"{share:.0e} of its size"
        column.html(card(title, f"{text} is {size}.", "yes", "✓"))


def _quiet(reduced: Array, cost: Array) -> Array:
    """Zero where a reduced cost is only float noise beside its own cost, or beside a usual one."""
    sizes = np.nan_to_num(np.abs(cost))
    return np.where(np.abs(reduced) <= _NOISE * np.maximum(sizes, np.median(sizes)), 0.0, reduced)
