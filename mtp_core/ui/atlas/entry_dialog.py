"""One entry of the atlas in a dialog, and the ways from it to the other pages."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.scheme import entry_text
from mtp_core.figures.scheme.drawing import drawing_svg, scheme_file
from mtp_core.figures.scheme.geometry import is_crowded
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.scheme.tikz import matrix_tikz, scheme_tikz
from mtp_core.problems.edits.sets_and_sizes import with_random_totals
from mtp_core.problems.generate import generate
from mtp_core.problems.problem import Problem
from mtp_core.schemes import atlas
from mtp_core.schemes.census import Entry
from mtp_core.schemes.neighbours import neighbours
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.teaching import counterexamples
from mtp_core.teaching.examples.atlas_stories import STORIES
from mtp_core.teaching.examples.example import Example
from mtp_core.teaching.examples.puzzles import CARDS
from mtp_core.ui.shared import parts, state

PARAMETER = "entry"
"""The address parameter that names the open entry."""

_SIZES = (4, 3, 3, 2, 2, 2)
_FEW_NEIGHBOURS = 8
_LABEL_WIDTH = 250
_COUNTEREXAMPLES: dict[str, tuple[Callable[[Entry], bool], Callable[[Scheme], Problem | None]]] = {
    "Margins that agree, yet no plan": (lambda entry: not entry.sufficient, counterexamples.without_plan),
    "Whole totals, yet the optimum needs fractions": (
        lambda entry: entry.scheme.s > 2,
        counterexamples.with_fractions,
    ),
}
"""Which entries have one, and the search for it, which runs only once it is asked for."""


def show(name: str | None, asked: str = "") -> None:
    """Open the entry of this name at the end of the run, or none. ``asked`` is the search that led to it."""
    state.set_param(PARAMETER, name)
    st.session_state["atlas-asked"] = asked


def open_in(page: str, entry: Entry) -> None:
    """Go to another page with the entry's story, or else with a small problem of its scheme."""
    if story := STORIES.get(entry.name):
        problem = story.problem
    else:
        problem = with_random_totals(generate(entry.scheme, _SIZES[: entry.scheme.s]))
        problem = replace(problem, title=f"Atlas entry {atlas.heading(entry)}")
    state.open_page(page, problem, "opening an atlas entry")


def dialog() -> None:
    """Show the entry that the address names, if any."""
    if not (name := state.param(PARAMETER)):
        return
    try:
        entry = atlas.named(name)
    except InputError as error:
        show(None)
        st.toast(parts.plain(str(error)), icon=":material/warning:", duration="long")
        return
    title = f"Atlas entry {atlas.heading(entry)}"
    if story := STORIES.get(entry.name):
        title += f": {story.title}"
    st.dialog(title, width="large", on_dismiss=lambda: show(None))(_details)(entry, story)


def _details(entry: Entry, story: Example | None) -> None:
    if (asked := st.session_state.get("atlas-asked", "")) and asked.upper() != entry.name.upper():
        how = "" if any(map(str.isalpha, asked)) and asked[0] not in "[(" else ", reduced and renumbered"
        st.caption(f"Found for “{parts.plain(asked)}”{how}.")
    picture, text = st.columns([2, 3], gap="medium")
    with picture:
        _picture(entry, story)
    with text:
        if story:
            st.markdown(parts.plain(story.story))
            st.html(entry_text.totals_html(story.problem, story.wording))
            st.markdown(parts.plain(story.point))
        else:
            st.html(entry_text.facts_html(entry, _SIZES[: entry.scheme.s]))
        with st.container(horizontal=True, gap="xsmall"):
            for page in ("Scheme", "Solve", "Theorems"):
                if st.button(f"Open in {page}", type="primary" if page == "Scheme" else "secondary"):
                    open_in(page, entry)
        st.html(entry_text.names_html(entry))
        if entry.scheme == CARDS.problem.scheme and st.button(CARDS.title, icon=":material/grid_on:"):
            state.open_page("Solve", CARDS.problem, "opening an example")
    with st.container(gap="xsmall"):
        _neighbours(entry)
        if entry.scheme.s <= counterexamples.MOST_INDICES:
            _counterexamples(entry)
    if story:
        with st.expander("Symmetries, rank and Theorem 1"):
            st.html(entry_text.facts_html(entry, story.problem.sizes))


def _picture(entry: Entry, story: Example | None) -> None:
    """The drawing, or the matrix where that reads better, and its files."""
    outline = Outline.of(entry.scheme)
    subject, wording = (story.problem, story.wording) if story else (outline, ())
    place = st.container(gap="xsmall")
    row = st.container(horizontal=True, horizontal_alignment="center", vertical_alignment="center")
    crowded = entry.scheme.s > counterexamples.MOST_INDICES and is_crowded(entry.scheme)
    matrix = crowded and row.toggle("Show the matrix", True, key=f"atlas-matrix-{entry.name}")
    with place:
        if matrix:
            parts.picture(incidence_svg(outline, inline=True), 300)
            st.caption(
                "A column is a set. Its beads are the indices that it sums over.", text_alignment="center"
            )
        else:
            drawing = drawing_svg(outline, names=story.problem.given_names if story else (), inline=True)
            parts.picture(drawing, 280 if entry.scheme.s > 2 else 110)  # two points stand in one row
            if story:
                st.caption("An arrow or a circle marks what a total adds up over.", text_alignment="center")
            else:
                parts.set_chips(outline)
    svg = partial(incidence_svg, outline) if matrix else partial(scheme_file, subject, wording)
    tikz = partial(matrix_tikz, entry.scheme) if matrix else partial(scheme_tikz, subject, wording)
    for label, suffix, write in (("SVG", "svg", svg), ("TikZ", "tex", tikz)):
        file = f"scheme-{entry.name}.{suffix}"
        row.download_button(
            label, write, file, icon=":material/download:", type="tertiary", on_click="ignore"
        )


def _neighbours(entry: Entry) -> None:
    coarser, finer = neighbours(entry)
    count = len(coarser) + len(finer)
    with nullcontext() if count <= _FEW_NEIGHBOURS else st.expander(f"Its {count} neighbours"):
        if coarser:
            _entry_buttons("Neighbours whose totals say less", coarser)
        if finer:
            _entry_buttons("Neighbours whose totals say more", finer)


def _entry_buttons(words: str, entries: Sequence[Entry]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(words, width=_LABEL_WIDTH)
        for entry in entries:
            name = "" if entry.is_named_by_code else f"**{entry.name}**&ensp;"
            if st.button(f"{name}{entry.scheme}", key=f"atlas-neighbour-{entry.name}", wrap=True):
                show(entry.name)
                st.rerun()


def counterexample_shelf(entries: Sequence[Entry]) -> None:
    """Every counterexample to these entries, each one click away."""
    for label, (exists, find) in _COUNTEREXAMPLES.items():
        schemes = {entry.name: entry.scheme for entry in entries if exists(entry)}
        if schemes and (name := st.pills(f"**Counterexamples.** {label}", sorted(schemes), key=label)):
            state.open_page("Solve", find(schemes[name]), "opening a counterexample")


def _counterexamples(entry: Entry) -> None:
    found = {label: find for label, (exists, find) in _COUNTEREXAMPLES.items() if exists(entry)}
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if found:
            st.markdown("Small counterexamples", width=_LABEL_WIDTH)
        for label, find in found.items():
            if st.button(label, icon=":material/science:"):
                state.open_page("Solve", find(entry.scheme), "opening a counterexample")
