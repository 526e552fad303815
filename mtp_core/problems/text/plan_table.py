"""A plan as a table: the same in a CSV file, in a workbook and in a DataFrame."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem


def plan_table(problem: Problem, plan: Array) -> Iterator[Sequence[str | float]]:
    """The headings, then the cells that the plan uses, with what each costs."""
    yield [*(index.name for index in problem.indices), "amount", "cost", "amount × cost"]
    for place in np.argwhere(plan > 0).tolist():
        amount, cost = float(plan[tuple(place)]), float(problem.cost[tuple(place)])
        labels = [index.labels[i] for index, i in zip(problem.indices, place, strict=True)]
        # Fifteen digits are all that a spreadsheet keeps, and leave out the solver's float noise.
        yield [*labels, float(f"{amount:.15g}"), cost, float(f"{amount * cost:.15g}")]
