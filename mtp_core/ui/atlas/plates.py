"""The atlas as a plate of drawings: whole for small s, page by page for large s."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from mtp_core.figures.scheme.entry_text import list_html
from mtp_core.figures.scheme.plate import plate_svg, tile_svg
from mtp_core.figures.scheme.tikz import plate_tikz
from mtp_core.schemes.atlas import caption
from mtp_core.schemes.census import Entry
from mtp_core.schemes.listing import census_csv, census_json
from mtp_core.teaching.examples.atlas_stories import TITLES
from mtp_core.ui.atlas import entry_dialog, mapping
from mtp_core.ui.shared import parts
from mtp_core.words import counted, subscript

LAST_WHOLE = 4
"""Up to this s the whole list fits on one screen."""

_PAGE = 12
_KEY = (
    '<div class="mtp-key"><p>A <b>point</b> is an index.</p><p>A <b>circle</b> sums over its one index.</p>'
    "<p>An <b>arrow</b> sums over the indices at its heads and those it runs through.</p></div>"
)


def whole(entries: Sequence[Entry]) -> None:
    """The asymmetric schemes, which are the paper's Figure 1, and next to them the symmetric ones."""
    asymmetric = [entry for entry in entries if not entry.symmetric]
    symmetric = sorted((entry for entry in entries if entry.symmetric), key=lambda entry: entry.name)
    if asymmetric:
        left, right = st.columns([1.92, 1], gap="small")
        with left, st.container(key="atlas-figure", gap="xxsmall"):
            st.markdown(f"**The {len(asymmetric)} asymmetric schemes:** the paper’s Figure 1, reconstructed")
            _tiles(asymmetric, "four")
        with right, st.container(key="atlas-symmetric", gap="xxsmall"):
            st.markdown(f"**The {len(symmetric)} symmetric schemes**")
            _tiles(symmetric, "two", _KEY)
    else:
        st.markdown(f"**{counted(len(symmetric), 'symmetric scheme')}** and no asymmetric one")
        _tiles(symmetric, "four")
    _downloads(entries, asymmetric or symmetric, "Plate")
    mapping.show(entries[0].scheme.s)
    st.subheader("Who would have them", anchor=False)
    _list([*asymmetric, *symmetric])
    entry_dialog.counterexample_shelf(entries)


def paged(entries: Sequence[Entry], chosen: Sequence[Entry]) -> None:
    """A page of the entries that the filters have chosen."""
    if not chosen:
        st.info(f"None of the {len(entries):,} schemes passes these filters. Clear one of them.")
        return
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        share = f" of the {len(entries):,}" if len(chosen) < len(entries) else ""
        st.markdown(f"**{counted(len(chosen), 'scheme')}**{share}, up to renumbering", width="content")
        # The key holds the selection, so that another one starts on its first page.
        key = f"atlas-page-{len(chosen)}-{chosen[0].name}-{chosen[-1].name}"
        page = st.pagination(-(-len(chosen) // _PAGE), key=key)
    shown = chosen[(page - 1) * _PAGE : page * _PAGE]
    _tiles(shown, "six")
    _downloads(chosen, shown, "This page")
    _list(shown)


def _tiles(entries: Sequence[Entry], columns: str, last: str = "") -> None:
    with st.container(key=f"atlas-grid-{columns}"):
        for entry in entries:
            with st.container(key=f"atlas-tile-{entry.name}", horizontal=True, gap=None):
                _tile(entry)
        if last:
            st.html(last)


def _tile(entry: Entry) -> None:
    name = f"{entry.name} = T{subscript(len(entry.scheme.sets[0]))}" if entry.symmetric else entry.name
    label = "" if entry.is_named_by_code else f"<small>{name}</small>"
    parts.html(f'<figure class="mtp-tile">{label}{tile_svg(entry.scheme)}<b>{entry.scheme}</b></figure>')
    st.button(
        "Details",
        f"atlas-details-{entry.name}",
        on_click=entry_dialog.show,
        args=(entry.name,),
        type="tertiary",
    )
    for page in ("Scheme", "Solve"):
        if st.button(page, f"atlas-{page}-{entry.name}", type="tertiary"):
            entry_dialog.open_in(page, entry)


def _downloads(listed: Sequence[Entry], drawn: Sequence[Entry], plate: str) -> None:
    stem = f"atlas-{listed[0].scheme.s}"
    schemes = [entry.scheme for entry in drawn]
    captions = list(map(caption, drawn))
    files = (
        (f"{plate} as SVG", partial(plate_svg, schemes, captions), ".svg", "image/svg+xml"),
        (f"{plate} as TikZ", partial(plate_tikz, schemes, captions), ".tex", "application/x-tex"),
        ("List as CSV", lambda: census_csv(listed), ".csv", "text/csv"),
        ("List as JSON", lambda: census_json(listed), ".json", "application/json"),
    )
    with st.container(horizontal=True, key="atlas-files"):
        for label, content, suffix, mime in files:
            st.download_button(
                label,
                content,
                stem + suffix,
                mime,
                icon=":material/download:",
                type="tertiary",
                on_click="ignore",
            )


def _list(entries: Sequence[Entry]) -> None:
    st.html(list_html(entries, TITLES))
