"""The numbers of a grid in reading order, as a program would take them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, TEXT, Cells, Grid, Ints, Kinds
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, caption_role, end_of, hint, role, side_of

_MOST_CAPTIONS = 12


@dataclass(frozen=True, eq=False)
class Stream:
    """The place of each number, the positions at which lines start (and the last ends), and the captions.

    ``said`` has what a caption calls the numbers from a position on, and ``sides`` what it only suggests.
    """

    grid: Grid
    rows: Ints
    columns: Ints
    starts: Ints
    said: dict[int, Role]
    sides: dict[int, Role]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_even(self) -> bool:
        """Whether all numbers are on one line, or each on its own."""
        return len(self.starts) <= 3 or len(self.starts) > len(self) - 2

    @property
    def has_profits(self) -> bool:
        return set(self.said.values()) & COSTS == {Role.PROFIT}

    def cells(self, positions: Ints) -> Cells:
        return Cells(self.grid, self.rows[positions], self.columns[positions])

    def parts(self) -> Iterator["Stream"]:
        """It, and then with both sizes in front, if each stands before its totals.

        Then without a lone number on its last line (an optimum) or on its first (a title).
        """
        yield self
        lengths = np.diff(self.starts)[:4].tolist()
        if (
            len(lengths) == 4
            and lengths[:3] == [1, m := self.counts(1)[0], 1]
            and m > 1
            and not (self.said or self.sides)
        ):
            order = np.r_[0, m + 1, 1 : m + 1, m + 2 : len(self)]
            starts = np.r_[0, 2, self.starts[3:]]
            yield Stream(self.grid, self.rows[order], self.columns[order], starts, {}, {})
        first, last = (np.diff(self.starts)[[0, -1]] == 1).tolist()
        for head, tail in ((0, 1), (1, 0), (1, 1)):
            if head <= first and tail <= last and len(self.starts) > 5:
                span = slice(head, len(self) - tail)
                starts = self.starts[head : len(self.starts) - tail] - head
                said, sides = ({at - head: r for at, r in old.items()} for old in (self.said, self.sides))
                yield Stream(self.grid, self.rows[span], self.columns[span], starts, said, sides)

    def counts(self, many: int) -> list[int]:
        """The first numbers, with 0 for each that cannot count anything in the file."""
        head = self.cells(np.arange(min(many, len(self)))[None]).estimates[0]
        return [int(value) if value == np.floor(value) and 0 < value < len(self) else 0 for value in head]

    def sizes(self, is_alone: bool) -> Iterator[tuple[int, int, int]]:
        """The rows and columns that the first numbers may state, and how many numbers that takes.

        One size for a square, or a size of 1, is believed only in a file that ``is_alone``.
        """
        counts = self.counts(2)
        for skip in (2, 1) if is_alone else (2,):
            m, n = (counts[0], counts[skip - 1]) if len(counts) >= skip else (0, 0)
            is_set_apart = skip in self.starts or len(self.starts) == 2
            if m * n > 1 and (is_alone or min(m, n) > 1) and is_set_apart:
                yield m, n, skip


def stream_of(grid: Grid) -> Stream | None:
    """The numbers of a grid, unless words stand among them or label them."""
    values = (grid.kinds == NUMBER) | (grid.kinds == MARK)
    values &= (grid.kinds == NUMBER).any(axis=1)[:, None]
    texts = (grid.kinds == TEXT).sum(axis=1)
    for row in np.flatnonzero((texts == 1) & (values.sum(axis=1) == 1))[:_MOST_CAPTIONS].tolist():
        values[row] &= not _is_numbered_caption(grid, row)
    lines = np.flatnonzero(values.any(axis=1))
    if (
        not lines.size
        or np.count_nonzero(texts) > _MOST_CAPTIONS
        or texts[lines if grid.delimiter == " " else ...].max() > 1
    ):
        return None
    rows, columns = np.nonzero(values)
    starts = np.append(np.searchsorted(rows, lines), len(rows))
    captions = {}
    for row in np.flatnonzero(texts).tolist():
        text = " ".join(grid.block(row, np.flatnonzero(grid.kinds[row] == TEXT)).texts)
        if row in lines and not _names_line(
            text,
            grid.kinds[row],
            is_early=row in lines[: 2 + (values[row].sum() == 1)]
            or (row == lines[-1] and values[row].sum() == 1),
        ):
            return None
        captions[row] = text
    places = [(int(np.searchsorted(rows, row)), text) for row, text in captions.items()]
    said = {at: found for at, text in places if (found := caption_role(text))}
    sides = {at: found for at, text in places if (found := side_of(text) or end_of(text))}
    steps = np.diff(columns)[np.diff(rows) == 0]
    has_holes = bool(steps.size) and steps.min() < steps.max()
    is_cornered = columns[0] > columns.min() and not grid.kinds[rows[0], 0]
    return None if has_holes or is_cornered else Stream(grid, rows, columns, starts, said, sides)


def _is_numbered_caption(grid: Grid, row: int) -> bool:
    """Whether a line is such as “Costs of product 2”, above a line of several numbers."""
    text = grid.text(row, 0)
    is_above = row + 1 < len(grid.kinds) and (grid.kinds[row + 1] == NUMBER).sum() > 1
    return bool(is_above and hint(text) is Role.COST and role(text) is None)


def _names_line(text: str, kinds: Kinds, is_early: bool) -> bool:
    """Whether the text on a line of numbers is a comment or a name: any for a size, or a letter such as a."""
    is_name = is_early or text in "abcsdABCSD" or hint(text) is not None
    return (
        text[0] in "#/%!-–—"
        or bool(kinds[0] == TEXT and is_name)
        or (hint(text) is not None and kinds[kinds > 0][-1] == TEXT)
    )
