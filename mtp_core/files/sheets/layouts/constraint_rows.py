"""A problem written out as a linear program: a column for each route, and a row of ones for each total."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, SIGN, Cells, Flags, Ints
from mtp_core.files.sheets.cells.vocabulary import Role, hint, words
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import HEAD, Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        signs = [c for c in panel.signs if c + 1 in panel.numbers]
        if len(signs) == 1 and panel.values.size < HEAD**3:
            rows = panel.rows[panel.grid.kinds[panel.rows, signs[0]] == SIGN]
            yield from _proposed(panel, rows, signs[0])


def _proposed(panel: Panel, rows: Ints, sign: int) -> Iterator[Proposal]:
    grid, columns = panel.grid, panel.numbers[panel.numbers < sign]
    factors = np.nan_to_num(grid.block(rows, columns).estimates)
    is_route = np.isin(factors, (0, 1)).all(axis=0) & (factors.sum(axis=0) == 2)
    ones, columns = factors[:, is_route] == 1, columns[is_route]
    m = _first_side(ones)
    if not m or np.count_nonzero(factors[:, ~is_route].any(axis=0)) > 1:  # One column may hold the sums.
        return
    places = (ones[:m, None] & ones[None, m:]) @ columns
    axes = [Axis(k, fallback=name, across=bool(k)) for k, name in enumerate(("source", "destination"))]
    totals = tuple(
        Block(grid.block(part, sign + 1), (Axis(k),), signs=grid.block(part, sign))
        for k, part in enumerate(np.split(rows, [m]))
    )
    filled = np.flatnonzero((grid.kinds[:, columns] == NUMBER).all(axis=1))
    for row in np.setdiff1d(filled, rows).tolist():
        name, costs = grid.text(row, columns[0] - 1), Cells(grid, np.array([[row]]), places)
        if (costs.estimates == 0).mean() < 0.3 and hint(name) is not Role.PLAN:
            maximize = hint(name) is Role.PROFIT or any(word.startswith("max") for word in words(name))
            marking = Marking((Block(costs, tuple(axes)),), totals, panel.title, maximize)
            yield Proposal(marking, Evidence.SIZES | Evidence.COUNTS)


def _first_side(ones: Flags) -> int:
    """How many rows are sources, if each of those meets each later row in just one column; else 0."""
    for m in range(2, len(ones) - 1):
        if ones.shape[1] == m * (len(ones) - m) and (ones[:m].astype(int) @ ones[m:].T == 1).all():
            return m
    return 0
