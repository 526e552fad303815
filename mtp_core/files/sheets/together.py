"""Tableaux with the same labels may be scenarios, or the products of one problem. This offers the latter."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.marked.joining import names_of, side_by_side
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.proposal import Proposal


def together(options: Sequence[Proposal]) -> list[Proposal]:
    """One proposal with a layer for each option, or none if they are not alike and apart."""
    first, *others = options
    blocks = [(*option.marking.costs, *option.marking.totals) for option in options]
    are_apart = not any(
        a.overlaps(b) for p, q in combinations(options, 2) for a in p.numbers for b in q.numbers
    )
    is_plain = [len(block.axes) for block in blocks[0]] == [2, 1, 1] and first.marking.costs[0].axes[1].across
    if not (others and are_apart and is_plain) or len({_outline(option) for option in options}) > 1:
        return []
    if any(option.fault for option in options) or any(block.signs for some in blocks for block in some):
        return []
    names = names_of([option.costs.grid for option in options])
    costs = tuple(
        replace(some[0], axes=(*some[0].axes, Axis(2, names.only(np.array([k])), fallback="product")))
        for k, some in enumerate(blocks)
    )
    totals = tuple(_stacked([some[side] for some in blocks], names) for side in (1, 2))
    return [Proposal(replace(first.marking, costs=costs, totals=totals, title=""), first.evidence)]


def _outline(option: Proposal) -> str:
    """All about a proposal but its numbers."""
    blocks = (*option.marking.costs, *option.marking.totals)
    parts = [
        (b.values.size, b.relation, [(a.index, a.labels and a.labels.texts) for a in b.axes]) for b in blocks
    ]
    return str((option.marking.maximize, option.costs.shape, parts))


def _stacked(lines: Sequence[Block], names: Cells) -> Block:
    [axis] = lines[0].axes
    down = replace(axis, labels=axis.labels and axis.labels.upright, across=False)
    values = side_by_side([line.values.upright for line in lines])
    sources = tuple(line.values for line in lines)
    return replace(lines[0], values=values, axes=(down, Axis(2, names.turned, across=True)), sources=sources)
