"""What the Scheme page shows of a problem: drawing, verdicts, formulas and counts."""

from html import escape

import streamlit as st

from mtp_core.figures import formulas
from mtp_core.figures.condition_cells import condition_cells
from mtp_core.figures.scheme_figure import scheme_figure
from mtp_core.figures.svg import drawing_svg
from mtp_core.problems.agreement import describe, first_disagreement
from mtp_core.problems.index import default_name
from mtp_core.problems.naming import margin_words
from mtp_core.problems.problem import Problem
from mtp_core.schemes.counts import condition_count, rank
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.verdicts import TITLES, verdicts
from mtp_core.ui import parts

_MOST_FORMULAS = 12


def picked_set(problem: Problem) -> int | None:
    """The position of the set that the visitor has picked under the drawing."""
    picked: int | None = st.session_state.get(_picker_key(problem))
    return picked


def picture(problem: Problem) -> None:
    outline, picked = problem.outline, picked_set(problem)
    names = [
        "" if index.name == default_name(k) else index.name for k, index in enumerate(problem.indices, 1)
    ]
    parts.chart(scheme_figure(outline, names=names, highlight=picked), "drawing")
    positions = range(len(outline.set_ids))
    if len(positions) <= _MOST_FORMULAS:
        with st.container(horizontal_alignment="center"):
            st.pills(
                "Pick a set",
                positions,
                format_func=lambda j: parts.coloured_set(outline, j),
                key=_picker_key(problem),
                label_visibility="collapsed",
                wrap=True,
            )
    else:
        st.selectbox("Pick a set", positions, None, outline.set_label, key=_picker_key(problem))
    if picked is not None:
        st.latex(formulas.condition(outline, picked))


def verdict_cards(outline: Outline) -> None:
    cards = []
    for verdict in verdicts(outline):
        kind, word = (
            ("yes", "✓ applies") if verdict.applies else ("off", "off") if verdict.off else ("no", "no")
        )
        cards.append(
            f'<div class="mtp-verdict {kind}"><div><b>Theorem {verdict.theorem}</b> '
            f"<span>{TITLES[verdict.theorem]}</span><em>{word}</em></div>{escape(verdict.sentence)}</div>"
        )
    st.html("".join(cards))


def agreement(problem: Problem) -> None:
    if broken := first_disagreement(problem):
        st.warning(parts.plain(f"Theorem 1 fails, so there is no plan. {describe(problem, broken)}"))


def model(problem: Problem) -> None:
    outline = problem.outline
    st.subheader("The model")
    with st.container(key="model", gap=None):
        goal = formulas.objective(outline, maximize=problem.maximize)
        st.latex(rf"{goal}, \qquad {formulas.domain(outline, integer=problem.integer)}")
        for j in range(min(len(problem.margins), _MOST_FORMULAS)):
            formula, words = st.columns(2, vertical_alignment="center", gap=None)
            formula.latex(formulas.condition(outline, j))
            kept = ", ".join(map(outline.symbol, sorted(problem.scheme.kept[j]))) or "nothing"
            words.html(
                f"{parts.chip(outline, j)} keeps {kept}<br><small>{escape(margin_words(problem, j))}</small>"
            )
    if (more := len(problem.margins) - _MOST_FORMULAS) > 0:
        st.caption(f"And {more} more. Pick a set under the drawing to see its formula.")


def counts(problem: Problem) -> None:
    with st.container(horizontal=True):
        st.metric("Unknowns", f"{problem.cost.size:,}")
        st.metric("Conditions", f"{condition_count(problem.scheme, problem.sizes):,}")
        st.metric(
            "Independent", f"{rank(problem.scheme, problem.sizes):,}", help="The rank of the conditions."
        )


def one_condition(problem: Problem) -> None:
    j = picked_set(problem) or 0
    st.subheader(f"What one condition of {problem.outline.set_name(j)} adds up")
    st.html(condition_cells(problem, j, [0] * problem.margins[j].values.ndim))


def download(problem: Problem) -> None:
    st.download_button(
        "Drawing as SVG",
        lambda: drawing_svg(problem.outline),
        "scheme.svg",
        "image/svg+xml",
        icon=":material/download:",
        on_click="ignore",
    )


def _picker_key(problem: Problem) -> str:
    return f"picked {problem.scheme}"
