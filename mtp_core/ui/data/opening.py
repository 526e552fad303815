"""Opening files or pasted text: what was read, on which cells, and the ways to correct it."""

import re
from functools import partial

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.view import UnreadError
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_name
from mtp_core.schemes.scheme import Relation
from mtp_core.schemes.theorems import reduced
from mtp_core.ui.data import desk as desks
from mtp_core.ui.data import marking, sheet
from mtp_core.ui.data.desk import Desk
from mtp_core.ui.shared import parts, settings, state
from mtp_core.words import quoted, shortened

_ROUND, _TRIED, _PASTED = "data uploads", "data tried", "data pasted"
_MOST_MARGINS = 8
_POINT = "**You can mark the costs, supply and demand on the sheet.** "
_SAMPLE = ",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,x,3,35\nDemand,30,20,25"
_LAYOUTS = """
**Bring the file as it is**

- **A tableau**, as in a textbook: the costs, a supply column and a demand row.
- **An Excel Solver workbook**, or an LP or MPS file. Its model is read exactly.
- **Lists**: routes with their costs, supplies, demands. In one file or in several.
- **One long table** for any scheme: a column for each index, `cost` and `total`.
  A row with `*` for some indices is a total over those.

You will see how the sheet was read, and can point at the cells to correct it.
A cost that is blank, `x`, `M` or `-` forbids its route.
For a template of the current scheme, download it under *Save and share*.
"""


def show(problem: Problem) -> None:
    desk = desks.current()
    # On a phone, data.css puts the containers of both columns in one order.
    left, right = st.container(key="desk").columns([2, 3], gap="large")
    key = f"upload {st.session_state.get(_ROUND, 0)}"
    left.container(key="files").file_uploader(
        "A workbook, one or several tables, or a JSON, LP or MPS file",
        accept_multiple_files=True,
        max_upload_size=settings.MAX_UPLOAD_MB,
        key=key,
        on_change=partial(_uploaded, key),
    )
    report = left.container(key="report")
    with left.form("paste", border=False):
        st.text_area(
            "Or paste a table", placeholder=_SAMPLE, height=150, key=_PASTED, persist_state="session"
        )
        st.form_submit_button("Read the table", on_click=_pasted)
    with report:
        if desk.is_due:
            _read(desk, len(st.session_state.get(key) or ()))
        # The reason for a question comes before it. Once it is answered, the answer comes before its result.
        if isinstance(desk.outcome, InputError):
            _refusal(desk, desk.outcome)
        _choice(desk)
        if isinstance(desk.outcome, Reading):
            _report(desk, desk.outcome)
    if not (view := desk.view):
        right.markdown(_LAYOUTS)
        return
    with right.container(key="cells"):
        sheet.show(desk, view)
    if isinstance(desk.outcome, Reading):
        with right:
            _relations(desk, desk.outcome.problem)


def _uploaded(key: str) -> None:
    """Files just added may be a problem of their own, or complete those that are already listed."""
    files = st.session_state[key]
    tried = st.session_state.get(_TRIED, ())
    st.session_state[_TRIED] = [file.file_id for file in files]
    new = [file for file in files if file.file_id not in tried]
    sets = [new, files] if 0 < len(new) < len(files) else [files]
    desk = desks.current() if files else desks.cleared()
    desk.waiting = [[(file.name, file.getvalue()) for file in chosen] for chosen in sets if chosen]


def _pasted() -> None:
    """An empty box does not take the place of the open sheet and its marks."""
    if (text := st.session_state.get(_PASTED, "")).strip():
        desks.current().waiting = [[("The pasted text", text.encode(errors="replace"))]]
    else:
        st.toast("Paste a table into the box first.")


def _read(desk: Desk, listed: int) -> None:
    desk.read()
    # Split files stay listed, since a further margin may follow.
    if isinstance(desk.outcome, Reading) and listed and not 1 < len(desk.names) == listed:
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
    st.rerun()


def _report(desk: Desk, reading: Reading) -> None:
    first, *facts = map(parts.plain, reading.summary.splitlines())
    first = re.sub(r"(?<=\d) (?=\d)", "\xa0", first)  # A scheme stays on one line.
    st.success("\n".join([f"**{first}**", *(f"- {fact}" for fact in facts)]), icon=":material/check_circle:")
    if reading.notes:
        st.warning("\n\n".join(map(parts.plain, reading.notes)), icon=":material/info:")
    for name, cells in reading.view.extras if reading.view else ():
        st.button(
            parts.plain(f"Count {quoted(name)} for each unit"),
            icon=":material/add:",
            key=f"extra {cells}",
            on_click=partial(desk.mark, extra=",".join(filter(None, (desk.marks.extra, cells)))),
        )
    scheme, end = reading.problem.scheme, reduced(reading.problem.outline).scheme
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Solve it", type="primary", icon=":material/arrow_forward:", icon_position="right"):
            state.open_page("Solve")
        words = "It does not reduce. See why" if end == scheme else "It reduces. See how"
        if scheme.s > 2 and st.button(words, type="tertiary"):
            state.open_page("Reduce")


def _refusal(desk: Desk, error: InputError) -> None:
    view = desk.view
    cause = parts.plain(error.cause if isinstance(error, UnreadError) else str(error))
    if view and view.options and view.chosen is None:
        st.info(cause, icon=":material/help:")
    elif view and view.marking and not view.marking.totals and not view.marking.assignment:
        st.info(
            f"{cause}\n\n**Point at them on the sheet**, type them, or add their files. "
            "If there are none, each row may be meant for just one column, as a worker is for one job.",
            icon=":material/help:",
        )
        st.button("Read it as an assignment problem", on_click=partial(desk.mark, assignment=True))
    elif view and marking.is_halfway(desk, view):
        st.info(f"**Go on marking.** {cause}", icon=":material/help:")
    else:
        advice = _POINT if view and not desk.marks.places_cells else ""
        st.error(f"{cause}\n\n{advice}The current problem is unchanged.", icon=":material/error:")


def _choice(desk: Desk) -> None:
    if (view := desk.view) and view.options:
        key = f"choice {desk.round}"
        st.radio(
            "Which problem do you mean?",
            range(len(view.options)),
            view.chosen,
            lambda i: parts.plain(view.options[i]),
            key=key,
            on_change=lambda: desk.choose(st.session_state[key]),
        )


def _relations(desk: Desk, problem: Problem) -> None:
    """The sense and the relations, as they were read."""
    keys = [f"relation {desk.round} {j}" for j in range(min(len(problem.margins), _MOST_MARGINS))]
    sense = f"sense {desk.round}"
    with st.container(horizontal=True, vertical_alignment="bottom", key="relations"):
        st.segmented_control(
            "The sum is to be",
            (False, True),
            default=problem.maximize,
            required=True,
            format_func=("least", "greatest").__getitem__,
            key=sense,
            on_change=lambda: desk.mark(maximize=st.session_state[sense]),
        )
        for j, key in enumerate(keys):
            st.segmented_control(
                parts.plain(f"The {shortened(margin_name(problem, j), 50)}"),
                list(Relation),
                default=problem.margins[j].relation,
                required=True,
                format_func=lambda relation: relation.symbol,
                key=key,
                on_change=lambda: desk.mark(relations=tuple(st.session_state[key] for key in keys)),
            )
