"""A problem written out as a linear program: a column for each route, and a row of ones for each total."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, SIGN, TEXT, Cells, Flags, Grid, Ints
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, hint, words
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import HEAD, Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.problems.arrays import Array


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        signs = [c for c in panel.signs if c + 1 in panel.numbers]
        if len(signs) == 1 and panel.values.size < HEAD**3:
            rows = np.flatnonzero(panel.grid.kinds[:, signs[0]] == SIGN)  # Also those beyond a gap.
            yield from _proposed(panel, rows, signs[0])


def _proposed(panel: Panel, rows: Ints, sign: int) -> Iterator[Proposal]:
    grid, columns = panel.grid, panel.numbers[panel.numbers < sign]
    factors = np.nan_to_num(grid.block(rows, columns).estimates)
    is_route = np.isin(factors, (0, 1)).all(axis=0) & (factors.sum(axis=0) == 2)
    ones, columns = factors[:, is_route] == 1, columns[is_route]
    m = _first_side(ones)
    if not m or not _are_sums(factors[:, ~is_route], ones, grid, columns):
        return
    places = (ones[:m, None] & ones[None, m:]) @ columns
    axes = [Axis(k, fallback=name, across=bool(k)) for k, name in enumerate(("source", "destination"))]
    totals = tuple(
        Block(grid.block(part, sign + 1), (Axis(k),), signs=grid.block(part, sign))
        for k, part in enumerate(np.split(rows, [m]))
    )
    filled = np.flatnonzero(np.isin(grid.kinds[:, columns], (NUMBER, MARK)).all(axis=1))
    for row in np.setdiff1d(filled, rows).tolist():
        name, costs = grid.text(row, columns[0] - 1), Cells(grid, np.array([[row]]), places)
        if hint(name) in COSTS or ((costs.estimates == 0).mean() < 0.3 and hint(name) is not Role.PLAN):
            said = words(" ".join(grid.block(row, np.flatnonzero(grid.kinds[row] == TEXT)).texts))
            maximize = hint(name) is Role.PROFIT or any(word.startswith("max") for word in said)
            marking = Marking((Block(costs, tuple(axes)),), totals, panel.title, maximize)
            yield Proposal(marking, Evidence.SIZES | Evidence.COUNTS)


def _are_sums(others: Array, ones: Flags, grid: Grid, columns: Ints) -> bool:
    """Whether the other columns only add up some row of amounts. A further unknown makes another problem."""
    sums = np.nan_to_num(grid.block(np.arange(len(grid.kinds)), columns).estimates) @ ones.T
    return all(np.isclose(sums, other).all(axis=1).any() for other in others.T if other.any())


def _first_side(ones: Flags) -> int:
    """How many rows are sources, if each of those meets each later row in just one column; else 0."""
    for m in range(2, len(ones) - 1):
        if ones.shape[1] == m * (len(ones) - m) and (ones[:m].astype(int) @ ones[m:].T == 1).all():
            return m
    return 0
