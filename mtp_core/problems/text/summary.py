"""A problem and a plan in a few lines, for ``print`` and a notebook."""

import numpy as np

from mtp_core.printing import first_lines, printed
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_words, positive_cells
from mtp_core.words import counted, number, quoted, shortened

_LINES_SHOWN = 6
_LABELS_SHOWN = 4
_LONGEST_LABEL = 24


def summary(problem: Problem) -> str:
    """The goal, the size and the scheme, then a line for each index and each margin."""
    title = f" {quoted(problem.title, 60)}" if problem.title else ""
    goal = ("maximise" if problem.maximize else "minimise") + " in whole numbers" * problem.integer
    cells = f"{' × '.join(map(str, problem.sizes))} cells" if problem.cost.size > 1 else "1 cell"
    if forbidden := np.count_nonzero(np.isnan(problem.cost)):
        cells += f" ({forbidden:,} forbidden)"
    totals = (
        f"{margin_words(problem, j)}: {margin.relation.symbol} {number(float(margin.values.sum()))} in all"
        for j, margin in enumerate(problem.margins)
    )
    return printed(
        f"Problem{title}: {goal} over {cells}, scheme {shortened(str(problem.scheme), 60)}",
        *(f"  {_index_line(index)}" for index in problem.indices),
        *first_lines(totals, len(problem.margins), _LINES_SHOWN),
    )


def plan_lines(problem: Problem, plan: Array) -> list[str]:
    """The first positive cells with their amounts."""
    count = int(np.count_nonzero(plan))
    cells = (
        f"{', '.join(shortened(label, _LONGEST_LABEL) for label in labels) or 'amount'}: {number(amount)}"
        for labels, amount in positive_cells(problem, plan, _LINES_SHOWN + 1)
    )
    heading = f"The plan uses {counted(count, 'cell')} of {plan.size:,}{':' if count else '.'}"
    return [heading, *first_lines(cells, count, _LINES_SHOWN)]


def _index_line(index: Index) -> str:
    labels = [shortened(label, _LONGEST_LABEL) for label in index.labels[:_LABELS_SHOWN]]
    more = f", … ({index.size:,} in all)" if index.size > _LABELS_SHOWN else ""
    return f"{index.name}: {', '.join(labels)}{more}"
