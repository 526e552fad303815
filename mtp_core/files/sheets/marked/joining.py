"""Several marked ranges, or one of the wrong shape, as the grid or line that they stand for."""

from collections.abc import Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, Cells, Flags, Grid
from mtp_core.words import listed


def rows_joined(found: list[Cells]) -> list[Cells]:
    """Ranges of one row each are the rows of one grid. A worked tableau has its amounts between them."""
    grid, columns = found[0].grid, found[0].columns.ravel()
    if len(found) < 2 or any(
        cells.grid is not grid or cells.shape[0] > 1 or not np.array_equal(cells.columns.ravel(), columns)
        for cells in found
    ):
        return found
    rows = [cells.bounds[0] for cells in found]
    return [grid.block(rows, columns[grid.block(rows, columns).kinds.any(axis=0)])]


def cells_joined(found: list[Cells]) -> list[Cells]:
    """Single cells in one row or column are one line of totals."""
    if len(found) < 2 or any(cells.size > 1 or cells.grid is not found[0].grid for cells in found):
        return found
    rows, columns = (list(dict.fromkeys(cells.bounds[k] for cells in found)) for k in (0, 1))
    return [found[0].grid.block(rows, columns)] if min(len(rows), len(columns)) == 1 else found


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
    """The numbers of some ranges of one sheet as a column, in reading order. Blanks and words drop out."""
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
    return Cells(line.grid, line.rows.reshape(m, n), line.columns.reshape(m, n))


def _are_values(cells: Cells) -> Flags:
    return np.isin(cells.kinds, (NUMBER, MARK))
