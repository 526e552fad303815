"""What the Scheme page shows of a problem: drawing, verdicts, formulas and counts."""

from html import escape

import streamlit as st

from mtp_core.figures import cards
from mtp_core.figures.arrays.condition_cells import condition_cells
from mtp_core.figures.scheme import formulas
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.scheme.geometry import is_crowded
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.scheme.scheme_figure import scheme_figure
from mtp_core.problems.agreement import describe
from mtp_core.problems.naming import margin_words
from mtp_core.problems.problem import Problem
from mtp_core.schemes.atlas import Match, look_up
from mtp_core.schemes.counts import condition_count, rank
from mtp_core.schemes.outline import Outline, origin_symbol
from mtp_core.schemes.theorems import reduce_scheme, reduced
from mtp_core.schemes.verdicts import is_blocked
from mtp_core.teaching.examples import example_of
from mtp_core.ui.atlas import entry_dialog
from mtp_core.ui.scheme import changes
from mtp_core.ui.shared import parts, solving, state
from mtp_core.words import counted, shortened

_MOST_FORMULAS = 12
_MOST_NAMES = 6
"""With more indices than this, a name would stand as near another point as its own."""


def picked_set(problem: Problem) -> int | None:
    """The position of the set that the visitor has picked under the drawing."""
    picked: int | None = st.session_state.get(_picker_key(problem))
    return picked


def picture(problem: Problem) -> None:
    outline, picked = problem.outline, picked_set(problem)
    names = problem.given_names
    views = ["Drawing", "Matrix"]
    opening = views[is_crowded(problem.scheme) and problem.scheme.s > 4]
    place = st.container()
    with st.container(
        horizontal=True, horizontal_alignment="center", vertical_alignment="center", gap="xsmall"
    ):
        view = st.segmented_control(
            "View", views, default=opening, required=True, key=f"view {opening}", label_visibility="collapsed"
        )
        svg = drawing_svg if view == "Drawing" else incidence_svg
        st.download_button(
            "SVG",
            lambda: svg(outline),
            "scheme.svg",
            icon=":material/download:",
            type="tertiary",
            on_click="ignore",
        )
    with place:
        if view == "Drawing":
            parts.chart(
                scheme_figure(outline, names=names if len(names) <= _MOST_NAMES else None, highlight=picked),
                "drawing",
            )
        else:
            parts.picture(incidence_svg(outline, names=names, highlight=picked, inline=True), 380)
    _picker(problem)
    if picked is not None:
        st.latex(formulas.condition(outline, picked))


def _picker(problem: Problem) -> None:
    outline = problem.outline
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
        key = _picker_key(problem)
        st.selectbox("Pick a set", positions, None, outline.set_label, key, placeholder="All sets")


def theorems(problem: Problem) -> None:
    remark = changes.take_remark()
    st.html(
        cards.card("Your numbers", escape(remark), "off") * bool(remark)
        + cards.verdict_cards(problem.outline)
    )
    if broken := solving.disagreement(problem):
        st.warning(parts.plain(f"Theorem 1 fails, so there is no plan. {describe(problem, broken)}"))


def destination(problem: Problem) -> None:
    """Where the reductions lead, and which entry of the atlas that is."""
    steps, end = reduce_scheme(problem.outline), reduced(problem.outline)
    sentence = "Its inequalities keep it from reducing" if is_blocked(end) else "It is **non-reducible**"
    if steps:
        goal = (
            f"`{shortened(str(end.scheme), 60)}`" if end.scheme.s else "single numbers, which need no solver"
        )
        sentence = f"In {counted(len(steps), 'step')} it reduces to {goal}"
    if match := look_up(end.scheme):
        sentence += f": entry **{match.entry.name}** of the atlas{_renumbering(end, match)}"
    st.markdown(f"{sentence}.")
    with st.container(horizontal=True, gap="xsmall", key="onward"):
        if steps:
            st.page_link(
                state.PAGES["Reduce"],
                label="Watch it reduce",
                icon=":material/play_arrow:",
                query_params=state.address(),
            )
        if match:
            params = state.address() | {entry_dialog.PARAMETER: match.entry.name}
            st.page_link(
                state.PAGES["Atlas"],
                label=f"Open {match.entry.name}",
                icon=":material/grid_view:",
                query_params=params,
            )


def story(problem: Problem) -> None:
    """What an example is about."""
    if example := example_of(problem):
        st.caption(parts.plain(example.story))


def _renumbering(end: Outline, match: Match) -> str:
    pairs = list(zip(end.origins, match.numbers, strict=True))
    if all(origin == (number,) for origin, number in pairs):
        return ", in the same numbering"
    changes = ", ".join(f"{origin_symbol(origin)}&nbsp;→&nbsp;{number}" for origin, number in pairs)
    return f", which is `{shortened(str(match.entry.scheme), 60)}` with {changes}"


def model(problem: Problem) -> None:
    outline = problem.outline
    st.subheader("The model")
    with st.container(key="model", gap="xsmall"):
        goal = formulas.objective(outline, maximize=problem.maximize)
        st.latex(rf"{goal}, \qquad {formulas.domain(outline, integer=problem.integer)}")
        for j in range(min(len(problem.margins), _MOST_FORMULAS)):
            formula, words = st.columns(2, vertical_alignment="center", gap=None)
            formula.latex(formulas.condition(outline, j))
            kept = ", ".join(map(outline.symbol, sorted(problem.scheme.kept[j]))) or "nothing"
            words.html(
                f"{cards.chip(outline, j)} keeps {kept}<br><small>{escape(margin_words(problem, j))}</small>"
            )
    if (more := len(problem.margins) - _MOST_FORMULAS) > 0:
        st.caption(f"And {more} more. Pick a set under the drawing to see its formula.")


def counts(problem: Problem) -> None:
    with st.container(horizontal=True, wrap=False):
        st.metric("Unknowns", f"{problem.cost.size:,}")
        st.metric("Conditions", f"{condition_count(problem.scheme, problem.sizes):,}")
        st.metric(
            "Independent", f"{rank(problem.scheme, problem.sizes):,}", help="The rank of the conditions."
        )


def one_condition(problem: Problem) -> None:
    j = picked_set(problem) or 0
    st.subheader(f"What one condition of {problem.outline.set_name(j)} adds up")
    st.html(condition_cells(problem, j, [0] * problem.margins[j].values.ndim))


def _picker_key(problem: Problem) -> str:
    return f"picked {problem.scheme}"
