"""Costs in a list with a row for each route. The totals have rows or columns in it, or lists of their own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, Cells, Flags, Ints
from mtp_core.files.sheets.cells.numbers import is_missing, is_number
from mtp_core.files.sheets.cells.vocabulary import (
    COSTS,
    SIDES,
    SUMMED,
    TOTALS,
    Role,
    end_of,
    hint,
    key_of,
    role,
    words,
)
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import HEAD, Panel, stray_number
from mtp_core.files.sheets.proposal import Proposal
from mtp_core.files.sheets.totals.columns import block_of, with_relations
from mtp_core.files.sheets.totals.gathering import gathered
from mtp_core.limits import MAX_INDICES
from mtp_core.words import quoted

_ASIDE = frozenset({Role.REMARK, Role.RELATION, Role.CONSTRAINT})


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        for cost in cost_columns(panel):
            columns = _index_columns(panel, cost)
            is_called = (panel.role(cost) or hint(panel.heading(cost))) in COSTS
            is_called |= panel.says in COSTS and set(columns) <= set(panel.labels)
            is_called &= len(columns) > 1 or not panel.is_cornerless or panel.role(cost) in COSTS
            if columns and (is_called or _are_routes(panel, columns)) and not _is_grid(panel, cost):
                yield _narrowed(panel, cost, columns, panels)


def cost_columns(panel: Panel) -> list[int]:
    """The columns that are called costs, else those that suggest it, else the last that has no role."""
    if len(panel.columns) > HEAD or ("\\" in panel.corner and not panel.roles):
        return []
    numbers = [
        c
        for c in panel.columns.tolist()
        if (c not in panel.labels or (panel.role(c) in COSTS and c > panel.columns[0]))
        and panel.role(c) is not Role.INDEX
    ]
    priced = COSTS - {Role.MEASURE}
    called = (
        panel.named(priced, numbers)
        or [c for c in numbers if hint(panel.heading(c)) in priced and c not in panel.roles][-1:]
    )
    # “Total cost” beside “Unit cost” is what a plan pays.
    called = [c for c in called if Role.TOTAL not in map(role, words(panel.heading(c)))] or called
    measures = panel.named(COSTS, numbers) or [
        c for c in numbers if hint(panel.heading(c)) in COSTS and c not in panel.roles
    ]
    free = [c for c in numbers if panel.role(c) is None and c not in panel.signs]
    is_totals = panel.says in TOTALS or (bool(panel.named(TOTALS)) and len(free) != 1)
    return called or measures or ([] if is_totals else free[-1:])


def _is_grid(panel: Panel, cost: int) -> bool:
    """Whether the headings are labels, of which one only happens to be a word like “Price”."""
    numbered = any(is_number(panel.heading(c)) for c in panel.numbers.tolist())
    places = [c for c in panel.numbers.tolist() if c != cost and panel.role(c) is None]
    is_key = (
        panel.is_cornerless
        and (len(places) < 2 or panel.column(panel.side[0]).kinds[0, 0] != NUMBER)
        and len(panel.labels) == 1
    )
    is_uncalled = panel.role(cost) not in COSTS
    return not panel.roles and (numbered or (is_key and (bool(places) or is_uncalled)))


def _are_routes(panel: Panel, columns: Sequence[int]) -> bool:
    """Whether these are labels of several indices: words, or numbers that only together tell rows apart."""
    if len(columns) < 2 or set(columns) <= set(panel.labels):
        return len(columns) > 1
    return _is_key(panel, columns) and not any(_is_key(panel, [c]) for c in columns)


def _keys(cells: Sequence[Cells]) -> Ints:
    """A number for each row, equal where all these columns are."""
    keys = np.zeros(cells[0].shape[0], np.intp)
    for column in cells:
        keys = np.unique(keys * len(column.grid.pool) + column.codes.ravel(), return_inverse=True)[1]
    return keys


def _is_key(panel: Panel, columns: Sequence[int]) -> bool:
    """Whether these columns tell all rows apart."""
    return bool(columns) and int(_keys([panel.column(c) for c in columns]).max()) == len(panel.rows) - 1


def _index_columns(panel: Panel, cost: int) -> list[int]:
    """All but the totals, remarks, row numbers and further measures."""
    headed = [c for c in panel.columns.tolist() if panel.heading(c)]

    def is_index(c: int) -> bool:
        said, cells = panel.role(c), panel.column(c)
        if said is Role.INDEX or (
            c != cost and said in (None, Role.MEASURE, Role.PLAN) and "*" in cells.distinct
        ):
            return True
        is_stray = bool(headed) and c > headed[0] and c not in headed
        is_value = c not in panel.labels and (
            said in TOTALS | COSTS - {Role.MEASURE} or hint(panel.heading(c)) in (Role.COST, Role.PROFIT)
        )
        return not (
            c == cost or said in _ASIDE or is_stray or is_value or c in panel.signs or not cells.kinds.any()
        )

    columns = [c for c in panel.columns.tolist() if is_index(c)]
    for c in list(columns):
        rest = [other for other in columns if other != c]
        if (
            rest
            and c not in panel.roles
            and (_is_counter(panel, c, len(rest)) or _is_measure(panel, c, rest))
        ):
            columns = rest
    return columns


def _is_counter(panel: Panel, c: int, others: int) -> bool:
    """Whether a column only numbers or names the rows."""
    heading = panel.heading(c)
    is_called = panel.role(c) is Role.COUNTER or heading == "#" or (not heading and panel.header is not None)
    return is_called and (others > 1 or panel.column(c).kinds[0, 0] == NUMBER) and _is_key(panel, [c])


def _is_measure(panel: Panel, c: int, rest: Sequence[int]) -> bool:
    """Whether a column is a distance, say, beside the cost, or the amounts of a plan."""
    is_called = (panel.role(c) or hint(panel.heading(c))) in (
        Role.MEASURE,
        Role.PLAN,
    ) and c not in panel.labels
    return is_called and "*" not in panel.column(c).distinct and _is_key(panel, rest)


def _narrowed(panel: Panel, cost: int, columns: list[int], panels: Sequence[Panel]) -> Proposal:
    """The proposal without the columns that no total refers to and that tell no two routes apart."""
    proposal = _proposal(panel, cost, columns[: 2 * MAX_INDICES], panels)
    is_exact = panel.grid.tab == "cost" or Role.RELATION in panel.roles.values()
    used = {
        axis.index for block in proposal.marking.totals for axis in block.axes if _refers(block, axis, panel)
    }
    routes, kept = replace(panel, rows=proposal.costs.rows.ravel()), list(columns)
    for k, c in reversed(list(enumerate(columns))):
        rest = [other for other in kept if other != c]
        if k in used or len(rest) < 2 or (c in panel.roles and not is_exact):
            continue
        cells = panel.column(c).distinct
        if len(cells) > 1 and "*" not in cells and _is_key(routes, rest):
            kept = rest
    return proposal if kept == columns else _proposal(panel, cost, kept, panels)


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
    said = panel.role(cost) or hint(panel.heading(cost)) or panel.says
    costs = Block(panel.column(cost), axes, said, panel.heading(cost))
    others = [
        c
        for c in panel.columns.tolist()
        if c not in (*columns, cost)
        and (c not in panel.labels or panel.role(c) is Role.TOTAL or c in panel.roles)
    ]
    blocks = [
        block_of(panel, panel.column(c), axes, panel.heading(c), panel.role(c))
        for c in panel.named(TOTALS, others)
    ]
    blocks = [with_relations(panel, block, columns) for block in blocks]
    routes, totals = _shared_rows(costs, blocks)
    if not routes.any():
        routes[:] = True
    proposal = gathered(panel, costs.only(routes), panels, totals)
    return replace(proposal, fault=_fault(panel, cost, columns) or proposal.fault)


def _among(cells: Cells, wanted: Callable[[str], bool]) -> Flags:
    codes, inverse = np.unique(cells.codes.ravel(), return_inverse=True)
    return np.array([wanted(cells.grid.word(code)) for code in codes.tolist()], bool)[inverse]


def _shared_rows(costs: Block, blocks: Sequence[Block]) -> tuple[Flags, list[Block]]:
    """Which rows are routes, and each column of totals with the rows that are meant for it."""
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
        if on_routes and (
            block.role in SIDES or (block.role is Role.CAPACITY and sides == {Role.CAPACITY, Role.DEMAND})
        ):
            totals.append(_once_each(block.only(rows)))
            has_total &= ~rows
        elif rows.any() and not (
            on_routes
            and block.role is Role.TOTAL
            and block.signs is None
            and key_of(block.heading) != "total"
        ):
            totals.append(block.only(rows))
    # Where a route's own total (a capacity) has a row to itself, that row says nothing of the cost.
    return priced | ~((summed & bool(blocks)) | (has_total & (kinds == 0))), totals


def _once_each(block: Block) -> Block:
    """Supplies or demands that are repeated beside each route, as totals by the indices that they follow."""
    values = np.unique(np.nan_to_num(block.values.estimates.ravel()), return_inverse=True)[1]
    side = Role.DEMAND if block.role is Role.DEMAND else Role.SUPPLY

    def misfit(axes: tuple[Axis, ...]) -> tuple[bool, int, int, bool]:
        keys = _keys([axis.labels for axis in axes if axis.labels])
        breaks = len(np.unique(keys * len(values) + values)) - int(keys.max()) - 1
        is_other_end = any(end_of(axis.name) is side for axis in block.axes) and all(
            end_of(axis.name) is not side for axis in axes
        )
        return is_other_end, breaks, len(axes), axes[0].index != (side is Role.DEMAND)

    sets = [axes for count in range(1, min(len(block.axes), 4)) for axes in combinations(block.axes, count)]
    return replace(block, axes=min(sets, key=misfit), repeats=True)


def _fault(panel: Panel, cost: int, columns: Sequence[int]) -> str:
    names = [key_of(panel.heading(c)) for c in (*columns, cost) if panel.heading(c)]
    start = f"{panel.grid.name}, row {(panel.header or 0) + 1}"
    if twice := [c for c in columns if names.count(key_of(panel.heading(c))) > 1]:
        return f"{start}: two columns are called {quoted(panel.heading(twice[0]))}."
    strays = (stray_number(panel, c) for c in panel.numbers.tolist() if c > cost and panel.heading(cost))
    return next(filter(None, strays), "")
