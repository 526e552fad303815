"""Cutting a grid into the tables that stand above and beside each other.

An empty line alone does not end a table, since people leave them anywhere. A cut needs something new to
begin: a header, a caption, a column of labels, or numbers of another width.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, SIGN, TEXT, Flags, Grid, Ints, Kinds
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, Role, end_of, hint, role
from mtp_core.files.sheets.panels.headers import panel_of
from mtp_core.files.sheets.panels.own import own_panel
from mtp_core.files.sheets.panels.panel import HEAD, Panel

_MOST_CUTS = 300
_MOST_PANELS = 30
_DEEPEST = 6
_FAR = 4
"""Across this many empty columns, a table must have its numbers in the same rows."""


def panels_in(grid: Grid, without: Sequence[int], notes: list[str]) -> list[Panel]:
    """The tables of a grid in reading order, leaving out some rows. Of very many, the named and the large."""
    rows = np.setdiff1d(np.flatnonzero(grid.kinds.any(axis=1)), without, assume_unique=True)
    if ours := own_panel(grid, rows):
        return [ours]
    pieces = _pieces(grid, rows, np.arange(grid.kinds.shape[1]), 0)
    panels = [panel for piece in pieces if (panel := panel_of(grid, *piece))]
    if len(panels) > _MOST_PANELS:
        notes.append(f"{grid.name} holds more than {_MOST_PANELS} tables, and only so many were looked at.")
    panels.sort(key=lambda panel: (panel.says is None and not panel.named(TOTALS), -panel.values.size))
    return sorted(panels[:_MOST_PANELS], key=lambda panel: (panel.rows[0], panel.columns[0]))


def _pieces(grid: Grid, rows: Ints, columns: Ints, depth: int) -> Iterator[tuple[Ints, Ints]]:
    kinds = grid.kinds[rows][:, columns]
    down, across = kinds.any(axis=1), kinds.any(axis=0)
    rows, columns, kinds = rows[down], columns[across], kinds[down][:, across]
    if not kinds.size:
        return
    if depth < _DEEPEST and (cuts := _Rows(grid, rows, columns, kinds).cuts()):
        for part in np.split(rows, cuts):
            yield from _pieces(grid, part, columns, depth + 1)
    elif depth < _DEEPEST and (cuts := _column_cuts(grid, rows, columns, kinds)):
        for part in np.split(columns, cuts):
            yield from _pieces(grid, rows, part, depth + 1)
    else:
        yield rows, columns


def _gaps(places: Ints) -> Flags:
    """Which lines follow an empty one. Where all do, only a wider gap counts."""
    steps = np.diff(places, prepend=places[0])
    return steps > (2 if len(places) > 2 and steps[1:].min() > 1 else 1)


class _Rows:
    """What each row is like, beside the nearest rows of numbers ``above`` and ``below`` it."""

    def __init__(self, grid: Grid, rows: Ints, columns: Ints, kinds: Kinds) -> None:
        self.grid, self.rows, self.columns, self.kinds = grid, rows, columns, kinds
        self.numbers, self.texts, filled = kinds == NUMBER, kinds == TEXT, kinds > 0
        self.data, places = self.numbers.any(axis=1), np.arange(len(rows))
        self.above = np.append(-1, np.maximum.accumulate(np.where(self.data, places, -1))[:-1])
        self.below = np.minimum.accumulate(np.where(self.data, places, len(rows) - 1)[::-1])[::-1]
        self.ends = filled.argmax(axis=1) * len(columns) + filled[:, ::-1].argmax(axis=1)
        self.gap = _gaps(rows)
        self.lone = (filled.sum(axis=1) == 1) & self.texts.any(axis=1)
        self.over = (self.texts & self.numbers[self.above]).sum(axis=1)
        under = (self.texts & self.numbers[self.below]).sum(axis=1)
        self.wordy = ~self.data & (np.maximum(self.over, under) > 1 + (kinds == MARK).sum(axis=1))

    def cuts(self) -> list[int]:
        """The positions of the rows at which a new table starts."""
        after_caption = np.append(False, self.lone[:-1])
        suspects = (self.above >= 0) & (self.gap | self.lone | self.wordy | after_caption | (self.over > 0))
        cuts = [0]
        for i in np.flatnonzero(suspects)[: 20 * _MOST_CUTS].tolist():
            if (
                self.above[i] >= cuts[-1]
                and len(cuts) < _MOST_CUTS
                and self._starts(i, self._header(cuts[-1]))
            ):
                cuts.append(i - 1 if after_caption[i] else i)
        return cuts[1:]

    def _cells(self, i: int, chosen: Flags) -> list[str]:
        return self.grid.block(self.rows[i], self.columns[chosen][:HEAD]).texts

    def _header(self, top: int) -> list[str]:
        """The words of the wordiest row with which a table starts."""
        i = max(range(top, min(self.below[top] + 1, top + HEAD)), key=lambda r: (self.texts[r].sum(), r))
        return self._cells(i, self.texts[i])

    def _starts(self, i: int, header: list[str]) -> bool:
        """Whether a row starts a table, given the header of the one before."""
        words, roles = self._cells(i, self.texts[i]), set(map(role, header[1:]))
        is_long = bool(roles & COSTS and roles & TOTALS)  # Its rows differ in width, and may have captions.
        if self.lone[i]:
            return not (is_long and self.data[i : i + 2].any()) and self._is_caption(i, words[0])
        if words == header and roles & COSTS:
            return False  # A new page of the same list.
        if self.wordy[i] or self._names_numbers(i):
            return True
        if (self.gap[i] or self.lone[i - 1]) and self._counts(i, 3):
            return True
        return bool(self.gap[i]) and not is_long and self._is_unlike(i, len(words))

    def _counts(self, i: int, least: int) -> bool:
        return self.numbers[i].sum() >= least and is_counting(self._cells(i, self.numbers[i]))

    def _names_numbers(self, i: int) -> bool:
        """Whether a row heads a column with a word such as “Supply”. A row that is called so does not."""
        has_numbers = bool(self.data[i])
        heads = self.texts[i] & (self.numbers[self.above[i]] | (self.gap[i] and not has_numbers))
        heads[(self.kinds[i] > 0).argmax()] &= not has_numbers
        may_head = not has_numbers or self.gap[i] or (heads[-1] and self._counts(i, 2))
        return bool(may_head and set(map(role, self._cells(i, heads))) & (COSTS | TOTALS))

    def _is_unlike(self, i: int, words: int) -> bool:
        """Whether a row has another width than the numbers above, or words under them."""
        texts, above, below = self.texts, self.above[i], self.below[i]
        is_route = words > 1 and (texts[i] == texts[above]).all() and (texts[i] == texts[below]).all()
        if is_route or SIGN in self.kinds[i]:
            return False
        return bool(self.ends[i] != self.ends[above] or (self.over[i] > 0 and not self.data[i] and words < 3))

    def _is_caption(self, i: int, text: str) -> bool:
        """Whether a lone text starts a table, rather than remarks on the rows of one that goes on."""
        above, below = self.above[i], self.below[i]
        if not (self.gap[i] or self.data[below] or hint(text)):
            return False  # The last label of a list, which lacks its number.
        goes_on = self.data[below] and self.ends[below] == self.ends[above] and self.lone[i:below].all()
        is_list = self.numbers[above].sum() == self.texts[above].sum() == 1
        return (
            not goes_on
            or bool(is_list and self.gap[i])
            or bool(self.over[below])
            or (bool(hint(text) or end_of(text)) and not any(map(str.isdigit, text)))
        )


def _column_cuts(grid: Grid, rows: Ints, columns: Ints, kinds: Kinds) -> list[int]:
    """The positions of the columns at which a new table starts."""
    rows, kinds = rows[: 20 * HEAD], kinds[: 20 * HEAD]
    cuts = [0]
    for start, end in pairwise([*np.flatnonzero(_gaps(columns))[:_MOST_CUTS].tolist(), len(columns)]):
        left, right = slice(cuts[-1], start), slice(start, end)
        top = max(int((kinds[:, left] == NUMBER).any(axis=1).argmax()) - 1, 0)
        headings = [
            set(grid.block(rows[top], columns[part][kinds[top, part] == TEXT]).texts)
            for part in (left, right)
        ]
        is_far = columns[start] - columns[start - 1] > _FAR
        if not _belong_together(kinds[:, left], kinds[:, right], headings, is_far):
            cuts.append(start)
    return cuts[1:] or _touching_lists(grid, rows, columns, kinds)


def _belong_together(left: Kinds, right: Kinds, headings: Sequence[set[str]], is_far: bool) -> bool:
    """Whether the columns on both sides of an empty one are one table."""
    data = [(part == NUMBER).any(axis=1) for part in (left, right)]
    if is_far and not data[1].any():
        return False  # Remarks.
    if not data[0].any() or not data[1].any():
        labels = (left[:, -1] if data[1].any() else right[:, 0])[data[0] | data[1]]
        return bool(3 * np.count_nonzero(labels) > 2 * len(labels))
    if is_far and (data[0].argmax() != data[1].argmax() or (data[0] != data[1]).sum() > 1):
        return False
    if data[1].sum() == 1 and data[0].sum() > 2:
        return False  # One figure, such as the least cost.
    if SIGN in right[:, 2:] and (data[0] != data[1]).sum() > 3:
        return False  # A list of constraints.
    has_labels = (right[data[1], :2] == TEXT).mean(axis=0) > 0.5
    if has_labels[0] or (has_labels[-1] and right.shape[1] > 2 and (data[0] != data[1]).any()):
        return False
    said = [set(map(role, names)) for names in headings]
    if all(None in roles and roles & (COSTS | TOTALS) for roles in said) and len(headings[1]) < 6:
        return False  # Two lists whose labels are numbers.
    if headings[1]:
        return bool(headings[0]) and not headings[0] & headings[1]
    widths = [(part == NUMBER).any(axis=0).sum() for part in (left, right)]
    return bool(data[0].argmax() == data[1].argmax() and min(widths) == 1)


def _touching_lists(grid: Grid, rows: Ints, columns: Ints, kinds: Kinds) -> list[int]:
    """Where lists meet with no gap, as in ``plant, supply, market, demand``."""
    top = max(int((kinds == NUMBER).any(axis=1).argmax()) - 1, 0)
    roles = [role(cell) for cell in grid.block(rows[top], columns[:HEAD]).texts]
    cuts = []
    for c in range(2, len(roles) - 1):
        if roles[c] is None and roles[c - 1] in COSTS | TOTALS and roles[c + 1] in TOTALS - {Role.TOTAL}:
            labels = grid.codes[rows[top + 1 :], columns[c]][kinds[top + 1 :, c] == TEXT]
            if len(labels) == len(set(labels.tolist())) > 1:
                cuts.append(c)
    return cuts
