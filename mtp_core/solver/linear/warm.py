"""A HiGHS model for thousands of short runs, where the door's own work would outweigh the pivots."""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.highs import TOLERANCE, Model, Outcome
from mtp_core.solver.program import Positions
from mtp_core.solver.watch import Watch

_DUAL, _PRIMAL = 1, 4
_DANTZIG = 0
_SHORT_PIVOTS, _ANY_PIVOTS = 500, 2**31 - 1


class WarmModel(Model):
    """Columns that have 1 in their ``rows`` and are at least ``floor``. Use it inside ``warm_runs``."""

    def __init__(self, rows: Positions, count: int, floor: Array, watch: Watch) -> None:
        self._bounds, self._cost = np.zeros((2, count)), np.zeros(len(rows))
        self._floor, self._shut = floor, np.zeros(len(rows), bool)
        self._has_plan = False
        super().__init__(self._bounds[0], self._bounds[1], watch)
        self.set_bounds(self.add_columns(rows, self._cost), floor, np.inf)
        self.set(solver="simplex", presolve="off", simplex_scale_strategy=0)
        self.set(primal_feasibility_tolerance=TOLERANCE, dual_feasibility_tolerance=TOLERANCE)
        # Edge weights take longer to set up than the few pivots that they would save.
        self.set(simplex_primal_edge_weight_strategy=_DANTZIG, simplex_dual_edge_weight_strategy=_DANTZIG)
        self.set(simplex_iteration_limit=_SHORT_PIVOTS)

    def minimise(self, cost: Array, bounds: Array) -> Outcome:
        """Solve for these costs (inf holds a column at 0) and these lower and upper bounds of the rows."""
        self._watch.check()
        shut = cost == np.inf
        cost = np.where(shut, self._cost, cost)
        if (repriced := np.flatnonzero(cost != self._cost)).size:
            self.set_costs(repriced, cost[repriced])
        if (columns := np.flatnonzero(shut != self._shut)).size:
            held = shut[columns]
            self.set_bounds(columns, np.where(held, 0.0, self._floor[columns]), np.where(held, 0.0, np.inf))
        if (rows := np.flatnonzero((bounds != self._bounds).any(axis=0))).size:
            self._highs.changeRowsBounds(rows.size, rows.astype(np.int32), *bounds[:, rows])
        self._cost, self._shut, self._bounds = cost, shut, bounds

        # The last plan is still a plan if only costs have changed. HiGHS's own choice often misses that.
        self.set(simplex_strategy=_PRIMAL if self._has_plan and not (rows.size or columns.size) else _DUAL)
        self._highs.run()
        if (outcome := self._outcome()) is Outcome.FAILED:
            outcome = self._long_run()
        self._has_plan = outcome is Outcome.OPTIMAL
        return outcome

    def _long_run(self) -> Outcome:
        """Go on in the door's way, which can be stopped at any pivot."""
        self.set(simplex_iteration_limit=_ANY_PIVOTS, simplex_dual_edge_weight_strategy=-1)
        outcome = self.run()
        self.set(simplex_iteration_limit=_SHORT_PIVOTS, simplex_dual_edge_weight_strategy=_DANTZIG)
        return outcome


@contextmanager
def warm_runs() -> Iterator[None]:
    """Let HiGHS's workers go once at the end, as ``Model.run`` does after each run on a thread of its own."""
    try:
        yield
    finally:
        highspy.Highs.resetThreadScheduler(False)
