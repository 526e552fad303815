"""Two lines of totals and a grid of just their lengths, wherever they stand. This is the last resort.

The lines must be called the two sides or have like sums, and no other numbers may touch the three.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from mtp_core.files.sheets.building.labels import Labels, labels_of
from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, role, split_relation
from mtp_core.files.sheets.marked.beside import in_line, labels_beside
from mtp_core.files.sheets.marked.costs import cost_blocks, marking_of
from mtp_core.files.sheets.marked.lines import side_block
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.marks import address_of
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.panels.runs import MOST_CELLS, Field, Run
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit

_MOST_RUNS = 300
_MOST_PAIRS = 30
_NEARLY = 1.5
"""Sums that differ by less than this factor speak for lines that stand alone."""
_MAY_BE_SAID = (TOTALS - {Role.MINIMUM}) | {None}

_Pair = tuple[Run, Run]


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    """One problem or none. If its costs are square, it may be open which line is which."""
    grids = dict.fromkeys(panel.grid for panel in panels)
    fields = list(map(Field, grids)) if sum(grid.kinds.size for grid in grids) <= MOST_CELLS else []
    runs = [run for field in fields for run in field.runs() if run.said in _MAY_BE_SAID]
    pairs = (
        [pair for pair in combinations(runs, 2) if _may_be_sides(*pair)] if len(runs) <= _MOST_RUNS else []
    )
    found = [
        (costs, pair) for pair in pairs if len(pairs) <= _MOST_PAIRS for costs in _costs_for(pair, fields)
    ]
    if (
        len({(costs.grid, costs.bounds, frozenset(run.numbers for run in pair)) for costs, pair in found})
        != 1
    ):
        return
    costs, pair = found[0]
    if all(any(run.whole.overlaps(own.whole) for own in pair) for run in runs if run.said in SIDES):
        yield from filter(None, (_proposal(costs, way, panels) for way in _ways(costs, pair)))


def _may_be_sides(first: Run, second: Run) -> bool:
    low, high = sorted((sum(first.numbers), sum(second.numbers)))
    is_balanced = math.isclose(low, high)
    if not is_balanced and (first.cells is not first.whole or second.cells is not second.whole):
        return False  # A last number is the sum of the others by chance.
    are_alike = is_balanced or (high < _NEARLY * low and first.is_alone and second.is_alone)
    sides = {first.side, second.side}
    is_likely = sides == SIDES or (None in sides and are_alike and first.numbers != second.numbers)
    return is_likely and not first.cells.overlaps(second.whole)


def _costs_for(pair: _Pair, fields: Sequence[Field]) -> list[Cells]:
    """Each grid of their lengths that is no plan. If they touch any numbers, it has to be those."""
    islands = [island for field in fields for island in field.islands([run.whole for run in pair])]
    touched = [cells for cells, _, is_touched in islands if is_touched]
    lines = [run.cells for run in pair]
    is_sure = not touched and (sums_fit(lines) or {run.side for run in pair} == SIDES)
    return [
        cells
        for cells, is_full, _ in islands
        if is_full and sorted(cells.shape) == sorted(line.size for line in lines) and touched in ([], [cells])
        if (is_sure or _stand_out(pair, cells)) and not is_plan(cells, [Block(line, ()) for line in lines])
    ]


def _stand_out(pair: _Pair, costs: Cells) -> bool:
    """Lines that touch a grid may be two more of its own, called A and B or with equal sums by chance."""
    highest = np.nan_to_num(costs.estimates).max()
    if {run.said for run in pair} == SIDES:
        return sums_fit([run.cells for run in pair]) or all(np.mean(run.numbers) > highest for run in pair)
    return all(np.mean(run.numbers) > 2 * highest for run in pair)


def _ways(costs: Cells, pair: _Pair) -> list[_Pair]:
    """Which line goes with the rows and which with the columns: by length, by place, or by name."""
    ways = [(a, b) for a, b in (pair, pair[::-1]) if (a.cells.size, b.cells.size) == costs.shape]
    placed = [
        (a, b)
        for a, b in ways
        if np.array_equal(a.cells.rows, costs.rows) and np.array_equal(b.cells.columns, costs.columns)
        if a.cells.grid is b.cells.grid is costs.grid
    ]
    return placed or [(a, b) for a, b in ways if a.side is Role.SUPPLY or b.side is Role.DEMAND] or ways


def _proposal(costs: Cells, way: _Pair, panels: Sequence[Panel]) -> Proposal | None:
    used = [costs, *(line.whole for line in way)]
    blocks = tuple(cost_blocks([costs], (None, None), used))
    indices = labels_of(blocks)
    if any(role(index.cells[-1]) is Role.TOTAL for index in indices):
        return None
    if any(
        _has_more_to_it(run.cells, costs, index, panels) for run, index in zip(way, indices, strict=False)
    ):
        return None
    is_turned = way[0].side is Role.DEMAND or way[1].side is Role.SUPPLY
    sides = (Role.DEMAND, Role.SUPPLY) if is_turned else (Role.SUPPLY, Role.DEMAND)
    totals = [side_block([line.cells], k, sides[k], indices, used) for k, line in enumerate(way)]
    totals = [replace(b, relation=split_relation(run.name)[0]) for b, run in zip(totals, way, strict=True)]
    grids = list(dict.fromkeys(cells.grid for cells in used))
    supply, demand = (address_of(run.cells, grids) for run in way[:: -1 if is_turned else 1])
    note = (
        f"{costs.grid.name} has no usual layout: {costs.address} was read as the costs, "
        f"{supply} as the supplies and {demand} as the demands."
    )
    evidence = Evidence.COUNTS | Evidence.SUMS * sums_fit([line.cells for line in way])
    evidence |= Evidence.HEADINGS * any(line.said in SIDES for line in way)
    return Proposal(marking_of(blocks, totals, panels), Evidence(evidence), (note,))


def _has_more_to_it(line: Cells, costs: Cells, index: Labels, panels: Sequence[Panel]) -> bool:
    """Whether relations stand beside a line, or labels that may put it in another order than the costs."""
    is_column = line.shape[1] == 1
    beside = in_line(line, [costs], 1)
    for panel in (p for p in panels if p.values.overlaps(line)):
        if panel.signs or panel.named({Role.RELATION}, panel.labels):
            return True
        if is_column and not panel.values.overlaps(costs):
            beside += [line.grid.block(line.rows, c) for c in panel.labels]
    words = [cells for cells in beside if cells.kinds.all() and TEXT in cells.kinds]
    return index.given and bool(words) and labels_beside(line, index, [costs]) is None
