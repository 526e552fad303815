"""A grid of costs whose labels hold the totals, as ``A1 (30)`` and ``b2 = 45`` do."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.numbers import in_label, is_counting, readings
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.layouts.cost_grid import grid_block
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    """Such numbers may also be codes, so only equal sums of different lists speak for them."""
    for panel in panels:
        if not (panel.numbers.size and in_label(panel.lead(panel.rows[0]))):
            continue
        costs = grid_block(panel, panel.rows, panel.numbers)
        totals = tuple(Block(axis.labels, (axis,)) for axis in costs.axes if axis.labels)
        lists = [list(map(in_label, block.values.texts)) for block in totals]
        if len(lists) != 2 or sorted(lists[0]) == sorted(lists[1]) or any(map(is_counting, lists)):
            continue
        supply, demand = (np.sum([readings(cell) for cell in cells], axis=0) for cells in lists)
        if np.isclose(supply, demand).any():
            note = f"{panel.grid.name}: the numbers in the labels were read as the totals."
            marking = Marking((costs,), totals, panel.title, costs.role is Role.PROFIT)
            yield Proposal(marking, Evidence.SUMS, (note,))
