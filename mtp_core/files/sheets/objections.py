"""What the rest of a sheet may say against even the best proposal. It is then refused, not believed."""

from collections.abc import Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import EMPTY, NUMBER, Cells
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, hint, is_slack, role
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_reduced
from mtp_core.files.sheets.panels.runs import MOST_CELLS, Field
from mtp_core.files.sheets.proposal import TELLING, Evidence, Proposal
from mtp_core.files.sheets.totals.limits import stated
from mtp_core.words import listed, quoted

_NEAR = 3
"""Lines of one table stand fewer rows or columns apart than this."""
_FAR_OFF = 1.5
"""Supply and demand seldom differ by more than this factor."""


def objection(best: Proposal, panels: Sequence[Panel]) -> str:
    """The cause, or a blank if there is none."""
    costs, name = best.costs, best.costs.grid.name
    if _is_scrap(best, panels) or _is_one_column(best):
        return f"Most of the numbers in {name} fit no known layout."
    if called := _called_costs(best, panels):
        return f"{called.where} has a column of costs, but no totals were found that match it."
    if called := _called_grid(best, panels):
        return f"{called.where} is called the costs, but no totals were found that match it."
    if origin := _origin(best, panels):
        return f"The costs in {costs.address} are worked out from {origin.where}, which could not be read."
    if best.marking.costs[0].axes[-1].labels and _ends_blank(costs):
        return f"{name}: the last column of {costs.address} has a total, but no heading and no costs."
    return f"{name}: {cause}" if _is_unchecked(best) and (cause := _doubt(best)) else ""


def _doubt(best: Proposal) -> str:
    """What speaks against a reading whose sums do not speak for it."""
    totals = listed(cells.address for cells in best.numbers[1:])
    if slack := _slack(best):
        return f"{quoted(slack.heading)} in {slack.values.address} seems to be a result of a plan."
    if _is_torn(best.costs):
        return f"a wide gap runs through {best.costs.address}, and the totals do not balance."
    if rival := _rival(best):
        return f"the sums of {totals} differ, and {rival.address} may as well hold totals."
    if _is_far_off(best) and (best.costs.kinds[0, 0] == EMPTY or _unread(best)):
        return f"the sums of {totals} are far apart, and no headings say that they are supply and demand."
    return ""


def _names_sides(best: Proposal) -> bool:
    """Whether headings call one line the demands and another the supplies, or relations are stated."""
    said = {block.role or hint(block.heading) for block in best.marking.totals}
    has_both = Role.DEMAND in said and bool(said & {Role.SUPPLY, Role.CAPACITY})
    return has_both or any(map(stated, best.marking.totals))


def _sums(best: Proposal) -> list[float]:
    return sorted(abs(float(np.nansum(cells.estimates))) for cells in best.numbers[1:])


def _is_far_off(best: Proposal) -> bool:
    low, high = _sums(best)
    return high > _FAR_OFF * low and not _names_sides(best)


def _unread(best: Proposal) -> int:
    """How many numbers on the sheet of the costs are no part of the reading, and no grand total."""
    grid = best.costs.grid
    unread = (grid.kinds == NUMBER) & ~best.marking.used(grid)
    return int(np.count_nonzero(~np.isin(grid.estimates[grid.codes[unread]], _sums(best))))


def _is_unchecked(best: Proposal) -> bool:
    """Whether it is a plain grid with two sides, which neither stated sizes nor their sums bear out."""
    marking = best.marking
    is_plain = [len(block.axes) for block in (*marking.costs, *marking.totals)] == [2, 1, 1]
    is_checked = best.evidence >= Evidence.SIZES or best.evidence & Evidence.SUMS
    return is_plain and marking.costs[0].axes[1].across and best.costs.is_rectangle and not is_checked


def _is_scrap(best: Proposal, panels: Sequence[Panel]) -> bool:
    """Whether it is one line of costs with little to speak for it, and leaves most numbers unread."""
    mates = [panel.values for panel in panels if panel.grid is best.costs.grid]
    is_small = 2 * sum(cells.size for cells in best.numbers) < sum(cells.size for cells in mates)
    is_weak = not best.evidence & TELLING & ~Evidence.SUMS or _is_unchecked(best)
    return is_small and is_weak and min(best.costs.shape) < 2


def _is_one_column(best: Proposal) -> bool:
    """Whether costs by one unnamed index leave many numbers over, as a town called Cost in a grid would."""
    return [axis.name for axis in best.marking.costs[0].axes] == [""] and _unread(best) > best.costs.size


