"""The rows and the columns of numbers in and around a panel, each with its name and what that says."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, SIGN, TEXT, Flags, Ints, Kinds
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, Role, hint, role
from mtp_core.files.sheets.panels.panel import HEAD, Panel, stem

_WIDEST_GAP = 3
_STRENGTH = {Role.SUPPLY: 2, Role.DEMAND: 2, Role.CAPACITY: 2, Role.TOTAL: 1, Role.MINIMUM: 1}


@dataclass(frozen=True, eq=False)
class Lines:
    """The rows, or the columns, that line up with a panel's numbers, also beyond it.

    The first ``outer`` of them stand before its labels, and up to ``inside`` they are the panel's own.
    ``signs`` has the line of relations that stands before a line. Columns are held as if they were rows.
    """

    places: Ints
    names: Sequence[str]
    said: dict[int, Role]
    signs: dict[int, int]
    outer: int
    inside: int

    def strength(self, i: int) -> int:
        """2 if a relation or a word such as “Supply” marks a line as totals, 1 for “Total”, else 0."""
        return 2 if i in self.signs else _STRENGTH.get(self.said.get(i, Role.PLAN), 0)

    def candidates(self) -> list[int]:
        """The lines that may be totals: by their names, or because they come first or last.

        In “Supply used ≤ Supply”, only the second is.
        """
        compared = {i - 1 for i in self.signs if role(self.names[i]) in SIDES and not role(self.names[i - 1])}
        named = [i for i in (*self.said, *self.signs) if self.strength(i)]
        last = [i for i in (self.inside - 1, self.inside) if 0 < i < len(self.places)]
        return sorted(
            {*named, *range(self.outer), *(i for i in last if self.said.get(i) not in COSTS)} - compared
        )


def lines_of(panel: Panel) -> tuple[Lines, Lines]:
    """Its rows and its columns."""
    grid, numbers = panel.grid, panel.numbers
    own = panel.rows[~_is_signs(grid.kinds[panel.rows][:, numbers])]
    own = own if own.size else panel.rows
    above, before = _above_header(panel), _before_labels(panel)
    below = takewhile(
        lambda r: not _is_header(panel, r), _beyond(grid.kinds[:, numbers[:HEAD]], int(own[-1]))
    )
    # Only lower limits can follow the demands. A row with a supply of its own is a place that is called so.
    if role(panel.lead(int(own[-1]))) is Role.DEMAND and grid.kinds[own[-1], numbers[-1]] != NUMBER:
        below = takewhile(lambda r: hint(panel.lead(r)) is Role.MINIMUM, below)
    after = _beyond(grid.kinds[own[:HEAD]].T, int(numbers[-1]))
    rows, columns = np.array([*above, *own.tolist(), *below]), np.array([*numbers.tolist(), *after])

    first = numbers[min(len(before), len(numbers) - 1)]
    side = max((c for c in panel.labels if c < first), default=-1)
    leads = [grid.text(r, side) or panel.lead(r) or _caption(panel, r, own) for r in rows.tolist()]
    headings = [panel.heading(c) for c in columns.tolist()]
    return (
        _described(rows, leads, grid.kinds[:, columns], len(above), len(above) + len(own)),
        _described(columns, headings, grid.kinds[rows].T, len(before), len(numbers)),
    )


def _is_header(panel: Panel, row: int) -> bool:
    """Whether a row repeats the panel's header, and so starts another table."""
    header = panel.headings(panel.numbers[:HEAD])
    return header is not None and header.texts == panel.grid.block(row, panel.numbers[:HEAD]).texts


def _above_header(panel: Panel) -> list[int]:
    if not panel.header:
        return []
    is_numbers = (panel.grid.kinds[panel.header - 1, panel.numbers] == NUMBER).mean() > 0.5
    return [panel.header - 1] if is_numbers else []


def _before_labels(panel: Panel) -> list[int]:
    numbers = panel.numbers
    return [c for c in numbers[:2].tolist() if panel.labels and c < panel.labels[0] < numbers[-1]]


def _caption(panel: Panel, row: int, own: Ints) -> str:
    """What a row beyond the panel is called, if it has no label in line with the others."""
    if own[0] <= row <= own[-1]:
        return ""
    beside = [panel.grid.text(row, c) for c in (panel.columns[0] - 1, panel.numbers[-1] + 1)]
    above = panel.grid.line(row - 1) if row - 1 > own[-1] else []
    return next((cell for cell in (*beside, *above[:1]) if hint(cell)), "")


def _is_signs(kinds: Kinds) -> Flags:
    return np.asarray((kinds == SIGN).any(axis=1) & ~(kinds == NUMBER).any(axis=1))


def _beyond(kinds: Kinds, last: int) -> Iterator[int]:
    """The lines of numbers after a panel's last, until a header or a wide gap."""
    for i in range(last + 1, min(last + HEAD, len(kinds))):
        texts, numbers = int((kinds[i] == TEXT).sum()), int((kinds[i] == NUMBER).sum())
        if i - last > _WIDEST_GAP + 1 or texts > max(numbers, 1) or (numbers and TEXT in kinds[i, :-1]):
            return
        if 2 * numbers >= kinds.shape[1] - 1 and numbers:
            yield i
        last = i if numbers or (kinds[i] == SIGN).any() else last


def _described(places: Ints, names: Sequence[str], kinds: Kinds, outer: int, inside: int) -> Lines:
    """A word says nothing where several labels share it, as “Supply 1” and “Supply 2” do."""
    ends = [i for i in range(len(places)) if len(places) < 5 * HEAD or not HEAD <= i < len(places) - HEAD]
    shared = Counter(hint(names[i]) for i in ends if role(names[i]) is None)
    said = {}
    for i in ends:
        found = role(names[i]) or (
            hint(names[i]) if shared[hint(names[i])] == 1 and not stem(names[i]) else None
        )
        if found:
            said[i] = found
    signs: dict[int, int] = {}
    for i in ends[1:]:
        between = [c for c in range(places[i - 1] + 1, places[i])[-3:] if _is_signs(kinds[c : c + 1])[0]]
        signs |= {i: between[-1]} if between else {}
    return Lines(places, names, said, signs, outer, inside)
