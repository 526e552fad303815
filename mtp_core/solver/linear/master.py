"""Column generation: HiGHS sees a few cells, and all the others are priced by broadcasting."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.highs import TOLERANCE, Model, Outcome
from mtp_core.solver.linear.choice import entering_cells, first_cells
from mtp_core.solver.program import Conflict, Mask, Positions, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.watch import TimeUp, Watch

FAR = 1e6
"""Scaled costs and bounds are cut off here, so that none drowns the numbers near 1."""

_INTERIOR_ROWS = 100
_LOPSIDED = 200
_LONG_MARGIN = 1500
"""The three sizes in ``_suits_interior_point``."""
_CELLS_A_ROW = 3
_NETWORK_SPARE = 4
"""The first cells: so many for each row, and in a network so many more for each row of its second margin."""
_SHORTFALL_COST = 100
"""A unit that a row falls short costs this many times the dearest cell in play."""
_NO_SHORTFALL = TOLERANCE / 100
"""Well within what HiGHS accepts, so that the cells alone still admit a plan once shortfalls are barred."""
_BARELY_MET = 100 * TOLERANCE
"""The room for rows that HiGHS calls met in one run and not in the next."""
_NO_MULTIPLIER = 10 * TOLERANCE
"""A smaller potential is noise, and no part of a conflict."""
_ROWS_A_PIVOT = 4
"""Where pivots are dear, going on from the last basis pays for up to one pivot in so many rows."""


class _Method(NamedTuple):
    """One way for HiGHS to solve the master."""

    solver: str
    tolerance: float = TOLERANCE
    most_pivots: int = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Vertex:
    """Amounts and reduced costs of the master's cells, potentials, and the lowest reduced cost elsewhere."""

    amounts: Array
    reduced: Array
    potentials: Array
    lowest: float


