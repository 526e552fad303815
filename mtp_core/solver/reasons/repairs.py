"""The natural changes that give an infeasible problem a plan."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from mtp_core.problems.agreement import first_disagreement
from mtp_core.problems.margin import Margin
from mtp_core.problems.naming import margin_words
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import reduce_problem
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.linear.rounding import solve_leniently
from mtp_core.solver.program import Optimum, Program, is_open_ended
from mtp_core.solver.solution import Reason, ReasonKind, Repair, SolverError
from mtp_core.solver.subproblems import solve_in_batches
from mtp_core.solver.watch import TimeUp, Watch

_TRIAL_CELLS = 20_000
"""Up to this size a repair of Theorem 1 is tried by solving; beyond it, by Theorem 1 alone."""


def repairs_for(problem: Problem, reason: Reason, watch: Watch) -> tuple[Repair, ...]:
    """The repairs that work, as far as there is time to try them."""
    if reason.kind is ReasonKind.NOT_WHOLE:
        return (Repair("Allow fractions", replace(problem, integer=False)),)
    found: dict[str, Repair] = {}
    with suppress(TimeUp, SolverError):
        for label, relations in _candidates(problem, reason):
            watch.check()
            if label not in found and _mends(repaired := _with_relations(problem, relations), reason, watch):
                found[label] = Repair(label, repaired)
    return tuple(found.values())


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


def _mends(repaired: Problem, reason: Reason, watch: Watch) -> bool:
    if is_open_ended(repaired) or first_disagreement(repaired):
        return False
    if reason.kind is ReasonKind.DISAGREEMENT and repaired.cost.size > _TRIAL_CELLS:
        return True
    end = reduce_problem(repaired).end
    program = Program.of(end.problem, end.outline.scheme.s).without_costs()
    return isinstance(solve_in_batches(program, partial(solve_leniently, watch=watch), watch), Optimum)
