"""From grids and a user's marks to a problem: cut into panels, choose a marking, check it, build."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from mtp_core.errors import InputError
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.amounts import without_amounts
from mtp_core.files.sheets.building.build import build
from mtp_core.files.sheets.cells.grid import Cells, Grid
from mtp_core.files.sheets.cells.settings import Settings, settings_in
from mtp_core.files.sheets.cells.shorthand import spelled_out
from mtp_core.files.sheets.choice import Choice, choose, proposals
from mtp_core.files.sheets.gaps import gapless_choice, has_gaps
from mtp_core.files.sheets.leftovers import Leftovers
from mtp_core.files.sheets.marked.assignments import as_assignment, assignments
from mtp_core.files.sheets.marked.by_columns import by_columns
from mtp_core.files.sheets.marked.by_ranges import by_ranges
from mtp_core.files.sheets.marked.extras import offered, with_extras
from mtp_core.files.sheets.marking import CellError, Marking
from mtp_core.files.sheets.marks import RANGES, Marks
from mtp_core.files.sheets.panels.cutting import panels_in
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit
from mtp_core.files.sheets.refusals import (
    MARK_THEM,
    check_whole,
    described,
    files_named,
    nothing_found,
    picked,
    question,
)
from mtp_core.files.sheets.remarks import doubts, on_costs
from mtp_core.files.sheets.view import UnreadError, View
from mtp_core.problems.problem import Problem

_CORNER = 1
"""A tableau leaves this many numbers over."""


class _Found(NamedTuple):
    """A proposal, the marking that it gives with the user's marks, and what that leaves unread."""

    proposal: Proposal
    marking: Marking
    view: View
    left: Leftovers

    @property
    def totals(self) -> list[Cells]:
        return [block.values for block in self.marking.totals]


def read_tables(grids: Sequence[Grid], marks: Marks, max_cells: int) -> Reading:
    """Sheets that are refused as they stand, or of which numbers are left over, get a second look."""
    sheets = _Sheets(grids, marks, max_cells)
    try:
        first = sheets.find()
        reading = sheets.read(first)
    except UnreadError:
        if second := _with_shorthand(grids, marks, max_cells) or _without_gaps(sheets):
            return second
        raise
    may_lack_line = first.left.count >= max(min(reading.problem.sizes), _CORNER + 1)
    return (_without_gaps(sheets, sums_fit(first.totals)) if may_lack_line else None) or reading


class _Sheets:
    """Some grids, cut into panels. ``unseen`` has notes on the tables that were too many to look at."""

    def __init__(self, grids: Sequence[Grid], marks: Marks, max_cells: int) -> None:
        self.grids, self.marks, self._max_cells = tuple(grids), marks, max_cells
        self.settings = settings_in(grids)
        self._unseen: list[str] = []
        self._panels = [p for grid in grids for p in panels_in(grid, self.settings.rows[grid], self._unseen)]

    def find(self, choice: Choice | None = None) -> _Found:
        """The marking that the user or the evidence picks, unless a ``choice`` is made already."""
        with _shown(View(self.grids)):
            choice = choice or _choice(self.marks, self.grids, self._panels)
        proposal, view = _chosen(choice, self.marks, self.grids, self._panels, self._unseen)
        marking = _overruled(proposal.marking, self.settings, self.marks)
        with _shown(view.of(marking)):
            marking = with_extras(marking, self.marks.extra, self.grids)
        return _Found(proposal, marking, view.of(marking), Leftovers(marking, self.grids, self._panels))

    def read(self, found: _Found) -> Reading:
        """The problem, with all notes on it."""
        (proposal, marking, view, left), marks = found, self.marks
        others = left.other_costs()
        view = replace(view, extras=tuple(offered(others, marking, self.grids)))
        skipped = [] if marks.costs else [*self._unseen, *left.notes()]
        is_sure = bool(marks.columns) or not (marks.places_cells or (skipped and left.count) or others)
        check_whole(proposal, view, is_sure)
        with _shown(view, "" if marks.places_cells or proposal.evidence >= Evidence.COUNTS else MARK_THEM):
            problem, notes = build(marking, self._max_cells)
        if marking.maximize and proposal.marking.maximize:
            notes = [f"{proposal.costs.grid.name} holds profits, so their sum is maximised.", *notes]
        notes += [*on_costs(marking, others), *doubts(problem, marking, self.settings, marks, view), *skipped]
        return Reading(problem, (*proposal.notes, *notes), view)


