"""The what-if report: every range of every cell, as far as the time allows."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from mtp_core.analysis import amounts, prices
from mtp_core.analysis.base import Base, fill, watched
from mtp_core.analysis.cell import can_pay_less
from mtp_core.analysis.ranges import WHOLE_NUMBERS, as_costs
from mtp_core.analysis.ties import other_best_plan
from mtp_core.problems.arrays import Array, frozen
from mtp_core.solver.program import Mask
from mtp_core.solver.solution import Progress, Solution
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.words import counted

UNFINISHED = "The time limit came first, so the values that were not reached are blank."


@dataclass(frozen=True, eq=False)
class Report:
    """``columns`` are shaped like the costs, with nan where a value does not apply or was not reached.

    They are ``amount`` and ``cost``; ``cost_from``, ``cost_to`` and ``marginal_cost``, unless amounts are
    whole; ``least_in_best``, ``most_in_best``, ``least_in_any``, ``most_in_any``; and any ``other_plan``.
    ``unique`` is ``None`` if the time ran out before that was known.
    """

    solution: Solution
    columns: dict[str, Array]
    unique: bool | None
    complete: bool

    @property
    def fixed(self) -> Mask:
        """The allowed cells whose amount is the same in every plan."""
        same = self.columns["least_in_any"] == self.columns["most_in_any"]
        return np.asarray(same & ~np.isnan(self.columns["cost"]))

    @property
    def findings(self) -> list[str]:
        """What the numbers come to, in sentences. The first says whether the plan is the only best one."""
        problem, columns = self.solution.problem, self.columns
        sentences = ["It is not known whether the plan is the only best one."]
        if self.unique:
            sentences = ["The plan is the only best one."]
        elif "other_plan" in columns:
            count = int(np.count_nonzero(columns["other_plan"] != columns["amount"]))
            sentences = [f"The plan is not the only best one: another differs in {counted(count, 'cell')}."]
        if problem.integer:
            sentences.append(WHOLE_NUMBERS)
        elif can_pay_less(problem) and (count := int(np.count_nonzero(columns["marginal_cost"] < 0))):
            sentences.append(f"More for less: at {counted(count, 'cell')}, adding to the totals lowers L.")
        if count := int(np.count_nonzero(self.fixed)):
            sentences.append(f"The totals alone fix the amount in {counted(count, 'cell')}.")
        if not self.complete:
            sentences.append(UNFINISHED)
        return sentences


def report(
    solution: Solution, time_limit: float = np.inf, progress: Callable[[Progress], None] | None = None
) -> Report:
    """Raises InputError unless the solution is optimal."""
    base, problem = Base.of(solution), solution.problem
    priced, best, every = (np.full((sides, base.plan.size), np.nan) for sides in (3, 2, 2))
    others: list[Array | None] = []
    searches = [
        (priced, prices.limits_and_rates, "Cost ranges and marginal costs"),
        (best, amounts.in_best_plans, "Amounts in best plans"),
        (every, amounts.in_any_plan, "Amounts in any plan"),
    ]

    def work(watch: Watch) -> bool:
        watch.begin("Looking for another best plan")
        others.append(other_best_plan(base, watch))
        for results, search, what in searches[base.whole :]:
            fill(results, base, search, what, watch)
        return True

    complete = False
    with suppress(TimeUp):
        complete = watched(work, time_limit, progress)
    unique = others[0] is None if others else None
    columns = {"amount": base.plan, "cost": problem.cost}
    if not base.whole:
        columns["cost_from"], columns["cost_to"] = np.where(
            np.isnan(problem.cost.ravel()), np.nan, as_costs(problem, priced[: prices.RATE])
        )
        [columns["marginal_cost"]] = as_costs(problem, priced[prices.RATE :])
    columns["least_in_best"], columns["most_in_best"] = best
    columns["least_in_any"], columns["most_in_any"] = every
    if unique is False and others[0] is not None:
        columns["other_plan"] = others[0]
    # These are copies, since work that was stopped may take a moment to notice.
    return Report(
        solution,
        {key: frozen(v.reshape(problem.sizes).copy()) for key, v in columns.items()},
        unique,
        complete,
    )
