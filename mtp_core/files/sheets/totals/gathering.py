"""Completing costs with the totals that stand elsewhere: beside them, on other sheets, in other files."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby

from mtp_core.files.sheets.building.labels import labels_of
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, is_slack, role
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_hungarian_step, is_plan
from mtp_core.files.sheets.panels.routes import is_key
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit
from mtp_core.files.sheets.totals.columns import UnclearError
from mtp_core.files.sheets.totals.doubts import (
    by_length_alone,
    for_one_only,
    has_stars,
    labels_fit,
    only_counts,
    passed_over,
    summed_twice,
)
from mtp_core.files.sheets.totals.limits import LIMITS, is_copy, is_further_limit, only_bounds, with_limits
from mtp_core.files.sheets.totals.loose import LOOSE, misfit, placed
from mtp_core.files.sheets.totals.offers import Offer, offers_of, with_balancing_columns, with_new_index
from mtp_core.words import quoted

_BUSY = 12
"""Another sheet with more tables than this is no list of totals."""
_FEW = 3
"""So many totals in a file of their own may be 1, 2, 3 by chance."""
_TURN = (Role.SUPPLY, Role.DEMAND, Role.CAPACITY, Role.MINIMUM, Role.TOTAL, None)
_COST_EVIDENCE = {
    Role.COST: Evidence.COST_HEADING,
    Role.PROFIT: Evidence.COST_HEADING,
    Role.MEASURE: Evidence.MEASURE_HEADING,
}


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
            *(Offer(line, is_line=True) for line in lines),
            *found.offers(p for p in others if p.grid is panel.grid and not (own and _is_tableau(p))),
        ]
    )
    far = [p for p in others if p.grid is not panel.grid and len(found.mates[p.grid]) <= _BUSY]
    if found.is_whole:  # Other sheets may then hold other problems, but can still add a margin.
        far = [p for p in far if not _is_tableau(p) and found.is_apart(p)]
    found.take(list(found.offers(far)))
    found.check(others, len(lines))
    totals, notes = with_limits(found.totals, costs.role is Role.PROFIT)
    notes += [_guessed(block) for block in totals[len(own) :] if block.role is None]
    marking = Marking(priced, tuple(totals), panel.title, costs.role is Role.PROFIT)
    return Proposal(marking, found.evidence, tuple(notes), "".join(found.faults[:1]))


class _Gathering:
    """The totals taken so far, of which the first ``own`` came with the costs, and the faults found."""

    def __init__(self, costs: Sequence[Block], own: Sequence[Block], panels: Sequence[Panel]) -> None:
        self.costs, self.own = costs[0], len(own)
        self.mates = {grid: list(mates) for grid, mates in groupby(panels, lambda panel: panel.grid)}
        self.indices, self.totals = labels_of(costs), list(own)
        self.faults: list[str] = []
        self.unplaced: list[Block] = []

    @property
    def covered(self) -> set[int]:
        """The indices that have totals. A limit on each route does not count."""
        bounds = [b for b in self.totals if len(b.axes) == len(self.indices) > 1 and b.role in LIMITS]
        return {k for block in self.totals if block not in bounds for k in block.kept}

    @property
    def is_whole(self) -> bool:
        return len(self.covered) == len(self.indices)

    @property
    def evidence(self) -> Evidence:
        is_stated = bool(self.totals) and all(block.signs for block in self.totals)
        pairs = combinations([block for block in self.totals if not block.repeats], 2)
        found = {
            Evidence.COUNTS: not self.faults
            and (is_stated or self.is_whole)
            and labels_fit(self.totals, self.indices),
            Evidence.SUMS: any(sums_fit([a.values, b.values]) for a, b in pairs if a.kept != b.kept),
            Evidence.HEADINGS: any(block.role for block in self.totals),
        }
        named = _COST_EVIDENCE.get(self.costs.role or Role.PLAN, 0)
        return Evidence(named + sum(kind for kind, holds in found.items() if holds))

    def is_apart(self, panel: Panel) -> bool:
        """Whether it is on another sheet or file, which holds nothing else, or nothing but totals."""
        mates = self.mates[panel.grid]
        return panel.grid is not self.costs.values.grid and (
            len(mates) == 1 or all(p.is_totals for p in mates)
        )

    def offers(self, panels: Iterable[Panel]) -> Iterator[Offer]:
        for panel in panels:
            try:
                yield from offers_of(panel, self.indices, self.is_apart(panel))
            except UnclearError as error:
                self.faults += [str(error)] * (self.is_apart(panel) or not self.is_whole)

    def take(self, offers: Sequence[Offer]) -> None:
        """Add the offers that belong to the costs. Those with headings and labels have the first turn."""
        offers, self.indices = with_new_index(offers, self.indices)
        offers = with_balancing_columns(offers, self.totals) if len(self.indices) == 2 else offers
        blocks = [offer.block for offer in offers]
        turns = [(b.role is None, is_slack(b.heading), LOOSE in b.kept, _TURN.index(b.role)) for b in blocks]
        before, taken = list(self.totals), {}
        for i in sorted(range(len(offers)), key=turns.__getitem__):
            offer, block = offers[i], blocks[i]
            fitted = (
                placed(block, self.costs, self.indices, self.covered, offer.is_apart)
                if LOOSE in block.kept
                else block
            )
            if fitted and self._is_wanted(offer._replace(block=fitted)):
                self.totals.append(fitted)
                taken[i] = fitted
            elif not fitted and (
                offer.is_file or offer.is_line or (offer.is_apart and self._is_meant(block))
            ):
                self.faults.append(misfit(block, self.indices))
            elif not fitted and role(block.heading) in SIDES:
                self.unplaced.append(block)
        self.totals = before + [taken[i] for i in sorted(taken)]

    def _is_meant(self, block: Block) -> bool:
        """Whether it is called totals or has the length of those that are lacking. A tableau needs none."""
        sizes = {index.size for k, index in enumerate(self.indices) if k not in self.covered}
        return not (self.own and self.is_whole) and (block.role is not None or block.values.size in sizes)

    def _is_wanted(self, offer: Offer) -> bool:
        """Whether totals that match the costs are part of the problem, and no copy, plan or check."""
        block, name = offer.block, offer.block.values.grid.name
        rivals = [other for other in self.totals if other.kept == block.kept and not has_stars(other)]
        is_total = block.heading == "total" or (role(block.heading) is Role.TOTAL and not block.axes)
        if (block.signs and is_total) or is_further_limit(block, rivals):
            return True
        is_numbering = (not offer.is_apart or block.values.size > _FEW) and only_counts(block)
        if is_numbering or is_hungarian_step(block.values, self.costs.values):
            return False
        if len(block.kept) == len(self.indices) > 1 and block.role not in LIMITS:
            if offer.is_file and block.role is None and not is_plan(block.values, self.totals):
                self.faults.append(
                    f"{name} has a number for each route, as {self.costs.values.grid.name} has. "
                    "Call it “capacity” if these are limits, or leave it out."
                )
            return offer.is_apart and block.role not in (None, *SIDES)
        if not rivals:
            is_called = block.role in LIMITS or (block.role is not None and len(block.kept) > 1)
            return offer.is_apart or offer.is_line or not self.is_whole or is_called
        if is_copy(block, rivals) or is_slack(block.heading):
            return False
        if (block.role or offer.is_apart) and all(only_bounds(other, block) for other in rivals):
            return True
        said = {other.role for other in rivals if other not in self.totals[: self.own]}
        said |= {role(other.heading) for other in rivals} & {Role.TOTAL}
        if block.role in said or (block.role in SIDES and Role.TOTAL in said):
            self.faults.append(
                f"Both {rivals[0].values.grid.name}, {rivals[0].values.address} and {name}, "
                f"{block.values.address} could be the totals of the same index."
            )
        elif offer.is_file and block.role is None:
            self.faults.append(
                f"{name} has numbers for an index that has totals, and no heading says what they are."
            )
        return (offer.is_file and block.role is not None) or block.role in LIMITS

    def check(self, others: Sequence[Panel], lines: int) -> None:
        """Find fault with a reading that passes over what is called a side, or rests on lengths alone."""
        gathered = self.totals[self.own :]
        unread = [
            p for p in others if p.values.size > 1 and not any(p.values.overlaps(b.values) for b in gathered)
        ]
        if gathered:
            near = [p for p in unread if p.grid is self.costs.values.grid or not self.is_whole]
            self.faults += passed_over(near, gathered, self.costs)
        if gathered and not self.own:
            sides = {block.role for block in gathered}
            self.faults += [misfit(block, self.indices) for block in self.unplaced if block.role not in sides]
        self.faults += summed_twice(gathered)
        self.faults += for_one_only(self.costs, self.indices[len(self.costs.axes) :])
        doubtful = by_length_alone(gathered, lines, bool(unread))
        if doubtful and not sums_fit([block.values for block in self.totals]):
            address = doubtful[0].values.address
            self.faults.append(f"Only its length says that {address} holds totals; the sums differ.")


def _is_tableau(panel: Panel) -> bool:
    return (
        min(panel.values.shape) > 2
        and bool(panel.labels)
        and bool(panel.named(SIDES | {Role.CAPACITY}))
        and (
            role(panel.lead(panel.rows[-1])) in SIDES
            or (panel.says not in TOTALS and is_key(panel, panel.side))
        )
    )


def _guessed(block: Block) -> str:
    what = f"the column {quoted(block.heading)}" if block.heading else block.values.address
    return f"{block.values.grid.name}: {what} was read as totals."
