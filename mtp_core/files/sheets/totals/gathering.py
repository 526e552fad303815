"""Completing costs with the totals that stand elsewhere: beside them, on other sheets, in other files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mtp_core.files.sheets.building.labels import ALL, Labels, labels_of
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, key_of, role
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit
from mtp_core.files.sheets.totals.columns import UnclearError
from mtp_core.files.sheets.totals.lists import totals_in
from mtp_core.files.sheets.totals.loose import LOOSE, misfit, placed
from mtp_core.schemes.scheme import Relation
from mtp_core.words import quoted

_LIMITS = {Role.CAPACITY: Relation.AT_MOST, Role.MINIMUM: Relation.AT_LEAST}
_BUSY = 12
"""Another sheet with more tables than this is no list of totals."""
_TURN = (Role.SUPPLY, Role.DEMAND, Role.CAPACITY, Role.MINIMUM, Role.TOTAL, None)
_COST_EVIDENCE = {
    Role.COST: Evidence.COST_HEADING,
    Role.PROFIT: Evidence.COST_HEADING,
    Role.MEASURE: Evidence.MEASURE_HEADING,
}


class _Offer(NamedTuple):
    """Totals that may belong to the costs. ``is_apart``: they have a file or a sheet to themselves."""

    block: Block
    is_apart: bool = False
    is_line: bool = False

    @property
    def is_file(self) -> bool:
        return self.is_apart and self.block.values.grid.tab is None


def gathered(
    panel: Panel,
    costs: Block,
    panels: Sequence[Panel],
    own: Sequence[Block] = (),
    lines: Sequence[Block] = (),
    layers: Sequence[Block] = (),
) -> Proposal:
    """The proposal of these costs, with the totals that they ``own`` and those that the other panels hold.

    ``lines`` are totals without labels from the panel of the costs, and ``layers`` are further costs.
    """
    priced = (costs, *layers)
    found = _Gathering(priced, own, panels)
    others = [p for p in panels if not any(p.values.overlaps(block.values) for block in (*priced, *own))]
    found.take(
        [
            *(_Offer(line, is_line=True) for line in lines),
            *found.offers(p for p in others if p.grid is panel.grid and not (own and _is_tableau(p))),
        ]
    )
    far = [p for p in others if p.grid is not panel.grid and len(found.mates[p.grid]) <= _BUSY]
    if found.is_whole:  # Other sheets may then hold other problems, but can still add a margin.
        far = [p for p in far if not _is_tableau(p) and found.is_apart(p)]
    found.take(list(found.offers(far)))
    found.check(others, len(lines))
    totals, notes = _with_limits(found.totals, costs.role is Role.PROFIT)
    notes += [_guessed(block) for block in totals[len(own) :] if block.role is None]
    marking = Marking(priced, tuple(totals), panel.title, costs.role is Role.PROFIT)
    return Proposal(marking, found.evidence, tuple(notes), "".join(found.faults[:1]))


class _Gathering:
    def __init__(self, costs: Sequence[Block], own: Sequence[Block], panels: Sequence[Panel]) -> None:
        self.costs, self.own = costs[0], len(own)
        self.mates = {grid: list(mates) for grid, mates in groupby(panels, lambda panel: panel.grid)}
        self.indices, self.totals = labels_of(costs), list(own)
        self.faults: list[str] = []

    @property
    def covered(self) -> set[int]:
        """The indices that have totals. A limit on each route does not count."""
        bounds = [b for b in self.totals if len(b.axes) == len(self.indices) > 1 and b.role in _LIMITS]
        return {k for block in self.totals if block not in bounds for k in block.kept}

    @property
    def is_whole(self) -> bool:
        return len(self.covered) == len(self.indices)

    @property
    def evidence(self) -> Evidence:
        is_stated = bool(self.totals) and all(block.signs for block in self.totals)
        found = {
            Evidence.COUNTS: not self.faults and (is_stated or self.is_whole) and self._labels_fit(),
            Evidence.SUMS: sums_fit([block.values for block in self.totals if not block.repeats]),
            Evidence.HEADINGS: any(block.role for block in self.totals),
        }
        named = _COST_EVIDENCE.get(self.costs.role or Role.PLAN, 0)
        return Evidence(named + sum(kind for kind, holds in found.items() if holds))

    def _labels_fit(self) -> bool:
        lists = [
            (axis.labels, self.indices[axis.index])
            for b in self.totals
            if len(b.axes) == 1
            for axis in b.axes
        ]
        sizes = all(
            b.values.size == self.indices[b.axes[0].index].size
            for b in self.totals
            if len(b.axes) == 1 and not b.axes[0].labels
        )
        return (
            sizes
            and not any("" in index.positions for index in self.indices)
            and all(
                set(map(index.key, labels.distinct)) - ALL == index.positions.keys() - ALL
                for labels, index in lists
                if labels and index.given
            )
        )

    def is_apart(self, panel: Panel) -> bool:
        """Whether it is on another sheet or file, which holds nothing else, or nothing but totals."""
        mates = self.mates[panel.grid]
        return panel.grid is not self.costs.values.grid and (len(mates) == 1 or all(map(_is_totals, mates)))

    def offers(self, panels: Iterable[Panel]) -> Iterator[_Offer]:
        for panel in panels:
            is_other = (
                min(panel.values.shape) > 1 or self.is_apart(panel) or role(panel.caption) is panel.says
            )
            if is_other and panel.says in COSTS | {Role.PLAN} and not _is_totals(panel):
                continue
            try:
                blocks = totals_in(panel, self.indices)
            except UnclearError as error:
                self.faults += [str(error)] * (self.is_apart(panel) or not self.is_whole)
                continue
            yield from (_Offer(block, self.is_apart(panel)) for block in blocks if block.values.size)

    def take(self, offers: Sequence[_Offer]) -> None:
        """Add the offers that belong to the costs. Those with headings and labels have the first turn."""
        offers = self._with_new_index(offers)
        turns = [(o.block.role is None, LOOSE in o.block.kept, _TURN.index(o.block.role)) for o in offers]
        before, taken = list(self.totals), {}
        for i in sorted(range(len(offers)), key=turns.__getitem__):
            offer, block = offers[i], offers[i].block
            fitted = (
                placed(block, self.costs, self.indices, self.covered, offer.is_apart)
                if LOOSE in block.kept
                else block
            )
            if fitted and self._is_wanted(offer._replace(block=fitted)):
                self.totals.append(fitted)
                taken[i] = fitted
            elif not fitted and (offer.is_file or offer.is_line or (offer.is_apart and block.role)):
                self.faults.append(misfit(block, self.indices))
        self.totals = before + [taken[i] for i in sorted(taken)]

    def _with_new_index(self, offers: Sequence[_Offer]) -> Sequence[_Offer]:
        """Supplies and demands may both be split by product, though the costs are not."""
        grids = [offer.block for offer in offers if len(offer.block.axes) > 1 and offer.block.role]
        extra = {
            block: axis.labels
            for block in grids
            for axis in block.axes
            if axis.index == LOOSE and axis.labels
        }
        if len(extra) < 2 or len({frozenset(map(key_of, labels.distinct)) for labels in extra.values()}) > 1:
            return offers
        k = len(self.indices)
        moved = {
            b: replace(b, axes=tuple(replace(a, index=k) if a.index == LOOSE else a for a in b.axes))
            for b in extra
        }
        self.indices.append(Labels(list(moved.values()), k))
        return [offer._replace(block=moved.get(offer.block, offer.block)) for offer in offers]

    def _is_wanted(self, offer: _Offer) -> bool:
        """Whether totals that match the costs are part of the problem, and no copy, plan or check."""
        block, name = offer.block, offer.block.values.grid.name
        if block.signs and block.heading == "total":
            return True
        if len(block.kept) == len(self.indices) > 1 and block.role not in _LIMITS:
            if offer.is_file and block.role is None and not is_plan(block.values, self.totals):
                self.faults.append(
                    f"{name} has a number for each route, as {self.costs.values.grid.name} has. "
                    "Call it “capacity” if these are limits, or leave it out."
                )
            return offer.is_apart and block.role is not None
        rivals = [other for other in self.totals if other.kept == block.kept]
        if not rivals:
            return offer.is_apart or offer.is_line or not self.is_whole or block.role in _LIMITS
        if any(_has_same_numbers(block, other) for other in rivals):
            return False
        said = {other.role for other in rivals if other not in self.totals[: self.own]}
        if block.role in said or (block.role in SIDES and Role.TOTAL in said):
            self.faults.append(
                f"Both {rivals[0].values.grid.name}, {rivals[0].values.address} and {name}, "
                f"{block.values.address} could be the totals of the same index."
            )
        elif offer.is_file and block.role is None:
            self.faults.append(
                f"{name} has numbers for an index that has totals, and no heading says what they are."
            )
        return (offer.is_file and block.role is not None) or block.role in _LIMITS

    def check(self, others: Sequence[Panel], lines: int) -> None:
        """Find fault with a reading that passes over what is called a side, or rests on lengths alone."""
        gathered = self.totals[self.own :]
        unread = [
            p for p in others if p.values.size > 1 and not any(p.values.overlaps(b.values) for b in gathered)
        ]
        sides = [block.role for block in gathered if block.role in SIDES and not block.signs]
        for panel in unread if gathered else ():
            said = {panel.says, *map(panel.role, panel.named(SIDES))} & SIDES
            if said - set(sides) and (panel.grid is self.costs.values.grid or not self.is_whole):
                self.faults.append(
                    f"{panel.where} is called totals, but does not match {self.costs.values.address}."
                )
        by_length = [b for b in gathered if b.role is None and not any(axis.labels for axis in b.axes)]
        by_length = by_length if unread or lines else []
        by_length += gathered[:1] if unread and lines > 1 else []
        by_length += [block for block in gathered if lines and _ends_with_sum(block)]
        if by_length and not sums_fit([block.values for block in self.totals]):
            self.faults.append(
                f"Only its length says that {by_length[0].values.address} holds totals; the sums differ."
            )


def _is_totals(panel: Panel) -> bool:
    return panel.says in TOTALS or bool(panel.named(TOTALS))


def _is_tableau(panel: Panel) -> bool:
    return (
        min(panel.values.shape) > 2
        and bool(panel.named(SIDES | {Role.CAPACITY}))
        and (panel.says not in TOTALS or role(panel.lead(panel.rows[-1])) in SIDES)
    )


def _ends_with_sum(block: Block) -> bool:
    """Whether the last of some totals without labels may be the corner of a tableau."""
    values = block.values.estimates.ravel()
    return len(values) > 2 and values[-1] == values[:-1].sum() and not any(axis.labels for axis in block.axes)


def _has_same_numbers(first: Block, second: Block) -> bool:
    return np.array_equal(np.sort(first.values.estimates, None), np.sort(second.values.estimates, None))


def _guessed(block: Block) -> str:
    what = f"the column {quoted(block.heading)}" if block.heading else block.values.address
    return f"{block.values.grid.name}: {what} was read as totals."


def _falls_short(totals: Sequence[Block]) -> bool:
    """Whether capacities are the supplies, and less than the demands. A tableau would have those relaxed."""
    if len(totals) != 2 or any(len(block.axes) != 1 or block.relation or block.signs for block in totals):
        return False
    limit, other = sorted(totals, key=lambda block: block.role is not Role.CAPACITY)
    is_pair = limit.role is Role.CAPACITY and other.role in (Role.DEMAND, None) and limit.kept != other.kept
    is_stated = bool(re.search("(?i)max|upper|limit", limit.heading or limit.values.grid.title))
    return is_pair and not is_stated and _sum(limit) < _sum(other) * (1 - 1e-6)


def _sum(block: Block) -> float:
    """Totals that are repeated beside each route count once."""
    labels, values = block.axes[0].labels, block.values.estimates.ravel()
    once = np.unique(labels.codes, return_index=True)[1] if labels and block.repeats else slice(None)
    return float(np.abs(values[once]).sum())


def _with_limits(totals: Sequence[Block], maximize: bool) -> tuple[list[Block], list[str]]:
    """A list called “capacity” holds upper limits, unless that would let nothing be shipped at all."""
    is_idle = len(totals) > 1 and all(block.role is Role.CAPACITY for block in totals) and not maximize
    is_idle = is_idle or _falls_short(totals)
    result, notes = [], []
    for block in totals:
        if block.role in _LIMITS and not (block.relation or block.signs or is_idle):
            what = quoted(block.heading) if block.heading else "by its name, the table"
            limits = "upper limits (≤)" if block.role is Role.CAPACITY else "lower limits (≥)"
            notes.append(f"{block.values.grid.name}: {what} was read as {limits}.")
            block = replace(block, relation=_LIMITS[block.role])
        result.append(block)
    return result, notes
