"""The one place that chooses among the layouts' proposals, by the order of their ``Evidence``."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.vocabulary import Role, fold, is_slack, role
from mtp_core.files.sheets.layouts import LAST_RESORTS, LAYOUTS
from mtp_core.files.sheets.objections import objection
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.plans import is_reduced, is_step
from mtp_core.files.sheets.proposal import TELLING, Evidence, Proposal
from mtp_core.files.sheets.together import together

_ASIDES = frozenset({"readme", "read me", "about", "info", "instructions", "settings"})


@dataclass(frozen=True)
class Choice:
    """The readings worth showing, the best first. Unless it is ``settled``, the user must pick one."""

    options: tuple[Proposal, ...]
    settled: bool = True


def choose(panels: Sequence[Panel]) -> Choice:
    """Sheets of notes and results are looked at only if the others hold no problem."""
    main = [panel for panel in panels if not is_aside(panel)]
    choice = _among(main)
    if len(main) < len(panels) and not any(option.marking.totals for option in choice.options):
        return _among(panels)
    return choice


def proposals(panels: Sequence[Panel]) -> list[Proposal]:
    """All proposals, the best first. A list by one index is not the costs where there are routes.

    Nor is one layer, where the totals name several, or one number, or mere zeros, where there is a table.
    """
    found = [proposal for propose in LAYOUTS for proposal in propose(panels)]
    found = _without_plans(_without_totals_as_costs(found + _unforeseen(found, panels)))
    layers = [block.values for p in found if len(p.marking.costs) > 1 for block in p.marking.costs]
    found = [p for p in found if len(p.marking.costs) > 1 or not any(map(p.costs.overlaps, layers))]
    routes = [p.costs for p in found if _has_routes(p)]
    lists = [p for p in found if len(p.marking.costs[0].axes) == 1 and not all(map(p.costs.overlaps, routes))]
    has_table = any(min(p.costs.shape) > 1 and _has_two_sides(p) and not _is_blank(p) for p in found)
    scraps = [p for p in found if has_table and (p.costs.size == 1 or _is_blank(p))]
    found = [p for p in found if p not in lists + scraps]
    found = [p for p in found if not any(_explains_more(other, p) for other in found)]
    return sorted(found, key=_rank, reverse=True)


def _has_routes(proposal: Proposal) -> bool:
    """Whether its costs have several indices, with totals by two of them or else several lines."""
    costs, covered = proposal.marking.costs[0], proposal.marking.covered
    is_line = costs.axes[-1].across and min(costs.values.shape) < 2
    return len(costs.axes) > 1 and len(covered) > is_line


def _explains_more(proposal: Proposal, other: Proposal) -> bool:
    """Whether it has headings and sums that fit, where the other has only counts, and for no more numbers."""
    borne_out = Evidence.SUMS | Evidence.HEADINGS
    is_counted = Evidence.COUNTS <= other.evidence < Evidence.COUNTS | Evidence.SUMS
    if not is_counted or borne_out not in proposal.evidence or proposal.fault:
        return False
    own, others = (sum(cells.size for cells in p.numbers) for p in (proposal, other))
    return own >= others and all(any(map(cells.overlaps, proposal.numbers)) for cells in other.numbers)


def _is_blank(proposal: Proposal) -> bool:
    return not any(np.nan_to_num(cells.estimates).any() for cells in proposal.numbers)


def _without_totals_as_costs(found: list[Proposal]) -> list[Proposal]:
    """What the labels match as the totals of something that is called the costs is no costs itself."""
    called = [p for p in found if p.evidence & Evidence.COST_HEADING and p.evidence >= Evidence.COUNTS]
    lists = [b.values for p in called for b in p.marking.totals if all(axis.labels for axis in b.axes)]
    return [
        p
        for p in found
        if not any(map(p.costs.overlaps, lists)) or any(p.costs.overlaps(other.costs) for other in called)
    ]


def _unforeseen(found: Sequence[Proposal], panels: Sequence[Panel]) -> list[Proposal]:
    """What stands anywhere, unless a layout is sure of its own reading, or has these very costs."""
    whole = [proposal for proposal in found if _has_two_sides(proposal)]
    if any(p.evidence >= Evidence.COUNTS and not p.fault for p in whole):
        return []
    known = {(p.costs.grid, p.costs.bounds) for p in whole}
    more = next(filter(None, (list(propose(panels)) for propose in LAST_RESORTS)), [])
    return [p for p in more if (p.costs.grid, p.costs.bounds) not in known]


def _without_plans(found: list[Proposal]) -> list[Proposal]:
    """What is called a plan gives way to another grid, if it is a trial or its totals are its slack."""
    plans = [p for p in found if p.marking.costs[0].role is Role.PLAN and p.marking.totals]
    plans = [
        p for p in plans if len(p.costs.distinct) == 1 or any(is_slack(b.heading) for b in p.marking.totals)
    ]
    has_other = any(_has_two_sides(p) and not any(p.costs.overlaps(o.costs) for o in plans) for p in found)
    return [p for p in found if not (has_other and p in plans)]


def _rank(proposal: Proposal) -> tuple[int, ...]:
    """Bare costs come last. With equal evidence, the more complete and then the larger comes first."""
    is_more = bool(proposal.marking.totals or proposal.fault or proposal.evidence & Evidence.SIZES)
    further = max(len({block.kept for block in proposal.marking.totals if block.axes}) - 2, 0)
    return (
        is_more,
        proposal.evidence,
        _has_two_sides(proposal),
        not proposal.fault,
        further,
        proposal.costs.size,
    )


def _has_two_sides(proposal: Proposal) -> bool:
    kept = {block.kept for block in proposal.marking.totals}
    return len(kept) > 1 or (bool(kept) and proposal.evidence >= Evidence.COUNTS)


def is_aside(panel: Panel) -> bool:
    """Whether its sheet is named for notes or results. A file of notes may still have a list of totals."""
    grid, name = panel.grid, fold(panel.grid.title)
    if grid.text(0, 0).startswith("Microsoft Excel") or (grid.tab and role(name) is Role.PLAN):
        return True
    return (name in _ASIDES or role(name) is Role.REMARK) and bool(grid.tab or not panel.is_totals)


def _among(panels: Sequence[Panel]) -> Choice:
    """Evidence decides between readings of the same cells. It cannot decide between separate problems."""
    if not (ranked := proposals(panels)):
        return Choice(())
    best = ranked[0]
    if not _has_two_sides(best):
        return Choice((best,))  # It lacks a side, which is the thing to say.
    if cause := objection(best, panels):
        return Choice((replace(best, fault=best.fault or cause),))
    ranked = [best, *(proposal for proposal in ranked[1:] if _has_two_sides(proposal) or proposal.fault)]
    ties = list(_distinct([p for p in ranked if _ties(p, best)]))
    ties = [p for p in ties if p is best or not (p.fault and p.costs.overlaps(best.costs))]
    separate = [best]
    for proposal in ranked:
        if _is_problem(proposal, best) and not any(_are_rivals(proposal, other) for other in separate):
            separate.append(proposal)
    others = list(_distinct(separate))[1:]
    if len(ties) == 1 and all(_is_working(other, best) for other in others):
        return Choice((best, *others))
    grids = list(dict.fromkeys(panel.grid for panel in panels))
    options = sorted([*ties, *others], key=lambda p: (grids.index(p.costs.grid), p.costs.bounds))
    return Choice((*options, *together(options)), settled=False)


def _ties(other: Proposal, best: Proposal) -> bool:
    """Whether it reads the same cells with as much right. A scrap of the table does not."""
    return (
        _rank(other)[:-1] == _rank(best)[:-1]
        and _are_rivals(other, best)
        and 3 * other.costs.size > best.costs.size
    )


def _is_problem(other: Proposal, best: Proposal) -> bool:
    """Whether a table elsewhere is to be taken seriously beside the best."""
    if (
        other.evidence & ~best.evidence & Evidence.COST_HEADING
        and other.costs.grid.file != best.costs.grid.file
    ):
        return True
    if min(other.costs.shape) < 2 and best.evidence & ~other.evidence & (Evidence.HEADINGS | Evidence.COUNTS):
        return False  # A list of constraints, or a few numbers whose sums agree by chance.
    return bool(other.evidence & TELLING and not other.fault) or not best.evidence & TELLING


def _is_working(other: Proposal, best: Proposal) -> bool:
    """Whether a table only works on the problem: a step, or the same totals with less to speak for it."""
    zeros, own_zeros = ((np.nan_to_num(p.costs.estimates) == 0).mean() for p in (other, best))
    is_lesser = other.evidence < best.evidence or zeros > 0.3 > own_zeros
    is_lesser = is_lesser or (zeros > own_zeros and is_reduced(other.costs, best.costs))
    has_same_totals = _same(other.numbers[1:], best.numbers[1:])
    return bool(is_lesser and has_same_totals) or is_step(other.marking, best.marking)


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
