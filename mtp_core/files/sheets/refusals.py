"""Refusals and questions. Each says what was found, what is missing, and which flags would help."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.building.labels import labels_of
from mtp_core.files.sheets.cells.grid import EMPTY, Grid
from mtp_core.files.sheets.cells.vocabulary import Role, fold
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.marks import address_of, sheet_name
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.view import UnreadError, View
from mtp_core.words import counted, listed, quoted

MARK_THEM = (
    "To say where the numbers are, give --costs, --supply and --demand, each with a range such as B2:E4."
)
_ASSIGN = "If each row is to be paired with one column, give --assignment."


def picked(answer: str, grids: Sequence[Grid | None], view: View) -> int:
    """The position of the option that the user chose, by its sheet or its number."""
    on_sheet = [
        i
        for i, grid in enumerate(grids)
        if grid and fold(answer) in (fold(grid.title), fold(sheet_name(grid, view.grids)))
    ]
    if answer.isdecimal() and 0 < int(answer[:9]) <= len(grids):
        return int(answer) - 1
    if len(on_sheet) == 1:
        return on_sheet[0]
    raise question(f"{quoted(answer)} does not name one of the {counted(len(grids), 'problem')} found", view)


def question(start: str, view: View, flags: str = "") -> UnreadError:
    options = "; ".join(f"({i}) {option}" for i, option in enumerate(view.options[:12], 1))
    return UnreadError(f"{start}.", f"Give --choose with a number: {options or 1}. {flags}", view)


def files_named(grids: Sequence[Grid]) -> str:
    return listed(list(dict.fromkeys(grid.file for grid in grids))[:4])


def described(proposal: Proposal, grids: Sequence[Grid]) -> str:
    if any(block.sources for block in proposal.marking.totals):
        count = len(proposal.marking.costs)
        return f"{'both' if count == 2 else f'all {count}'} together, as the products of one problem"
    layers, totals = (
        [address_of(block.values, grids) for block in blocks]
        for blocks in (proposal.marking.costs, proposal.marking.totals)
    )
    costs = layers[0]
    sizes = " × ".join(str(index.size) for index in labels_of(proposal.marking.costs))
    totals = [total.removeprefix(costs[: costs.rfind("!") + 1]) for total in totals]
    first, blocks = proposal.marking.costs[0], proposal.marking.totals
    if len(layers) == 1 and len(np.unique(first.values.rows)) not in first.values.shape:
        layers[0] += " (in reading order)"
    is_bare_square = len(set(first.values.shape)) == 1 and not any(axis.labels for axis in first.axes)
    if is_bare_square and [block.kept for block in blocks] == [{0}, {1}]:
        return f"{sizes} costs in {costs}, with {totals[0]} for the rows and {totals[1]} for the columns"
    return f"{sizes} costs in {listed(layers[:3])}" + (f", totals in {listed(totals[:3])}" if totals else "")


def nothing_found(panels: Sequence[Panel], view: View) -> UnreadError:
    if not panels:
        return UnreadError(f"{files_named(view.grids)} holds no table of numbers.", view=view)
    found = listed(panel.where for panel in panels[:3]) + (", among others" if len(panels) > 3 else "")
    cause = f"No table holds the costs: the numbers in {found} are no grid, and have no column called “cost”."
    return UnreadError(cause, MARK_THEM, view)


def check_whole(proposal: Proposal, view: View, is_sure: bool) -> None:
    """Refuse costs that lack totals. One side is enough only if it is a list of its own, and ``is_sure``."""
    if proposal.fault:
        raise UnreadError(proposal.fault, MARK_THEM, view)
    marking, costs = proposal.marking, proposal.costs
    if not (costs.kinds.any() or proposal.evidence & Evidence.EXPORT):
        raise UnreadError(f"{costs.grid.name}: the costs in {costs.address} are all blank.", MARK_THEM, view)
    if _is_uneven(marking):
        cause = f"{costs.grid.name}: the lines in {costs.address} are uneven, and fit no known layout."
        raise UnreadError(cause, MARK_THEM, View(view.grids))
    start = f"{costs.grid.name} holds {described(Proposal(replace(marking, totals=())), [costs.grid])}"
    if not marking.totals and not marking.assignment:
        cause = f"{start}, but no totals were found: no supply and no demand."
        raise UnreadError(cause, f"{_ASSIGN} {MARK_THEM}", view)
    lines = _only_side(marking)
    is_apart = all(block.values.grid is not costs.grid or block.axes[0].labels for block in lines)
    if lines and not (is_apart and is_sure):
        lacking = "supply column" if lines[0].role is Role.DEMAND else "demand row"
        cells = lines[0].values
        place = cells.address if cells.grid is costs.grid else address_of(cells, view.grids)
        cause = f"{start} and totals in {place}, but it seems to lack its {lacking}."
        raise UnreadError(cause, MARK_THEM if is_apart else f"{MARK_THEM} {_ASSIGN}", view)


def _is_uneven(marking: Marking) -> bool:
    """Whether bare lines of several lengths were taken for a grid. Between spaces, no cell can be blank."""
    costs, axes = marking.costs[0].values, marking.costs[0].axes
    if len(axes) != 2 or costs.shape[1] == 1 or any(axis.labels or axis.fallback for axis in axes):
        return False
    short = int((costs.kinds[:, -1] == EMPTY).sum())
    has_lone_numbers = bool((np.count_nonzero(costs.kinds, axis=1) < 2).any())
    is_borne_out = len({block.kept for block in marking.totals}) > 1 or (
        marking.assignment and not has_lone_numbers
    )
    return short > 0 if costs.grid.delimiter == " " else short > 1 and not is_borne_out


def _only_side(marking: Marking) -> tuple[Block, ...]:
    """The totals, if all belong to one of two indices and state no relation."""
    are_lines = all(len(block.axes) == 1 and not block.signs for block in marking.totals)
    is_one_side = len(marking.costs[0].axes) == 2 and len({block.kept for block in marking.totals}) == 1
    return marking.totals if are_lines and is_one_side else ()
