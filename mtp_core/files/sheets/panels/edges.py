"""The column and the row of totals along the edges of a grid of numbers, as a tableau has them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from mtp_core.files.sheets.cells.grid import EMPTY, MARK, NUMBER, SIGN, TEXT, Cells, Flags, Ints, Kinds
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, hint, key_of, role
from mtp_core.files.sheets.panels.panel import HEAD, Panel, is_counting, stem
from mtp_core.files.sheets.panels.plans import adds_up
from mtp_core.problems.arrays import Array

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
        return 2 if i in self.signs else _STRENGTH.get(self.said.get(i, Role.PLAN), 0)

    def candidates(self) -> list[int]:
        """The lines that may be totals: by their names, or because they come first or last."""
        named = [i for i in (*self.said, *self.signs) if self.strength(i)]
        last = [i for i in (self.inside - 1, self.inside) if 0 < i < len(self.places)]
        return sorted({*named, *range(self.outer), *(i for i in last if self.said.get(i) not in COSTS)})


@dataclass(frozen=True, eq=False)
class Edge:
    """One way to read some lines: which is the totals, which hold costs, which are sums of those."""

    lines: Lines
    total: int
    inner: Ints
    sums: tuple[int, ...]

    @property
    def name(self) -> str:
        return self.lines.names[self.total]

    @property
    def role(self) -> Role | None:
        return self.lines.said.get(self.total)

    @property
    def strength(self) -> int:
        return self.lines.strength(self.total)

    @property
    def places(self) -> Ints:
        return self.lines.places[self.inner]

    @property
    def ends(self) -> bool:
        """Whether all costs are on one side of the totals."""
        return not self.inner[0] < self.total < self.inner[-1]

    @property
    def is_last(self) -> bool:
        """Whether nothing of the panel follows the totals, but for lines that are called something."""
        return all(
            i in self.lines.said and i not in self.inner for i in range(self.total + 1, self.lines.inside)
        )


@dataclass(frozen=True, eq=False)
class Frame:
    """A panel with a row and a column of totals. ``strength`` grows with what their headings say."""

    panel: Panel
    rows: Edge
    columns: Edge
    strength: int
    balanced: bool

    @cached_property
    def inner(self) -> Cells:
        return self.panel.grid.block(self.rows.places, self.columns.places)


def frames(panel: Panel, outer: int = 0) -> list[Frame]:
    """The readings of a panel as a tableau whose corner fits. Only those with the best headings count."""
    if not panel.numbers.size:
        return []
    rows, columns = (replace(lines, outer=lines.outer or outer) for lines in _lines(panel))
    cells = panel.grid.block(rows.places, columns.places)
    values, kinds = cells.estimates, cells.kinds
    found: list[Frame] = []
    pairs = product(rows.candidates()[-8:], columns.candidates()[-8:])
    for d, s in [(0, 0)] if rows.outer and columns.outer and not values[0, 0] > 0 else pairs:
        down, across = _edge(rows, d, s, values, kinds), _edge(columns, s, d, values.T, kinds.T)
        is_scrap = down.inner.size == across.inner.size == 1 and d >= rows.inside
        if down.inner.size and across.inner.size and not is_scrap:
            down, across = _without_sums(down, across, s, values), _without_sums(across, down, d, values.T)
            found += _fitting(panel, down, across, values, kinds)
    found = [frame for frame in found if not any(_explains(other, frame) for other in found)]
    return [frame for frame in found if frame.strength == max(other.strength for other in found)]


def _explains(frame: Frame, other: Frame) -> bool:
    """Whether a frame's sums fit if it has for costs what the other takes for totals, by its name alone."""
    has_line = other.rows.total in frame.rows.inner or other.columns.total in frame.columns.inner
    return frame.balanced and not other.balanced and has_line


