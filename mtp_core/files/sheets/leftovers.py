"""Notes on what a marking leaves unread."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, TEXT, Flags, Grid, Ints, column_name
from mtp_core.files.sheets.cells.vocabulary import Role, hint
from mtp_core.files.sheets.marking import Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.words import counted, quoted

_MOST_NOTES = 5


def leftovers(marking: Marking, grids: Sequence[Grid], panels: Sequence[Panel]) -> list[str]:
    """A note for each sheet, table, column and row with numbers of which none was used."""
    used = {grid: np.zeros(grid.kinds.shape, bool) for grid in grids}
    for _, cells in marking.parts():
        used[cells.grid][cells.rows, cells.columns] = True
    notes = []
    for grid, mask in used.items():
        if mask.any():
            notes += [note for panel in panels if panel.grid is grid for note in _unused(panel, mask)]
        elif grid.kinds.any() and grid.tab != "settings":
            notes.append(f"{grid.name} was skipped: it holds no costs or totals of this problem.")
    more = len(notes) - _MOST_NOTES
    return notes if more < 2 else [*notes[:_MOST_NOTES], f"{counted(more, 'more part')} were skipped too."]


def _unused(panel: Panel, used: Flags) -> Iterator[str]:
    grid, body = panel.grid, np.ix_(panel.rows, panel.columns)
    taken, numbers = used[body], grid.kinds[body] == NUMBER
    if not taken.any():
        lines = (grid.block(row, panel.columns[:20]).texts for row in (*panel.captions[-1:], panel.rows[0]))
        first = next(filter(None, (" ".join(filter(None, cells)) for cells in lines)), "")
        if not _are_sizes(grid, panel.rows):
            yield f"{panel.where}: skipped {quoted(first)}, outside the table."
        return
    is_spare = ~taken.any(axis=0) & (numbers.any(axis=0) | np.isin(panel.columns, panel.labels[1:]))
    if is_spare.sum() > 3:
        yield f"{grid.name}: skipped {grid.block(panel.rows, panel.columns[is_spare]).address}."
        return
    for c in panel.columns[is_spare][:_MOST_NOTES].tolist():
        if not used[panel.header or 0, c] and panel.heading(c) not in ("cost", "total", "relation"):
            name = quoted(panel.heading(c)) if panel.heading(c) else column_name(c)
            is_cost = hint(panel.heading(c)) in (Role.COST, Role.PROFIT)
            yield f"{grid.name}: skipped the column {name}." + " It is no part of the sum." * is_cost
    for row in panel.rows[~taken.any(axis=1) & numbers.any(axis=1)][:_MOST_NOTES].tolist():
        if not _are_sizes(grid, np.array([row])):
            yield f"{grid.name}, row {row + 1}: skipped {quoted(' '.join(grid.line(row)))}."


def _are_sizes(grid: Grid, rows: Ints) -> bool:
    """Whether these rows hold the first few numbers of a text file, where it states its sizes."""
    kinds = grid.kinds[rows]
    is_first = NUMBER not in grid.kinds[: rows[0]] and (kinds == NUMBER).sum() < 4
    return bool(is_first and grid.delimiter and (grid.delimiter == " " or TEXT not in kinds))
