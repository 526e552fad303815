"""An empty row or column may part two tables, or run through one. Here none parts anything."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.choice import Choice, choose
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.panels.cutting import panels_in


def has_gaps(grid: Grid) -> bool:
    return any(np.diff(np.flatnonzero(grid.kinds.any(axis=axis))).max(initial=1) > 1 for axis in (0, 1))


def gapless_choice(without: Mapping[Grid, Sequence[int]]) -> Choice:
    """The choice among some grids, each ``without`` some rows, once their gaps are closed."""
    grids = [_closed_up(grid, rows) for grid, rows in without.items()]
    choice = choose([panel for grid in grids for panel in panels_in(grid, (), [])])
    found = choice.options[:1] if choice.settled else ()
    return Choice(tuple(replace(proposal, marking=_reopened(proposal.marking)) for proposal in found))


def _closed_up(grid: Grid, without: Sequence[int]) -> Grid:
    rows = np.setdiff1d(np.flatnonzero(grid.kinds.any(axis=1)), without)
    twin = copy.copy(grid)
    twin.origin = grid.block(rows, np.flatnonzero(grid.kinds[rows].any(axis=0)))
    twin.codes, twin.kinds = twin.origin.codes, twin.origin.kinds
    return twin


def _reopened(marking: Marking) -> Marking:
    """A marking of such copies, on the sheets themselves."""

    def moved(block: Block) -> Block:
        return replace(
            block,
            values=block.values.original,
            axes=tuple(replace(axis, labels=axis.labels and axis.labels.original) for axis in block.axes),
            signs=block.signs and block.signs.original,
            names=block.names and block.names.original,
        )

    return replace(marking, costs=tuple(map(moved, marking.costs)), totals=tuple(map(moved, marking.totals)))
