"""The column and the row of totals along the edges of a grid of numbers, as a tableau has them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from mtp_core.files.sheets.cells.grid import EMPTY, MARK, NUMBER, Cells, Flags, Ints, Kinds
from mtp_core.files.sheets.cells.numbers import is_counting, is_infinite
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, key_of, role, split_relation
from mtp_core.files.sheets.panels.lines import Lines, lines_of
from mtp_core.files.sheets.panels.panel import HEAD, Panel, stem
from mtp_core.files.sheets.panels.plans import adds_up, sums_up
from mtp_core.problems.arrays import Array

_SMALL = 20
_UNIT = re.compile(r"\((?:ha|acres|km|mi|miles|m|t|kg|га|км|т|%|[km]*[23²³])\)$")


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
    def place(self) -> int:
        return int(self.lines.places[self.total])

    @property
    def is_in_series(self) -> bool:
        """Whether the totals are called as the costs before them are: “S3” after “S2”."""
        return bool(stem(self.name)) and stem(self.name) == stem(self.lines.names[self.inner[-1]])

    @property
    def breaks_series(self) -> bool:
        """Whether the costs are numbered or lettered, and the totals are called otherwise."""
        before = self.lines.names[self.inner[-1]]
        return not self.is_in_series and (bool(stem(before)) or before.isdigit() != self.name.isdigit())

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
    """A panel with one row and one column taken for its totals."""

    panel: Panel
    rows: Edge
    columns: Edge

    @cached_property
    def inner(self) -> Cells:
        return self.panel.grid.block(self.rows.places, self.columns.places)

    @cached_property
    def sides(self) -> tuple[Cells, Cells]:
        """The column and the row of totals."""
        block = self.panel.grid.block
        return block(self.rows.places, self.columns.place), block(self.rows.place, self.columns.places)

    @cached_property
    def corner(self) -> Cells:
        return self.panel.grid.block(self.rows.place, self.columns.place)

    @property
    def edges(self) -> tuple[Edge, Edge]:
        return self.rows, self.columns

    @property
    def has_corner(self) -> bool:
        """Whether a number other than 0 stands where the totals meet."""
        return bool(np.nan_to_num(self.corner.estimates).any())

    @property
    def is_headed(self) -> bool:
        """Whether both lines are called totals, and not both the same side."""
        rows, columns = self.edges
        return rows.strength > 0 < columns.strength and (
            rows.role is Role.TOTAL or rows.role is not columns.role
        )

    @cached_property
    def balanced(self) -> bool:
        return bool(np.isclose(*(side.estimates.sum() for side in self.sides)))

    @cached_property
    def strength(self) -> int:
        """What the headings say for it. They count for nothing if the lines cross amid other numbers."""
        is_outermost = all(edge.is_last for edge in self.edges) or self.rows.total == self.columns.total == 0
        is_crossed = self.has_corner and not (self.balanced or is_outermost)
        return 0 if is_crossed else self.rows.strength + self.columns.strength

    @property
    def least_total(self) -> float:
        return float(np.fmin.reduce(np.append(self.sides[0].estimates, self.sides[1].estimates)))

    @property
    def towers(self) -> bool:
        """Whether the totals are far above the costs: each of them, or on the whole and with like sums."""
        costs, sides = np.nan_to_num(self.inner.estimates), [side.estimates for side in self.sides]
        if costs.size > 3 and self.least_total > 1.5 * costs.max():
            return True
        middle, high = np.quantile(costs, [0.5, 0.9])
        sums = [side.sum() for side in sides]
        are_large = all(side.mean() > 2 * high and np.median(side) > 1.5 * middle for side in sides)
        return min(costs.shape) > 2 and are_large and bool(max(sums) < 1.5 * min(sums))


def frames(panel: Panel, outer: int = 0) -> list[Frame]:
    """The readings of a panel as a tableau whose corner fits. Only those with the best headings count."""
    if not panel.numbers.size:
        return []
    rows, columns = (replace(lines, outer=lines.outer or outer) for lines in lines_of(panel))
    cells = panel.grid.block(rows.places, columns.places)
    values, kinds = cells.estimates, cells.kinds
    is_total = ~np.isnan(values) | _are_infinite(cells)
    found: list[Frame] = []
    pairs = product(rows.candidates()[-8:], columns.candidates()[-8:])
    for d, s in [(0, 0)] if rows.outer and columns.outer and not values[0, 0] > 0 else pairs:
        down, across = _edge(rows, d, s, values, kinds), _edge(columns, s, d, values.T, kinds.T)
        is_scrap = down.inner.size == across.inner.size == 1 and d >= rows.inside
        if down.inner.size and across.inner.size and not is_scrap:
            down, across = (
                _without_sums(down, across, values, is_total[:, s]),
                _without_sums(across, down, values.T, is_total[d]),
            )
            found += filter(_fits, [_without_codes(Frame(panel, down, across))])
    found = [frame for frame in found if not any(_explains(other, frame) for other in found)]
    return [frame for frame in found if frame.strength == max(other.strength for other in found)]


def _are_infinite(cells: Cells) -> Flags:
    codes = cells.codes
    odd = np.unique(codes[np.isnan(cells.estimates)])[:HEAD].tolist()
    return np.isin(codes, [code for code in odd if is_infinite(split_relation(cells.grid.word(code))[1])])


def _explains(frame: Frame, other: Frame) -> bool:
    """Whether a frame's sums fit if it has for costs what the other takes for totals, by its name alone."""
    has_line = other.rows.total in frame.rows.inner or other.columns.total in frame.columns.inner
    return frame.balanced and not other.balanced and has_line


