"""What the controls of the sheet show, and the marks that a change of one of them gives."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from mtp_core.errors import InputError
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.marks import RANGES, address_of, ranges
from mtp_core.files.sheets.view import View
from mtp_core.ui.data.desk import Desk

MOST_COLUMNS = 50
COLOURS = 10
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
_TOTALS = {"supply": "totals 0", "demand": "totals 1", "limits": "totals 2"}
_OPPOSITE = {"supply": "demand", "demand": "supply"}
_OTHERS = {"costs": "costs", "row_labels": "labels", "column_labels": "labels"}


def is_list(view: View) -> bool:
    costs = view.marking.costs[0] if view.marking else None
    return costs is not None and not any(axis.across for axis in costs.axes)


def _sides(marking: Marking) -> list[Block | None]:
    """The supplies and the demands. Those of the rows are the supplies, unless something says otherwise."""
    axes, totals = marking.costs[0].axes, marking.totals
    edges = [{axis.index for axis in axes if axis.across is across} for across in (False, True)]
    is_apart = any(block.values.grid is not marking.costs[0].values.grid for block in totals)
    if len(marking.costs) > 1 or not all(edges) or (len(axes) > 2 and is_apart):
        return [next((b for b in totals if b.role is role), None) for role in (Role.SUPPLY, Role.DEMAND)]
    down, across = (next((b for b in totals if min(e) in b.kept and b.kept <= e), None) for e in edges)
    roles = down and down.role, across and across.role
    is_turned = roles[0] is Role.DEMAND or roles[1] is Role.SUPPLY
    return (
        [across, down]
        if is_turned or (axes[0].fallback == "destination" and not any(roles))
        else [down, across]
    )


def painted(desk: Desk, view: View) -> Iterator[tuple[str, Cells]]:
    """The kinds of cells, each painted over those before. Totals add the number of their colour.

    Supplies and demands have the colours of their controls. Ranges that gave no marking show too.
    """
    for name, kind in (_TOTALS if view.marking else _OTHERS | _TOTALS).items():
        with suppress(InputError):
            yield from ((kind, cells) for cells in ranges(getattr(desk.marks, name), name, view.grids))
    blocks = _sides(view.marking) if view.marking else []
    totals = view.marking.totals if view.marking else ()
    blocks = [*blocks, *(b for b in totals if b not in blocks)] if any(blocks) else [*totals]
    colours = {cells: j % COLOURS for j, b in enumerate(blocks) if b for cells in b.sources or (b.values,)}
    for kind, cells in view.parts:
        yield (f"totals {colours.get(cells, 0)}" if kind == "totals" else kind), cells


def is_halfway(desk: Desk, view: View) -> bool:
    """Whether nothing is wrong with the visitor's marks, but that more must follow."""
    if desk.marks.columns:
        return not COSTS & {role for _, _, role in desk.marks.columns}
    is_sound = all(kind != "fault" for kind, _ in view.parts)
    return bool(is_sound and view.marking and desk.marks.places_cells and not all(_sides(view.marking)))


def ranges_shown(desk: Desk, view: View) -> dict[str, str]:
    """Each range as the visitor gave it, or else as it was found."""
    found: dict[str, Cells | None] = {}
    if view.marking and len(view.marking.costs) == 1 and not is_list(view):
        costs = view.marking.costs[0]
        supply, demand = (block.values if block else None for block in _sides(view.marking))
        found = {"costs": costs.values, "supply": supply, "demand": demand}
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
    blocks = (*view.marking.costs, *view.marking.totals) if view.marking else ()
    for block in blocks:
        said = block.role if block.role in ROLES.values() else Role.COST if block is blocks[0] else Role.TOTAL
        columns = [(block.values, said), (block.signs, Role.RELATION), (block.names, Role.CONSTRAINT)]
        for cells, role in [*columns, *((axis.labels, Role.INDEX) for axis in block.axes)]:
            if cells and role and cells.grid in view.grids and cells.bounds[1] == cells.bounds[3]:
                roles[view.grids.index(cells.grid), cells.bounds[1]] = role
    return roles | {(g, c): role for g, c, role in desk.marks.columns}


def mark_column(desk: Desk, roles: dict[tuple[int, int], Role]) -> None:
    columns = tuple((*place, role) for place, role in roles.items())
    desk.mark(columns=columns, relations=(), choose="", **dict.fromkeys(RANGES, ""))


def mark_range(desk: Desk, view: View, shown: Mapping[str, str], field: str, text: str) -> None:
    """Change one of the ranges ``shown``. The costs give way to totals that are marked inside them.

    Where the sheet was read as a plain tableau, correcting one side leaves the other, or swaps the two.
    """
    if field == "extra":
        desk.mark(extra=text)
        return
    kept, other = {"costs": desk.marks.costs or shown["costs"]}, _OPPOSITE.get(field)
    with suppress(InputError):
        grids = ranges(kept["costs"], "costs", view.grids)
        lines = ranges(text, field, view.grids, grids[0].grid) if other and len(grids) == 1 else []
        if len(lines) == 1 and min(lines[0].shape) == 1 and lines[0].overlaps(grids[0]):
            kept["costs"] = address_of(_beside(grids[0], lines[0]), view.grids)
        elif other and lines and isinstance(desk.outcome, Reading) and _is_plain(view.marking, grids[0]):
            opposite = ranges(shown[other], other, view.grids, grids[0].grid)
            kept[other] = shown[field if any(a.overlaps(b) for a in lines for b in opposite) else other]
    is_assignment = desk.marks.assignment and not other
    desk.mark(**kept | {field: text}, columns=(), relations=(), choose="", assignment=is_assignment)


def _is_plain(marking: Marking | None, costs: Cells) -> bool:
    """Whether three ranges say it all: two sides, and costs that fill theirs."""
    if marking is None or [len(block.axes) for block in (*marking.costs, *marking.totals)] != [2, 1, 1]:
        return False
    return marking.costs[0].values.shape == costs.shape


def _beside(costs: Cells, line: Cells) -> Cells:
    """The larger part of a grid on one side of a line, as long as that is."""
    is_column = line.shape[1] == 1
    places, at = (costs.columns, line.bounds[1]) if is_column else (costs.rows, line.bounds[0])
    part = max(places[places < at], places[places > at], key=len)
    if not part.size:
        return costs
    return costs.grid.block(line.rows, part) if is_column else costs.grid.block(part, line.columns)
