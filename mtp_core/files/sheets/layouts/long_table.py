"""Costs in a list with a row for each route. The totals have rows or columns in it, or lists of their own."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, TEXT, Cells, Flags
from mtp_core.files.sheets.cells.numbers import is_missing
from mtp_core.files.sheets.cells.vocabulary import (
    SIDES,
    SUMMED,
    Role,
    key_of,
    role,
    words,
)
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import Panel, stem, stray_number
from mtp_core.files.sheets.panels.routes import is_key, keys_of, readings, said_of, totals_role
from mtp_core.files.sheets.proposal import Proposal
from mtp_core.files.sheets.totals.columns import block_of, with_relations
from mtp_core.files.sheets.totals.gathering import gathered
from mtp_core.files.sheets.totals.limits import stated
from mtp_core.files.sheets.totals.repeats import once_each
from mtp_core.limits import MAX_INDICES
from mtp_core.words import quoted

_PER_DISTANCE = re.compile(r"(?i)(?:per|pro|por|/)[\w /-]*?(?:km|kilomet|mile)")
_OF_ROUTES = re.compile("(?i)max|upper|limit|route|lane|arc|edge|link|road|load|truck|trip|shipment")
_PER_UNIT = re.compile("(?i)unit|per|/")


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        for cost, labels in readings(panel):
            yield _narrowed(panel, cost, labels, panels)


def _narrowed(panel: Panel, cost: int, columns: list[int], panels: Sequence[Panel]) -> Proposal:
    """The proposal without the columns that no total refers to and that tell no two routes apart."""
    proposal = _proposal(panel, cost, columns[: 2 * MAX_INDICES], panels)
    is_exact = panel.grid.tab == "cost" or Role.RELATION in panel.roles.values()
    used = [{a.index for a in block.axes if _refers(block, a, panel)} for block in proposal.marking.totals]
    routes, kept = replace(panel, rows=proposal.costs.rows.ravel()), list(columns)
    for k, c in reversed(list(enumerate(columns))):
        rest = [other for other in kept if other != c]
        users = [some for some in used if k in some]
        twins = [o for o in rest if all(columns.index(o) in some for some in users)]
        is_needed = bool(users) and not any(_is_alias(routes, c, twin) for twin in twins)
        if is_needed or len(rest) < 2 or (c in panel.roles and not is_exact):
            continue
        cells = panel.column(c).distinct
        if (len(cells) > 1 or c not in panel.labels) and "*" not in cells and is_key(routes, rest):
            kept = rest
    return proposal if kept == columns else _proposal(panel, cost, kept, panels)


def _is_alias(routes: Panel, c: int, other: int) -> bool:
    """Whether a column only has codes for the names in another."""
    codes, names = routes.column(c), routes.column(other)
    is_paired = 1 < len(codes.distinct) == len(names.distinct) == keys_of([codes, names]).max() + 1
    return bool(is_paired and (c not in routes.labels or other in routes.labels))


def _refers(block: Block, axis: Axis, panel: Panel) -> bool:
    """Whether totals depend on an index. A limit beside each route does on none in particular."""
    is_route_limit = (
        block.values.grid is panel.grid
        and block.role in (Role.CAPACITY, Role.MINIMUM)
        and len(block.axes) > 2
    )
    return not is_route_limit and (axis.labels is None or not SUMMED.issuperset(axis.labels.distinct))


def _proposal(panel: Panel, cost: int, columns: Sequence[int], panels: Sequence[Panel]) -> Proposal:
    axes = tuple(Axis(k, panel.column(c), panel.heading(c)) for k, c in enumerate(columns))
    said = said_of(panel, cost) or panel.says
    costs = Block(panel.column(cost), axes, said, panel.heading(cost))
    others = [
        c
        for c in panel.columns.tolist()
        if c not in (*columns, cost)
        and (c not in panel.labels or panel.role(c) is Role.TOTAL or c in panel.roles)
    ]
    blocks = [
        with_relations(panel, block_of(panel, panel.column(c), axes, panel.heading(c), kind), columns)
        for c in others
        if (kind := totals_role(panel, c))
    ]
    has_supplies = any(_holds_supplies(other) for other in panels if other.rows is not panel.rows)
    routes, totals = _shared_rows(costs, blocks, has_supplies)
    routes[-1] &= not _is_sum_row(panel, columns)
    if not routes.any():
        routes[:] = True
    costs = costs.only(routes)
    proposal = gathered(panel, costs, panels, totals)
    if (sides := _with_supplies(costs, totals, proposal.marking.totals)) != totals:
        proposal = gathered(panel, costs, panels, sides)
    grids = [other.grid for other in panels]  # Unlike a tableau's, its own totals keep their file's turn.
    in_order = sorted(proposal.marking.totals, key=lambda block: grids.index(block.values.grid))
    marking = replace(proposal.marking, totals=tuple(in_order))
    return replace(proposal, marking=marking, fault=_fault(panel, cost, columns) or proposal.fault)


def _with_supplies(costs: Block, own: list[Block], found: Sequence[Block]) -> list[Block]:
    """One capacity for each source is its supply, if only demands were found and it can meet them."""
    if len(own) != 1 or len(found) != 2 or len(costs.axes) < 2 or not _may_be_supplies(own[0]):
        return own
    (side,), demand = once_each([replace(own[0], repeats=True)]), found[1]
    axis, *more = side.axes
    sources, is_supplied = costs.axes[axis.index].labels, demand.role in (Role.SUPPLY, Role.CAPACITY)
    if more or is_supplied or axis.index in demand.kept or not (axis.labels and sources):
        return own
    firsts = np.unique(keys_of([axis.labels, side.values]), return_index=True)[1]
    heads = costs.values.rows.ravel()[np.unique(sources.codes, return_index=True)[1]]
    is_one_each = len(firsts) == len(heads) and np.isin(heads, side.values.rows).all()
    is_enough = side.values.only(firsts).estimates.sum() >= demand.values.estimates.sum()
    return [side] if is_one_each and is_enough else own


def _may_be_supplies(block: Block) -> bool:
    """Whether capacities differ, and nothing says that they are those of a route or a load."""
    is_plain = not (block.signs or _OF_ROUTES.search(block.heading))
    return block.role is Role.CAPACITY and is_plain and len(block.values.distinct) > 1


def _is_sum_row(panel: Panel, columns: Sequence[int]) -> bool:
    """Whether the last row lacks labels, and has no word but “Total”."""
    line = panel.grid.block(panel.rows[-1], panel.columns)
    said = [role(cell) for cell, kind in zip(line.texts, line.kinds[0], strict=True) if kind == TEXT]
    return said == [Role.TOTAL] and not panel.grid.kinds[panel.rows[-1], columns].all()


def _holds_supplies(panel: Panel) -> bool:
    return panel.says is Role.SUPPLY or bool(panel.named({Role.SUPPLY, Role.CAPACITY}))


def _among(cells: Cells, wanted: Callable[[str], bool]) -> Flags:
    codes, inverse = np.unique(cells.codes.ravel(), return_inverse=True)
    return np.array([wanted(cells.grid.word(code)) for code in codes.tolist()], bool)[inverse]


def _shared_rows(costs: Block, blocks: Sequence[Block], has_supplies: bool) -> tuple[Flags, list[Block]]:
    """Which rows are routes, and each column of totals with the rows that are meant for it.

    Capacities beside demands are the supplies, unless another table ``has_supplies``.
    """
    kinds = costs.values.kinds.ravel()
    priced = kinds > 0
    priced[kinds == MARK] = ~_among(costs.values.only(np.flatnonzero(kinds == MARK)), is_missing)
    summed = np.any([_among(axis.labels, SUMMED.__contains__) for axis in costs.axes if axis.labels], axis=0)
    given = [~_among(block.values, is_missing) for block in blocks]
    has_total = np.any([np.zeros_like(summed), *given], axis=0)
    if given:  # A row of totals that lacks its number stays with them, so that it is reported as missing.
        given[0] = given[0] | (summed & ~has_total & ~priced)
    sides = {block.role for block in blocks}
    totals = []
    for block, rows in zip(blocks, given, strict=True):
        on_routes = len(costs.axes) > 1 and (rows & priced).any() and not (rows & summed).any()
        is_side = block.role in SIDES or (sides == {Role.CAPACITY, Role.DEMAND} and not has_supplies)
        is_plan = block.role is Role.TOTAL and block.signs is None and key_of(block.heading) != "total"
        is_plan = is_plan and not (rows.any() and stated(block.only(rows)))
        if on_routes and is_side:
            totals.append(replace(block.only(rows), repeats=True))
            has_total &= ~rows
        elif rows.any() and not (on_routes and is_plan):
            totals.append(block.only(rows))
    # Where a route's own total (a capacity) has a row to itself, that row says nothing of the cost.
    return priced | ~((summed & bool(blocks)) | (has_total & (kinds == 0))), once_each(totals)


def _fault(panel: Panel, cost: int, columns: Sequence[int]) -> str:
    names = [key_of(panel.heading(c)) for c in (*columns, cost) if panel.heading(c)]
    start = f"{panel.grid.name}, row {(panel.header or 0) + 1}"
    if twice := [c for c in columns if names.count(key_of(panel.heading(c))) > 1]:
        return f"{start}: two columns are called {quoted(panel.heading(twice[0]))}."
    series = stem(panel.heading(cost))
    likes = [
        c for c in panel.numbers.tolist() if c not in (*columns, cost) and stem(panel.heading(c)) == series
    ]
    if series and likes and not panel.roles and not said_of(panel, cost):
        both = " and ".join(quoted(panel.heading(c)) for c in (likes[0], cost))
        return f"{start}: {both} both seem to hold costs, but no totals were matched to these columns."
    lengths = [c for c in panel.numbers.tolist() if c != cost and said_of(panel, c) is Role.MEASURE]
    if lengths and not panel.roles and _PER_DISTANCE.search(panel.heading(cost)):
        return (
            f"{start}: {quoted(panel.heading(cost))} is not the cost of a whole route. "
            f"Add a column “cost” with its product with {quoted(panel.heading(lengths[0]))}."
        )
    amounts = [
        c
        for c in panel.numbers.tolist()
        if c != cost and said_of(panel, c) in (Role.TOTAL, Role.PLAN)
        if panel.grid.kinds[panel.rows[0], [c, cost]].all()
    ]
    if (
        amounts
        and not panel.roles
        and "total" in words(panel.heading(cost))
        and not _PER_UNIT.search(panel.heading(cost))
    ):
        return (
            f"{start}: {quoted(panel.heading(cost))} beside {quoted(panel.heading(amounts[0]))} is what "
            "a plan pays. Add a column “cost” with the cost of one unit."
        )
    strays = (stray_number(panel, c) for c in panel.numbers.tolist() if c > cost and panel.heading(cost))
    return next(filter(None, strays), "")
