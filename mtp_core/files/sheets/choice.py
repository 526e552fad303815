"""The one place that chooses among the layouts' proposals, by the order of their ``Evidence``."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import Role, fold, role
from mtp_core.files.sheets.layouts import LAYOUTS
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal

_ASIDES = frozenset({"readme", "read me", "about", "info", "instructions"})
_TELLING = Evidence.SIZES | Evidence.COUNTS | Evidence.SUMS | Evidence.HEADINGS


@dataclass(frozen=True)
class Choice:
    """The readings worth showing, the best first. Unless it is ``settled``, the user must pick one."""

    options: tuple[Proposal, ...]
    settled: bool = True


def choose(panels: Sequence[Panel]) -> Choice:
    """Sheets of notes and results are looked at only if the others hold no problem."""
    main = [panel for panel in panels if not _is_aside(panel)]
    choice = _among(proposals(main))
    if len(main) < len(panels) and not any(option.marking.totals for option in choice.options):
        return _among(proposals(panels))
    return choice


def proposals(panels: Sequence[Panel]) -> list[Proposal]:
    """All proposals, the best first. A list by one index is not the costs where there are routes."""
    found = [proposal for propose in LAYOUTS for proposal in propose(panels)]
    routes = [p.costs for p in found if len(p.marking.costs[0].axes) > 1 and p.marking.totals]
    found = [
        p
        for p in found
        if len(p.marking.costs[0].axes) > 1 or all(p.costs.overlaps(cells) for cells in routes)
    ]
    return sorted(
        found,
        key=lambda p: (
            not (p.marking.totals or p.fault or p.evidence >= Evidence.SIZES),
            -p.evidence,
            not _has_two_sides(p),
            bool(p.fault),
            -p.costs.size,
        ),
    )


def _has_two_sides(proposal: Proposal) -> bool:
    kept = {block.kept for block in proposal.marking.totals}
    return len(kept) > 1 or (bool(kept) and proposal.evidence >= Evidence.COUNTS)


def _is_aside(panel: Panel) -> bool:
    tab, first = fold(panel.grid.tab or ""), panel.grid.text(0, 0)
    return tab in _ASIDES or role(tab) in (Role.REMARK, Role.PLAN) or first.startswith("Microsoft Excel")


def _among(ranked: Sequence[Proposal]) -> Choice:
    """Evidence decides between readings of the same cells. It cannot decide between separate problems."""
    if not ranked:
        return Choice(())
    best = ranked[0]
    if not _has_two_sides(best):
        return Choice((best,))  # It lacks a side, which is the thing to say.
    ranked = [best, *(proposal for proposal in ranked[1:] if _has_two_sides(proposal) or proposal.fault)]
    ties = list(
        _distinct(
            [
                p
                for p in ranked
                if p.evidence == best.evidence
                and bool(p.fault) == bool(best.fault)
                and _are_rivals(p, best)
                and 3 * p.costs.size > best.costs.size
            ]
        )
    )
    separate: list[Proposal] = []
    for proposal in ranked:
        is_serious = bool(proposal.evidence & _TELLING and not proposal.fault) or not best.evidence & _TELLING
        is_serious |= (
            bool(proposal.evidence & ~best.evidence & Evidence.COST_HEADING)
            and proposal.costs.grid.file != best.costs.grid.file
        )
        if is_serious and not any(_are_rivals(proposal, other) for other in (best, *separate)):
            separate.append(proposal)
    others = list(_distinct([best, *separate]))[1:]
    workings = [other for other in others if _is_working(other, best)]
    if len(ties) == 1 and len(workings) == len(others):
        return Choice((best, *others))
    grids = list(dict.fromkeys(p.costs.grid for p in ranked))
    return Choice(
        tuple(sorted([*ties, *others], key=lambda p: (grids.index(p.costs.grid), p.costs.bounds))),
        settled=False,
    )


def _is_working(other: Proposal, best: Proposal) -> bool:
    """Whether a table only works on the problem: it has the same totals, and a lesser heading or few numbers."""
    is_sparse = (
        (np.nan_to_num(other.costs.estimates) == 0).mean()
        > 0.3
        > (np.nan_to_num(best.costs.estimates) == 0).mean()
    )
    return _same(other.numbers[1:], best.numbers[1:]) and bool(is_sparse or other.evidence < best.evidence)


def _are_rivals(first: Proposal, second: Proposal) -> bool:
    return any(a.overlaps(b) for a in first.numbers for b in second.numbers)


def _same(first: Sequence[Cells], second: Sequence[Cells]) -> bool:
    """Whether they hold the same numbers, in whatever order the blocks come."""

    def numbers(blocks: Sequence[Cells]) -> list[bytes]:
        return sorted(np.nan_to_num(cells.estimates, nan=np.inf).tobytes() for cells in blocks)

    return numbers(first) == numbers(second)


def _distinct(proposals: Sequence[Proposal]) -> Iterator[Proposal]:
    """Without those that give the same numbers, each along the same indices, as an earlier one."""

    def margins(proposal: Proposal) -> list[Cells]:
        return [block.values for block in proposal.marking.totals if 0 in block.kept]

    for i, proposal in enumerate(proposals):
        if not any(
            _same(proposal.numbers, other.numbers) and _same(margins(proposal), margins(other))
            for other in proposals[:i]
        ):
            yield proposal
