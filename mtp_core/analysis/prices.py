"""The costs at which a plan stays best, and the rate of L as a cell's totals rise.

All three are extremes of a cell's sum of potentials, over all potentials that prove the plan best. Each is
the dual of a small change of plan: the cheapest way to carry one unit more, or less, in the cell's totals,
where used cells may rise or fall and unused ones only rise.

- The rate is the largest sum.
- An unused cell's cost may fall to the smallest sum, and rise without end.
- A used cell's cost may move between the smallest and the largest sum that the other cells allow.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mtp_core.analysis.base import Base, Found
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import difference, tidied
from mtp_core.solver.linear.resolver import Resolver, shifted
from mtp_core.solver.program import Positions
from mtp_core.solver.watch import Watch

LOW, HIGH = 0, 1

_KEY_DIGITS = 8


def cost_limits(base: Base, watch: Watch, cells: Positions | None = None) -> Iterator[Found]:
    """The lowest and highest cost of these cells, or of all. A forbidden cell counts as an unused one."""
    prices = Prices(base, watch)
    cells = np.arange(base.plan.size) if cells is None else cells
    used = base.plan.ravel()[cells] > 0
    yield Found(HIGH, cells[~used], np.inf)
    for alike, sums in prices.extremes(cells[~used], -1):
        yield Found(LOW, alike, sums)
    for side, step in ((LOW, -1), (HIGH, 1)):
        for one in cells[used, None]:
            yield Found(side, one, prices.sums(prices.potentials(one, step, without=True), one, step))


def rates(base: Base, watch: Watch, cells: Positions | None = None) -> Iterator[Found]:
    """The marginal costs of these cells, or of all."""
    cells = np.arange(base.plan.size) if cells is None else cells
    tight = base.reduced.ravel()[cells] == 0
    yield Found(0, cells[tight], base.program.cost.ravel()[cells[tight]])
    for alike, sums in Prices(base, watch).extremes(cells[~tight], 1):
        yield Found(0, alike, sums)


class Prices:
    """The potentials that prove a plan best."""

    def __init__(self, base: Base, watch: Watch) -> None:
        program = base.program
        self.base, self.watch = base, watch
        lower = np.where(base.binding & (program.lower > -np.inf), 0.0, -np.inf)
        upper = np.where(base.binding & (program.upper < np.inf), 0.0, np.inf)
        self._changes = replace(program, totals=np.zeros(program.rows), lower=lower, upper=upper)
        self._resolver = Resolver(self._changes, watch, free=base.plan > 0)

    def potentials(self, one: Positions, step: int, without: bool = False) -> Array | None:
        """The layers with the largest (``step`` 1) or smallest (−1) sum on one cell; ``None`` for no limit.

        ``without`` frees them from that cell's own cost.
        """
        changes = self._changes
        totals = np.zeros(changes.rows)
        totals[self.base.program.rows_of(one)] = step
        changes = shifted(changes, totals)
        if without:
            changes = replace(changes, cost=changes.cost.copy())
            changes.cost.flat[one] = np.inf
        found = self._resolver.optimum(changes)
        return None if found is None else found.layers

    def sums(self, layers: Array | None, cells: Positions, step: int) -> Array:
        """What potentials add up to on these cells, without float noise."""
        if layers is None:
            return np.full(cells.size, step * np.inf)
        program, noise = self.base.program, self.base.cost_noise
        rows, cost = program.rows_of(cells), program.cost.ravel()[cells]
        sums = difference(np.zeros(cells.size), -layers, lambda layer: layer[rows].sum(axis=1), noise / 1e3)
        return np.where(np.abs(sums - cost) <= noise, cost, tidied(sums, noise / 1e3))

    def extremes(self, cells: Positions, step: int) -> Iterator[tuple[Positions, Array]]:
        """The largest or smallest sums of unused cells, for a group of cells at a time."""
        for alike, moves in self._groups(cells):
            layers = self.potentials(alike[:1], step) if moves else self.base.layers
            yield alike, self.sums(layers, alike, step)

    def _groups(self, cells: Positions) -> Iterator[tuple[Positions, bool]]:
        """Cells whose sums move in step, so that they share their extreme, and whether they move at all.

        Potentials can only move in ways that keep the sums of the used cells. Two random such moves tell
        the groups apart. Unless the plan is degenerate, no sum moves.
        """
        if cells.size < 2:
            yield from ((one, True) for one in cells[:, None])
            return
        rows = self.base.program.rows_of(cells)
        keys = np.round([move[rows].sum(axis=1) for move in self._moves()], _KEY_DIGITS)
        kinds, kind = np.unique(keys[0] + 1j * keys[1], return_inverse=True)
        groups = np.split(cells[np.argsort(kind, kind="stable")], np.cumsum(np.bincount(kind))[:-1])
        yield from sorted(zip(groups, (kinds != 0).tolist(), strict=True), key=lambda group: group[0][0])

    def _moves(self) -> Iterator[Array]:
        """Random values on the binding rows, less their least-squares fit by the used cells."""
        from scipy.sparse import csr_array  # scipy is slow to import.
        from scipy.sparse.linalg import lsqr

        program, binding = self.base.program, self.base.binding
        rows = program.rows_of(np.flatnonzero(self.base.plan > 0))
        starts = np.arange(len(rows) + 1) * rows.shape[1]
        used = csr_array((binding[rows.ravel()] * 1.0, rows.ravel(), starts), (len(rows), program.rows)).T
        for values in np.random.default_rng(0).standard_normal((2, program.rows)) * binding:
            self.watch.check()
            fit = lsqr(used, values, atol=0, btol=0, conlim=0, iter_lim=20 * len(rows) + 1)[0]
            yield values - used @ fit
