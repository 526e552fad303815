"""The words of the Scheme page: the welcome, the story, where the theorems lead, and the model."""

from html import escape

import streamlit as st

from mtp_core.figures import cards
from mtp_core.figures.scheme import formulas
from mtp_core.problems.agreement import describe
from mtp_core.problems.edits.entries import blank_tableau
from mtp_core.problems.index import noun
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import imbalance, margin_phrase
from mtp_core.schemes.atlas import Match, heading, look_up
from mtp_core.schemes.counts import condition_count, rank
from mtp_core.schemes.outline import Outline, origin_symbol
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import reduce_scheme, reduced
from mtp_core.schemes.verdicts import is_blocked, verdicts
from mtp_core.teaching.examples import example_of
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.atlas import entry_dialog
from mtp_core.ui.shared import parts, solving, state
from mtp_core.words import counted, listed, shortened

_MOST_FORMULAS = 12
_CLASSICAL = Scheme.parse("1 2")


def welcome() -> None:
    """What this is, and the two ways on."""
    with st.container(key="welcome", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(
            "<p>Draw, simplify and solve transportation problems that have more than a "
            "<i>from</i> and a <i>to</i>.</p>"
        )
        if st.button("Start the guided path", type="primary"):
            state.open_page("Learn")
        if st.button("Enter my own problem"):
            if not state.version().own:
                state.replace(blank_tableau(3, 4), "new problem", own=True)
            state.open_page("Data")


def story(problem: Problem) -> None:
    """Every problem has a line here, so that nothing moves under the pointer when an example is changed."""
    example = example_of(problem)
    names = shortened(listed(map(noun, problem.indices)), 80) or "problem"
    goal = "greatest profit" if problem.maximize else "least cost"
    text = (
        example.story if example else f"Choose an amount for each {names}, to meet all totals at the {goal}."
    )
    st.html(f'<p class="mtp-story">{escape(text)}</p>')


def outlook(problem: Problem) -> None:
    """The theorems that apply, where they lead, and which entry of the atlas that is."""
    outline = problem.outline
    steps, end = reduce_scheme(outline), reduced(outline)
    match = look_up(end.scheme)
    found = [verdict for verdict in verdicts(outline, problem.given_names) if verdict.applies or verdict.off]
    lines = [
        f"<b>Theorem {v.theorem} {'is off' if v.off else 'applies'}:</b> {escape(v.sentence)}" for v in found
    ]
    kind = "yes" if steps else "off" if found else "no"
    with st.container(key="outlook", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(f'<div class="mtp-verdict {kind}">{"<br>".join(lines)} {_end(len(steps), end, match)}</div>')
        if steps:
            st.page_link(state.PAGES["Reduce"], label="Watch it reduce", query_params=state.address())
        if match and end.scheme.s > 2:
            params = state.address() | {entry_dialog.PARAMETER: match.entry.name}
            st.page_link(state.PAGES["Atlas"], label="See it in the atlas", query_params=params)


def notes(problem: Problem) -> None:
    """What the last change did to the visitor's numbers, and whether the margins disagree."""
    remark = state.take_remark()
    html = cards.card("Your numbers", escape(remark), "off") * bool(remark)
    if broken := solving.disagreement(problem):
        title = imbalance(problem, *broken.margins) or "The totals disagree"
        html += cards.card(
            title, escape(f"{describe(problem, broken)} By Theorem 1 there is no plan."), "bad"
        )
    # The place is taken on every run, so that what follows it does not start afresh.
    place = st.empty()
    if html:
        place.html(html)


def _end(steps: int, end: Outline, match: Match | None) -> str:
    written = f"<code>{shortened(str(end.scheme.sorted()), 60)}</code>"
    if end.scheme.sorted() == _CLASSICAL:
        subject = ("This is", "What is left is", f"In {steps} steps it reduces to")[min(steps, 2)]
        return f"{subject} the classical problem."
    sentence = "Its inequalities keep it from reducing" if is_blocked(end) else "It is <b>non-reducible</b>"
    if steps:
        goal = written if end.scheme.s else "single numbers, which need no solver"
        sentence = f"In {counted(steps, 'step')} it reduces to {goal}"
    if match:
        sentence += (
            f": entry <b>{shortened(heading(match.entry), 60)}</b> of the atlas{_renumbering(end, match)}"
        )
    return f"{sentence}."


def _renumbering(end: Outline, match: Match) -> str:
    pairs = list(zip(end.origins, match.numbers, strict=True))
    if all(origin == (number,) for origin, number in pairs):
        return ", in the same numbering"
    changes = ", ".join(f"{origin_symbol(origin)}&nbsp;→&nbsp;{number}" for origin, number in pairs)
    if heading(match.entry) != match.entry.name:
        return f", with {changes}"
    return f", which is <code>{shortened(str(match.entry.scheme), 60)}</code> with {changes}"


def model(problem: Problem) -> None:
    """The formulas, as MathML, beside the verdicts on all four theorems."""
    outline, wording, scheme = problem.outline, wording_of(problem), problem.scheme
    goal = formulas.objective(outline, maximize=problem.maximize)
    rows = [(rf"{goal}, \quad {formulas.domain(outline, integer=problem.integer)}", "")]
    for j, members in enumerate(scheme.kept[:_MOST_FORMULAS]):
        kept = ", ".join(map(outline.symbol, sorted(members))) or "nothing"
        words = f"{cards.chip(outline, j)} keeps {kept}<br>{escape(margin_phrase(problem, j, wording))}"
        rows.append((formulas.condition(outline, j), words))
    body = "".join(
        f"<div><div>{formulas.mathml(latex)}</div><div>{words}</div></div>" for latex, words in rows
    )
    more = len(scheme.sets) - _MOST_FORMULAS
    conditions = counted(condition_count(scheme, problem.sizes), "condition")
    counts = f"And {more} more sets. " * (more > 0) + (
        f"{counted(problem.cost.size, 'unknown')} and {conditions}, "
        f"{rank(scheme, problem.sizes):,} of them independent."
    )
    parts.html(
        f'<div class="mtp-model"><section>{body}<p>{counts}</p></section>'
        f"<section>{cards.verdict_cards(outline)}</section></div>"
    )
