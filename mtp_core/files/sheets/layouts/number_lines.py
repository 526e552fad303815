"""Bare lines of numbers, as a program reads them: perhaps the two sizes, then supplies, demands and costs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, TEXT, Cells, Grid, Ints, Kinds
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, Role, hint
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit
from mtp_core.files.sheets.totals.gathering import gathered

_ORDERS = ("SDC", "CSD", "SCD", "DSC", "CDS", "DCS", "TD", "TD0", "DF")
"""Supplies, demands and costs; or rows of costs that a supply ends (T) or starts (F), and a corner (0)."""
_SAID = {"S": {Role.SUPPLY, Role.CAPACITY}, "D": {Role.DEMAND}, "C": COSTS}
_ONE_SCALE = 1.6
"""Costs that scatter this many times more than another reading's have totals among them."""


@dataclass(frozen=True, eq=False)
class _Stream:
    """The numbers in reading order, the positions at which lines and paragraphs start, and the captions."""

    grid: Grid
    rows: Ints
    columns: Ints
    starts: Ints
    said: dict[int, Role]

    @property
    def is_even(self) -> bool:
        """Whether all numbers are on one line, or each on its own."""
        return len(self.starts) <= 3 or len(self.starts) > len(self.rows) - 2

    def parts(self) -> Iterator["_Stream"]:
        """It, and then without a lone number on its last line (an optimum) or on its first (a title)."""
        yield self
        first, last = (np.diff(self.starts)[[0, -1]] == 1).tolist()
        for start, cut in ((0, 1), (1, 0), (1, 1)):
            if (first or not start) and (last or not cut) and len(self.starts) > 5:
                span, starts = (
                    slice(start, len(self.rows) - cut),
                    self.starts[start : len(self.starts) - cut] - start,
                )
                said = {at - start: found for at, found in self.said.items()}
                yield _Stream(self.grid, self.rows[span], self.columns[span], starts, said)

    def cells(self, positions: Ints) -> Cells:
        return Cells(self.grid, self.rows[positions], self.columns[positions])


@dataclass(frozen=True, eq=False)
class _Reading:
    order: str
    costs: Cells
    supply: Cells
    demand: Cells
    fit: int
    """2 if each list and each row is a line, 1 if each starts one, and 0 if the lines break anywhere."""

    @property
    def is_balanced(self) -> bool:
        return sums_fit([self.supply, self.demand])

    @cached_property
    def stands_out(self) -> bool:
        """Whether each total is well above nearly all costs."""
        least = min(self.supply.estimates.min(), self.demand.estimates.min())
        return bool(least > 1.5 * np.quantile(np.nan_to_num(self.costs.estimates), 0.9))

    @cached_property
    def scatter(self) -> float:
        costs = self.costs.estimates
        sizes = np.log1p(
            np.abs(np.append(costs[~np.isnan(costs)][:10_000], [] if np.isfinite(costs).any() else [0]))
        )
        return float(np.abs(sizes - np.median(sizes)).mean()) + 0.05


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    grids = dict.fromkeys(panel.grid for panel in panels)
    for grid in grids:
        if stream := _stream(grid):
            yield from _proposed(stream, panels, is_alone=len(grids) == 1)


def _proposed(stream: _Stream, panels: Sequence[Panel], is_alone: bool) -> Iterator[Proposal]:
    for part in stream.parts():
        sizes = list(_stated_sizes(part, is_alone))
        # Sizes in the other order, and lines that break anywhere, need more to speak for them.
        stated = [
            r for size in sizes for r in _readings(part, *size) if r.fit or r.is_balanced or part.is_even
        ]
        stated += [r for m, n, skip in sizes if m != n for r in _readings(part, n, m, skip) if r.fit == 2]
        if stated := [reading for reading in stated if part is stream or reading.fit == 2]:
            yield from _proposals(stated, Evidence.SIZES)
            return
    if costs := next(
        filter(None, (_costs_alone(stream, *size) for size in _stated_sizes(stream, is_alone))), None
    ):
        own = next(panel for panel in panels if panel.grid is stream.grid)
        others = [panel for panel in panels if panel.grid is not stream.grid]
        proposal = gathered(own, Block(costs, (Axis(0), Axis(1, across=True))), others)
        yield replace(proposal, evidence=proposal.evidence | Evidence.SIZES)
    elif len(stream.starts) > 4:
        yield from _proposals(list(_unstated(stream)), Evidence.POSITION)


