"""What the controls of the sheet show, and the marks that a change of one of them gives."""

from contextlib import suppress

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.marks import RANGES, address_of, ranges
from mtp_core.files.sheets.view import View
from mtp_core.ui.data.desk import Desk

MOST_COLUMNS = 50
ROLES = {
    "skip": Role.REMARK,
    "labels": Role.INDEX,
    "cost": Role.COST,
    "profit": Role.PROFIT,
    "supply": Role.SUPPLY,
    "demand": Role.DEMAND,
    "total": Role.TOTAL,
    "at most": Role.CAPACITY,
    "at least": Role.MINIMUM,
    "relation": Role.RELATION,
    "margin": Role.CONSTRAINT,
}


def is_list(view: View) -> bool:
    costs = view.marking.costs[0] if view.marking else None
    return costs is not None and not any(axis.across for axis in costs.axes)


def ranges_shown(desk: Desk, view: View) -> dict[str, str]:
    """Each range as the visitor gave it, or else as it was found."""
    found: dict[str, Cells | None] = {}
    if view.marking and len(view.marking.costs) == 1 and not is_list(view):
        costs = view.marking.costs[0]
        edges = [{axis.index for axis in costs.axes if axis.across is across} for across in (False, True)]
        sides = [
            next((b.values for b in view.marking.totals if min(edge) in b.kept and b.kept <= edge), None)
            for edge in edges
        ]
        is_turned = costs.axes[0].fallback == "destination" or any(
            b.role is Role.DEMAND and b.kept == {0} for b in view.marking.totals
        )
        found = {"costs": costs.values, "supply": sides[is_turned], "demand": sides[not is_turned]}
        if len(costs.axes) == 2:
            found |= {"row_labels": costs.axes[0].labels, "column_labels": costs.axes[1].labels}
    return {
        name: getattr(desk.marks, name)
        or (address_of(cells, view.grids) if (cells := found.get(name)) else "")
        for name in (*RANGES, "extra")
    }


def roles_shown(desk: Desk, view: View) -> dict[tuple[int, int], Role]:
    """The role of each column, by the positions of its grid and its own: as given, or else as it was read."""
    roles = {
        (g, c): Role.REMARK
        for g, grid in enumerate(view.grids)
        for c in range(min(grid.kinds.shape[1], MOST_COLUMNS))
    }
    blocks = (*view.marking.costs, *view.marking.totals) if view.marking and is_list(view) else ()
    for block in blocks:
        said = block.role if block.role in ROLES.values() else Role.COST if block is blocks[0] else Role.TOTAL
        columns = [(block.values, said), (block.signs, Role.RELATION), (block.names, Role.CONSTRAINT)]
        for cells, role in [*columns, *((axis.labels, Role.INDEX) for axis in block.axes)]:
            if cells and role and cells.bounds[1] == cells.bounds[3]:
                roles[view.grids.index(cells.grid), cells.bounds[1]] = role
    return roles | {(g, c): role for g, c, role in desk.marks.columns}


def mark_range(desk: Desk, view: View, field: str, text: str) -> None:
    """The costs stay as they were found, but give way to totals that are marked inside them."""
    if field == "extra":
        desk.mark(extra=text)
        return
    costs, is_side = ranges_shown(desk, view)["costs"], field in ("supply", "demand")
    with suppress(InputError):
        grids = ranges(costs, "costs", view.grids)
        lines = ranges(text, field, view.grids, grids[0].grid) if is_side and len(grids) == 1 else []
        if len(lines) == 1 and min(lines[0].shape) == 1 and lines[0].overlaps(grids[0]):
            costs = address_of(_beside(grids[0], lines[0]), view.grids)
    is_assignment = desk.marks.assignment and not is_side
    desk.mark(**{"costs": costs, field: text}, columns=(), relations=(), choose="", assignment=is_assignment)


def _beside(costs: Cells, line: Cells) -> Cells:
    """The larger part of a grid on one side of a line, as long as that is."""
    is_column = line.shape[1] == 1
    places, at = (costs.columns, line.bounds[1]) if is_column else (costs.rows, line.bounds[0])
    part = max(places[places < at], places[places > at], key=len)
    if not part.size:
        return costs
    return costs.grid.block(line.rows, part) if is_column else costs.grid.block(part, line.columns)