def _lines(panel: Panel) -> tuple[Lines, Lines]:
    grid, numbers = panel.grid, panel.numbers
    own = panel.rows[~_is_signs(grid.kinds[panel.rows][:, numbers])]
    own = own if own.size else panel.rows
    before = [c for c in numbers.tolist()[:2] if panel.labels and c < panel.labels[0] < numbers[-1]]
    top = (panel.header if panel.header is not None else own[0]) - 1
    higher = (
        [top]
        if panel.header is not None
        and top >= 0
        and 2 * (grid.kinds[top, numbers] == NUMBER).sum() > len(numbers)
        else []
    )
    below = list(_beyond(grid.kinds[:, numbers[:HEAD]], int(own[-1])))
    right = list(_beyond(grid.kinds[own[:HEAD]].T, int(numbers[-1])))
    rows, columns = np.array([*higher, *own.tolist(), *below]), np.append(numbers, right).astype(np.intp)
    lead = next((c for c in reversed(panel.labels) if c < numbers[min(len(before), len(numbers) - 1)]), None)
    names = [
        (grid.text(r, lead) if lead is not None else "") or panel.lead(r) or _caption(panel, r, own)
        for r in rows.tolist()
    ]
    return (
        _described(rows, names, grid.kinds[:, columns], len(higher), len(higher) + len(own)),
        _described(
            columns,
            [panel.heading(c) for c in columns.tolist()],
            grid.kinds[rows].T,
            len(before),
            len(numbers),
        ),
    )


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


def _edge(lines: Lines, total: int, cross: int, values: Array, kinds: Kinds) -> Edge:
    """The lines of costs, given the line of totals and the line that crosses it."""
    places = np.arange(len(lines.places))
    has_total = (kinds[:, cross] == NUMBER) | (kinds[:, cross] == MARK)
    is_own = (places >= lines.outer) & (places < lines.inside)
    unbroken = np.cumsum((places > total) & ~has_total) == 0
    inner = np.where(places < total, places >= lines.outer, is_own & (unbroken | (total <= lines.outer)))
    inner &= (kinds > 0).any(axis=1)
    inner[total] = False
    for i, said in lines.said.items():
        is_check = said in TOTALS | {Role.PLAN} and (i > total > lines.outer)
        is_other = not has_total[i] and said in TOTALS | COSTS | {Role.PLAN, Role.COUNTER, Role.REMARK}
        inner[i] &= not (is_check or is_other)
    if not has_total[lines.outer] and is_counting(
        [f"{value:g}" for value in values[lines.outer] if value == value]
    ):
        inner[lines.outer] &= len(places) < 4 or (
            bool(lines.names[lines.outer]) and lines.names[lines.outer] not in ("#", "№")
        )
    return Edge(lines, total, np.flatnonzero(inner), ())


def _without_sums(edge: Edge, other: Edge, cross: int, values: Array) -> Edge:
    """The edge with the line set aside that only adds up the others, or that a relation compares."""
    lines, crossing = edge.lines, other.inner[~np.isnan(values[edge.total, other.inner])]
    inner, sums = edge.inner, []
    for i in sorted({int(edge.inner[-1]), edge.total - 1} - {edge.total, -1}):
        rest = inner[inner != i]
        is_open, is_compared = bool(np.isnan(values[i, cross])), i + 1 in lines.signs
        fits = (
            len(crossing) > 0
            and (is_open or not np.isnan(values[i, crossing]).all())
            and adds_up(values[np.ix_(rest, crossing)].T, values[i, crossing])
        )
        is_called = lines.said.get(i) in (Role.TOTAL, Role.PLAN) and not np.isnan(values[i, crossing]).any()
        if rest.size and (
            (is_open and is_compared) or (fits and (is_open or is_called or (is_compared and len(rest) > 1)))
        ):
            inner = rest
            sums.append(i)
    return Edge(lines, edge.total, inner, tuple(sums))


