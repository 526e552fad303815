"""The Atlas page's controls: s, the search, the filters, and the wait for a long census."""

from concurrent.futures import Future, ThreadPoolExecutor, wait

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.schemes import atlas
from mtp_core.schemes.census import LAST_NUMBERED, SIZES, Entry, census, check_size
from mtp_core.teaching.examples.atlas_stories import TITLES
from mtp_core.ui.atlas import entry_dialog
from mtp_core.ui.shared import parts, state

_CHOICES = range(SIZES[0], SIZES[-1] + 2)
_PAPERS_SIZE = 4


class _Census:
    """A census on a thread of its own, so that all who wait see its progress and none can cut it short."""

    def __init__(self, s: int) -> None:
        self.done = 0.0
        worker = ThreadPoolExecutor(1)
        self.entries: Future[tuple[Entry, ...]] = worker.submit(census, s, self._note)
        worker.shutdown(wait=False)

    def _note(self, done: float) -> None:
        self.done = done


def header() -> int:
    """Let the visitor pick the number of indices or look a scheme up. Give the number."""
    if "atlas-s" not in st.session_state:
        # An entry's name begins with its s. A link to one never starts the long census unasked.
        asked = state.param("s") or (state.param(entry_dialog.PARAMETER) or "")[:1].replace(
            str(SIZES[-1]), ""
        )
        st.session_state["atlas-s"] = {str(s): s for s in _CHOICES}.get(asked, _PAPERS_SIZE)
    with st.container(key="atlas-header", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("#### Non-reducible schemes, by number of indices *s* =", width="content")
        s = st.segmented_control(
            "Indices", _CHOICES, required=True, key="atlas-s", label_visibility="collapsed"
        )
        st.space("stretch")
        st.text_input(
            "Find a scheme or a name",
            placeholder="14 24 123, Sudoku or [1][2][3]",
            icon=":material/search:",
            key="atlas-find",
            on_change=_find,
            label_visibility="collapsed",
            width=280,
        )
    if fault := st.session_state.pop("atlas-fault", None):
        st.warning(parts.plain(fault))
    s = s or _PAPERS_SIZE
    state.set_param("s", None if s == _PAPERS_SIZE else str(s))
    return s


def entries(s: int) -> tuple[Entry, ...]:
    """The census. While it takes long, a progress bar stands at this place on the page."""
    place = st.empty()
    if s <= LAST_NUMBERED:
        return census(s)
    try:
        check_size(s)
    except InputError as refusal:
        st.info(parts.plain(str(refusal)), icon=":material/info:")
        st.stop()
    running = _long_census(s)
    while wait([running.entries], timeout=0.15).not_done:
        place.progress(running.done, f"Listing the schemes with {s} indices, once for all visitors")
    place.empty()
    return running.entries.result()


def filtered(everything: tuple[Entry, ...]) -> list[Entry]:
    """The filters and the order, and the entries that they leave."""
    s = everything[0].scheme.s

    def pick(label: str, options: list[int], width: int) -> int | None:
        return st.selectbox(label, options, None, placeholder="Any", key=f"atlas-{label}-{s}", width=width)

    with st.container(key="atlas-filters", horizontal=True, vertical_alignment="bottom"):
        sets = pick("Sets", sorted({len(entry.scheme.sets) for entry in everything}), 160)
        symmetries = pick("Symmetries", sorted({entry.symmetries for entry in everything}), 160)
        verdicts = {"Sufficient": True, "Not sufficient": False}
        verdict = st.selectbox("Theorem 1", verdicts, None, placeholder="Any", key="atlas-verdict", width=180)
        order = st.selectbox("Order", atlas.ORDERS, key="atlas-order", width=180)
    sufficient = verdicts[verdict] if verdict else None
    return atlas.select(everything, sets=sets, symmetries=symmetries, sufficient=sufficient, order=order)


@st.cache_resource(max_entries=len(SIZES), show_spinner=False)
def _long_census(s: int) -> _Census:
    return _Census(s)


def _find() -> None:
    if text := st.session_state["atlas-find"].strip():
        try:
            entry_dialog.show(atlas.find(text, TITLES).name, asked=text)
            st.session_state["atlas-find"] = ""
        except InputError as error:
            st.session_state["atlas-fault"] = str(error)
