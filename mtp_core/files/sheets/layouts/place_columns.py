"""A list of places that has, among its other columns, one of costs for each label of a list of totals."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import Ints
from mtp_core.files.sheets.cells.vocabulary import SIDES, Role, gist, priced
from mtp_core.files.sheets.layouts.cost_grid import grid_block
from mtp_core.files.sheets.marking import Axis
from mtp_core.files.sheets.panels.panel import HEAD, Panel
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.totals.columns import block_of
from mtp_core.files.sheets.totals.gathering import gathered


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    lists = [panel for panel in panels if panel.is_totals]
    names = [
        (panel, panel.column(c).distinct) for panel in lists for c in panel.side if len(panel.rows) < HEAD
    ]
    for panel in panels:
        if panel.roles or panel.header is None or not panel.side or panel.says is Role.PLAN:
            continue
        for columns in (_called(panel, labels) for other, labels in names if other is not panel):
            if 1 < len(columns) < len(panel.numbers):
                yield from _proposed(panel, columns, panels)


def _called(panel: Panel, labels: Sequence[str]) -> Ints:
    """The columns that these labels head, if each heads one."""
    wanted = set(map(gist, labels))
    places = {c: gist(priced(panel.heading(c))[1]) for c in panel.numbers[: 2 * HEAD].tolist()}
    columns = [c for c, place in places.items() if place in wanted]
    is_exact = len(columns) == len(labels) == len({places[c] for c in columns})
    return np.array(columns * is_exact, np.intp)


def _proposed(panel: Panel, columns: Ints, panels: Sequence[Panel]) -> Iterator[Proposal]:
    """A column that is passed over must not look like one more place, whose total may have been forgotten."""
    costs = grid_block(panel, panel.rows, columns)
    others = np.setdiff1d(panel.numbers, columns)
    own = panel.named(SIDES | {Role.CAPACITY}, others)
    rest = np.setdiff1d(others, own)
    sizes, known = np.abs(panel.grid.block(panel.rows, rest).estimates), np.abs(costs.values.estimates)
    low, high = np.fmin.reduce(known, axis=None), np.fmax.reduce(known, axis=None)
    is_alike = ((sizes >= low / 2) & (sizes <= 2 * high)).all(axis=0)
    if len(own) > 1 or len(costs.axes) > 2 or any(panel.role(c) is None for c in rest[is_alike].tolist()):
        return
    lines = [block_of(panel, panel.column(c), [Axis(0)], panel.heading(c)) for c in own]
    proposal = gathered(panel, costs, panels, lines=lines)
    if proposal.evidence & Evidence.COUNTS and not is_plan(costs.values, proposal.marking.totals):
        yield proposal
