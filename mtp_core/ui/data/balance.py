"""The running check of Theorem 1 on the Data page. With two indices it speaks of supply and demand."""

import streamlit as st

from mtp_core.problems.agreement import Comparison, describe
from mtp_core.problems.edits.entries import with_margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import imbalance, side
from mtp_core.schemes.scheme import Relation
from mtp_core.ui.shared import parts, solving, state
from mtp_core.words import number


def show(problem: Problem) -> None:
    broken = solving.disagreement(problem)
    with st.container(key="balance", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if broken:
            _disagreement(problem, broken)
        elif not any(margin.values.any() for margin in problem.margins):
            st.info("Type the costs and the totals over the zeros.", icon=":material/edit:")
        else:
            st.success(_agreement(problem), icon=":material/check_circle:")


def _agreement(problem: Problem) -> str:
    totals = {side(problem, j): float(margin.values.sum()) for j, margin in enumerate(problem.margins)}
    if len(problem.margins) == 1:
        return "**There is only one margin.**"
    if len(problem.margins) > 2 or totals.keys() != {"supply", "demand"}:
        return "**The totals agree with each other,** as Theorem 1 demands."
    supply, demand = number(totals["supply"]), number(totals["demand"])
    if supply == demand:
        return f"**Supply and demand balance** at {supply}."
    return f"**Supply is {supply} and demand {demand},** which the inequalities allow."


def _disagreement(problem: Problem, broken: Comparison) -> None:
    headline = imbalance(problem, *broken.margins)
    if not headline:
        words = f"**The totals disagree.** {parts.plain(describe(problem, broken))} Theorem 1 fails."
        st.warning(words, icon=":material/warning:")
        return
    (less, _), (more, j) = sorted(zip(map(float, broken.sums), broken.margins, strict=True))
    st.warning(
        f"**{headline}:** {number(more)} against {number(less)}. There is no plan until they balance.",
        icon=":material/warning:",
    )
    if problem.outline.relations == (Relation.EQUAL,) * 2:
        st.button(
            "Allow a surplus" if side(problem, j) == "supply" else "Allow a shortage",
            on_click=lambda: state.edit(with_margin(state.current(), j, relation=Relation.AT_MOST)),
        )
