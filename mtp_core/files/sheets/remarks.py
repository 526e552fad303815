"""Notes on a reading that succeeded: what counts, and what the user may have meant otherwise."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER
from mtp_core.files.sheets.cells.settings import Settings
from mtp_core.files.sheets.cells.vocabulary import Role, hint
from mtp_core.files.sheets.marking import Marking
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.sheets.panels.panel import ends_of
from mtp_core.files.sheets.view import View
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, quoted

_MAXIMISE = re.compile(
    "(?i)maximi[sze]|maksim[ai]s|maksymaliz|massimizz|максимизи|最大化"
    "|^(?:sense |goal )?max$|^objective:? max"
)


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
    covered = marking.covered
    if (
        len(marking.costs[0].axes) == 2
        and len(covered) == 1
        and not any(block.signs for block in marking.totals)
    ):
        yield "Only one of the two indices has totals. If the other has some too, give them as well."
    top = marking.costs[0].axes[-1]
    if top.index > 1 and top.across and top.labels and top.labels.size > 1 and top.index not in covered:
        yield (
            f"{listed(map(quoted, top.labels.distinct[:4]))} were read as alternatives on each route. "
            "If only one of them holds costs, mark that column."
        )
    are_limits = all(margin.relation is Relation.AT_MOST for margin in problem.margins)
    is_meant = marks.relations or any(block.heading == "total" for block in marking.totals)
    if are_limits and len(covered) > 1 and not (is_meant or problem.maximize or np.any(problem.cost < 0)):
        yield "All totals are upper limits (≤), so nothing has to be shipped. Should one side be “=”?"
    is_open = marks.maximize is None and settings.maximize is None and not marking.maximize
    if is_open and (
        hint(marking.title) is Role.PROFIT or any(map(_MAXIMISE.search, _remarks(marking, view)))
    ):
        yield "The sum is minimised. To maximise it, add the row “objective, maximise” above the table."


def _remarks(marking: Marking, view: View) -> Iterator[str]:
    """The title, and the lines of words above and below the costs, or on a sheet with no numbers."""
    yield marking.title
    for grid in (marking.costs[0].values.grid, *(g for g in view.grids if NUMBER not in g.kinds)):
        free = ~marking.used(grid).any(axis=1)
        yield from (" ".join(grid.line(row)) for row in ends_of(np.flatnonzero(free)).tolist())