def _stream(grid: Grid) -> _Stream | None:
    """The numbers of a grid, unless words stand among them or label them."""
    values = (grid.kinds == NUMBER) | (grid.kinds == MARK)
    values &= (grid.kinds == NUMBER).any(axis=1)[:, None]
    lines, texts = np.flatnonzero(values.any(axis=1)), (grid.kinds == TEXT).sum(axis=1)
    if (
        not lines.size
        or np.count_nonzero(texts) > 12
        or texts[lines if grid.delimiter == " " else ...].max() > 1
    ):
        return None
    rows, columns = np.nonzero(values)
    starts = np.append(np.searchsorted(rows, lines), len(rows))
    said = {}
    for row in np.flatnonzero(texts).tolist():
        text = " ".join(grid.block(row, np.flatnonzero(grid.kinds[row] == TEXT)).texts)
        if row in lines and not _names_line(
            text, grid.kinds[row], is_early=row in lines[:2] or (row == lines[-1] and values[row].sum() == 1)
        ):
            return None
        if found := hint(text):
            said[int(np.searchsorted(rows, row))] = found
    steps = np.diff(columns)[np.diff(rows) == 0]
    has_holes = bool(steps.size) and steps.min() < steps.max()
    is_cornered = columns[0] > columns.min() and not grid.kinds[rows[0], 0]
    return None if has_holes or is_cornered else _Stream(grid, rows, columns, starts, said)


def _names_line(text: str, kinds: Kinds, is_early: bool) -> bool:
    """Whether the text on a line of numbers is a comment or a name: any for a size, or a letter such as a."""
    is_name = is_early or text in "abcsdABCSD" or hint(text) is not None
    return (
        text[0] in "#/%"
        or bool(kinds[0] == TEXT and is_name)
        or (hint(text) is not None and kinds[kinds > 0][-1] == TEXT)
    )


def _stated_sizes(stream: _Stream, is_alone: bool) -> Iterator[tuple[int, int, int]]:
    """The rows and columns that the first numbers may state, and how many numbers that takes."""
    head = stream.cells(np.arange(min(2, len(stream.rows)))[None]).estimates[0]
    counts = [
        int(value) if value == np.floor(value) and 0 < value < len(stream.rows) else 0 for value in head
    ]
    for skip in (2, 1) if is_alone else (2,):
        m, n = (counts[0], counts[skip - 1]) if len(counts) >= skip else (0, 0)
        if m * n > 1 and (skip in stream.starts or len(stream.starts) == 2):
            yield m, n, skip


def _costs_alone(stream: _Stream, m: int, n: int, skip: int) -> Cells | None:
    """Lines may break anywhere in a square, but otherwise they may be the columns."""
    fits = len(stream.rows) == skip + m * n and min(m, n) > 1
    is_lined = stream.is_even or m == n > 4 or np.isin(skip + n * np.arange(m), stream.starts).all()
    return stream.cells(skip + np.arange(m * n).reshape(m, n)) if fits and is_lined else None


def _unstated(stream: _Stream) -> Iterator[_Reading]:
    """Readings in which two whole lines are the totals. A tableau is among them only to be compared with."""
    lengths = np.diff(stream.starts)
    m, n = len(lengths) - 2, int(np.median(lengths))
    paragraphs = stream.starts[1:-1][np.diff(stream.rows[stream.starts[:-1]]) > 1]
    for reading in (*_readings(stream, m, n, 0), *_readings(stream, m + 1, n - 1, 0)):
        is_even = m == n and "C" in reading.order
        is_lines = "C" in reading.order or reading.order == "TD"
        if (
            reading.fit == 2
            and is_lines
            and (not is_even or paragraphs.size or reading.is_balanced or reading.stands_out)
        ):
            yield reading


