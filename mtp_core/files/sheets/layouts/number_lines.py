"""Bare lines of numbers, as a program reads them: perhaps the two sizes, then supplies, demands and costs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells, Ints
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, Role
from mtp_core.files.sheets.layouts.odds import score
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import HEAD, Panel
from mtp_core.files.sheets.panels.stream import Stream, stream_of
from mtp_core.files.sheets.proposal import Evidence, Proposal, in_reading_order, sums_fit
from mtp_core.files.sheets.totals.gathering import gathered

_ORDERS = {
    **{"SDC": 1.0, "CSD": 1.0, "TD": 1.0, "TD0": 1.0, "SCD": 0.2},
    **{"DSC": 0.2, "CDS": 0.2, "DCS": 0.1, "DF": 0.5, "FD": 0.05, "DT": 0.05},
}
"""Supplies, demands and costs; or rows of costs that a supply ends (T) or starts (F), and a corner (0).

Each has a guess at how often files are written so, beside the commonest.
"""
_TURNED = 0.1
"""So often do the sizes come in the other order."""
_CLEAR = math.log(30)
"""A reading that is this much less likely than another is not asked about."""
_SAID = {"S": {Role.SUPPLY, Role.CAPACITY}, "D": {Role.DEMAND}, "C": COSTS}
_WRAPPED = 10
"""Lines of this many numbers may be longer rows that were wrapped, however well their length fits."""
_FAR_OFF = 2
"""Sums that differ by more than this factor speak against a reading."""
_WELL_ABOVE = 1.5


class _Fit(IntEnum):
    """How the lines of a file agree with a reading."""

    NONE = 0
    STARTS = 1
    """Each part starts a line."""
    LINES = 2
    """Each list and each row of costs is a line."""


@dataclass(frozen=True, eq=False)
class _Reading:
    order: str
    costs: Cells
    supply: Cells
    demand: Cells
    fit: _Fit
    maximize: bool
    usual: float = 1.0

    @property
    def is_balanced(self) -> bool:
        return sums_fit([self.supply, self.demand])

    @property
    def imbalance(self) -> float:
        """The larger sum as a multiple of the smaller."""
        low, high = sorted(float(np.nansum(side.estimates)) for side in (self.supply, self.demand))
        return high / low if low > 0 else np.inf

    @property
    def is_clear(self) -> bool:
        return self.fit is _Fit.LINES or (self.fit is _Fit.STARTS and self.is_balanced)

    @cached_property
    def stands_out(self) -> bool:
        """Whether each total is well above nearly all costs."""
        least = min(self.supply.estimates.min(), self.demand.estimates.min())
        return bool(least > _WELL_ABOVE * np.quantile(np.nan_to_num(self.costs.estimates), 0.9))

    @cached_property
    def score(self) -> float:
        return score(self.costs.estimates, self.supply.estimates, self.demand.estimates) + math.log(
            self.usual
        )


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    grids = dict.fromkeys(panel.grid for panel in panels)
    for grid in grids:
        if stream := stream_of(grid):
            yield from _proposed(stream, panels, is_alone=len(grids) == 1)


def _proposed(stream: Stream, panels: Sequence[Panel], is_alone: bool) -> Iterator[Proposal]:
    """A whole problem after its sizes; else costs alone after theirs; else one with no sizes."""
    for part in stream.parts():
        if stated := [r for r in _stated(part, is_alone) if part is stream or r.is_clear]:
            yield from _proposals(stated, Evidence.SIZES)
            return
    if costs := next(filter(None, (_costs_alone(stream, *size) for size in stream.sizes(is_alone))), None):
        own = next(panel for panel in panels if panel.grid is stream.grid)
        said = Role.PROFIT if stream.has_profits else None
        others = [panel for panel in panels if panel.grid is not stream.grid]
        proposal = gathered(own, Block(costs, (Axis(0), Axis(1, across=True)), said), others)
        yield replace(proposal, evidence=proposal.evidence | Evidence.SIZES)
    elif named := _named(stream):
        yield named
    elif len(stream.starts) > 4:
        is_headed = set(stream.said.values()) >= SIDES
        for proposal in _proposals(list(_unstated(stream)), Evidence.POSITION):
            yield replace(proposal, evidence=proposal.evidence | Evidence.HEADINGS * is_headed)


def _named(stream: Stream) -> Proposal | None:
    """Three lists with captions, where the costs are one for each supply and demand, but no grid."""
    spans = pairwise([*sorted(stream.said), len(stream)])
    found = [
        (part, np.arange(*span)) for span in spans for part in "SDC" if stream.said[span[0]] in _SAID[part]
    ]
    at = dict(found)
    if not len(found) == len(at) == 3 or len(at["C"]) != (m := len(at["S"])) * (n := len(at["D"])):
        return None
    if min(m, n) < 2 or set(np.diff(stream.starts)[np.isin(stream.starts[:-1], at["C"])]) in ({m}, {n}):
        return None
    costs, supply, demand = map(stream.cells, (at["C"].reshape(m, n), at["S"][:, None], at["D"][None]))
    reading = _Reading("SDC", costs, supply, demand, _Fit.STARTS, stream.has_profits)
    proposal = _proposal(reading, Evidence.COUNTS | Evidence.HEADINGS, False)
    return replace(proposal, notes=(in_reading_order(n),))


def _stated(stream: Stream, is_alone: bool) -> Iterator[_Reading]:
    """Lines that break anywhere, and sizes in the other order, need more to speak for them."""
    sizes = list(stream.sizes(is_alone))
    for m, n, skip in sizes:
        yield from (r for r in _readings(stream, m, n, skip) if r.fit or r.is_balanced or stream.is_even)
    for m, n, skip in sizes:
        fit, usual = (_Fit.STARTS, 1) if _WRAPPED <= m < n else (_Fit.LINES, _TURNED)
        turned = (r for r in _readings(stream, n, m, skip) if m != n and r.fit is _Fit.LINES)
        yield from (replace(r, fit=fit, usual=r.usual * usual) for r in turned)


def _costs_alone(stream: Stream, m: int, n: int, skip: int) -> Cells | None:
    """Lines may break anywhere in a square, but otherwise they may be the columns."""
    fits = len(stream) == skip + m * n and min(m, n) > 1
    is_lined = stream.is_even or m == n > 4 or np.isin(skip + n * np.arange(m), stream.starts).all()
    return stream.cells(skip + np.arange(m * n).reshape(m, n)) if fits and is_lined else None


def _unstated(stream: Stream) -> Iterator[_Reading]:
    """Readings in which two whole lines are the totals. A tableau is among them only to be compared with."""
    lengths = np.diff(stream.starts)
    m, n = len(lengths) - 2, int(np.median(lengths))
    if any(_has_grand_total(stream, r) for r in _readings(stream, m + 1, n - 1, 0) if r.order == "TD0"):
        return
    paragraphs = stream.starts[1:-1][np.diff(stream.rows[stream.starts[:-1]]) > 1]
    for reading in (*_readings(stream, m, n, 0), *_readings(stream, m + 1, n - 1, 0)):
        is_usual = "C" in reading.order or reading.order == "TD"
        is_lines = reading.fit is _Fit.LINES and (is_usual or reading.is_balanced) and reading.order != "TD0"
        # Lines that are all of one length may as well be costs alone.
        is_plain_grid = m == n and "C" in reading.order and not paragraphs.size
        top = {"S": reading.supply, "D": reading.demand}.get(reading.order[0])
        is_header = (
            top and is_counting(top.texts[:HEAD]) and (top is reading.demand or not reading.is_balanced)
        )
        if is_lines and not is_header and (not is_plain_grid or reading.is_balanced or reading.stands_out):
            yield reading


def _has_grand_total(stream: Stream, tableau: _Reading) -> bool:
    """Whether its corner is the sum of a side, and the other side is not far off."""
    corner = stream.cells(np.array([[len(stream) - 1]])).estimates[0, 0]
    sums = tableau.supply.estimates.sum(), tableau.demand.estimates.sum()
    return tableau.fit is _Fit.LINES and tableau.imbalance < _FAR_OFF and corner in sums


def _readings(stream: Stream, m: int, n: int, skip: int) -> Iterator[_Reading]:
    """Each order of the parts that takes all numbers, and that no caption denies."""
    lengths = {"S": [m], "D": [n], "C": [n] * m, "T": [n + 1] * m, "F": [n + 1] * m, "0": [1]}
    for order in _ORDERS if m > 0 < n else ():
        bounds = list(accumulate((sum(lengths[part]) for part in order), initial=skip))
        if bounds[-1] != len(stream):
            continue
        at = {part: np.arange(*span) for part, span in zip(order, pairwise(bounds), strict=True)}
        if _is_denied(stream, {part: int(places[0]) for part, places in at.items()}):
            continue
        costs, supply = _costs_and_supply(at, m)
        fit = _fit(stream, skip, [lengths[part] for part in order.rstrip("0")], rows_may_wrap="C" in at)
        parts = stream.cells(costs), stream.cells(supply[:, None]), stream.cells(at["D"][None])
        yield _Reading(order, *parts, fit, stream.has_profits, _ORDERS[order])


def _is_denied(stream: Stream, starts: dict[str, int]) -> bool:
    """Whether a caption calls a part something else, or those of both lists suggest the other side."""
    said = {part: stream.said.get(start) for part, start in starts.items()}
    is_turned = [stream.sides.get(starts.get(part, -1)) for part in "SD"] == [Role.DEMAND, Role.SUPPLY]
    return is_turned or any(
        found in SIDES | COSTS and found not in _SAID.get(part, COSTS) for part, found in said.items()
    )


def _costs_and_supply(at: dict[str, Ints], m: int) -> tuple[Ints, Ints]:
    if "C" in at:
        return at["C"].reshape(m, -1), at["S"]
    table = at["T" if "T" in at else "F"].reshape(m, -1)
    return (table[:, :-1], table[:, -1]) if "T" in at else (table[:, 1:], table[:, 0])


def _fit(stream: Stream, skip: int, parts: Sequence[Sequence[int]], rows_may_wrap: bool) -> _Fit:
    """``parts`` has the lengths of the rows of each part."""
    starts = stream.starts[(stream.starts >= skip) & (stream.starts < len(stream))]
    rows = np.cumsum([skip, *chain.from_iterable(parts)])[:-1]
    if np.array_equal(rows, starts):
        return _Fit.LINES
    needed = np.cumsum([skip, *map(sum, parts)])[:-1] if rows_may_wrap else rows
    return _Fit.STARTS if np.isin(needed, starts).all() else _Fit.NONE


def _proposals(readings: Sequence[_Reading], evidence: Evidence) -> Iterator[Proposal]:
    """Of the readings that fit the lines best, the likeliest and those that are not far behind it."""
    readings = [reading for reading in readings if reading.fit == max(other.fit for other in readings)]
    best = max((reading.score for reading in readings), default=0)
    likely = [r for r in readings if r.score >= best - _CLEAR]
    likely = [r for r in likely if not (_has_twin(r, readings) and _gives_way(r, evidence))]
    sums = Evidence.SUMS * all(reading.is_balanced for reading in likely)
    for reading in likely:
        if evidence or reading.order[0] != "T":  # With no sizes, a tableau is left to its own layout.
            yield _proposal(reading, evidence | sums, _has_twin(reading, readings))


def _has_twin(reading: _Reading, readings: Sequence[_Reading]) -> bool:
    """Whether its supplies and its demands could change places."""
    twin = reading.order.translate(str.maketrans("SD", "DS"))
    return any(r.order == twin and r.costs.shape == reading.costs.shape for r in readings)


def _gives_way(reading: _Reading, evidence: Evidence) -> bool:
    """Of two lists that could change places the first is the supplies, though a tableau ends with demands."""
    is_turned = reading.order.find("D") < reading.order.find("S") and (evidence or reading.order != "CDS")
    return bool(is_turned and (reading.fit or reading.supply.size == reading.demand.size))


def _proposal(reading: _Reading, evidence: Evidence, is_by_order: bool) -> Proposal:
    axes = Axis(0, fallback="source"), Axis(1, across=True, fallback="destination")
    totals = Block(reading.supply, axes[:1]), Block(reading.demand, axes[1:])
    note = (
        f"{reading.costs.grid.name}: {reading.supply.address} was read as the supplies, "
        f"and {reading.demand.address} as the demands."
    )
    marking = Marking((Block(reading.costs, axes),), totals, maximize=reading.maximize)
    return Proposal(marking, evidence, (note,) * is_by_order)
