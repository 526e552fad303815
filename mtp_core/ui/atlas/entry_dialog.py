"""One entry of the atlas in a dialog, and the ways from it to the other pages."""

from collections.abc import Callable, Sequence
from itertools import islice

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.scheme.geometry import is_crowded
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.problems.generate import generate
from mtp_core.problems.problem import Problem
from mtp_core.problems.reshaping import with_random_totals
from mtp_core.schemes import atlas
from mtp_core.schemes.census import Entry
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme, set_text
from mtp_core.schemes.symmetry import cycle_text, symmetries
from mtp_core.teaching import counterexamples
from mtp_core.ui.shared import parts, state
from mtp_core.words import listed, subscript

PARAMETER = "entry"
"""The address parameter that names the open entry."""

_SIZES = (4, 3, 3, 2, 2, 2)
_SYMMETRIES_SHOWN = 7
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
    """Go to another page with a small problem of this scheme."""
    problem = with_random_totals(generate(entry.scheme, _SIZES[: entry.scheme.s]))
    titled = Problem(problem.cost, problem.margins, title=f"Atlas entry {entry.name}")
    state.open_page(page, titled, "opening an atlas entry")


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
    st.dialog(f"Atlas entry {entry.name}", width="large", on_dismiss=lambda: show(None))(_details)(entry)


def _details(entry: Entry) -> None:
    outline = Outline.of(entry.scheme)
    picture, text = st.columns([2, 3], gap="large")
    with picture:
        parts.drawing(outline, max_height=300)
        parts.set_chips(outline)
    with text:
        if (asked := st.session_state.get("atlas-asked", "")) and asked.upper() != entry.name.upper():
            st.caption(f"Reduced and renumbered, {parts.plain(asked)} is this scheme.")
        st.html(_facts(entry))
        with st.container(horizontal=True, gap="xsmall"):
            for page in ("Scheme", "Solve", "Theorems"):
                if st.button(f"Open in {page}", type="primary" if page == "Scheme" else "secondary"):
                    open_in(page, entry)
            st.download_button(
                "SVG",
                lambda: drawing_svg(outline),
                f"scheme-{entry.name}.svg",
                "image/svg+xml",
                icon=":material/download:",
                on_click="ignore",
            )
        if is_crowded(entry.scheme):
            parts.html(f'<div class="mtp-matrix">{incidence_svg(outline, inline=True)}</div>')
        if entry.scheme.s <= counterexamples.MOST_INDICES:
            _counterexamples(entry)


def _facts(entry: Entry) -> str:
    scheme = entry.scheme
    if entry.symmetric:
        moves = f"all, as this is the symmetric problem T{subscript(len(scheme.sets[0]))}"
    else:
        cycles = sorted(
            filter(None, map(cycle_text, islice(symmetries(scheme), 24))), key=lambda c: (len(c), c)
        )
        shown = ["the identity", *(c.replace(" ", "&nbsp;") for c in cycles[:_SYMMETRIES_SHOWN])]
        rest = entry.symmetries - len(shown)
        moves = listed([*shown, f"{rest} more"] if rest else shown)
    sizes = _SIZES[: scheme.s]
    shape = " × ".join(map(str, sizes))
    facts = {
        "Sums over": f"<b>{scheme}</b>, keeping {' '.join(map(set_text, scheme.kept))}",
        "Symmetries": f"<b>{entry.symmetries}</b>: {moves}",
        "Renumberings": f"<b>{entry.labelled}</b>, counting this one",
        "Rank": f"<b>{entry.rank_text}</b> if every size is n; {entry.rank(sizes)} at {shape}",
        "Theorem 1": "<b>Sufficient</b>: margins that agree always have a plan"
        if entry.sufficient
        else "<b>Not sufficient</b>: margins can agree and still have no plan",
    }
    rows = "".join(f"<dt>{term}</dt><dd>{fact}</dd>" for term, fact in facts.items())
    return f'<dl class="mtp-facts">{rows}</dl>'


def counterexample_shelf(entries: Sequence[Entry]) -> None:
    """Every counterexample to these entries, each one click away."""
    for label, (exists, find) in _COUNTEREXAMPLES.items():
        schemes = {entry.name: entry.scheme for entry in entries if exists(entry)}
        if schemes and (name := st.pills(f"**Counterexamples.** {label}", sorted(schemes), key=label)):
            state.open_page("Solve", find(schemes[name]), "opening a counterexample")


def _counterexamples(entry: Entry) -> None:
    found = {label: find for label, (exists, find) in _COUNTEREXAMPLES.items() if exists(entry)}
    if found:
        st.markdown("**Small counterexamples**")
    with st.container(horizontal=True, gap="xsmall"):
        for label, find in found.items():
            if st.button(label, icon=":material/science:"):
                state.open_page("Solve", find(entry.scheme), "opening a counterexample")
