"""The labels that stand beside or above some marked cells."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import key_of
from mtp_core.files.sheets.marking import Axis
from mtp_core.files.sheets.panels.levels import groups_above
from mtp_core.files.sheets.panels.panel import HEAD, with_dittos
from mtp_core.files.sheets.panels.routes import keys_of

_REACH = 3
"""Labels that nothing else bears out stand at most this many rows or columns from their numbers."""
_ROUTE_REACH = 8


def above(cells: Cells, used: Sequence[Cells], reach: int = _REACH) -> list[Cells]:
    """The rows of labels above some cells, each as a column, the nearest first."""
    steps = range(1, min(reach, cells.bounds[0]) + 1) if cells.is_rectangle else ()
    lines = (_header(cells.grid.block(cells.bounds[0] - step, cells.columns)).turned for step in steps)
    return [line for line in lines if _are_labels(line, used)]


def _header(line: Cells) -> Cells:
    """Between spaces a blank corner leaves no trace, so the headings may stand one column too far left."""
    is_short = line.grid.delimiter == " " and line.bounds[1] == 1 and not line.kinds[0, -1]
    return Cells(line.grid, line.rows, line.columns - 1) if is_short else line


def left_of(cells: Cells, used: Sequence[Cells], reach: int = _REACH) -> list[Cells]:
    """The columns of labels to the left of some cells, the nearest first."""
    steps = range(1, min(reach, cells.bounds[1]) + 1) if cells.is_rectangle else ()
    lines = (cells.grid.block(cells.rows, cells.bounds[1] - step) for step in steps)
    return [line for line in lines if _are_labels(line, used)]


def in_line(line: Cells, used: Sequence[Cells], reach: int = _REACH) -> list[Cells]:
    """The labels left of a column, or above a row."""
    return (left_of if line.shape[1] == 1 else above)(line, used, reach)


def two_levels(costs: Cells, used: Sequence[Cells]) -> tuple[Axis, ...]:
    """The axes of a grid whose rows or columns have labels on two levels; nothing if neither do."""
    left, top = left_of(costs, used)[:1], [line.turned for line in above(costs, used)[:1]]
    if left and not any(map(are_distinct, left_of(costs, used))) and (c := left[0].bounds[1]):
        pair = with_dittos(costs.grid, costs.rows.ravel(), [c - 1, c])
        left = pair if pair[0].kinds.all() and len(set(keys_of(pair).tolist())) == costs.shape[0] else left
    if top and (groups := groups_above(top[0])):
        top = [groups, *top]
    if not (left and top) or len(left) + len(top) < 3:
        return ()
    names = {0: "source", len(left): "destination"}
    return tuple(
        Axis(k, line, across=k >= len(left), fallback=names.get(k, "")) for k, line in enumerate(left + top)
    )


def route_labels(costs: Cells) -> list[Cells]:
    """The fewest columns left of a list of costs that tell its rows apart, and leave the fewest gaps."""
    columns = range(costs.bounds[1])[::-1][:_ROUTE_REACH] if costs.is_rectangle else ()
    lines = [
        line
        for c in columns
        if (line := costs.grid.block(costs.rows, c)).kinds.all() and not are_distinct(line)
    ]
    lines.sort(key=lambda line: TEXT not in line.kinds)
    room = {line: len(line.distinct) for line in lines}
    sets = [some for count in range(2, len(lines) + 1) for some in combinations(lines, count)]
    sets.sort(key=lambda some: (len(some), math.prod(map(room.__getitem__, some))))
    keys = (some for some in sets if keys_of(some).max() == costs.size - 1)
    return sorted(next(keys, lines[:2]), key=lambda line: line.bounds[1])


def _are_labels(line: Cells, used: Sequence[Cells]) -> bool:
    kinds = line.kinds
    is_words = bool(kinds.all() and (kinds == TEXT).any()) or is_counting(line.texts)
    return is_words and not any(line.overlaps(other) for other in used)


def are_distinct(line: Cells) -> bool:
    return len(set(map(key_of, line.distinct))) == line.size


def labels_beside(line: Cells, index: Labels, used: Sequence[Cells]) -> Cells | None:
    """The labels in line with some totals, if they are those of the index in any order."""
    found = in_line(line, used, HEAD) if index.given else []
    return next((cells for cells in found if index.has(cells)), None)


def axes_around(
    cells: Cells, side: int, indices: Sequence[Labels], used: Sequence[Cells]
) -> tuple[Axis, ...]:
    """The axes of totals by several indices, if the labels of those stand left of them and above them.

    Where two indices have the same labels, that of their ``side`` comes first.
    """
    lines = [(line, False) for line in left_of(cells, used)] + [
        (line.turned, True) for line in above(cells, used)
    ]
    free = sorted((k for k, index in enumerate(indices) if index.given), key=lambda k: k != side)
    axes = []
    for line, across in lines:
        for k in [k for k in free if indices[k].has(line)][:1]:
            free.remove(k)
            axes.append(Axis(k, line, across=across))
    is_whole = math.prod(indices[axis.index].size for axis in axes) == cells.size
    return tuple(axes) if is_whole and 1 < len(axes) < len(indices) else ()


def misfit(
    line: Cells, k: int, costs: Cells, index: Labels, used: Sequence[Cells]
) -> tuple[bool, bool, bool]:
    """What speaks against a line running along index ``k``: its length, its labels, its place."""
    own, others = (line.columns, costs.columns) if k else (line.rows, costs.rows)
    runs_along = line.grid is costs.grid and np.array_equal(own.ravel(), others.ravel())
    return index.size not in line.shape, labels_beside(line, index, used) is None, not runs_along
