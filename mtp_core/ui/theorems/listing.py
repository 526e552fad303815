"""All eight theorems by name, and the way from Theorems 2-5 to the Reduce page."""

from typing import NamedTuple

import streamlit as st

from mtp_core.figures import cards
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.problems.problem import Problem
from mtp_core.schemes.theorems import reduce_scheme
from mtp_core.schemes.verdicts import TITLES, verdicts
from mtp_core.teaching.lessons.path import LESSONS
from mtp_core.ui.reduce.playback import THEOREM
from mtp_core.ui.shared import parts, state

_PARAM = "tab"
_KEY = "theorem"


class _Theorem(NamedTuple):
    name: str
    statement: str


_THEOREMS = {
    1: _Theorem(
        "Margins agree", "Any two margins, each summed down to the indices that both keep, must agree."
    ),
    2: _Theorem(TITLES[2], "Totals that are sums of other totals say nothing new, and can be dropped."),
    3: _Theorem(TITLES[3], "If no total adds over an index, each of its values has a problem of its own."),
    4: _Theorem(TITLES[4], "Indices that are always added over together, or not at all, are one index."),
    5: _Theorem(TITLES[5], "If every total adds over an index, only the best cell along it is needed."),
    6: _Theorem("Scale the totals", "Multiply all totals by c > 0, and the best plan is multiplied by c."),
    7: _Theorem("Scale the costs", "Multiply all costs by c > 0: the plan stays, and L is multiplied by c."),
    8: _Theorem(
        "Shift a condition",
        "Add c to the costs in one condition: the plan stays, and L grows by c times its total.",
    ),
}


def choose() -> int:
    """The theorem in the address, else the one that the visitor left, under its statement."""
    numbers = {f"Theorem {n}": n for n in _THEOREMS}
    st.session_state[_KEY] = numbers.get(state.param(_PARAM) or "", st.session_state.get(_KEY, 1))
    n = st.pills(
        "Theorem",
        list(_THEOREMS),
        required=True,
        format_func=lambda n: f"**{n}** {_THEOREMS[n].name}",
        key=_KEY,
        on_change=lambda: state.set_param(_PARAM, None),
        label_visibility="collapsed",
        persist_state="session",
    )
    n = n or 1
    state.set_param(_PARAM, None if n == 1 else f"Theorem {n}")
    st.subheader(f"Theorem {n}. {_THEOREMS[n].statement}", anchor=False)
    return n


def reduction(problem: Problem, n: int) -> None:
    """Whether one of Theorems 2-5 applies here, and a button that plays it: on an example if need be."""
    [verdict] = (found for found in verdicts(problem.outline, problem.given_names) if found.theorem == n)
    order = [step.move.theorem for step in reduce_scheme(problem.outline)]
    picture, words = st.columns([2, 3], gap="large")
    with picture:
        parts.picture(drawing_svg(problem.outline, names=problem.given_names, inline=True), 230)
        parts.set_chips(problem.outline)
    with words:
        st.html(cards.verdict_card(verdict))
        if n in order and not verdict.applies:
            st.markdown(
                f"It does apply later in this problem's reduction, after Theorem {order[order.index(n) - 1]}."
            )
        lesson = LESSONS[f"theorem-{n}"]
        example = None if n in order else lesson.example
        with st.container(horizontal=True, gap="xsmall"):
            where = f"in “{parts.plain(example.title)}”" if example else "on the Reduce page"
            if st.button(f"Watch it {where} →", type="primary", key="theorem-watch"):
                state.open_page(
                    "Reduce", example.problem if example else None, "opening an example", **{THEOREM: str(n)}
                )
            if st.button("Open its lesson", key="theorem-lesson"):
                state.open_page("Learn", lesson=lesson.key)
