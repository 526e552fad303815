"""The labels that stand beside or above some marked cells."""

from collections.abc import Sequence

import numpy as np

from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import key_of
from mtp_core.files.sheets.panels.panel import is_counting

_REACH = 3
"""Labels stand at most this many rows or columns from their numbers."""


def above(cells: Cells, used: Sequence[Cells]) -> Cells | None:
    """The nearest row of labels above some cells, as a column."""
    for step in range(1, min(_REACH, cells.bounds[0]) + 1):
        line = cells.grid.block(cells.bounds[0] - step, cells.columns.ravel()).turned
        if _are_labels(line, used) and distinct(line):
            return line
    return None


def left_of(cells: Cells, used: Sequence[Cells], reach: int = _REACH) -> list[Cells]:
    """The columns of labels to the left of some cells, the nearest first."""
    lines = (
        cells.grid.block(cells.rows.ravel(), cells.bounds[1] - step)
        for step in range(1, min(reach, cells.bounds[1]) + 1)
    )
    return [line for line in lines if _are_labels(line, used)]


def _are_labels(line: Cells, used: Sequence[Cells]) -> bool:
    kinds = line.kinds
    is_words = bool(kinds.all() and (kinds == TEXT).any()) or is_counting(line.texts)
    return is_words and not any(line.overlaps(other) for other in used)


def distinct(line: Cells | None) -> Cells | None:
    return line if line and len(set(map(key_of, line.distinct))) == line.size else None


def labels_beside(line: Cells, index: Labels, used: Sequence[Cells]) -> Cells | None:
    """The labels beside a line of totals, if they are those of the index in any order."""
    found = left_of(line, used, 2) if line.shape[1] == 1 else [above(line, used)]
    return next(
        (
            cells
            for cells in found
            if cells and index.given and set(map(index.key, cells.texts)) == index.positions.keys()
        ),
        None,
    )


def runs_along(line: Cells, costs: Cells, k: int) -> bool:
    own, others = (line.columns, costs.columns) if k else (line.rows, costs.rows)
    return line.grid is costs.grid and np.array_equal(own.ravel(), others.ravel())
