"""A small array that shows which cells one condition adds up."""

import math
from collections.abc import Sequence

from mtp_core.figures import palette
from mtp_core.figures.arrays.tables import Cell, table, window_on
from mtp_core.problems.arrays import Place
from mtp_core.problems.naming import place_name
from mtp_core.problems.problem import Problem
from mtp_core.words import counted, number


def condition_cells(problem: Problem, j: int, place: Sequence[int]) -> str:
    """The cells of the plan as HTML, marking those in the condition at ``place`` of margin ``j``."""
    margin = problem.margins[j]
    kept = margin.kept(problem.scheme.s)
    fixed = dict(zip(kept, place, strict=True))

    def cell(where: Place) -> Cell:
        inside = all(where[k - 1] == i for k, i in fixed.items())
        return Cell("+", "term") if inside else Cell("·", "idle")

    terms = counted(math.prod(problem.sizes[axis] for axis in margin.axes), "cell")
    total = f"the sum of {terms} {margin.relation.symbol} {number(float(margin.values[tuple(place)]))}"
    caption = f"For {place_name(problem, kept, place)}: {total}" if kept else total.capitalize()
    inside = tuple(fixed.get(k, 0) for k in range(1, problem.scheme.s + 1))
    return table(
        problem.indices,
        window_on(problem.sizes, 81, 6, [inside]),
        cell,
        caption,
        colour=palette.set_colour(j),
    )
