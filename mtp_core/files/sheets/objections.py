"""What the rest of a sheet may say against even the best proposal. It is then refused, not believed."""

from collections.abc import Sequence

from mtp_core.files.sheets.cells.vocabulary import SIDES, Role, role
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_reduced
from mtp_core.files.sheets.proposal import TELLING, Evidence, Proposal


def objection(best: Proposal, panels: Sequence[Panel]) -> str:
    """The cause, or a blank if there is none."""
    costs = best.costs
    if _is_scrap(best, panels):
        return f"{costs.grid.name} has no headings, and most of its numbers fit no known layout."
    if called := _called_costs(best, panels):
        return f"{called.where} has a column of costs, but no totals were found that match it."
    if origin := _origin(best, panels):
        return f"The costs in {costs.address} are worked out from {origin.where}, which could not be read."
    return ""


def _is_scrap(best: Proposal, panels: Sequence[Panel]) -> bool:
    """Whether it is one line of costs, rests on position or sums alone, and leaves most numbers unread."""
    mates = [panel.values for panel in panels if panel.grid is best.costs.grid]
    is_small = 2 * sum(cells.size for cells in best.numbers) < sum(cells.size for cells in mates)
    return is_small and not best.evidence & TELLING & ~Evidence.SUMS and min(best.costs.shape) < 2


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
