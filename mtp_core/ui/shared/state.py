"""One visitor's current problem, kept outside the widgets so that it follows them from page to page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NoReturn

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.files import link
from mtp_core.problems.edits.sets_and_sizes import has_random_totals, remembered
from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples import OPENING, example_of
from mtp_core.ui.shared import settings

PAGES = {"Scheme": "app.py"} | {
    name: f"pages/{name}.py" for name in ("Data", "Reduce", "Solve", "Theorems", "Atlas", "Learn", "Practice")
}

_LINK = "p"
_UNDO_DEPTH = 50
_UNDO_CELLS = 6_000_000


@dataclass(frozen=True)
class Version:
    """A problem as the visitor had it.

    ``own`` marks numbers that they entered or brought, which no control may regenerate. ``uncut`` also
    holds those that smaller sizes or other sets have left out, so that they can come back.
    """

    problem: Problem
    own: bool = False
    uncut: Problem | None = None

    @property
    def has_spare(self) -> bool:
        """Whether any numbers are set aside."""
        return remembered(self.problem, self.uncut, settings.MAX_CELLS) != self.problem


@dataclass
class _Visit:
    now: Version
    history: list[tuple[Version, str]] = field(default_factory=list)
    linked: tuple[Problem, str | None] | None = None
    notice: str = ""
    remark: str = ""


def current() -> Problem:
    return _visit().now.problem


def version() -> Version:
    return _visit().now


def replace(problem: Problem, what: str, *, own: bool = False, uncut: Problem | None = None) -> None:
    """Make ``problem`` the current one. ``what`` names the change on the Undo button: "new scheme"."""
    visit = _visit()
    if problem == visit.now.problem:
        return
    history = [*visit.history, (visit.now, what)][-_UNDO_DEPTH:]
    while len(history) > 1 and sum(old.problem.cost.size for old, _ in history) > _UNDO_CELLS:
        del history[next((i for i, (old, _) in enumerate(history[:-1]) if not old.own), 0)]
    visit.now, visit.history = Version(problem, own, uncut), history


def start(problem: Problem, what: str, *, own: bool = False) -> None:
    """Begin with another problem. A visitor who had typed or brought numbers is told where they are."""
    had = version()
    replace(problem, what, own=own)
    if had.own and had is not version() and any(margin.values.any() for margin in had.problem.margins):
        notify("Your own problem is put aside. Undo brings it back.")


def edit(problem: Problem) -> None:
    """Take the visitor's own change to the current problem."""
    replace(problem, "edit", own=True, uncut=version().uncut)


def recall(what: str, wanted: Callable[[Problem], bool]) -> bool:
    """Go back to a wanted version, if there is one with only changes called ``what`` made since."""
    visit = _visit()
    for old, _ in takewhile(lambda entry: entry[1] == what, reversed(visit.history)):
        if wanted(old.problem):
            replace(old.problem, what, own=old.own, uncut=old.uncut)
            return True
    return False


def undoable() -> str | None:
    """The name of the change that ``undo`` would take back."""
    history = _visit().history
    return history[-1][1] if history else None


def undo() -> None:
    visit = _visit()
    if visit.history:
        visit.now, _ = visit.history.pop()


def open_page(name: str, problem: Problem | None = None, what: str = "", **params: str) -> NoReturn:
    """Go to another page, with a new current problem if one is given. It does not work in a callback."""
    if problem is not None:
        start(problem, what or "new problem")
    st.switch_page(PAGES[name], query_params=address() | params)


def param(name: str) -> str | None:
    """A page's own parameter in the address bar. It is dropped when the visitor leaves the page."""
    return st.query_params.get(name)


def set_param(name: str, value: str | None) -> None:
    if value is None:
        st.query_params.pop(name, None)
    elif param(name) != value:
        st.query_params[name] = value


def address() -> dict[str, str]:
    """The address parameters that hold the current problem; none if it is too large for a link."""
    visit = _visit()
    if visit.linked is None or visit.linked[0] is not visit.now.problem:
        visit.linked = (visit.now.problem, link.encode(visit.now.problem))
    return {_LINK: visit.linked[1]} if visit.linked[1] else {}


def write_address() -> None:
    set_param(_LINK, address().get(_LINK))


def notify(message: str) -> None:
    """Leave a warning for the top of the page, as a callback cannot draw one in its place."""
    _visit().notice = message


def take_notice() -> str:
    visit = _visit()
    notice, visit.notice = visit.notice, ""
    return notice


def remark(message: str) -> None:
    """Say what a change did to the visitor's numbers. Unlike a notice, this stands below the controls."""
    _visit().remark += f" {message}"


def take_remark() -> str:
    visit = _visit()
    message, visit.remark = visit.remark.strip(), ""
    return message


def _visit() -> _Visit:
    # The link is read once. Later the address may lag behind an edit, and must not win over it.
    if "visit" not in st.session_state:
        st.session_state["visit"] = _arrive(param(_LINK))
    visit: _Visit = st.session_state["visit"]
    return visit


def _arrive(text: str | None) -> _Visit:
    if text is None:
        return _Visit(Version(OPENING.problem))
    try:
        problem = link.decode(text, max_cells=settings.MAX_CELLS)
    except InputError as error:
        return _Visit(Version(OPENING.problem), notice=f"{error} An example is shown instead.")
    return _Visit(Version(problem, own=not (example_of(problem) or has_random_totals(problem))))