def _edge(lines: Lines, total: int, cross: int, values: Array, kinds: Kinds) -> Edge:
    """The lines of costs, given the line of totals and the line that crosses it."""
    places = np.arange(len(lines.places))
    has_total = (kinds[:, cross] == NUMBER) | (kinds[:, cross] == MARK)
    is_own = (places >= lines.outer) & (places < lines.inside)
    unbroken = np.cumsum((places > total) & ~has_total) == 0
    inner = np.where(places < total, places >= lines.outer, is_own & (unbroken | (total <= lines.outer)))
    inner &= np.count_nonzero(kinds, axis=1) > (places > total) * (total in lines.signs)
    inner[total] = False
    if (inner & has_total)[total:].sum() > 1 and not has_total[:total].any():
        inner[:total] = False  # Numbers such as codes, between the labels and the totals.
    elif (inner & has_total)[:total].sum() > 1 and not _balances(values, inner, total, cross):
        inner[total:] = False  # Workings, such as a plan.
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


def _balances(values: Array, inner: Flags, total: int, cross: int) -> bool:
    """Whether the totals of all these lines add up as the line of totals does.

    So would a line of what is left unused, but that adds up to its own total.
    """
    later = values[total:][inner[total:]]
    is_slack = adds_up(np.delete(later, cross, axis=1), later[:, cross]) and np.nansum(later) > 0
    return not is_slack and bool(
        np.isclose(np.nansum(values[inner, cross]), np.nansum(np.delete(values[total], cross)))
    )


def _without_sums(edge: Edge, other: Edge, values: Array, has_total: Flags) -> Edge:
    """The edge with the line set aside that only adds up the others, or that a relation compares."""
    lines, crossing = edge.lines, other.inner[~np.isnan(values[edge.total, other.inner])]
    inner, sums = edge.inner, []
    for i in sorted({int(edge.inner[-1]), edge.total - 1} - {edge.total, -1}):
        rest = inner[inner != i]
        is_open, is_compared = not has_total[i], i + 1 in lines.signs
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


def _without_codes(frame: Frame) -> Frame:
    """Without a first column that has no total, if it has codes that dwarf the costs, or a unit."""
    if len(frame.columns.inner) < 3 or frame.sides[1].kinds[0, 0] in (NUMBER, MARK):
        return frame
    rest = replace(frame, columns=replace(frame.columns, inner=frame.columns.inner[1:]))
    first, name = frame.inner.estimates[:, 0], frame.columns.lines.names[frame.columns.inner[0]]
    are_codes = len(set(first)) == len(first) and first.min() > 20 * np.nan_to_num(rest.inner.estimates).max()
    is_measure = (not name or bool(_UNIT.search(name))) and rest.balanced and frame.is_headed
    return rest if are_codes or is_measure else frame