def _with_shorthand(grids: Sequence[Grid], marks: Marks, max_cells: int) -> Reading | None:
    """The reading, if it takes what the letters name for totals of different indices."""
    if marks.assignment or not (spelled := spelled_out(grids)):
        return None
    sheets = _Sheets(spelled.grids, marks, max_cells)
    with suppress(UnreadError):
        found = sheets.find()
        if spelled.heads(found.totals) and _is_whole((reading := sheets.read(found)).problem):
            return replace(reading, notes=(spelled.note, *reading.notes))
    return None


def _without_gaps(sheets: _Sheets, must_balance: bool = False) -> Reading | None:
    """The reading in which empty rows and columns part nothing, if it leaves no number over."""
    if sheets.marks.places_cells or sheets.marks.choose or not any(map(has_gaps, sheets.grids)):
        return None
    with suppress(UnreadError):
        found = sheets.find(gapless_choice(sheets.settings.rows))
        is_wanted = found.left.count <= _CORNER and (sums_fit(found.totals) or not must_balance)
        if is_wanted and _is_whole((reading := sheets.read(found)).problem):
            return reading
    return None


def _is_whole(problem: Problem) -> bool:
    """A second look has to give totals on two sides, and more than one line of costs."""
    return len({margin.sum_over for margin in problem.margins}) > 1 and min(problem.sizes) > 1


@contextmanager
def _shown(view: View, flags: str = "") -> Iterator[None]:
    """Give an error the sheets to show. A fault in one cell is painted, and names the ``flags``."""
    try:
        yield
    except CellError as error:
        parts = (*view.parts, ("fault", error.cell)) if error.cell else view.parts
        raise UnreadError(str(error), flags, replace(view, parts=parts)) from None
    except InputError as error:
        raise UnreadError(str(error), view=view) from None


def _chosen(
    choice: Choice, marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel], unseen: Sequence[str]
) -> tuple[Proposal, View]:
    """The proposal that the evidence or the user picks, and a view that lists the others."""
    view = View(tuple(grids))
    if not choice.options:
        raise nothing_found(panels, view)
    if len(choice.options) > 1:
        view = replace(view, options=tuple(described(option, grids) for option in choice.options))
    if not (choice.settled or marks.choose):
        start = " ".join([*unseen, f"{files_named(grids)} can be read in {len(choice.options)} ways"])
        raise question(start, view, MARK_THEM)
    homes = [p.costs.grid if len(p.marking.costs) == 1 else None for p in choice.options]
    chosen = picked(marks.choose, homes, view) if marks.choose else 0
    return without_amounts(choice.options[chosen]), replace(view, chosen=chosen)


def _choice(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> Choice:
    if marks.columns:
        found = by_columns(marks, grids, panels)[0]
        return Choice((as_assignment(found) if marks.assignment else found,))
    if any(getattr(marks, name) for name in RANGES):
        return Choice((by_ranges(marks, grids, panels),))
    if not marks.assignment:
        return choose(panels)
    return assignments(proposals(panels))


def _overruled(marking: Marking, settings: Settings, marks: Marks) -> Marking:
    sense = next(said for said in (marks.maximize, settings.maximize, marking.maximize) if said is not None)
    title = marking.title if settings.title is None else settings.title
    return replace(
        marking, title=title, maximize=bool(sense), integer=settings.integer, relations=marks.relations
    )
