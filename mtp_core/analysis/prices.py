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

LOW, HIGH, RATE = 0, 1, 2

_KEY_DIGITS = 8
_FEW = 20
"""So many sums are found sooner one by one than sorted into groups."""


def cost_limits(base: Base, watch: Watch) -> Iterator[Found]:
    """The lowest and the highest cost of each cell."""
    return Prices(base, watch).search(np.arange(base.plan.size), rates=False)


def rates(base: Base, watch: Watch) -> Iterator[Found]:
    """The marginal cost of each cell."""
    return (
        found._replace(side=0)
        for found in Prices(base, watch).search(np.arange(base.plan.size), limits=False)
    )


def limits_and_rates(base: Base, watch: Watch) -> Iterator[Found]:
    """Both, in half the time where the plan is very degenerate."""
    return Prices(base, watch).search(np.arange(base.plan.size))


class Prices:
    """The potentials that prove a plan best."""

    def __init__(self, base: Base, watch: Watch) -> None:
        program = base.program
        self.base, self.watch = base, watch
        lower = np.where(base.binding & (program.lower > -np.inf), 0.0, -np.inf)
        upper = np.where(base.binding & (program.upper < np.inf), 0.0, np.inf)
        self._changes = replace(program, totals=np.zeros(program.rows), lower=lower, upper=upper)
        self._resolver = Resolver(self._changes, watch, free=base.plan > 0)

    def search(self, cells: Positions, *, limits: bool = True, rates: bool = True) -> Iterator[Found]:
        """The limits of these cells' costs, and their rates. A forbidden cell counts as an unused one."""
        base = self.base
        used, tight = base.plan.ravel()[cells] > 0, base.reduced.ravel()[cells] == 0
        unused, dear = cells[~used & limits], cells[~tight & rates]
        if limits:
            yield Found(HIGH, unused, np.inf)
        if rates:
            yield Found(RATE, cells[tight], base.program.cost.ravel()[cells[tight]])
        asked, steps = np.append(unused, dear), np.repeat([-1, 1], [unused.size, dear.size])
        for group, moves in self._groups(asked, steps):
            layers = self.potentials(asked[group[:1]], steps[group[0]]) if moves else base.layers
            for side, step in ((LOW, -1), (RATE, 1)):
                if (alike := asked[group[steps[group] == step]]).size:
                    yield Found(side, alike, self.sums(layers, alike, step))
        for side, step in ((LOW, -1), (HIGH, 1)):
            for one in cells[used & limits, None]:
                yield Found(side, one, self.sums(self.potentials(one, step, without=True), one, step))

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

    def _groups(self, cells: Positions, steps: Positions) -> Iterator[tuple[Positions, bool]]:
        """Which of the sums, times their steps, move alike and so share their extreme; and if they move.

        Potentials can only move in ways that keep the sums of the used cells. Two random such moves tell
        the groups apart. Unless the plan is degenerate, no sum moves.
        """
        if cells.size <= _FEW:
            yield from ((one, True) for one in np.arange(cells.size)[:, None])
            return
        rows = self.base.program.rows_of(cells)
        keys = np.round([steps * move[rows].sum(axis=1) for move in self._moves()], _KEY_DIGITS)
        kinds, kind = np.unique(keys[0] + 1j * keys[1], return_inverse=True)
        groups = np.split(np.argsort(kind, kind="stable"), np.cumsum(np.bincount(kind))[:-1])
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