class Master:
    """The cells in play and the last basis, kept while the costs and bounds change."""

    def __init__(self, program: Program, watch: Watch) -> None:
        self.program, self.watch = program, watch
        self.cells = self._columns = self._shortfalls = np.zeros(0, np.intp)
        self.rows_of_cells = program.rows_of(self.cells)
        self._model = Model(np.zeros(program.rows), np.zeros(program.rows), watch)
        self._model.set(
            simplex_scale_strategy=0,
            simplex_strategy=0,  # primal or dual, whichever suits the basis
            presolve="off" if all(program.axes) else "on",  # it turns rows of a single cell into bounds
        )
        self._interior = _suits_interior_point(program)
        self._has_basis = False

    def minimise(
        self, cost: Array, lower: Array, upper: Array, floor: Array, listener: Callable[[Vertex], None] | None
    ) -> Vertex | Conflict:
        """The optimum over all cells, with the cells in play at least ``floor`` and the others at least 0.

        ``listener`` hears of each plan on the way.
        """
        self._model.set_row_bounds(lower, upper)
        self._model.set_bounds(self._columns, floor, np.inf)
        if not self._model.columns:
            self._start(cost, lower > 0)
        if self.cells.size and (vertex := self._generate(cost, listener)):
            return vertex
        if conflict := self._become_feasible(cost):
            return conflict
        if vertex := self._generate(cost, listener):
            return vertex
        # The shortfalls had vanished, so the rows are met just at the tolerance. Refinement will decide.
        self._model.set_row_bounds(lower - _BARELY_MET, upper + _BARELY_MET)
        return self._generate(cost, None) or Conflict(np.zeros(self.program.rows))

    def _start(self, cost: Array, asking: Mask) -> None:
        """Choose the first cells. The simplex method starts with each row of one margin on its cheapest."""
        program = self.program
        lengths = np.diff(program.starts)
        # A vertex uses at most one cell a row. A network needs more to choose from, unless it is lopsided.
        spare = 0 if self._interior else _NETWORK_SPARE * int(np.sort(lengths)[:-1].max(initial=0))
        cells = first_cells(program, cost, _CELLS_A_ROW * program.rows + spare, self.watch)
        self._add(cells[cost.ravel()[cells] < FAR], cost)
        if not self._interior and all(program.axes):
            order = np.argsort(cost.ravel()[self.cells])
            rows, first = np.unique(self.rows_of_cells[order, lengths.argmax()], return_index=True)
            self._model.set_basis(order[first][asking[rows]], rows[asking[rows]])

    def _become_feasible(self, cost: Array) -> Conflict | None:
        """Bring in cells until they admit a plan, or until no cell can lessen the shortfall.

        A high price on shortfalls finds cheap cells quickly, but proves nothing. So if any is left, it is
        minimised alone, and its potentials are the Farkas certificate.
        """
        model, program = self._model, self.program
        if not self._shortfalls.size:
            rows = np.tile(np.arange(program.rows), 2)[:, None]
            self._shortfalls = model.add_columns(rows, np.zeros(rows.size), np.repeat([1, -1], program.rows))
        model.set_bounds(self._shortfalls, 0.0, np.inf)
        model.set_costs(
            self._shortfalls, _SHORTFALL_COST * np.abs(cost.ravel()[self.cells]).max(initial=0.01)
        )
        vertex = self._generate(cost, None, until_feasible=True)
        if vertex is None or self._falls_short():
            model.set_costs(self._shortfalls, 1.0)
            vertex = self._generate(np.where(cost < np.inf, 0.0, np.inf), None, until_feasible=True)
        if vertex is None:
            raise SolverError("the search for a first plan failed")
        falls_short = self._falls_short()
        model.set_bounds(self._shortfalls, 0.0, 0.0)
        model.set_costs(self._shortfalls, 0.0)
        if not falls_short:
            return None
        return Conflict(np.where(np.abs(vertex.potentials) > _NO_MULTIPLIER, vertex.potentials, 0.0))

    def _falls_short(self) -> bool:
        return bool(self._model.solution()[0][self._shortfalls].max() > _NO_SHORTFALL)

    def _generate(
        self, cost: Array, listener: Callable[[Vertex], None] | None, until_feasible: bool = False
    ) -> Vertex | None:
        """Solve and price in turn. ``None`` if the cells in play admit no plan."""
        self._model.set_costs(self._columns, cost.ravel()[self.cells])
        while self._run():
            values, potentials = self._model.solution()
            reduced = cost - self.program.spread(potentials)
            in_play = reduced.ravel()[self.cells]
            reduced.ravel()[self.cells] = 0
            vertex = Vertex(values[self._columns], in_play, potentials, float(reduced.min()))
            if listener:
                listener(vertex)
            if vertex.lowest >= -TOLERANCE or (until_feasible and not self._falls_short()):
                return vertex
            self._add(entering_cells(self.program, reduced, -TOLERANCE, self.watch), cost)
        return None

    def _add(self, cells: Positions, cost: Array) -> None:
        rows = self.program.rows_of(cells)
        self._columns = np.append(self._columns, self._model.add_columns(rows, cost.ravel()[cells]))
        self.cells = np.append(self.cells, cells)
        self.rows_of_cells = np.concatenate([self.rows_of_cells, rows])

    def _methods(self) -> Iterator[_Method]:
        """What to try, in turn, until one method gives an answer."""
        if not self._interior:
            yield _Method("simplex")
        elif self._has_basis:
            # A few new cells rarely need many pivots. If they do, interior point is quicker from scratch.
            yield _Method("simplex", most_pivots=self.program.rows // _ROWS_A_PIVOT)
        # The first choice where pivots are dear, and otherwise the way round a basis gone numerically bad.
        yield _Method("ipm")
        # At last settle for two, then four digits fewer. That only leaves more to refinement.
        yield _Method("simplex", TOLERANCE * 100)
        yield _Method("simplex", TOLERANCE * 10_000)

    def _run(self) -> bool:
        """Whether the cells in play admit a plan. After a method has failed, the next starts afresh."""
        for solver, tolerance, most_pivots in self._methods():
            self._model.set(solver=solver, simplex_iteration_limit=most_pivots)
            self._model.set(primal_feasibility_tolerance=tolerance, dual_feasibility_tolerance=tolerance)
            outcome = self._model.run()
            if outcome is Outcome.OUT_OF_TIME:
                raise TimeUp
            if outcome is not Outcome.FAILED:
                self._has_basis |= outcome is Outcome.OPTIMAL
                return outcome is Outcome.OPTIMAL
            self._model.forget_basis()
        raise SolverError("the linear solver gave up")


def _suits_interior_point(program: Program) -> bool:
    """Two margins make a network, whose pivots are cheap.

    Many conditions beside them make each pivot dear. So does one margin far longer than all the others
    together, because each pivot then touches a large share of the cells.
    """
    sizes = sorted(math.prod(shape) for axes, shape in zip(program.axes, program.shapes, strict=True) if axes)
    long = max(_LOPSIDED * sum(sizes[:-1]), _LONG_MARGIN * program.count)
    return sum(sizes[:-2]) >= _INTERIOR_ROWS * program.count or (len(sizes) > 1 and sizes[-1] >= long)
