"""The plan as the tab draws it: in half of the page, on slices that hold the cell in question."""

from collections.abc import Callable

import numpy as np

from mtp_core.figures.arrays.scale import AMOUNT
from mtp_core.figures.arrays.trellis import Marks
from mtp_core.figures.plans import allowed
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.slices import opening_view
from mtp_core.ui.solve import slicer

SHARE = 0.48
_MOST_SLICES = 6


def show(
    problem: Problem,
    plan: Array,
    at: Place,
    marks: Marks,
    key: str,
    on_pick: Callable[[Place], None] | None = None,
) -> None:
    weights = np.zeros(problem.sizes)
    weights[at] = 1
    view = opening_view(weights, most=_MOST_SLICES)
    amounts = allowed(problem, plan)
    slicer.show(
        amounts,
        problem.indices,
        view,
        AMOUNT,
        key=f"what if {key}",
        marks=marks,
        on_pick=on_pick,
        share=SHARE,
    )
