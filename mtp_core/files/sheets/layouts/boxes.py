"""A tableau as it is drawn by hand: each route has a box of cells, with its cost in one corner."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, Cells, Ints
from mtp_core.files.sheets.cells.vocabulary import TOTALS, Role, hint, role, split_relation
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.levels import are_figures
from mtp_core.files.sheets.panels.panel import HEAD, Panel, corner_names
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit

_LARGEST = 3
"""A box has at most this many rows and columns."""


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    """The inner labels may name the parts of a box, such as its cost and its amount."""
    for panel in panels:
        if panel.header is not None and panel.side and panel.numbers.size and panel.values.size < HEAD**2:
            header, inner = panel.headings(panel.numbers), panel.column(panel.side[-1])
            is_below = header and panel.captions and are_figures(header.distinct)
            is_beside = len(panel.side) > 1 and are_figures(inner.distinct)
            yield from _boxed(
                panel, panel.captions[-1] if is_below else panel.header, panel.side[-1 - is_beside]
            )


def _boxed(panel: Panel, top: int, left: int) -> Iterator[Proposal]:
    """A reading for each place in the boxes that nearly all of them fill, and that holds no plan."""
    grid = panel.grid
    first = panel.rows[(panel.values.kinds == NUMBER).any(axis=1).argmax()]
    first = panel.rows[0] if grid.text(panel.rows[0], left) != grid.text(top, left) else first
    # Empty lines may have cut the demands off.
    beyond = 0 if hint(panel.lead(panel.rows[-1])) in TOTALS else _LARGEST
    down = np.arange(first, min(panel.rows[-1] + beyond + 1, len(grid.kinds)))
    rows = _starts(down, grid.block(down, left))
    ends = [i for i, row in enumerate(rows.tolist()) if role(grid.text(row, left)) is Role.DEMAND]
    rows = rows[: max(ends, default=len(rows)) + 1]
    across = np.arange(panel.side[-1] + 1, panel.columns[-1] + 1)
    columns = _starts(across, grid.block(top, across))
    height, width = _step(rows), _step(columns)
    if height * width < 2:
        return
    names = grid.text(top, columns[-1]), grid.text(rows[-1], left)
    is_headed = all(hint(name) in TOTALS for name in names)
    labels, corner = (
        (grid.block(rows[:-1], left), grid.block(top, columns[:-1])),
        corner_names(grid.text(top, left)),
    )
    axes = (
        Axis(0, labels[0], corner[0], fallback="source"),
        Axis(1, labels[1], corner[1], True, fallback="destination"),
    )
    lines = (
        _filled(grid.block(rows[:-1], columns[-1]), height, width),
        _filled(grid.block(rows[-1], columns[:-1]), height, width),
    )
    totals = tuple(
        Block(found[0], (axis,), None, name, split_relation(name)[0])
        for found, axis, name in zip(lines, axes, names, strict=True)
        if len(found) == 1
    )
    is_balanced = sums_fit([block.values for block in totals])
    if not (is_headed or is_balanced):
        return
    evidence = Evidence(Evidence.COUNTS | Evidence.HEADINGS * is_headed | Evidence.SUMS * is_balanced)
    for costs in _filled(grid.block(rows[:-1], columns[:-1]), height, width):
        if len(totals) == 2 and not is_plan(costs, totals):
            marking = Marking((Block(costs, axes),), totals, panel.title, panel.says is Role.PROFIT)
            yield Proposal(marking, evidence)


def _starts(places: Ints, labels: Cells) -> Ints:
    """Where a new label stands. The rest of its box is blank, or merged with it."""
    codes = labels.codes.ravel()
    return places.compress((labels.kinds.ravel() > 0) & (codes != np.append(-1, codes[:-1])))


def _step(starts: Ints) -> int:
    """The size of the boxes, or 0 unless there are several of one size."""
    steps = set(np.diff(starts).tolist())
    return steps.pop() if len(starts) > 2 and len(steps) == 1 and max(steps) <= _LARGEST else 0


def _filled(corners: Cells, height: int, width: int) -> list[Cells]:
    """The different blocks of values that stand at one place in the boxes. A few routes may be blank."""
    grid, (_, _, bottom, right) = corners.grid, corners.bounds
    room = min(height, grid.kinds.shape[0] - bottom), min(width, grid.kinds.shape[1] - right)
    blocks = (Cells(grid, corners.rows + i, corners.columns + j) for i, j in product(*map(range, room)))
    whole = {c.codes.tobytes(): c for c in blocks if np.isin(c.kinds, (NUMBER, MARK)).mean() > 0.8}
    return [cells for cells in whole.values() if NUMBER in cells.kinds]
