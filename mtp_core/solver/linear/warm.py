"""A HiGHS model for thousands of short runs, where the door's own work would outweigh the pivots."""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import power_of_two
from mtp_core.solver.highs import TOLERANCE, Model, Outcome
from mtp_core.solver.program import Positions
from mtp_core.solver.watch import TimeUp, Watch

MOST_COLUMNS = 50_000
"""Beyond this, column generation from nothing beats a warm start."""
MOST_SPREAD = 1e9
"""How far apart the largest number and the grain may be for one run to resolve both."""
RUN_NOISE = 1e-11
"""What a run may leave wrong in a scaled number."""

_LARGEST_SCALED = 2.0**12
_DUAL, _PRIMAL = 1, 4
_DANTZIG = 0
_SHORT_PIVOTS, _ANY_PIVOTS = 500, 2**31 - 1


class WarmModel(Model):
    """Each run starts from the basis of the one before. Use it inside ``warm_runs``."""

    def __init__(self, rows: int, watch: Watch) -> None:
        self._bounds = np.zeros((2, rows))
        self._has_plan = False
        super().__init__(self._bounds[0], self._bounds[1], watch)
        self.set(solver="simplex", presolve="off", simplex_scale_strategy=0)
        self.set(primal_feasibility_tolerance=TOLERANCE, dual_feasibility_tolerance=TOLERANCE)
        # Edge weights take longer to set up than the few pivots that they would save.
        self.set(simplex_primal_edge_weight_strategy=_DANTZIG, simplex_dual_edge_weight_strategy=_DANTZIG)
        self.set(simplex_iteration_limit=_SHORT_PIVOTS)

    def set_bounds(self, columns: Positions, lower: Array | float, upper: Array | float) -> None:
        super().set_bounds(columns, lower, upper)
        self._has_plan = False

    def minimise(self, bounds: Array) -> Outcome:
        """Solve for these lower and upper bounds of the rows. Raises TimeUp."""
        self._watch.check()
        if (bounds != self._bounds).any():
            self.set_row_bounds(*bounds)
            self._bounds, self._has_plan = bounds, False
        # The last plan is still a plan if no bound has changed. HiGHS's own choice often misses that.
        self.set(simplex_strategy=_PRIMAL if self._has_plan else _DUAL)
        self._highs.run()
        if (outcome := self._outcome()) is Outcome.FAILED:
            outcome = self._long_run()
        if outcome is Outcome.OUT_OF_TIME:
            raise TimeUp
        if outcome is Outcome.FAILED:
            self.forget_basis()
        self._has_plan = outcome is Outcome.OPTIMAL
        return outcome

    def potentials(self) -> Array:
        return np.array(self._highs.getSolution().row_dual)

    def _long_run(self) -> Outcome:
        """Go on in the door's way, which can be stopped at any pivot."""
        self.set(simplex_iteration_limit=_ANY_PIVOTS, simplex_dual_edge_weight_strategy=-1)
        outcome = self.run()
        self.set(simplex_iteration_limit=_SHORT_PIVOTS, simplex_dual_edge_weight_strategy=_DANTZIG)
        return outcome


def scale(values: Array, grain: float) -> float:
    """What to divide the values by for HiGHS; 0 if one run cannot resolve them all."""
    largest = float(np.abs(values).max(where=values < np.inf, initial=grain))
    if largest > MOST_SPREAD * grain:
        return 0.0
    return power_of_two(max(min(largest, _LARGEST_SCALED * grain), largest / _LARGEST_SCALED))


@contextmanager
def warm_runs() -> Iterator[None]:
    """Let HiGHS's workers go once at the end, as ``Model.run`` does after each run on a thread of its own."""
    try:
        yield
    finally:
        highspy.Highs.resetThreadScheduler(False)
