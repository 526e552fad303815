"""The natural changes that give an infeasible problem a plan."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum, auto
from functools import partial

import numpy as np

from mtp_core.problems.agreement import first_disagreement
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.problems.text.naming import margin_words
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.linear.rounding import solve_leniently
from mtp_core.solver.program import Optimum, Program, is_open_ended
from mtp_core.solver.solution import Reason, ReasonKind, Repair, SolverError
from mtp_core.solver.subproblems import solve_in_batches
from mtp_core.solver.watch import TimeUp, Trial, Watch
from mtp_core.solver.whole.optimum import solve_whole

_TRIAL_SECONDS = 2.0
"""The time for trying all repairs, unless finding the reason took longer: then they get as long again."""


class _Finding(IntEnum):
    """What came of trying a change, from the worst to the best."""

    NO_PLAN = auto()
    UNDECIDED = auto()
    FRACTIONS_ONLY = auto()
    WHOLE_UNDECIDED = auto()
    PLAN = auto()


_REMARKS = {
    _Finding.UNDECIDED: " (the totals then agree, but may still have no plan)",
    _Finding.FRACTIONS_ONLY: ", and allow fractions",
    _Finding.WHOLE_UNDECIDED: " (there is then a plan, but perhaps none in whole numbers)",
    _Finding.PLAN: "",
}


def repairs_for(problem: Problem, reason: Reason, watch: Watch) -> Iterator[Repair]:
    """The repairs that lead to a plan. Where time is too short to tell, the label says what is in doubt."""
    if reason.kind is ReasonKind.NOT_WHOLE:
        yield Repair("Allow fractions", replace(problem, integer=False))
        return
    ways: dict[str, list[dict[int, Relation]]] = {}
    for label, relations in _candidates(problem, reason):
        ways.setdefault(label, []).append(relations)
    trial = Trial(watch, max(_TRIAL_SECONDS, watch.seconds))
    for label, changes in ways.items():
        finding, repaired = _best_change(problem, changes, trial, watch)
        if finding is _Finding.FRACTIONS_ONLY:
            repaired = replace(repaired, integer=False)
        if finding is not _Finding.NO_PLAN:
            yield Repair(label + _REMARKS[finding], repaired)


def _best_change(
    problem: Problem, changes: list[dict[int, Relation]], trial: Trial, watch: Watch
) -> tuple[_Finding, Problem]:
    """The first of these changes that gives a plan, or else the one that comes nearest."""
    best = _Finding.NO_PLAN, problem
    for relations in changes:
        watch.check()
        repaired = _with_relations(problem, relations)
        if (finding := _try(repaired, trial)) > best[0]:
            best = finding, repaired
        if finding is _Finding.PLAN:
            break
    return best


def _candidates(problem: Problem, reason: Reason) -> Iterator[tuple[str, dict[int, Relation]]]:
    """Let the side that asks too much fall short, or let the side that allows too little be exceeded.

    As in the textbook tableau the first margin is the supply: what it keeps back is a surplus, and what a
    later one goes without is a shortage.
    """
    asking = sorted({total.margin for total in reason.totals if total.multiplier > 0})
    allowing = sorted({total.margin for total in reason.totals if total.multiplier < 0})
    for j in asking:
        label = "Allow a surplus" if j < min(allowing, default=1) else "Allow a shortage"
        eased = {j: Relation.AT_MOST}
        others = [k for k in range(len(problem.margins)) if k != j]
        if any(problem.margins[k].relation is not Relation.AT_MOST for k in others):
            yield label, eased
        # With upper limits alone the best plan would be to ship nothing, so the scarce side is used up.
        for scarce in (k for k in allowing if k != j):
            yield label, eased | {scarce: Relation.EQUAL}
            yield label, dict.fromkeys(others, Relation.AT_MOST) | eased | {scarce: Relation.EQUAL}
    for j in allowing:
        yield f"Treat the {margin_words(problem, j)} as minimums", {j: Relation.AT_LEAST}


def _with_relations(problem: Problem, relations: Mapping[int, Relation]) -> Problem:
    margins = (
        Margin(m.sum_over, m.values, relations.get(j, m.relation)) for j, m in enumerate(problem.margins)
    )
    return replace(problem, margins=tuple(margins))


def _try(repaired: Problem, trial: Trial) -> _Finding:
    if is_open_ended(repaired) or first_disagreement(repaired):
        return _Finding.NO_PLAN
    if _agreement_suffices(repaired):
        return _Finding.PLAN
    so_far = _Finding.UNDECIDED
    with suppress(TimeUp, SolverError):
        trial.check()
        end = reduce_problem(repaired).end
        program = Program.of(end.problem, end.outline.scheme.s)  # its costs guide the choice of cells
        found = solve_in_batches(program, partial(solve_leniently, watch=trial), trial)
        if not isinstance(found, Optimum):
            return _Finding.NO_PLAN
        so_far = _Finding.WHOLE_UNDECIDED if repaired.integer else _Finding.PLAN
        if repaired.integer:  # any plan will do, and without costs the first one ends the search
            whole = solve_whole(program.without_costs(), Optimum(found.plan, 0 * found.layers), trial)
            return _Finding.FRACTIONS_ONLY if whole is None else _Finding.PLAN
    return so_far


def _agreement_suffices(problem: Problem) -> bool:
    """Two margins that pass Theorem 1 have a plan if no cell is forbidden; a whole one if they are whole."""
    are_whole = all((margin.values == np.round(margin.values)).all() for margin in problem.margins)
    return (
        len(problem.margins) <= 2 and not np.isnan(problem.cost).any() and (are_whole or not problem.integer)
    )
