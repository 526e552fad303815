"""Costs in a grid, with the totals in lists of their own or in lines that are called so."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, Cells, Ints
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, hint, priced, role
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.levels import groups_above
from mtp_core.files.sheets.panels.panel import HEAD, Panel, corner_names, stem, with_dittos
from mtp_core.files.sheets.panels.plans import is_plan, sums_up
from mtp_core.files.sheets.panels.routes import are_measures, is_key
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.totals.columns import block_of
from mtp_core.files.sheets.totals.gathering import gathered
from mtp_core.files.sheets.totals.loose import LOOSE, trimmed

_MOST_GRIDS = 60


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel, costs, lines in grids_in(panels):
        proposal = gathered(panel, costs, panels, lines=lines)
        if len(costs.axes) == 3 and proposal.marking.covered == {0, 1} and are_measures(panel):
            # Each column alone is proposed too. With the same evidence, the user is asked.
            proposal = replace(proposal, evidence=proposal.evidence | Evidence.COUNTS * (not proposal.fault))
        if (
            costs.role in COSTS
            or not proposal.marking.totals
            or not is_plan(costs.values, proposal.marking.totals)
        ):
            yield proposal


def grids_in(panels: Sequence[Panel]) -> Iterator[tuple[Panel, Block, list[Block]]]:
    """Each grid that could be costs: as a whole, and without the lines that are called something else."""
    wide = [
        panel
        for panel in panels
        if not panel.roles and not panel.named({Role.RELATION}, panel.columns[:HEAD])
    ]
    for panel in chain.from_iterable(map(Panel.variants, wide[:_MOST_GRIDS])):
        is_certain = (
            "\\" in panel.corner or panel.says in COSTS or (panel.is_cornerless and not panel.is_totals)
        )
        is_totals = role(panel.caption or panel.grid.title) in TOTALS and not _edge_lines(
            panel.rows, panel.lead
        )
        if (
            panel.numbers.size
            and not _is_list(panel)
            and (is_certain or not (is_totals or min(panel.values.shape) < 2))
        ):
            yield from _peeled(panel)
            if not _lists_totals(panel):
                yield panel, grid_block(panel, panel.rows, panel.numbers, _has_lone_label(panel, panels)), []


def _is_list(panel: Panel) -> bool:
    """Whether a column is called the costs. After the two ends of a route, a hint of that is enough."""
    hints = [hint(panel.heading(c)) in COSTS for c in panel.numbers[:HEAD].tolist()]
    is_numbered = len(panel.side) == 1 and (panel.column(panel.side[0]).kinds == NUMBER).all()
    if is_numbered and panel.corner and not is_key(panel, panel.side):
        return True
    has_ends = len(panel.side) > 1 or (
        len(panel.columns) == 3 and not is_key(panel, panel.columns[:1].tolist())
    )
    has_measure = (len(panel.labels) > 1 or len(panel.columns) == 2) and bool(panel.named(COSTS))
    has_costs = panel.named({Role.COST, Role.PROFIT}) or has_measure or (has_ends and sum(hints) == 1)
    return bool(has_costs) and "\\" not in panel.corner and not panel.is_cornerless


def _lists_totals(panel: Panel) -> bool:
    """Whether its last column is called totals, and the others can only be their labels."""
    is_called = bool(panel.named(SIDES | {Role.TOTAL}, panel.numbers[-1:])) and "\\" not in panel.corner
    are_both = len(panel.side) > 1 and len(panel.named(SIDES)) > 1
    return is_called and (not panel.labels or len(panel.numbers) == 1 or bool(panel.signs) or are_both)


def _has_lone_label(panel: Panel, panels: Sequence[Panel]) -> bool:
    """Whether a column has the one label of an index, by which another table gives totals."""
    lone = [panel.column(c).distinct for c in panel.side if len(panel.column(c).distinct) == 1]
    lists = (p for p in panels if lone and p.is_totals and not p.values.overlaps(panel.values))
    return len(panel.side) > len(lone) and any(p.column(c).distinct in lone for p in lists for c in p.side)


def grid_block(panel: Panel, rows: Ints, columns: Ints, are_indices: bool = False) -> Block:
    """These rows and columns as costs.

    A second column of labels counts where the first repeats itself, or where all ``are_indices``.
    """
    grid = panel.grid
    before = [c for c in panel.labels if c < columns[-1]] or list(panel.side)
    before = [c for c in before[:-1] if panel.role(c) is not Role.COUNTER] + before[-1:]
    sides = with_dittos(grid, rows, before)
    sides = [cells for cells in sides if any(cell and role(cell) not in COSTS for cell in cells.distinct[:3])]
    keys = [cells for cells in sides if cells.kinds.all() and len(cells.distinct) == len(rows)]
    is_named = bool(before) and "\\" in panel.heading(before[-1]) and all(map(panel.heading, before))
    if (keys and not (is_named or are_indices)) or not all(cells.kinds.all() for cells in sides):
        sides = (keys or sides)[-1:]
    names = [panel.heading(cells.bounds[1]) for cells in sides] or [""]
    names[-1], across = corner_names(names[-1])
    labelled: Sequence[Cells | None] = sides or [None]
    down = [Axis(k, cells, name) for k, (cells, name) in enumerate(zip(labelled, names, strict=True))]
    header = panel.headings(columns)
    groups = header and groups_above(header)
    levels = [(groups, across), (header, "")] if groups else [(header, across)]
    top = [Axis(k, cells, name, across=True) for k, (cells, name) in enumerate(levels, len(down))]
    is_profit = header and all(priced(cell)[0] is Role.PROFIT for cell in header.distinct)
    return Block(grid.block(rows, columns), (*down, *top), Role.PROFIT if is_profit else panel.says)


def _peeled(panel: Panel) -> Iterator[tuple[Panel, Block, list[Block]]]:
    """The grid without the lines at its edges that are called something else, and the totals among those."""
    grid = panel.grid
    rows = _edge_lines(panel.rows, panel.lead)
    columns = _edge_lines(panel.numbers, panel.heading)
    columns = {
        c: said
        for c, said in columns.items()
        if said is not Role.COUNTER or is_counting(panel.column(c).texts)
    }
    if set(panel.named(SIDES)) - set(columns) and not {role(panel.lead(r)) for r in rows} >= SIDES:
        return  # A list with its totals amid other columns.
    # A row with a number in a column of totals is a row of costs, whatever it is called.
    rows = {
        r: said
        for r, said in rows.items()
        if said is Role.TOTAL or (said in TOTALS and NUMBER not in grid.kinds[r, list(columns)])
    }
    down, across = np.setdiff1d(panel.rows, list(rows)), np.setdiff1d(panel.numbers, list(columns))
    # A list that is longer than the grid leaves blanks beside and below it.
    filled = grid.block(down, across).kinds == NUMBER
    if not (rows or columns) or not filled.any() or _is_framed(panel, rows):
        return
    inner_rows = down[filled.any(axis=1) | grid.block(down, panel.side).kinds.any(axis=1)]
    inner_columns = across[filled.any(axis=0) | [bool(panel.heading(c)) for c in across.tolist()]]
    inner = grid.block(inner_rows, inner_columns)
    beside = [
        (grid.block(down, c), panel.heading(c))
        for c, said in columns.items()
        if said in TOTALS and not _is_sum(grid.block(inner_rows, c), panel.heading(c), inner)
    ]
    below = [
        (grid.block(r, across).turned, panel.lead(r))
        for r in rows
        if not _is_sum(grid.block(r, inner_columns), panel.lead(r), inner.turned)
    ]
    if inner.shape[1] > 1 and _are_lists(beside, below, len(inner_rows)):
        costs = grid_block(panel, inner_rows, inner_columns)
        yield panel, costs, list(_line_blocks(panel, beside or below, 0 if beside else len(costs.axes) - 1))


def _is_framed(panel: Panel, rows: Collection[int]) -> bool:
    """Whether the last row lacks just a corner. A full first row is then costs, even if called Max."""
    ends = panel.grid.block(panel.rows[[0, -1]], panel.numbers).kinds > 0
    is_cornered = ends[0].all() and ends[1, :-1].all() and not ends[1, -1]
    return bool(
        is_cornered
        and {panel.rows[0], panel.rows[-1]} == set(rows)
        and role(panel.lead(panel.rows[0])) not in SIDES
    )


def _are_lists(beside: Sequence[tuple[Cells, str]], below: Sequence[tuple[Cells, str]], rows: int) -> bool:
    """Whether these lines are totals, each of a kind of its own, and no edges of a tableau."""
    said = [hint(name) for _, name in (*beside, *below)]
    if (beside and below) or len(set(said)) < len(said) or len(said) > 2:
        return False
    columns = [trimmed(line).estimates.ravel() for line, name in beside if hint(name) is not Role.DEMAND]
    has_corner = any(len(line) > 2 and line[-1] == line[:-1].sum() for line in columns) and len(said) > 1
    return len(said) < 2 or (all(len(line) == rows for line in columns) and not has_corner)


def _line_blocks(panel: Panel, lines: Sequence[tuple[Cells, str]], along: int) -> Iterator[Block]:
    """Lines are the totals of the index that they run along, unless supplies and demands lie side by side."""
    said = {hint(name) for _, name in lines}
    are_both = Role.DEMAND in said and bool(said & {Role.SUPPLY, Role.CAPACITY})
    for line, name in lines:
        if NUMBER in line.kinds:
            yield block_of(panel, trimmed(line), [Axis(LOOSE if are_both else along)], name)


def _edge_lines(places: Ints, name_of: Callable[[int], str]) -> dict[int, Role]:
    """The first and the last lines, as far as they are called something other than a place."""
    found = {}
    for run in (places[:HEAD], places[::-1][:HEAD]):
        for place in run.tolist():
            if (said := _said(name_of(place))) is None:
                break
            found[place] = said
    return dict(sorted(found.items()))


def _said(name: str) -> Role | None:
    if role(name) in TOTALS | {Role.COUNTER}:
        return role(name)
    is_other_cost = hint(name) is Role.COST and re.search("(?i)fix|product|open|build", name)
    is_side = hint(name) in SIDES | {Role.CAPACITY} and not stem(name)
    return hint(name) if is_other_cost or is_side else None


def _is_sum(line: Cells, name: str, costs: Cells) -> bool:
    return role(name) is Role.TOTAL and sums_up(costs.estimates, line.estimates.ravel())
