"""Solving all the subproblems of Theorem 3, in batches that suit the linear solver."""

from collections.abc import Callable

import numpy as np

from mtp_core.solver.program import Conflict, Optimum, Program
from mtp_core.solver.watch import Watch

_BATCH_ROWS = 1500


def solve_in_batches(
    program: Program, solve: Callable[[Program], Optimum | Conflict], watch: Watch
) -> Optimum | Conflict:
    """The optimum of all subproblems, or the conflict in the first batch that has one."""
    if program.cost.ndim == 1 and (optimum := _solve_single_cells(program)):
        return optimum
    size = max(_BATCH_ROWS * program.count // program.rows, 1)
    if size >= program.count:
        return solve(program)
    plan, height = np.zeros(program.cost.shape), program.rows // program.count
    layers = np.zeros((1, height, program.count))
    for start in range(0, program.count, size):
        watch.check()
        batch = slice(start, start + size)
        found = solve(program.part(batch))
        if isinstance(found, Conflict):
            multipliers = np.zeros((height, program.count))
            multipliers[:, batch] = found.multipliers.reshape(height, -1)
            return Conflict(multipliers.ravel())
        depth = len(found.layers)
        if depth > len(layers):
            layers = np.pad(layers, [(0, depth - len(layers)), (0, 0), (0, 0)])
        plan[..., batch] = found.plan
        layers[:depth, :, batch] = found.layers.reshape(depth, height, -1)
    return Optimum(plan, layers.reshape(len(layers), -1))


def _solve_single_cells(program: Program) -> Optimum | None:
    """With no index left, each amount goes to its better bound. ``None`` if the bounds leave none."""
    lower, upper = (bounds.reshape(-1, program.count) for bounds in (program.lower, program.upper))
    cost, gains = program.cost, program.cost < 0
    least = np.maximum(lower.max(axis=0), 0)
    most = np.where(cost < np.inf, upper.min(axis=0), 0)
    if (least > most).any():
        return None
    potentials = np.zeros(lower.shape)
    binding = np.where(gains, upper.argmin(axis=0), lower.argmax(axis=0))
    potentials[binding, np.arange(program.count)] = np.where(gains | (least > 0), cost, 0)
    return Optimum(np.where(gains, most, least), potentials.reshape(1, -1))
