"""The files that a visitor has open, with their marks and what came of them."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.files.opening import Opened, Source, open_files
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.grid import Report
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.sheets.view import UnreadError, View
from mtp_core.problems.problem import Problem
from mtp_core.ui.shared import settings, solving, state

_DESK = "data desk"
_QUICK_BYTES = 200_000


@dataclass
class Desk:
    """``waiting`` has the sets of files to try in turn. They are read by the script, which can show progress.

    ``outcome`` is ``None`` until the marks are read, and holds for as long as ``about`` is the current
    problem. ``round`` counts the readings, so that controls can start afresh with each. Those that
    last longer go by the round in which the files were opened, or one of their problems was chosen.
    """

    waiting: Sequence[Sequence[Source]] = ()
    opened: Opened | None = None
    names: tuple[str, ...] = ()
    size: int = 0
    marks: Marks = field(default_factory=Marks)
    outcome: Reading | InputError | None = None
    about: Problem | None = None
    round: int = 0
    opened_in: int = 0
    chosen_in: int = 0

    @property
    def view(self) -> View | None:
        found = self.outcome.view if isinstance(self.outcome, Reading | UnreadError) else None
        return found or (View(self.opened.grids) if self.opened and self.opened.grids else None)

    @property
    def is_due(self) -> bool:
        return bool(self.waiting) or (self.opened is not None and self.outcome is None)

    def mark(self, **changes: Any) -> None:
        self.marks, self.outcome = replace(self.marks, **changes), None

    def choose(self, position: int) -> None:
        """What was said of another problem's margins and further costs does not hold for this one."""
        self.mark(choose=str(position + 1), relations=(), extra="")
        self.chosen_in = self.round

    def unmark(self) -> None:
        self.marks, self.outcome = Marks(), None

    def read(self) -> None:
        """Read what is due. A long read shows its progress here, and waits for its turn."""
        place = st.empty()
        self.size = max((sum(len(data) for _, data in files) for files in self.waiting), default=self.size)
        is_long = self.size > _QUICK_BYTES

        def report(share: float) -> None:
            if is_long:
                place.progress(share, "Reading the cells" if share < 1 else "Finding the costs and totals")

        with solving.turn(place) if is_long else nullcontext():
            for files in self.waiting or [()]:
                self.outcome = self._outcome(files, report)
                if isinstance(self.outcome, Reading):
                    title = self.outcome.problem.title or Path(self.names[0]).stem
                    what = "opening a file" if files else "marking a sheet"
                    state.replace(replace(self.outcome.problem, title=title), what, own=True)
                    break
            self.waiting, self.about, self.round = (), state.current(), self.round + 1

    def _outcome(self, files: Sequence[Source], report: Report) -> Reading | InputError:
        try:
            if files or self.opened is None:
                self.opened, self.marks, self.names = None, Marks(), tuple(name for name, _ in files)
                self.opened_in = self.chosen_in = self.round
                _check_size(files)
                report(0.0)
                self.opened = open_files(files, settings.MAX_CELLS, report)
            report(1.0)
            return self.opened.read(self.marks)
        except InputError as error:
            return error.with_traceback(None)


def _check_size(files: Sequence[Source]) -> None:
    megabytes = sum(len(data) for _, data in files) / 2**20
    if megabytes > settings.MAX_UPLOAD_MB:
        raise InputError(f"That is {megabytes:.1f} MB in all; the limit is {settings.MAX_UPLOAD_MB} MB.")


def current() -> Desk:
    """The visitor's desk. It is cleared once the problem has changed by other means."""
    desk: Desk = st.session_state.setdefault(_DESK, Desk())
    is_outdated = desk.outcome is not None and not desk.waiting and desk.about is not state.current()
    return cleared() if is_outdated else desk


def cleared() -> Desk:
    desk = st.session_state[_DESK] = Desk(round=st.session_state[_DESK].round + 1)
    return desk
