"""The two dialogs that add an index to the current problem, and remove one."""

import re
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.problems.edits.index_count import with_index, without_index
from mtp_core.problems.edits.sets_and_sizes import with_sets
from mtp_core.problems.index import Index
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import capitalised, margin_phrase
from mtp_core.schemes.scheme import Scheme
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.scheme.room import check_room
from mtp_core.ui.shared import parts, settings, solving, state
from mtp_core.words import shortened

_QUESTION = "open question"
_MOST_ASKED = 12
_SUGGESTIONS = {"product": "A, B", "vehicle": "road, rail", "day": "Mon, Tue"}


def ask_to_add() -> None:
    st.session_state[_QUESTION] = _add


def ask_to_remove(then: Scheme | None = None, count: int = 1) -> None:
    """Ask about ``count`` indices, or about the last ones, which the scheme to take on ``then`` lacks."""
    st.session_state[_QUESTION] = partial(_remove, then=then, count=count)


def show(problem: Problem) -> None:
    """Open the dialog that a callback has asked for, as a callback cannot."""
    if dialog := st.session_state.pop(_QUESTION, None):
        dialog(problem)


@st.dialog("Add an index", on_dismiss="rerun")
def _add(problem: Problem) -> None:
    taken = {index.name for index in problem.indices}
    suggested = next((name for name in _SUGGESTIONS if name not in taken), "")
    name = st.text_input("Its name", suggested).strip()
    values = st.text_input("Its values, with commas between", _SUGGESTIONS.get(suggested, ""))
    word, wording = parts.plain(shortened(name, 30)) or "value", wording_of(problem)
    many = len(problem.margins) > _MOST_ASKED
    subjects = (
        ["every margin"]
        if many
        else [margin_phrase(problem, j, wording) for j in range(len(problem.margins))]
    )
    options = {True: f"for each {word}", False: "in all"}
    each = [
        st.radio(
            f"{parts.plain(capitalised(subject))} is now given",
            options,
            format_func=options.__getitem__,
            horizontal=True,
            key=f"given for each {j}",
        )
        for j, subject in enumerate(subjects)
    ] * (len(problem.margins) if many else 1)
    st.markdown(f"Your costs are copied for each {word}. A total for each {word} is a share of the old one.")

    def grown() -> Problem:
        index = Index(name, [value.strip() for value in re.split("[,;\t]", values) if value.strip()])
        sizes = [*problem.sizes, index.size]
        check_cells(sizes, settings.MAX_CELLS)
        sets = zip(problem.scheme.sets, each, strict=True)
        check_room(Scheme(len(sizes), (old if apart else old | {len(sizes)} for old, apart in sets)), sizes)
        return with_index(problem, index, each, solving.quick_plan(problem))

    _confirm("Add it", "adding an index", grown)


@st.dialog("Remove an index", on_dismiss="rerun")
def _remove(problem: Problem, then: Scheme | None, count: int) -> None:
    s = problem.scheme.s
    numbers = list(range(then.s + 1 if then else s - count + 1, s + 1))
    if then:
        st.markdown(f"The scheme `{shortened(str(then.sorted()), 60)}` has fewer indices than your problem.")
    elif count == 1:
        numbers = [st.selectbox("Which one", range(1, s + 1), s - 1, lambda k: problem.indices[k - 1].name)]
    kept = {k: _value_to_keep(problem, k) for k in numbers}
    _confirm("Remove it", "removing an index", partial(_shrunk, problem, kept), then)


def _value_to_keep(problem: Problem, k: int) -> int | None:
    index = problem.indices[k - 1]
    best = "highest profit" if problem.maximize else "lowest cost"
    choice = st.radio(
        f"What becomes of the values of {parts.plain(shortened(index.name, 30))}?",
        ["Combine them", "Keep one"],
        captions=[f"Their totals are added up, and the {best} counts.", "The others and their totals go."],
        key=f"fate of {k}",
    )
    return parts.position(index, f"value of {k} to keep") if choice == "Keep one" else None


def _shrunk(problem: Problem, kept: Mapping[int, int | None]) -> Problem:
    for k in sorted(kept, reverse=True):
        problem = without_index(problem, k, kept[k], None if kept[k] is None else solving.quick_plan(problem))
    return problem


def _confirm(label: str, what: str, changed: Callable[[], Problem], then: Scheme | None = None) -> None:
    """The button that makes the change. Totals that the scheme to take on ``then`` lacks are set aside."""
    if state.version().has_spare:
        st.markdown("The numbers that are set aside now will come back with Undo only.")
    if not st.button(label, type="primary"):
        return
    try:
        whole = changed()
        problem = with_sets(whole, then, solving.quick_plan(whole)) if then else whole
        state.replace(problem, what, own=True, uncut=whole)
    except InputError as error:
        st.error(parts.plain(str(error)), icon=":material/error:")
    else:
        st.rerun()
