"""Notes on what a marking leaves unread."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, TEXT, Cells, Flags, Grid, Ints, column_name
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import Role, hint, role, words
from mtp_core.files.sheets.marking import Marking
from mtp_core.files.sheets.panels.panel import HEAD, Panel, ends_of
from mtp_core.words import counted, quoted

_MOST_NOTES = 5


class Leftovers:
    def __init__(self, marking: Marking, grids: Sequence[Grid], panels: Sequence[Panel]) -> None:
        self._panels = panels
        self._used = {grid: marking.used(grid) for grid in grids}

    @cached_property
    def count(self) -> int:
        """How many numbers were not read."""
        return sum(int(((grid.kinds == NUMBER) & ~used).sum()) for grid, used in self._used.items())

    def notes(self) -> list[str]:
        """A note for each sheet, table, column and row with numbers of which none was used."""
        notes = []
        for grid, used in self._used.items():
            if used.any():
                notes += [
                    note for panel in self._panels if panel.grid is grid for note in _unused(panel, used)
                ]
            elif grid.kinds.any() and grid.tab != "settings":
                notes.append(f"{grid.name} was skipped: it holds no costs or totals of this problem.")
        more = len(notes) - _MOST_NOTES
        return (
            notes if more < 2 else [*notes[:_MOST_NOTES], f"{counted(more, 'more part')} were skipped too."]
        )

    def other_costs(self) -> dict[str, Cells]:
        """What is called a cost and was not read, by its name. It changes the answer if it should count."""
        found = {}
        for panel in self._panels:
            grid = panel.grid
            lines = [(panel.heading(c), panel.column(c)) for c in ends_of(panel.numbers).tolist()]
            lines += [(panel.lead(r), grid.block(r, panel.numbers)) for r in ends_of(panel.rows).tolist()]
            whole = panel.caption or ("" if self._used[grid].any() else grid.title)
            for name, cells in (*lines, (whole, panel.values)):
                is_number = cells.kinds == NUMBER if _is_cost(name) else np.zeros(0, bool)
                if is_number.sum() > 1 and not self._used[grid][cells.rows, cells.columns].any():
                    rows, columns = cells.rows[is_number.any(axis=1)], cells.columns[:, is_number.any(axis=0)]
                    found[name] = grid.block(rows, columns)
        return dict(list(found.items())[:_MOST_NOTES])


def _is_cost(name: str) -> bool:
    """A total cost is what some plan pays."""
    return hint(name) in (Role.COST, Role.PROFIT) and Role.TOTAL not in map(role, words(name))


def _unused(panel: Panel, used: Flags) -> Iterator[str]:
    grid, body = panel.grid, np.ix_(panel.rows, panel.columns)
    taken, numbers = used[body], grid.kinds[body] == NUMBER
    if not taken.any():
        is_figure = len(panel.rows) == 1 and panel.labels  # It has a name of its own.
        rows = (*(() if is_figure else panel.captions[-1:]), panel.rows[0])
        lines = (grid.block(row, panel.columns[:20]).texts for row in rows)
        first = next(filter(None, (" ".join(filter(None, cells)) for cells in lines)), "")
        if not _are_sizes(grid, panel.rows):
            yield f"{panel.where}: skipped {quoted(first)}, outside the table."
        return
    is_spare = ~taken.any(axis=0) & (numbers.any(axis=0) | np.isin(panel.columns, panel.labels[1:]))
    if is_spare.sum() > 3:
        yield f"{grid.name}: skipped {grid.block(panel.rows, panel.columns[is_spare]).address}."
        return
    for c in panel.columns[is_spare][:_MOST_NOTES].tolist():
        heading = panel.heading(c)
        is_told = used[panel.header or 0, c] or heading in ("total", "relation") or _is_cost(heading)
        if not (is_told or _is_idle(panel, c)):
            yield f"{grid.name}: skipped the column {quoted(heading) if heading else column_name(c)}."
    spare = panel.rows[~taken.any(axis=1) & numbers.any(axis=1)]
    if len(spare) > 3:
        yield f"{grid.name}: skipped {len(spare):,} rows in {grid.block(spare, panel.columns).address}."
        return
    for row in spare.tolist():
        if not _are_sizes(grid, np.array([row])):
            line = " ".join(filter(None, grid.block(row, panel.columns[:HEAD]).texts))
            yield f"{grid.name}, row {row + 1}: skipped {quoted(line)}."


def _is_idle(panel: Panel, c: int) -> bool:
    """Whether a column only numbers the rows, or is called remarks and has no digit."""
    cells = panel.grid.block(panel.rows[:HEAD], c).texts
    if panel.role(c) is Role.REMARK:
        return not any(map(str.isdigit, "".join(cells)))
    return panel.may_count(c) and is_counting(cells)


def _are_sizes(grid: Grid, rows: Ints) -> bool:
    """Whether these rows hold the first few numbers of a text file, where it states its sizes."""
    kinds = grid.kinds[rows]
    is_first = NUMBER not in grid.kinds[: rows[0]] and (kinds == NUMBER).sum() < 4
    return bool(is_first and grid.delimiter and (grid.delimiter == " " or TEXT not in kinds))
