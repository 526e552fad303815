"""Theorems 1 and 6-8 to try out. Every trial works on a copy, and leaves the current problem as it is."""

import numpy as np
import streamlit as st

from mtp_core.figures import trials
from mtp_core.problems import changes
from mtp_core.problems.agreement import comparisons, describe
from mtp_core.problems.arrays import Place
from mtp_core.problems.changes import Change
from mtp_core.problems.editing import with_totals
from mtp_core.problems.naming import margin_words
from mtp_core.problems.problem import Problem
from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.solution import Status
from mtp_core.ui.shared import parts, solving
from mtp_core.words import counted, number

_MOST_PAIRS = 15
_SLIDER_WIDTH = 360


def agreement(problem: Problem) -> None:
    _statement("Any two margins, each summed down to the indices that both keep, must agree.")
    if len(problem.margins) == 1:
        st.info("This problem has one margin, so there is no pair to compare. Add a set on the Scheme page.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        j, place = _condition(problem, "Change a total of", "1")
        old = float(problem.margins[j].values[place])
        key = f"total {problem.fingerprint} {j} {place}"
        new = st.number_input(
            f"from {number(old)} to", 0.0, None, old, 1.0, "%g", key, width=parts.CONTROL_WIDTH
        )
    tried = problem if new == old else with_totals(problem, j, {place: new})
    pairs = sorted(comparisons(tried), key=lambda pair: pair.holds)
    if broken := sum(not pair.holds for pair in pairs):
        count = f"Broken: {broken} of {counted(len(pairs), 'pair')}, so there is no plan."
        st.error(f"**{count}** {parts.plain(describe(tried, pairs[0]))}")
    else:
        st.success(f"**Every pair agrees.** {_sufficiency(problem)}")
    st.html(
        f'<div class="mtp-pairs">{"".join(trials.pair(tried, pair) for pair in pairs[:_MOST_PAIRS])}</div>'
    )
    if len(pairs) > _MOST_PAIRS:
        st.caption(f"{_MOST_PAIRS} of {len(pairs):,} pairs are shown, broken ones first.")


def scaled_margins(problem: Problem) -> None:
    _statement("Multiply all margins by c > 0, and the optimal plan is multiplied by c.")
    _outcome(problem, changes.scale_margins(problem, _factor("6")))


def scaled_costs(problem: Problem) -> None:
    _statement("Multiply all costs by c > 0, and the plan stays optimal while L is multiplied by c.")
    _outcome(problem, changes.scale_costs(problem, _factor("7")))


def shifted_costs(problem: Problem) -> None:
    _statement(
        "Add c to the costs in one condition, and the plan stays optimal while L grows by c times its total."
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        c = st.slider("c", -10.0, 10.0, 3.0, 0.5, "%g", key="c 8", width=_SLIDER_WIDTH)
        j, place = _condition(problem, "A condition of", "8")
    _outcome(problem, changes.shift_condition(problem, j, place, c))


def _statement(text: str) -> None:
    st.subheader(text)


def _sufficiency(problem: Problem) -> str:
    if not agreement_suffices(problem.scheme):
        return "For this scheme that is necessary, but not enough for a plan."
    if np.isnan(problem.cost).any() or set(problem.outline.relations) != {Relation.EQUAL}:
        return "With equalities and no forbidden cells, that would be enough for a plan in this scheme."
    return "For this scheme that is enough for a plan."


def _factor(key: str) -> float:
    return st.slider("c", 0.25, 5.0, 2.0, 0.25, "%g", key=f"c {key}", width=_SLIDER_WIDTH)


def _condition(problem: Problem, label: str, key: str) -> tuple[int, Place]:
    def words(j: int) -> str:
        return f"{problem.outline.set_name(j)}: {margin_words(problem, j)}"

    key = f"condition {key} {problem.fingerprint}"
    j = st.selectbox(label, range(len(problem.margins)), format_func=words, key=key, width=300)
    return j, tuple(
        parts.position(index, f"{key} {j} {k}") for k, index in enumerate(problem.kept_indices(j))
    )


def _outcome(problem: Problem, change: Change) -> None:
    first = solving.solved(problem)
    if first.status is not Status.OPTIMAL or first.x is None or first.objective is None:
        st.warning(
            parts.plain(f"The theorem starts from an optimal plan, and none was found. {first.message}")
        )
        return
    again = solving.solved(change.problem)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.metric("L before", number(first.objective), width="content")
        predicted = number(change.predicted_objective(first.objective))
        st.metric(f"Predicted: {trials.prediction(change, first.objective)}", predicted, width="content")
        st.metric(
            "Solved again", "no plan" if again.objective is None else number(again.objective), width="content"
        )
        st.html(trials.finding(change, first.x, again), width=520)
    st.html(trials.before_and_after(problem, change, first.x, again))
