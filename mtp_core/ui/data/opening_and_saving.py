"""Opening files or pasted text, and taking the problem away as a file or a link."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.files.load import read
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.vocabulary import words
from mtp_core.files.write import problem_file
from mtp_core.problems.problem import Problem
from mtp_core.ui.shared import parts, settings, state

Source = tuple[str, bytes]

_OUTCOME, _ROUND, _TRIED, _PASTED = "data outcome", "data uploads", "data tried", "data pasted"
_SAMPLE = ",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,x,3,35\nDemand,30,20,25"
_LAYOUTS = """
**Three layouts are read**

- **A tableau**, as in a textbook: the costs, a supply column and a demand row.
- **One long table** for any scheme: a column for each index, `cost` and `total`.
  A row with `*` for some indices is a total over those.
- **Several files or sheets**: one of costs, and one for each margin.

A cost that is blank, `x`, `M` or `-` forbids its route.
For a template of the current scheme, download it under *Save and share*.
"""
_FORMATS = (
    ("Excel", ".xlsx", "A sheet of costs and one for each margin. Fill it in and open it again.", 100_000),
    ("CSV", ".csv", "One long table, for any spreadsheet or script.", None),
    ("JSON", ".json", "For the library and the `mtp` command.", None),
    ("MPS", ".mps", "The linear program, for other solvers.", None),
    ("LP", ".lp", "The same, in a form that people can read.", None),
)
"""Label, suffix, use, and the most cells that can be written while the visitor waits."""


def opening(problem: Problem) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        key = f"upload {st.session_state.get(_ROUND, 0)}"
        st.file_uploader(
            "A workbook, a JSON file, or one or several CSV files",
            accept_multiple_files=True,
            max_upload_size=settings.MAX_UPLOAD_MB,
            key=key,
            on_change=partial(_uploaded, key),
        )
        with st.form("paste", border=False):
            st.text_area(
                "Or paste a table", placeholder=_SAMPLE, height=150, key=_PASTED, persist_state="session"
            )
            st.form_submit_button("Read the table", on_click=_pasted)
    with right:
        about, outcome = st.session_state.get(_OUTCOME, (None, None))
        if about is not problem:
            st.markdown(_LAYOUTS)
        elif isinstance(outcome, Reading):
            _report(outcome)
        else:
            st.error(f"{parts.plain(outcome)}\n\nThe current problem is unchanged.", icon=":material/error:")
            st.markdown(_LAYOUTS)


def _report(reading: Reading) -> None:
    first, *facts = map(parts.plain, reading.summary.splitlines())
    st.success("\n".join([f"**{first}**", *(f"- {fact}" for fact in facts)]), icon=":material/check_circle:")
    if reading.notes:
        st.warning("\n\n".join(map(parts.plain, reading.notes)), icon=":material/info:")
    if st.button("Solve it", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        state.open_page("Solve")


def _uploaded(key: str) -> None:
    """Files just added may be a problem of their own, or complete those that are already listed."""
    files = st.session_state[key]
    tried = st.session_state.get(_TRIED, ())
    st.session_state[_TRIED] = [file.file_id for file in files]
    new = [file for file in files if file.file_id not in tried]
    for chosen in [new, files] if 0 < len(new) < len(files) else [files]:
        if chosen and _open([(file.name, file.getvalue()) for file in chosen], "opening a file"):
            # Split files stay listed, since a further margin may follow.
            if len(chosen) == 1 or len(chosen) < len(files):
                st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
            return


def _pasted() -> None:
    text = st.session_state.get(_PASTED, "")
    _open([("The pasted text", text.encode(errors="replace"))], "reading a pasted table")


def _open(sources: Sequence[Source], what: str) -> bool:
    outcome: Reading | str
    try:
        megabytes = sum(len(data) for _, data in sources) / 2**20
        if megabytes > settings.MAX_UPLOAD_MB:
            raise InputError(f"That is {megabytes:.1f} MB in all; the limit is {settings.MAX_UPLOAD_MB} MB.")
        outcome = read(sources, max_cells=settings.MAX_CELLS)
        title = outcome.problem.title or Path(sources[0][0]).stem
        state.replace(replace(outcome.problem, title=title), what, own=True)
    except InputError as error:
        outcome = str(error)
    st.session_state[_OUTCOME] = state.current(), outcome
    return isinstance(outcome, Reading)


def saving(problem: Problem) -> None:
    left, right = st.columns(2, gap="large")
    stem = "-".join(words(problem.title))[:60] or "problem"
    with left:
        st.markdown("**Download the problem**")
        for label, suffix, use, most in _FORMATS:
            too_large = most is not None and problem.cost.size > most
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.download_button(
                    label,
                    partial(problem_file, problem, suffix),
                    stem + suffix,
                    icon=":material/download:",
                    on_click="ignore",
                    disabled=too_large,
                    width=110,
                )
                st.caption(f"For up to {most:,} cells. Take CSV instead." if too_large else use)
    with right:
        st.markdown("**Share a link**")
        if address := state.address():
            st.code(f"{st.context.url}?{urlencode(address)}", language=None)
            st.caption(
                "The link holds all the numbers, and opens for anyone who can reach this server. "
                "On every other page, the address bar holds a link to that page."
            )
        else:
            st.info(
                "This problem is too large for a link. Send the JSON file instead.", icon=":material/info:"
            )