def _slack(best: Proposal) -> Block | None:
    """Totals such as “Unused capacity” that follow other numbers than the costs."""
    for block in best.marking.totals:
        line, (top, left, *_) = block.values, block.values.bounds
        if is_slack(block.heading) and line.grid is best.costs.grid:
            before = line.grid.block(top, left - 1) if line.shape[1] == 1 else line.grid.block(top - 1, left)
            if min(before.bounds) >= 0 and NUMBER in before.kinds and not before.overlaps(best.costs):
                return block
    return None


def _ends_blank(costs: Cells) -> bool:
    """Whether a column is missing at the right, as it is where the first was taken for labels."""
    top, _, bottom, right = costs.bounds
    return min(costs.shape) > 1 and not costs.grid.kinds[max(top - 1, 0) : bottom + 1, right].any()


def _is_torn(costs: Cells) -> bool:
    """Whether the last row or column of some costs stands far from the others."""
    steps = (np.diff(line.ravel()) for line in (costs.rows, costs.columns))
    return any(len(step) > 1 and step[-1] > _NEAR > step[:-1].max() for step in steps)


def _rival(best: Proposal) -> Cells | None:
    """A lone line that is left unread, and would fit if one line more or less belonged to the costs.

    Totals at the edges of the costs have no rival if both sides are named. Those with headings give way only
    to longer totals.
    """
    costs, *totals = best.numbers
    if costs.grid.kinds.size > MOST_CELLS or any(line.grid is not costs.grid for line in totals):
        return None
    if _names_sides(best) and all(_touches(line, costs) for line in totals):
        return None
    runs = [run for run in Field(costs.grid).runs() if run.is_alone]
    lengths = {size + more for size in costs.shape for more in (-1, 0, 1)}
    if best.evidence & Evidence.COUNTS:
        runs = [run for run in runs if run.said in TOTALS]
        lengths = {size + 1 for size in costs.shape} - set(costs.shape)
    used = [cells for _, cells in best.marking.parts()]
    lines = (run.cells for run in runs if run.cells.size in lengths)
    return next((line for line in lines if not any(map(line.overlaps, used))), None)


def _touches(line: Cells, costs: Cells) -> bool:
    return all(
        line.bounds[k] - _NEAR < costs.bounds[k + 2] and costs.bounds[k] - _NEAR < line.bounds[k + 2]
        for k in (0, 1)
    )


def _called_costs(best: Proposal, panels: Sequence[Panel]) -> Panel | None:
    """A plain list of costs that is passed over for fewer numbers, or for columns that nothing calls so."""
    if min(best.costs.shape) > 1 and any(role(block.heading) in SIDES for block in best.marking.totals):
        return None
    is_called = best.evidence & (Evidence.COST_HEADING | Evidence.MEASURE_HEADING)
    least = best.costs.size if is_called or best.costs.shape[1] > 2 else 1
    lists = (p for p in panels if p.named({Role.COST}) and not p.named({Role.PLAN, Role.TOTAL}))
    return next(
        (p for p in lists if len(p.rows) > least and not any(map(p.values.overlaps, best.numbers))), None
    )


def _called_grid(best: Proposal, panels: Sequence[Panel]) -> Panel | None:
    """A grid of costs that is passed over for limits, or for fewer numbers with just their position."""
    grids = (p for p in panels if p.says in (Role.COST, Role.PROFIT) and min(p.values.shape) > 1)
    unread = (p for p in grids if not any(map(p.values.overlaps, best.numbers)))
    own = [p for p in panels if p.values.bounds == best.costs.bounds and p.grid is best.costs.grid]
    if any(hint(p.corner or p.caption) is Role.CAPACITY for p in own):
        return next((p for p in unread if p.values.shape == best.costs.shape), None)
    return None if best.evidence else next((p for p in unread if p.values.size > best.costs.size), None)


def _origin(best: Proposal, panels: Sequence[Panel]) -> Panel | None:
    """A table above with no zeros, from whose rows or columns the minima were taken to give these costs."""
    costs, (m, n) = best.costs, best.costs.shape
    above = [p for p in panels if p.grid is costs.grid and p.rows[-1] < costs.bounds[0]]
    if not above or min(m, n) < 2 or not (costs.estimates == 0).any():
        return None
    for panel in above:
        cells = panel.grid.block(panel.rows[:m], panel.numbers[:n])
        if cells.size == m * n and (cells.estimates > 0).all() and is_reduced(costs, cells):
            return panel
    return None
