"""The costs at which a plan stays best, and the rate of L as a cell's totals rise.

All three are extremes of a cell's sum of potentials, over all potentials that prove the plan best. Each is
the dual of the cheapest change of plan that carries one unit more, or less, in the cell's totals.

- The rate is the largest sum.
- An unused cell's cost may fall to the smallest sum, and rise without end.
- A used cell's cost may move between the smallest and the largest sum that the other cells allow.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from mtp_core.analysis.base import Base, Found
from mtp_core.analysis.changes import Changes
from mtp_core.problems.arrays import Array
from mtp_core.solver.exact import collapse, difference, tidied
from mtp_core.solver.program import Positions
from mtp_core.solver.watch import Watch

LOW, HIGH, RATE = 0, 1, 2

_KEY_DIGITS = 8
_FEW = 20
"""So many sums are found sooner one by one than sorted into groups."""
_BATCH_CELLS = 50_000
"""Results are handed on in batches, which are the longer the smaller the problem is."""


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
        self.base, self.watch = base, watch
        self._changes = Changes(base, watch)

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
        for done, sums in self._extremes(asked, steps):
            for side, chosen in ((LOW, steps[done] < 0), (RATE, steps[done] > 0)):
                if chosen.any():
                    yield Found(side, asked[done[chosen]], sums[chosen])
        for side, step in ((LOW, -1), (HIGH, 1)):
            for one in cells[used & limits, None]:
                rows = base.program.rows_of(one)
                layers = self._changes.potentials(rows[0], step, without=int(one[0]))
                yield Found(side, one, self._tidied(self._sums(layers, rows, step), one))

    def rate(self, cell: int) -> tuple[Array, Array | None]:
        """The rate of one cell, and the potentials of its rows that add up to it unless it is infinite."""
        base, one, noise = self.base, np.array([cell]), self.base.cost_noise / 1e3
        rows = base.program.rows_of(one)
        layers = base.layers if base.reduced.flat[cell] == 0 else self._changes.potentials(rows[0], 1)
        rate = self._tidied(self._sums(layers, rows, 1), one)
        return rate, None if layers is None else tidied(collapse(layers[:, rows[0]], noise), noise)

    def _extremes(self, cells: Positions, steps: Positions) -> Iterator[tuple[Positions, Array]]:
        """The largest (step 1) or smallest (−1) sum on each cell, in batches: places in ``cells``, sums."""
        rows, sums = self.base.program.rows_of(cells), np.empty(cells.size)
        groups = self._groups(rows, steps)
        while batch := list(islice(groups, 1 + _BATCH_CELLS // self.base.plan.size)):
            for group, moves in batch:
                first = group[0]
                layers = self._changes.potentials(rows[first], steps[first]) if moves else self.base.layers
                sums[group] = self._sums(layers, rows[group], steps[group])
            done = np.concatenate([group for group, _ in batch])
            yield done, self._tidied(sums[done], cells[done])

    def _sums(self, layers: Array | None, rows: Positions, steps: Positions | int) -> Array:
        """What potentials add up to in each line of rows. Where there are none, the sums have no limit."""
        if layers is None:
            return np.full(len(rows), steps * np.inf)
        noise = self.base.cost_noise / 1e3
        return difference(np.zeros(len(rows)), -layers, lambda layer: layer[rows].sum(axis=1), noise)

    def _tidied(self, sums: Array, cells: Positions) -> Array:
        """Sums without float noise. One that all but meets its cell's cost is that cost."""
        cost, noise = self.base.program.cost.ravel()[cells], self.base.cost_noise
        with np.errstate(invalid="ignore"):  # inf − inf is near nothing.
            return np.where(np.abs(sums - cost) <= noise, cost, tidied(sums, noise / 1e3))

    def _groups(self, rows: Positions, steps: Positions) -> Iterator[tuple[Positions, bool]]:
        """Which of the sums, times their steps, move alike and so share their extreme; and if they move.

        Potentials can only move in ways that keep the sums of the used cells. Two random such moves tell
        the groups apart. Unless the plan is degenerate, no sum moves.
        """
        if steps.size <= _FEW:
            yield from ((one, True) for one in np.arange(steps.size)[:, None])
            return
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