def _readings(stream: _Stream, m: int, n: int, skip: int) -> Iterator[_Reading]:
    lengths = {"S": [m], "D": [n], "C": [n] * m, "T": [n + 1] * m, "F": [n + 1] * m, "0": [1]}
    for order in _ORDERS if m > 0 < n else ():
        bounds = list(accumulate((sum(lengths[part]) for part in order), initial=skip))
        said = [(part, stream.said.get(start)) for part, start in zip(order, bounds, strict=False)]
        if bounds[-1] != len(stream.rows) or any(
            found in SIDES | COSTS and found not in _SAID.get(part, COSTS) for part, found in said
        ):
            continue
        at = {
            part: np.arange(start, end) for part, start, end in zip(order, bounds, bounds[1:], strict=False)
        }
        table = next(at[part] for part in "CTF" if part in at).reshape(m, -1)
        costs, supply = (
            (table, at["S"])
            if "C" in at
            else (table[:, :-1], table[:, -1])
            if "T" in at
            else (table[:, 1:], table[:, 0])
        )
        ends = np.cumsum([skip, *(length for part in order.rstrip("0") for length in lengths[part])])[:-1]
        starts = stream.starts[(stream.starts >= skip) & (stream.starts < len(stream.rows))]
        fit = (
            2
            if np.array_equal(ends, starts)
            else int(
                np.isin(bounds[: len(order.rstrip("0"))], starts).all()
                and ("C" in at or np.isin(ends, starts).all())
            )
        )
        yield _Reading(
            order, stream.cells(costs), stream.cells(supply[:, None]), stream.cells(at["D"][None]), fit
        )


def _proposals(readings: Sequence[_Reading], evidence: Evidence) -> Iterator[Proposal]:
    """The readings that fit the lines best. Sums count only where the numbers' sizes allow a reading."""
    readings = [reading for reading in readings if reading.fit == max(other.fit for other in readings)]
    for reading in readings:
        is_plausible = _is_plausible(reading, readings)
        twin = reading.order.translate(str.maketrans("SD", "DS"))
        has_twin = any(r.order == twin and r.costs.shape == reading.costs.shape for r in readings)
        # Of two lists with one length the first is the supplies, though a tableau ends with its demands.
        is_turned = reading.order.find("D") < reading.order.find("S") and (evidence or reading.order != "CDS")
        is_second = is_turned and has_twin and (reading.fit or reading.supply.size == reading.demand.size)
        if (
            is_second
            or not (is_plausible or reading.is_balanced)
            or (not evidence and _is_tableau(reading, readings))
        ):
            continue
        has_sums = (
            reading.is_balanced
            and is_plausible
            and (reading.stands_out or not any(r.stands_out for r in readings))
        )
        yield _proposal(reading, evidence | Evidence.SUMS if has_sums else evidence, has_twin)


def _is_plausible(reading: _Reading, readings: Sequence[_Reading]) -> bool:
    """Whether its costs are of one scale. With two rows of costs, any two lines may look like them."""
    if min(reading.costs.shape) > 2 and any(other.stands_out for other in readings):
        return reading.stands_out
    return reading.costs.size < 5 or reading.scatter <= _ONE_SCALE * min(other.scatter for other in readings)


def _is_tableau(reading: _Reading, readings: Sequence[_Reading]) -> bool:
    """Whether the lines are better left to the tableau's layout."""
    tableaux = [other for other in readings if "T" in other.order]
    is_no_better = any(_ONE_SCALE * reading.scatter > other.scatter for other in tableaux)
    return reading in tableaux or (is_no_better and not reading.is_balanced)


def _proposal(reading: _Reading, evidence: Evidence, is_by_order: bool) -> Proposal:
    axes = Axis(0, fallback="source"), Axis(1, across=True, fallback="destination")
    totals = Block(reading.supply, axes[:1]), Block(reading.demand, axes[1:])
    note = (
        f"{reading.costs.grid.name}: {reading.supply.address} was read as the supplies, "
        f"and {reading.demand.address} as the demands."
    )
    return Proposal(Marking((Block(reading.costs, axes),), totals), evidence, (note,) * is_by_order)
