"""Theorems 1 and 6-8 to try out. Every trial works on a copy, and leaves the current problem as it is."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from mtp_core.figures import trials
from mtp_core.figures.player.changing import changing
from mtp_core.figures.player.meeting import meeting
from mtp_core.problems import predictions
from mtp_core.problems.agreement import Comparison, comparisons
from mtp_core.problems.arrays import Place
from mtp_core.problems.edits.entries import with_totals
from mtp_core.problems.predictions import Change
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_words
from mtp_core.problems.text.sentences import imbalance
from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.solution import Status
from mtp_core.ui.shared import parts, player, solving
from mtp_core.words import counted, listed, number

_MOST_PAIRS = 15
_SLIDER_WIDTH = 320


def agreement(problem: Problem) -> None:
    if len(problem.margins) == 1:
        st.info("This problem has one margin, so there is no pair to compare. Add a set on the Scheme page.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        j, place = _condition(problem, "Change a total of", "1")
        old = float(problem.margins[j].values[place])
        key = f"total {problem.fingerprint} {j} {place}"
        label, width = f"from {number(old)} to", parts.CONTROL_WIDTH
        new = st.number_input(label, 0.0, None, old, 1.0, "%g", key, width=width, persist_state="session")
    tried = problem if new == old else with_totals(problem, j, {place: new})
    pairs = sorted(comparisons(tried), key=lambda pair: (pair.holds, j not in pair.margins))
    if broken := sum(not pair.holds for pair in pairs):
        gap = imbalance(tried, *pairs[0].margins)
        count = f"{broken} of {counted(len(pairs), 'pair')} of margins {'disagree' + 's' * (broken == 1)}"
        st.error(f"**{gap or count}, so there is no plan.**")
    else:
        st.success(f"**The margins agree.** {_sufficiency(problem)}")
    pair = _chosen_pair(problem, pairs)
    changed = None if new == old else (j, place)
    player.show(f"{tried.fingerprint} {pair.margins} {changed}", meeting(tried, pair, changed), key="trial 1")


def scaled_margins(problem: Problem) -> None:
    _outcome(problem, predictions.scale_margins(problem, _factor("Multiply all totals by", "6")))


def scaled_costs(problem: Problem) -> None:
    _outcome(problem, predictions.scale_costs(problem, _factor("Multiply all costs by", "7")))


def shifted_costs(problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        c = st.slider(
            "Add", -10.0, 10.0, 3.0, 0.5, "%g", key="c 8", width=_SLIDER_WIDTH, persist_state="session"
        )
        j, place = _condition(problem, "to the costs in one condition of", "8")
    _outcome(problem, predictions.shift_condition(problem, j, place, c))


def _chosen_pair(problem: Problem, pairs: Sequence[Comparison]) -> Comparison:
    """One of the pairs, which stand with the broken ones first."""
    shown = {
        f"{'✓' if pair.holds else '✗'} {listed(map(problem.outline.set_name, pair.margins))}": pair
        for pair in pairs[:_MOST_PAIRS]
    }
    if len(pairs) == 1:
        return pairs[0]
    label = "Pair" if len(shown) == len(pairs) else f"{len(shown)} of {len(pairs):,} pairs, broken ones first"
    name = st.pills(
        label,
        list(shown),
        default=next(iter(shown)),
        required=True,
        key=f"pair {' '.join(shown)}",
        label_visibility="collapsed" if len(shown) == len(pairs) else "visible",
        persist_state="session",
    )
    return shown[name]


def _sufficiency(problem: Problem) -> str:
    if not agreement_suffices(problem.scheme):
        return "For this scheme that is necessary, but not enough for a plan."
    if np.isnan(problem.cost).any() or set(problem.outline.relations) != {Relation.EQUAL}:
        return "With equalities and no forbidden cells, that would be enough for a plan in this scheme."
    return "For this scheme that is enough for a plan."


def _factor(label: str, key: str) -> float:
    return st.slider(
        label, 0.25, 5.0, 2.0, 0.25, "%g", key=f"c {key}", width=_SLIDER_WIDTH, persist_state="session"
    )


def _condition(problem: Problem, label: str, key: str) -> tuple[int, Place]:
    def words(j: int) -> str:
        return f"{problem.outline.set_name(j)}: {margin_words(problem, j)}"

    key = f"condition {key} {problem.fingerprint}"
    j = st.selectbox(
        label, range(len(problem.margins)), format_func=words, key=key, width=300, persist_state="session"
    )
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
    name = f"{problem.fingerprint} {change.problem.fingerprint} {change.condition}"
    player.show(name, changing(problem, change, first.x), key=f"trial {change.theorem}")
    st.html(trials.finding(change, first.x, again))
