"""From grids and a user's marks to a problem, or a refusal that says what was found and what is missing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.building.build import build
from mtp_core.files.sheets.building.labels import labels_of
from mtp_core.files.sheets.cells.grid import EMPTY, Grid
from mtp_core.files.sheets.cells.settings import Settings, settings_in
from mtp_core.files.sheets.cells.vocabulary import Role, fold, hint
from mtp_core.files.sheets.choice import Choice, choose, proposals
from mtp_core.files.sheets.leftovers import leftovers
from mtp_core.files.sheets.marked import by_columns, by_ranges
from mtp_core.files.sheets.marking import CellError, Marking
from mtp_core.files.sheets.marks import RANGES, Marks, address_of, sheet_name
from mtp_core.files.sheets.panels.cutting import panels_in
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.view import UnreadError, View
from mtp_core.words import counted, listed, quoted

MARK_THEM = (
    "To say where the numbers are, give --costs, --supply and --demand, each with a range such as B2:E4."
)
_ASSIGN = "If each row is to be paired with one column, give --assignment."


def read_tables(grids: Sequence[Grid], marks: Marks, max_cells: int) -> Reading:
    view = View(tuple(grids))
    settings = settings_in(grids)
    panels = [panel for grid in grids for panel in panels_in(grid, settings.rows[grid])]
    try:
        choice = _choice(marks, grids, panels)
    except InputError as error:
        raise UnreadError(str(error), view=view) from None
    if not choice.options:
        raise UnreadError(_nothing(grids, panels), MARK_THEM * bool(panels), view)
    if len(choice.options) > 1:
        view = replace(view, options=tuple(_described(option, grids) for option in choice.options))
    chosen = (
        picked(marks.choose, [option.costs.grid for option in choice.options], view) if marks.choose else 0
    )
    if not (choice.settled or marks.choose):
        raise question(f"{_named(grids)} can be read in {len(choice.options)} ways", view, MARK_THEM)
    proposal = choice.options[chosen]
    marking = _overruled(proposal.marking, settings, marks)
    view = replace(view, marking=marking, parts=tuple(marking.parts()), chosen=chosen)
    skipped = [] if marks.costs else leftovers(marking, grids, panels)
    _check_whole(proposal, marking, view, is_sure=bool(marks.columns) or not (marks.places_cells or skipped))
    try:
        problem, notes = build(marking, max_cells)
    except InputError as error:
        fault = (("fault", error.cell),) if isinstance(error, CellError) and error.cell else ()
        is_sure = (
            marks.places_cells or proposal.evidence >= Evidence.COUNTS or not isinstance(error, CellError)
        )
        raise UnreadError(
            str(error), "" if is_sure else MARK_THEM, replace(view, parts=view.parts + fault)
        ) from None
    said = [
        note
        for note in proposal.notes
        if marking.maximize == proposal.marking.maximize or "maximised" not in note
    ]
    return Reading(problem, (*said, *notes, *skipped, *_doubts(marking, settings, marks, view)), view)


def _choice(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> Choice:
    if marks.columns:
        found = by_columns(marks, grids, panels)[0]
        return Choice((_as_assignment(found) if marks.assignment else found,))
    if any(getattr(marks, name) for name in RANGES):
        return Choice((by_ranges(marks, grids, panels),))
    if not marks.assignment:
        return choose(panels)
    return _assignments(proposals(panels))


def _assignments(ranked: Sequence[Proposal]) -> Choice:
    """Each separate grid of costs, whole unless headings or stated sizes set some of its lines apart."""
    sure = Evidence.SIZES | Evidence.HEADINGS
    named = Evidence.COST_HEADING | Evidence.MEASURE_HEADING
    grids = [
        p for p in ranked if len(p.marking.costs[0].axes) > 1 and (not p.marking.totals or _has_sure_edges(p))
    ]
    grids = [p for p in grids if not _is_pairing(p)] or grids
    found: list[Proposal] = []
    for proposal in sorted(grids, key=lambda p: (-(p.evidence & sure), -(p.evidence & named))):
        if not any(proposal.costs.overlaps(other.costs) for other in found):
            found.append(_as_assignment(proposal))
    return Choice(tuple(found), len(found) < 2 or found[0].evidence & named > found[1].evidence & named)


def _has_sure_edges(proposal: Proposal) -> bool:
    """Whether its totals are ones, or plainly totals. A last row called Max may as well be a worker."""
    are_ones = all((cells.estimates == 1).all() for cells in proposal.numbers[1:])
    return are_ones or proposal.evidence >= Evidence.COUNTS


def _is_pairing(proposal: Proposal) -> bool:
    return is_plan(proposal.costs, []) or bool(np.isin(np.nan_to_num(proposal.costs.estimates), (0, 1)).all())


def _as_assignment(proposal: Proposal) -> Proposal:
    notes = tuple(note for note in proposal.notes if "maximised" in note)
    return Proposal(replace(proposal.marking, totals=(), assignment=True), proposal.evidence, notes)


def picked(answer: str, grids: Sequence[Grid], view: View) -> int:
    """The position of the option that the user chose, by its sheet or its number."""
    on_sheet = [
        i
        for i, grid in enumerate(grids)
        if fold(answer) in (fold(grid.title), fold(sheet_name(grid, view.grids)))
    ]
    if answer.isdecimal() and 0 < int(answer[:9]) <= len(grids):
        return int(answer) - 1
    if len(on_sheet) == 1:
        return on_sheet[0]
    raise question(f"{quoted(answer)} does not name one of the {counted(len(grids), 'problem')} found", view)


def question(start: str, view: View, flags: str = "") -> UnreadError:
    options = "; ".join(f"({i}) {option}" for i, option in enumerate(view.options[:12], 1))
    return UnreadError(f"{start}.", f"Give --choose with a number: {options or 1}. {flags}", view)


def _named(grids: Sequence[Grid]) -> str:
    return listed(list(dict.fromkeys(grid.file for grid in grids))[:4])


def _described(proposal: Proposal, grids: Sequence[Grid]) -> str:
    costs, *totals = (address_of(cells, grids) for cells in proposal.numbers)
    sizes = " × ".join(str(index.size) for index in labels_of(proposal.marking.costs))
    totals = [total.removeprefix(costs[: costs.rfind("!") + 1]) for total in totals]
    return f"{sizes} costs in {costs}" + (f", totals in {listed(totals[:3])}" if totals else "")


def _overruled(marking: Marking, settings: Settings, marks: Marks) -> Marking:
    sense = next(said for said in (marks.maximize, settings.maximize, marking.maximize) if said is not None)
    title = marking.title if settings.title is None else settings.title
    return replace(
        marking, title=title, maximize=bool(sense), integer=settings.integer, relations=marks.relations
    )


def _nothing(grids: Sequence[Grid], panels: Sequence[Panel]) -> str:
    if not panels:
        return f"{_named(grids)} holds no table of numbers."
    found = listed(panel.where for panel in panels[:3]) + (", among others" if len(panels) > 3 else "")
    return f"No table holds the costs: the numbers in {found} are no grid, and have no column called “cost”."


def _check_whole(proposal: Proposal, marking: Marking, view: View, is_sure: bool) -> None:
    """Refuse costs that lack totals. One side is enough only if it is a list of its own, and all there is."""
    if proposal.fault:
        raise UnreadError(proposal.fault, MARK_THEM, view)
    costs = proposal.costs
    is_guess = costs.shape[1] > 1 and not any(axis.labels or axis.fallback for axis in marking.costs[0].axes)
    start = f"{costs.grid.name} holds {_described(Proposal(replace(marking, totals=())), [costs.grid])}"
    if not marking.totals and not marking.assignment:
        if len(marking.costs[0].axes) == 2 and (costs.kinds[:, -1] == EMPTY).sum() > 1 and is_guess:
            cause = f"{costs.grid.name}: the lines in {costs.address} are uneven, and fit no known layout."
            raise UnreadError(cause, MARK_THEM, View(view.grids))
        raise UnreadError(
            f"{start}, but no totals were found: no supply and no demand.", f"{_ASSIGN} {MARK_THEM}", view
        )
    lines = [block for block in marking.totals if len(block.axes) == 1 and not block.signs]
    if (
        len(marking.costs[0].axes) == 2
        and len(lines) == len(marking.totals) > 0
        and len({block.kept for block in lines}) == 1
    ):
        is_apart = all(block.values.grid is not costs.grid or block.axes[0].labels for block in lines)
        if not (is_apart and is_sure):
            lacking = "supply column" if lines[0].role is Role.DEMAND else "demand row"
            raise UnreadError(
                f"{start} and totals in {lines[0].values.address}, but it seems to lack its {lacking}.",
                MARK_THEM,
                view,
            )


def _doubts(marking: Marking, settings: Settings, marks: Marks, view: View) -> Iterator[str]:
    if len(view.options) > 1 and not marks.choose:
        yield f"Of {len(view.options)} tables that could be the costs, this one was read: {view.options[0]}."
    covered = {k for block in marking.totals for k in block.kept}
    if (
        len(marking.costs[0].axes) == 2
        and len(covered) == 1
        and not any(block.signs for block in marking.totals)
    ):
        yield "Only one of the two indices has totals. If the other has some too, give them as well."
    is_open = marks.maximize is None and settings.maximize is None and not marking.maximize
    if is_open and (hint(marking.title) is Role.PROFIT or "maximi" in marking.title.casefold()):
        yield "The sum is minimised. To maximise it, add the row “objective, maximise” above the table."
