"""A problem's plan or costs as a picture that nobody has arranged."""

import numpy as np

from mtp_core.figures.arrays.scale import AMOUNT, COST
from mtp_core.figures.arrays.trellis import MOST_PANELS, Trellis
from mtp_core.figures.picture import SLIDE, Picture
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.slices import Slices, opening_view, total
from mtp_core.words import number, shortened


def allowed(problem: Problem, plan: Array) -> Array:
    """The plan, with nan in the forbidden cells."""
    return np.where(np.isnan(problem.cost), np.nan, plan)


def whole_trellis(problem: Problem, plan: Array | None, room: tuple[int, int] = SLIDE) -> Picture:
    """As many slices as stay readable: of the plan, or else of the costs."""
    values, quantity = (problem.cost, COST) if plan is None else (allowed(problem, plan), AMOUNT)
    view = opening_view(values, most=MOST_PANELS)
    return Trellis(Slices.of(values, problem.indices, view, total), quantity, room=room).picture()


def slide_title(problem: Problem, plan: Array | None) -> str:
    """The problem's title, and what its picture shows."""
    what = "costs" if plan is None else f"plan, L = {number(problem.value_of(plan))}"
    return f"{shortened(problem.title, 56)}: the {what}" if problem.title else f"The {what}"
