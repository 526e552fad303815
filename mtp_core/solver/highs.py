"""HiGHS behind a small door: arrays in, arrays out, every status checked, and stoppable."""

import sys
import threading
from collections.abc import Callable
from enum import Enum, auto
from typing import Any

import highspy
import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.program import Positions
from mtp_core.solver.solution import SolverError
from mtp_core.solver.watch import Watch

TOLERANCE = 1e-9
"""What HiGHS takes for 0. It is absolute, so the numbers that HiGHS sees are scaled to about 1."""


class Outcome(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    OUT_OF_TIME = auto()
    FAILED = auto()


_OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: Outcome.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Outcome.INFEASIBLE,
    # No model that is built here is unbounded.
    highspy.HighsModelStatus.kUnboundedOrInfeasible: Outcome.INFEASIBLE,
    highspy.HighsModelStatus.kTimeLimit: Outcome.OUT_OF_TIME,
}


class _Workers:
    """Dismisses the worker threads that HiGHS keeps for a thread, when that thread's own data is freed.

    On Windows, a thread that ends while it still has them can deadlock, so highspy resets the scheduler at
    the end of its threads too. Doing it after each run would start new workers hundreds of times a solve.
    """

    def __del__(self) -> None:
        if not sys.is_finalizing():
            highspy.Highs.resetThreadScheduler(False)


_thread = threading.local()


class Model:
    """One HiGHS model. It belongs to one solve, and is not touched after that solve is stopped."""

    def __init__(self, lower: Array, upper: Array, watch: Watch) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._watch = watch
        self._whole = False
        self.columns = 0
        self.set(output_flag=False)
        none = np.zeros(0, np.int32)
        _checked(self._highs.addRows(lower.size, lower, upper, 0, none, none, np.zeros(0)))

    def set(self, **options: str | float) -> None:
        for name, value in options.items():
            _checked(self._highs.setOptionValue(name, value))

    def add_columns(self, rows: Positions, cost: Array, entry: Array | float = 1.0) -> Positions:
        """Add one column ≥ 0 for each line of ``rows``, with ``entry`` in those rows. Gives their numbers."""
        count, height = rows.shape
        starts = np.arange(count, dtype=np.int32) * height
        entries = np.repeat(np.broadcast_to(entry, count), height).astype(np.float64)
        limits = np.zeros(count), np.full(count, np.inf)
        _checked(self._highs.addCols(count, cost, *limits, rows.size, starts, _int32(rows.ravel()), entries))
        self.columns += count
        return np.arange(self.columns - count, self.columns)

    def add_limit(self, columns: Positions, weights: Array, upper: float) -> None:
        """Add the row weights · columns ≤ upper."""
        _checked(self._highs.addRow(-np.inf, upper, columns.size, _int32(columns), weights))

    def set_costs(self, columns: Positions, cost: Array | float) -> None:
        _checked(self._highs.changeColsCost(columns.size, _int32(columns), np.full(columns.size, cost)))

    def set_bounds(self, columns: Positions, lower: Array | float, upper: Array | float) -> None:
        limits = np.full(columns.size, lower), np.full(columns.size, upper)
        _checked(self._highs.changeColsBounds(columns.size, _int32(columns), *limits))

    def set_row_bounds(self, lower: Array, upper: Array) -> None:
        _checked(self._highs.changeRowsBounds(lower.size, _int32(np.arange(lower.size)), lower, upper))

    def make_whole(self, on_plan: Callable[[Array], None], on_bound: Callable[[float], None]) -> None:
        """Allow whole numbers only. The listeners hear of each better plan and bound."""
        kinds = np.ones(self.columns, np.uint8)
        _checked(self._highs.changeColsIntegrality(self.columns, _int32(np.arange(self.columns)), kinds))
        self._highs.cbMipImprovingSolution.subscribe(lambda e: on_plan(np.array(e.data_out.mip_solution)))
        self._highs.cbMipInterrupt.subscribe(lambda event: on_bound(event.data_out.mip_dual_bound))
        self._whole = True

    def start_from(self, values: Array) -> None:
        """Give branch and bound a plan to beat."""
        _checked(self._highs.setSolution(values.size, _int32(np.arange(values.size)), values))

    def set_basis(self, columns: Positions, rows: Positions) -> None:
        """Start with these columns in the basis, in place of the slacks of these rows."""
        basic, at_bound = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower
        column_status = np.full(self.columns, at_bound, object)
        row_status = np.full(self._highs.getNumRow(), basic, object)
        column_status[columns], row_status[rows] = basic, at_bound
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status, basis.alien = column_status.tolist(), row_status.tolist(), False
        _checked(self._highs.setBasis(basis))

    def forget_basis(self) -> None:
        _checked(self._highs.clearSolver())

    def run(self, seconds: float = np.inf) -> Outcome:
        """Solve, for at most ``seconds``. Raises TimeUp if the limit of the whole solve passes."""
        highs, watch = self._highs, self._watch
        watch.check()
        # The limit of a linear program counts from the model's first run; that of branch and bound does not.
        spent = 0.0 if self._whole else highs.getRunTime()
        self.set(time_limit=spent + max(min(seconds, watch.remaining), 0.0))
        stops: list[BaseException] = []

        def check(event: Any) -> None:
            # An exception must not travel through HiGHS, so it waits until HiGHS has stopped.
            try:
                if not stops:
                    watch.check()
            except BaseException as stop:
                stops.append(stop)
            event.interrupt(bool(stops))

        chances = (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt)
        for chance in chances:
            chance.subscribe(check)
        if threading.current_thread() is not threading.main_thread() and not hasattr(_thread, "workers"):
            _thread.workers = _Workers()
        highs.run()
        if stops:
            raise stops[0]
        for chance in chances:
            chance.unsubscribe(check)
        return self._outcome()

    def solution(self) -> tuple[Array, Array]:
        """The value of each column and the potential of each row."""
        solution = self._highs.getSolution()
        return np.array(solution.col_value), np.array(solution.row_dual)

    def _outcome(self) -> Outcome:
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kUnknown:
            # Large costs times large bounds can fail HiGHS's own test of the gap by float noise alone.
            info = self._highs.getInfo()
            if info.primal_solution_status == info.dual_solution_status == highspy.kSolutionStatusFeasible:
                return Outcome.OPTIMAL
        return _OUTCOMES.get(status, Outcome.FAILED)


def _int32(positions: Positions) -> Any:
    return positions.astype(np.int32)


def _checked(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError("the linear solver refused the model")
