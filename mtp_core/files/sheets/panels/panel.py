"""One table of a grid, with its captions, its header and its columns of labels told from its numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, TEXT, Cells, Grid, Ints
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import (
    COSTS,
    SIDES,
    TOTALS,
    Role,
    asks_for_profit,
    caption_role,
    fold,
    goal_of,
    hint,
    is_literal,
    role,
    speaks_against_profit,
    text_of,
)
from mtp_core.words import quoted

HEAD = 60
"""This many rows or columns show what a table is like."""
CORNER = re.compile(r"\w ?/ ?\w|\\|^Unnamed: |^#$|^$")
"""What stands above the labels of a grid and beside its headings, such as ``from/to``."""


@dataclass(frozen=True, eq=False)
class Panel:
    """``rows`` are the body. ``labels`` and ``signs`` are those of the ``columns`` that hold no numbers.

    With ``shift``, each heading stands one column too far left, as it does where the corner is left out.
    ``roles`` overrule what the headings of some columns say.
    """

    grid: Grid
    captions: tuple[int, ...]
    header: int | None
    rows: Ints
    columns: Ints
    labels: tuple[int, ...]
    signs: tuple[int, ...] = ()
    shift: int = 0
    roles: Mapping[int, Role] = field(default_factory=dict)

    @cached_property
    def numbers(self) -> Ints:
        return self.columns[~np.isin(self.columns, [*self.labels, *self.signs])]

    @cached_property
    def values(self) -> Cells:
        return self.grid.block(self.rows, self.numbers)

    @cached_property
    def side(self) -> tuple[int, ...]:
        """The columns of labels before the numbers, or else after them."""
        before = tuple(c for c in self.labels if not self.numbers.size or c < self.numbers[0])
        return before or self.labels[:1]

    def column(self, c: int) -> Cells:
        return self._sides.get(c) or self.grid.block(self.rows, c)

    @cached_property
    def _sides(self) -> dict[int, Cells]:
        """Each group's total may stand between its name and the other labels."""
        columns = self.side if len(self.side) > 1 else self.labels
        return dict(zip(columns, with_dittos(self.grid, self.rows, columns), strict=True))

    def headings(self, columns: Ints) -> Cells | None:
        """The header over these columns, unless it is blank there."""
        cells = (
            None if self.header is None else self.grid.block(self.header, np.maximum(columns - self.shift, 0))
        )
        return cells if cells and cells.kinds.any() else None

    def heading(self, c: int) -> str:
        """The heading of a column. “Supply” may stand a row higher, as in a merged cell."""
        if self.header is None or (self.shift and c == self.columns[0]):
            return ""
        higher = self.grid.text(self.header - 1, c)
        is_part = hint(higher) in TOTALS and c != self.columns[0] and self.header - 1 in self.captions
        return self.grid.text(self.header, c - self.shift) or (higher if is_part else "")

    def role(self, c: int) -> Role | None:
        return self.roles.get(c) or role(self.heading(c)) or (Role.COST if c == self._lettered else None)

    @cached_property
    def _lettered(self) -> int | None:
        """A column “c” after a list's labels holds its costs, unless another does or “a” is there too."""
        is_grid = "\\" in self.corner or (self.is_cornerless and len(self.labels) == 1)
        if is_grid or len(self.columns) > HEAD:
            return None
        names = {c: self.heading(c) for c in self.columns.tolist()}
        free = [c for c, name in names.items() if role(name) is None]
        has_rival = any(name in ("a", "b") or hint(name) in COSTS for name in names.values())
        return free[-1] if free and names[free[-1]] == "c" and not has_rival else None

    def may_count(self, c: int) -> bool:
        """Whether a column is headed as row numbers are: “No” or “#”, or with a blank."""
        return self.role(c) is Role.COUNTER or (self.header is not None and not self.heading(c))

    def named(
        self, roles: frozenset[Role] | set[Role], columns: Sequence[int] | Ints | None = None
    ) -> list[int]:
        """The columns of numbers whose heading has one of these roles."""
        columns = self.numbers if columns is None else np.array(columns, np.intp)
        return [c for c in ends_of(columns).tolist() if self.role(c) in roles]

    def lead(self, row: int) -> str:
        """The label of a row that stands nearest to its numbers."""
        return next(filter(None, (self.grid.text(row, c) for c in reversed(self.side))), "")

    @property
    def corner(self) -> str:
        return self.heading(self.side[-1]) if self.side else ""

    @property
    def is_cornerless(self) -> bool:
        """Whether its only column of labels has no heading, as in a grid and not in a list."""
        return self.header is not None and len(self.side) == 1 and not self.corner

    @cached_property
    def caption(self) -> str:
        """The nearest text above that says what the table holds."""
        lines = (
            " ".join(dict.fromkeys(self.grid.block(row, self.columns[:HEAD]).texts))
            for row in self.captions[::-1][:3]
        )
        whole = (" ".join(self.grid.line(row)) for row in self.captions[-1:])
        return next((line.strip() for line in (*lines, *whole) if hint(line)), "")

    @cached_property
    def says(self) -> Role | None:
        """What it holds, by its corner, its caption, or the name of its sheet or file."""
        corner = None if "\\" in self.corner else hint(self.corner)
        if corner is None and self._is_maximised:
            return Role.PROFIT
        caption = caption_role(self.caption)
        if caption is Role.PLAN and self.captions == (0,) and role(self.grid.title) in SIDES:
            caption = None  # “Shipping plan” is then the title of the whole problem.
        found = (corner if corner in COSTS else role(self.corner), caption, hint(self.grid.title))
        return next((said for said in found if said in COSTS | TOTALS | {Role.PLAN}), None)

    @property
    def _is_maximised(self) -> bool:
        """Whether the words above ask for the most of what the corner names, or of profit from a grid."""
        if self.corner and goal_of(self.caption) == fold(self.corner):
            return True
        above = (cell for row in self.captions for cell in self.grid.line(row))
        if min(self.values.shape) < 2 or not asks_for_profit(" ".join(above)):
            return False
        texts = map(self.grid.word, np.unique(self.grid.codes[self.grid.kinds == TEXT]).tolist())
        return not any(map(speaks_against_profit, (self.grid.title, *texts)))

    @property
    def is_totals(self) -> bool:
        """Whether it, one of its columns, or its only row is called totals."""
        is_row = len(self.rows) == 1 and role(self.lead(self.rows[0])) in TOTALS
        return self.says in TOTALS or bool(self.named(TOTALS)) or is_row

    @property
    def title(self) -> str:
        cells = self.grid.line(self.captions[0]) if self.captions else []
        return text_of(cells[0]) if len(cells) == 1 and not cells[0].startswith("# ") else ""

    @property
    def where(self) -> str:
        return f"{self.grid.name}, {self.grid.block(self.rows, self.columns).address}"

    def variants(self) -> Iterator["Panel"]:
        """It, and the other ways to see it: labels may be numbers, and the corner may be left out."""
        yield self
        if self.roles or len(self.columns) < 2:
            return
        first, last = int(self.columns[0]), int(self.columns[-1])
        if self.header is None and len(self.rows) > 1:
            top = self.grid.block(self.rows[0], self.columns[:HEAD]).texts
            headed = replace(self, header=int(self.rows[0]), rows=self.rows[1:])
            if (not top[0] or self.labels) and all(top[1:]) and len(set(top)) == len(top):
                yield replace(headed, labels=self.labels or (first,))
            elif is_counting(top):
                yield headed
        if self.header is not None and not self.labels:
            yield replace(self, labels=(first,))
        if self.labels[:1] == (first,) and self.heading(first) and not self.heading(last):
            yield replace(self, shift=1)
        is_named = self.labels == (first,) and self.heading(first) and "\\" not in self.corner
        if is_named and (self.column(first).kinds == NUMBER).all():
            yield replace(self, labels=())


