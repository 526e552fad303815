"""Several marked ranges, or one of the wrong shape, as the grid or line that they stand for."""

import math
from collections.abc import Collection, Sequence
from itertools import product

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, Cells, Flags, Grid
from mtp_core.files.sheets.cells.vocabulary import key_of
from mtp_core.words import listed

_LARGEST_BOX = 9


def lines_joined(found: list[Cells]) -> list[Cells]:
    """Single rows under each other, or columns side by side, are one grid. Amounts may stand between them."""
    grid, first = found[0].grid, found[0]
    if len(found) < 2 or any(cells.grid is not grid for cells in found):
        return found
    if all(cells.shape[0] == 1 and np.array_equal(cells.columns, first.columns) for cells in found):
        whole = grid.block([cells.bounds[0] for cells in found], first.columns)
        return [whole.turned.only(np.flatnonzero(whole.kinds.any(axis=0))).turned]
    if all(cells.shape[1] == 1 and np.array_equal(cells.rows, first.rows) for cells in found):
        whole = grid.block(first.rows, [cells.bounds[1] for cells in found])
        return [whole.only(np.flatnonzero(whole.kinds.any(axis=1)))]
    return found


def cells_joined(found: list[Cells], costs: Sequence[Cells]) -> list[Cells]:
    """Single cells are one line of totals. One on each sheet of ``costs`` belongs to those of its sheet."""
    if len(found) < 2 or any(cells.size > 1 for cells in found):
        return found
    sheets = [cells.grid for cells in costs]
    if len(found) == len(set(sheets)) and {cells.grid for cells in found} == set(sheets):
        found = sorted(found, key=lambda cells: sheets.index(cells.grid))
    joined = lines_joined(found)
    return joined if len(joined) == 1 else [side_by_side(found)]


def tight(line: Cells, sizes: Collection[int]) -> Cells:
    """A line without its blanks and the rest of its merged cells, if only so it has one of these sizes."""
    if min(line.shape) > 1 or line.size in sizes or not line.is_rectangle:
        return line
    kept = line.upright.only(_are_values(line).ravel())
    return line if kept.size not in sizes else kept if line.shape[1] == 1 else kept.turned


def names_of(grids: Sequence[Grid]) -> Cells:
    """A column with the names of the sheets, or with numbers where those do not differ."""
    titles = [grid.title for grid in grids]
    titles = (
        titles
        if len(set(map(key_of, titles)) - {""}) == len(grids)
        else [str(k) for k in range(1, len(grids) + 1)]
    )
    codes = np.arange(1, len(grids) + 1, dtype=np.int32)[:, None]
    return Grid(grids[0].file, None, ["", *titles], codes).block(codes - 1, 0)


def side_by_side(lines: Sequence[Cells]) -> Cells:
    """Columns of one length as one block. Those of several sheets are copied to a grid of their own."""
    grid = lines[0].grid
    if all(line.grid is grid for line in lines):
        places = [np.broadcast_arrays(line.rows, line.columns) for line in lines]
        return Cells(grid, *(np.hstack(part) for part in zip(*places, strict=True)))
    pool = [line.grid.pool[code] for line in lines for code in line.codes.ravel().tolist()]
    codes = np.arange(1, len(pool) + 1, dtype=np.int32).reshape(len(lines), -1).T
    copy = Grid(grid.file, listed(line.grid.title for line in lines), ["", *pool], codes, grid.delimiter)
    return copy.block(*map(np.arange, codes.shape))


def in_order(found: Sequence[Cells]) -> Cells | None:
    """The numbers of some ranges of one sheet as a column, in reading order. Blanks and words drop out.

    A merged cell counts once.
    """
    if not found or any(cells.grid is not found[0].grid for cells in found):
        return None
    places = [
        [part[_are_values(cells)] for part in np.broadcast_arrays(cells.rows, cells.columns)]
        for cells in found
    ]
    rows, columns = (np.concatenate(parts)[:, None] for parts in zip(*places, strict=True))
    return Cells(found[0].grid, rows, columns) if rows.size else None


def as_line(found: list[Cells]) -> list[Cells]:
    """Totals that run over several lines as one line."""
    line = in_order(found)
    return found if line is None or line.size in found[0].shape else [line]


def as_grid(found: Sequence[Cells], m: int, n: int) -> Cells | None:
    """Just ``m × n`` costs as a grid. Unless they stand as one, they are taken in reading order."""
    line = in_order(found)
    if line is None or line.size != m * n:
        return None
    rows, columns = np.unique(line.rows), np.unique(line.columns)
    if (len(rows), len(columns)) in ((m, n), (n, m)):
        return line.grid.block(rows, columns)
    if any(map(_has_holes, found)):
        return None
    return Cells(line.grid, line.rows.reshape(m, n), line.columns.reshape(m, n))


def _has_holes(cells: Cells) -> bool:
    """Whether blanks stand among the cells of several rows. They then have places, and are no mere list."""
    starts = np.diff((cells.kinds > 0).astype(np.int8), axis=1, prepend=0) > 0
    return bool((starts.sum(axis=1) > 1).any() and len(starts) > 1)


def unboxed(boxes: Cells, supply: Cells, demand: Cells) -> Cells | None:
    """The costs, if each route has a box of cells in this range, and the other numbers are a whole plan."""
    (m, n), shipped = (supply.size, demand.size), min(supply.estimates.sum(), demand.estimates.sum())
    height, width = math.ceil(boxes.shape[0] / m), math.ceil(boxes.shape[1] / n)
    if not 1 < height * width <= _LARGEST_BOX:
        return None
    corners = (
        boxes.grid.block(boxes.rows[i::height], boxes.columns[:, j::width])
        for i, j in product(range(height), range(width))
    )
    found = [
        cells
        for cells in corners
        if cells.shape == (m, n) and _are_values(cells).mean() > 0.5
        if np.isclose(_sum(boxes) - _sum(cells), [0, shipped]).any()
    ]
    return found[0] if len(found) == 1 else None


def _sum(cells: Cells) -> float:
    return float(np.nansum(cells.estimates[_are_values(cells)]))


def _are_values(cells: Cells) -> Flags:
    return np.isin(cells.kinds, (NUMBER, MARK)) & ~cells.grid.echoes[cells.rows, cells.columns]
