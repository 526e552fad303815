"""Notes on a reading that succeeded: what counts, and what the user may have meant otherwise."""

from collections.abc import Collection, Iterator

import numpy as np

from mtp_core.files.sheets.cells.settings import Settings
from mtp_core.files.sheets.cells.vocabulary import Role, fold, hint
from mtp_core.files.sheets.marking import Marking
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.sheets.view import View
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, quoted


def on_costs(marking: Marking, others: Collection[str]) -> Iterator[str]:
    """Which costs count, where there are several."""
    if marking.extras:
        verb = "taken off the profits" if marking.maximize else "added to the costs"
        yield f"The extra costs in {listed(block.values.address for block in marking.extras)} were {verb}."
    if others:
        read = listed(block.values.address for block in (*marking.costs[:5], *marking.extras))
        yield (
            f"L leaves out {listed(map(quoted, others))}: only the costs in {read} count, "
            "and the plan is the best for those alone."
        )


def doubts(problem: Problem, marking: Marking, settings: Settings, marks: Marks, view: View) -> Iterator[str]:
    if len(view.options) > 1 and not marks.choose:
        yield f"Of {len(view.options)} tables that could be the costs, this one was read: {view.options[0]}."
    covered = {k for block in marking.totals for k in block.kept}
    if (
        len(marking.costs[0].axes) == 2
        and len(covered) == 1
        and not any(block.signs for block in marking.totals)
    ):
        yield "Only one of the two indices has totals. If the other has some too, give them as well."
    are_limits = all(margin.relation is Relation.AT_MOST for margin in problem.margins)
    is_meant = marks.relations or any(block.heading == "total" for block in marking.totals)
    if are_limits and len(covered) > 1 and not (is_meant or problem.maximize or np.any(problem.cost < 0)):
        yield "All totals are upper limits (≤), so nothing has to be shipped. Should one side be “=”?"
    is_open = marks.maximize is None and settings.maximize is None and not marking.maximize
    says_max = "maximi" in fold(marking.title) or marking.costs[0].values.grid.line(0) in (["max"], ["MAX"])
    if is_open and (says_max or hint(marking.title) is Role.PROFIT):
        yield "The sum is minimised. To maximise it, add the row “objective, maximise” above the table."