def _fitting(panel: Panel, rows: Edge, columns: Edge, values: Array, kinds: Kinds) -> Iterator[Frame]:
    """The frame, if its corner is empty or the grand total, or headings leave no doubt."""
    d, s = rows.total, columns.total
    supply, demand, corner = values[rows.inner, s], values[d, columns.inner], values[d, s]
    sums = np.array([np.nansum(supply), np.nansum(demand)])
    balanced = bool(np.isclose(*sums) and not np.isnan([*supply, *demand]).any())
    strength = rows.strength + columns.strength
    least = 0.5 if strength < 3 else 0.01
    if min((kinds[rows.inner, s] == NUMBER).mean(), (kinds[d, columns.inner] == NUMBER).mean()) < least:
        return
    if _are_both_sides(rows, columns) or _are_both_sides(columns, rows):
        return
    is_headed = rows.strength > 0 < columns.strength and (
        rows.role is Role.TOTAL or rows.role is not columns.role
    )
    if np.isnan(corner) or corner == 0:
        is_clear = (
            kinds[d, s] == EMPTY and max(rows.strength, columns.strength) == 2 and rows.ends and columns.ends
        )
        fits = is_headed or is_clear or _stands_out(rows, columns, values, kinds, balanced)
    else:
        is_called = is_headed and (rows.role in SIDES | {Role.TOTAL} or d in rows.lines.signs)
        fits = bool(np.isclose(sums, corner).any()) or (
            is_called and _is_end(rows, kinds[:, s]) and _is_end(columns, kinds[d])
        )
        strength *= balanced or (rows.is_last and columns.is_last) or d == s == 0
    is_placed = all(
        edge.is_last and (edge.name or edge.total < edge.lines.inside) for edge in (rows, columns)
    )
    is_outer = rows.lines.outer > d and columns.lines.outer > s and bool(panel.labels)
    if fits and (
        balanced or is_placed or is_outer or (strength and (is_headed or (rows.ends and columns.ends)))
    ):
        yield Frame(panel, rows, columns, strength, balanced)


def _is_end(edge: Edge, crossing: Kinds) -> bool:
    """Whether no later line has a better claim to be the totals."""
    return edge.total >= edge.lines.inside - 1 and EMPTY not in crossing[edge.total + 1 :][:1]


def _are_both_sides(edge: Edge, other: Edge) -> bool:
    """Whether supplies and demands both lie in this direction, so that none stand along the other edge."""
    said = {i: found for i, found in edge.lines.said.items() if i not in edge.sums}
    if other.strength:
        said = {i: found for i, found in said.items() if role(edge.lines.names[i])}
        return any(
            {said.get(edge.total), said.get(i)} == SIDES
            for i in (edge.total - 1, edge.total + 1)
            if i >= edge.inner[-1]
        )
    return set(said.values()) >= SIDES or all(said.get(i) in SIDES for i in edge.inner)


def _stands_out(rows: Edge, columns: Edge, values: Array, kinds: Kinds, balanced: bool) -> bool:
    """Whether an empty corner with no heading marks totals, and is not just one more forbidden route."""
    kind = kinds[rows.total, columns.total]
    if rows.name and key_of(rows.name) == key_of(columns.name) and rows.role is None:
        return balanced and kind == EMPTY and not (kinds[np.ix_(rows.inner, columns.inner)] == EMPTY).any()
    inner = np.ix_(rows.inner, columns.inner)
    alike = values[inner] == 0 if kind == NUMBER else kinds[inner] == kind
    if len(rows.inner) == len(columns.inner) > 1 and alike.diagonal().all():
        return False
    in_series = [
        bool(stem(e.name)) and stem(e.name) == stem(e.lines.names[e.inner[-1]]) for e in (rows, columns)
    ]
    if balanced or (kind == EMPTY and (rows.role or columns.role)):
        return True
    totals = np.append(values[rows.inner, columns.total], values[rows.total, columns.inner])
    are_larger = bool(np.fmin.reduce(totals) > np.quantile(np.nan_to_num(values[inner]), 0.75))
    is_worded = bool(rows.name and columns.name)
    is_doubtful = kind == MARK or (alike.any() and is_worded)
    return kind != NUMBER and not any(in_series) and (are_larger or not is_doubtful)
