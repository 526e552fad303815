"""Narrowing a Farkas certificate down to a few totals that a person can follow."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.check import is_conflict
from mtp_core.solver.exact import tidied
from mtp_core.solver.linear.master import Master
from mtp_core.solver.linear.refine import optimise
from mtp_core.solver.program import Conflict, Program
from mtp_core.solver.solution import SolverError
from mtp_core.solver.tolerances import LEEWAY
from mtp_core.solver.watch import TimeUp, Watch

_SHARPENINGS = 6
_FEW = 40
_EFFORT = 3_000_000
"""Cells times trial solves that dropping totals one by one may spend."""


def narrowed(program: Program, conflict: Conflict, watch: Watch) -> Conflict:
    """A conflict within one subproblem, of as few totals as there is time to find."""
    parts = np.flatnonzero(conflict.multipliers.reshape(-1, program.count).any(axis=0))
    one = max(
        (slice(i, i + 1) for i in parts),
        key=lambda i: Conflict(program.part_of(conflict.multipliers, i)).leeway(
            program.part_of(program.totals, i)
        ),
        default=slice(0, 1),
    )
    search = _Search(
        program.part(one).without_costs(), Conflict(program.part_of(conflict.multipliers, one)), watch
    )
    with suppress(TimeUp, SolverError):
        search.narrow()
    multipliers = np.zeros((search.program.rows, program.count))
    found = search.best.multipliers
    multipliers[:, one] = tidied(found / np.abs(found[found != 0]).min(initial=1), 1e-10)[:, None]
    return Conflict(multipliers.ravel())


class _Search:
    """Solves again with totals loosened or left out, keeping the smallest conflict that holds."""

    def __init__(self, program: Program, conflict: Conflict, watch: Watch) -> None:
        self.program, self.best = program, conflict
        self._master = Master(program, watch)

    def narrow(self) -> None:
        program = self.program
        stranded = (program.lower > 0) & (program.plan_sums(program.cost < np.inf) == 0)
        if stranded.any():
            self.best = Conflict(np.eye(1, program.rows, int(stranded.argmax()))[0])
            return
        self._sharpen()
        rows = np.flatnonzero(self.best.multipliers)
        for row in rows[: _EFFORT // program.cost.size] if 2 < rows.size <= _FEW else ():
            kept = self.best.multipliers != 0
            if kept[row]:
                kept[row] = False
                lower, upper = np.where(kept, program.lower, -np.inf), np.where(kept, program.upper, np.inf)
                self._try(replace(program, lower=lower, upper=upper), 0.0)

    def _sharpen(self) -> None:
        """Loosen every total by nearly the conflict's shortfall per total: only denser conflicts survive."""
        latest: Conflict | None = self.best
        loosened = 0.0
        for _ in range(_SHARPENINGS):
            if latest is None or np.count_nonzero(self.best.multipliers) <= 2:
                return
            asked, allowed = latest.sides(self.program.totals)
            shortfall = asked - allowed - LEEWAY * (asked + allowed)
            density = 0.99 * shortfall / float(np.abs(latest.multipliers).sum())
            if density <= loosened * 1.001:
                return
            latest, loosened = self._try(self.program, density), density

    def _try(self, program: Program, loosened: Array | float) -> Conflict | None:
        found = optimise(program, LEEWAY * program.totals + loosened, self._master)
        if not (isinstance(found, Conflict) and is_conflict(self.program, found)):
            return None
        if np.count_nonzero(found.multipliers) < np.count_nonzero(self.best.multipliers):
            self.best = found
        return found