def _fits(frame: Frame) -> bool:
    """Whether its lines hold totals, its corner allows that, and they stand where totals can."""
    rows, columns = frame.edges
    least = 0.5 if rows.strength + columns.strength < 3 else 0.01
    if any((side.kinds == NUMBER).mean() < least for side in frame.sides):
        return False
    is_plain = frame.is_headed and frame.balanced
    if not is_plain and (
        _are_both_sides(rows, columns) or _are_both_sides(columns, rows) or _only_adds_up(frame)
    ):
        return False
    is_allowed = _is_grand_total(frame) if frame.has_corner else _is_open_corner(frame)
    return is_allowed and (frame.balanced or _is_placed(frame))


def _only_adds_up(frame: Frame) -> bool:
    """Whether a line “Total” holds the sums of the costs, and those of the other line do not bear it out."""
    costs, (column, row) = frame.inner.estimates, (side.estimates.ravel() for side in frame.sides)
    return not frame.balanced and (
        (frame.columns.strength == 1 and sums_up(costs, column))
        or (frame.rows.strength == 1 and sums_up(costs.T, row))
    )


def _is_placed(frame: Frame) -> bool:
    """Whether the totals come last, or before the labels, or have headings that excuse their place."""
    edges = frame.edges
    are_apart = all(edge.place > edge.places[-1] + 1 for edge in edges)
    are_last = all(
        edge.is_last and (edge.name or are_apart or edge.total < edge.lines.inside) for edge in edges
    )
    are_first = all(edge.total < edge.lines.outer for edge in edges)
    are_named = frame.strength > 0 and (frame.is_headed or all(edge.ends for edge in edges))
    return are_last or (are_first and (bool(frame.panel.labels) or frame.towers)) or are_named


def _is_grand_total(frame: Frame) -> bool:
    """Whether the number in the corner is the sum of a side, or headings show that it is no cost.

    A few small costs often add up to another by chance, so such a sum needs more to speak for it.
    """
    rows, columns = frame.edges
    corner = frame.corner.estimates[0, 0]
    if summed := [side.size for side in frame.sides if np.isclose(np.nansum(side.estimates), corner)]:
        highest = np.nan_to_num(frame.inner.estimates).max()
        is_no_chance = max(highest, corner) > _SMALL or corner > 1.25 * highest or summed[0] > 3
        is_no_chance &= summed[0] > 1 or frame.least_total > highest  # Else a number is merely repeated.
        is_called = any(edge.strength or edge.breaks_series for edge in frame.edges)
        return bool(is_no_chance or is_called or frame.balanced)
    is_called = frame.is_headed and (rows.role in SIDES | {Role.TOTAL} or rows.total in rows.lines.signs)
    kinds = frame.panel.grid.kinds
    return (
        is_called
        and {rows.role, columns.role} != {Role.SUPPLY, Role.CAPACITY}
        and _is_end(rows, kinds[rows.lines.places, columns.place])
        and _is_end(columns, kinds[rows.place, columns.lines.places])
    )


def _is_open_corner(frame: Frame) -> bool:
    """Whether a blank, a mark or a 0 in the corner sets totals apart, and is not just one more route."""
    rows, columns = frame.edges
    is_blank = frame.corner.kinds[0, 0] == EMPTY
    is_named = max(rows.strength, columns.strength) == 2 and rows.ends and columns.ends
    if frame.is_headed or (is_blank and is_named):
        return True
    if rows.name and key_of(rows.name) == key_of(columns.name) and rows.role is None:
        return bool(frame.balanced and is_blank and frame.inner.kinds.all())  # A place and itself.
    return _stands_out(frame)


def _stands_out(frame: Frame) -> bool:
    """Whether the numbers alone speak for totals."""
    rows, columns = frame.edges
    kind, costs = frame.corner.kinds[0, 0], frame.inner
    like_corner = costs.estimates == 0 if kind == NUMBER else costs.kinds == kind
    if len(rows.inner) == len(columns.inner) > 1 and like_corner.diagonal().all():
        return False
    if frame.balanced or (kind == EMPTY and (rows.role or columns.role)):
        return True
    if kind == NUMBER or rows.is_in_series or columns.is_in_series:
        return frame.towers
    is_doubtful = kind == MARK or (like_corner.any() and bool(rows.name and columns.name))
    return (
        not is_doubtful
        or frame.towers
        or bool(frame.least_total > np.quantile(np.nan_to_num(costs.estimates), 0.75))
    )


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