def with_dittos(grid: Grid, rows: Ints, columns: Sequence[int]) -> list[Cells]:
    """Columns of labels, with blanks that mean “as above” filled in.

    They mean that if the first column names each group of rows once, and the last has labels that recur.
    """
    sides = [grid.block(rows, c) for c in columns]
    if len(sides) < 2 or len(rows) < 3 or grid.kinds[rows[1], columns[0]]:
        return sides
    given = grid.block(rows, columns).kinds > 0
    is_grouped = 1 < given[:, 0].sum() == len(sides[0].distinct) - 1 and given[0].all()
    if not (is_grouped and given[:, -1].all() and len(sides[-1].distinct) < len(rows)):
        return sides
    above = np.maximum.accumulate(np.where(given, rows[:, None], 0))
    return [grid.block(above[:, k], c) for k, c in enumerate(columns)]


def ends_of(places: Ints) -> Ints:
    """The first and the last of many rows or columns."""
    return places if len(places) <= 2 * HEAD else np.append(places[:HEAD], places[-HEAD:])


def stem(label: str) -> str:
    """What the labels of a series share: “S” of “S1”, “Plant” of “Plant B”. Blank if it is of none."""
    found = re.fullmatch(r"(.*?\D)[ _-]?\d+|(.+)[ _][A-Z]|[A-Z]", label)
    return (found[1] or found[2] or "A").casefold().strip() if found else ""


def stray_number(panel: Panel, c: int) -> str:
    """The fault, if some rows but not all have a number in this column, and it has no heading."""
    rows = panel.rows[panel.column(c).kinds.ravel() == NUMBER].tolist()
    if panel.heading(c) or c in panel.roles or not 0 < len(rows) < max(len(panel.rows), 2):
        return ""
    cell = quoted(panel.grid.text(rows[0], c))
    cause = " If it is part of a number with a comma, put that number in double quotes."
    return f"{panel.grid.name}, row {rows[0] + 1}: {cell} stands in a column with no heading." + cause * (
        panel.grid.delimiter == ","
    )


def corner_names(corner: str) -> tuple[str, str]:
    """The names of the row and the column index that a corner like ``mill \\ town`` gives."""
    if "\\" not in corner and (hint(corner) in COSTS | TOTALS or re.search("[$€£¥]|^Unnamed: ", corner)):
        return "", ""
    parts = [corner] if is_literal(corner) else [part.strip() for part in re.split(r"[\\/]", corner)]
    if len(parts) == 2 and parts[0].casefold() != parts[1].casefold():
        return parts[0], parts[1]
    return corner, ""
