"""The cheapest change of a best plan that carries one unit more, or less, in some totals."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mtp_core.analysis.base import Base
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import tidied
from mtp_core.solver.highs import TOLERANCE, Outcome
from mtp_core.solver.linear.resolver import refined, shifted
from mtp_core.solver.linear.warm import MOST_COLUMNS, MOST_SPREAD, RUN_NOISE, WarmModel, scale
from mtp_core.solver.program import Optimum, Positions
from mtp_core.solver.watch import Watch

_FIRST_COLUMNS = 2
"""How many unused cells the model starts with, for each row."""
_DEPTH = 2.0**20
"""How far a used cell may fall in a refined solve."""


class Changes:
    """Used cells may rise or fall, unused ones only rise, and only the rows that the plan meets count.

    Few cells ever take part, and a run takes longer with each that HiGHS holds. So the model starts with the
    used cells and those of least reduced cost, and gains another when that would make some change cheaper.
    A change that needs a huge penalty's cell is solved with refinement instead.
    """

    def __init__(self, base: Base, watch: Watch) -> None:
        program = base.program
        self._base, self._watch = base, watch
        lower = np.where(base.binding & (program.lower > -np.inf), 0.0, -np.inf)
        upper = np.where(base.binding & (program.upper < np.inf), 0.0, np.inf)
        self._program = replace(program, totals=np.zeros(program.rows), lower=lower, upper=upper)
        self._bounds = np.array([lower, upper])
        self._used = np.flatnonzero(base.plan)
        self._fits = np.abs(program.cost) <= MOST_SPREAD * program.grain
        fitting = self._fits.flat[self._used].all() and self._used.size <= MOST_COLUMNS
        self._price = scale(program.cost[self._fits], program.grain) if fitting else 0.0
        self._waiting = np.where(base.plan > 0, np.inf, program.cost)
        """The costs of the cells that the model could still gain; inf elsewhere."""

    def potentials(self, rows: Positions, step: int, without: int | None = None) -> Array | None:
        """The layers that prove the cheapest change of these rows by ``step``; ``None`` if there is none.

        ``without`` is a used cell that must stay as it is.
        """
        moved = np.zeros(self._program.rows)
        moved[rows] = step
        if self._price:
            outcome, potentials = self._warm(moved) if without is None else self._warm_without(moved, without)
            if outcome is not Outcome.FAILED:
                return potentials
        return self._refined(moved, without)

    @cached_property
    def _model(self) -> WarmModel:
        program, model = self._program, WarmModel(self._program.rows, self._watch)
        columns = model.add_columns(program.rows_of(self._used), program.cost.flat[self._used] / self._price)
        model.set_bounds(columns, -np.inf, np.inf)
        self._gain(model, self._base.reduced, np.inf, _FIRST_COLUMNS * program.rows)
        return model

    def _warm(self, moved: Array) -> tuple[Outcome, Array | None]:
        model, price = self._model, self._price
        while (outcome := model.minimise(self._bounds + moved)) is not Outcome.FAILED:
            if outcome is Outcome.OPTIMAL:
                potentials = model.potentials() * price
                reduced = self._waiting - self._program.spread(potentials)
                if reduced.min() >= -TOLERANCE * price:
                    return outcome, tidied(potentials, RUN_NOISE * price)[None]
                gained = self._gain(model, reduced, 0.0, moved.size)
            elif self._waiting.min() == np.inf:
                return outcome, None
            else:
                gained = self._gain(model, self._base.reduced, np.inf, model.columns)
            if not gained:
                break
        return Outcome.FAILED, None

    def _warm_without(self, moved: Array, cell: int) -> tuple[Outcome, Array | None]:
        column = np.searchsorted(self._used, [cell])
        self._model.set_bounds(column, 0.0, 0.0)
        found = self._warm(moved)
        self._model.set_bounds(column, -np.inf, np.inf)
        return found

    def _gain(self, model: WarmModel, scores: Array, below: float, most: int) -> bool:
        """Add the waiting cells of the lowest scores, and say whether the model could take any."""
        cells = np.flatnonzero((scores < below) & (self._waiting < np.inf) & self._fits)
        most = min(most, MOST_COLUMNS - model.columns)
        if cells.size > most:
            cells = cells[np.argpartition(scores.flat[cells], most)[:most]]
        model.add_columns(self._program.rows_of(cells), self._waiting.flat[cells] / self._price)
        self._waiting.flat[cells] = np.inf
        return bool(cells.size)

    def _refined(self, moved: Array, without: int | None) -> Array | None:
        """Refinement knows no negative amounts, so each used cell starts from a large one."""
        program, depth = self._program, _DEPTH * (self._base.plan > 0)
        if without is not None:
            program = replace(program, cost=program.cost.copy())
            program.cost.flat[without], depth.flat[without] = np.inf, 0
        found = refined(shifted(program, moved + program.plan_sums(depth)), self._watch)
        return found.layers if isinstance(found, Optimum) else None
