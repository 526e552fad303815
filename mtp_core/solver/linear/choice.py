"""Choosing the few cells that a plan is likely to use."""

import math

import numpy as np
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array
from mtp_core.solver.program import Positions, Program, sum_over
from mtp_core.solver.tolerances import cost_sample
from mtp_core.solver.watch import Watch

Scores = NDArray[np.float32]
"""One for each cell, the lower the better. They only guide the choice, so single precision is enough."""

_ALL_CELLS = 1500
_TEMPERATURES = (1.0, 0.3, 0.1)
_SAMPLE = 20_000
_SWEEPS = 12
_BALANCED = 0.1
_COLDEST = 40
# Ties are broken at random, or every row would choose the same neighbours. The length is a prime.
_JITTER = 1 - np.random.default_rng(0).random(10_007, np.float32)


def first_cells(program: Program, cost: Array, wanted: int, watch: Watch) -> Positions:
    """All cells of a small program; of a large one, about ``wanted`` that entropic scaling favours."""
    if cost.size <= max(_ALL_CELLS, 2 * wanted):
        return np.arange(cost.size)
    score = _lowered(program, cost, wanted)
    for temperature in _TEMPERATURES:
        _balance(program, score, temperature, watch)
    score += np.resize(np.float32(_TEMPERATURES[-1]) * np.log(_JITTER), score.shape)
    limit = np.partition(score, wanted, axis=None)[wanted]
    chosen = (score < limit).ravel()
    chosen[_best_of_each_row(program, score, watch)] = True
    return np.flatnonzero(chosen)


def entering_cells(program: Program, reduced: Array, below: float, watch: Watch) -> Positions:
    """Cells whose reduced cost is under ``below``: all of a few, or else the best of each row."""
    entering = reduced < below
    if np.count_nonzero(entering) <= 2 * program.rows:
        return np.flatnonzero(entering)
    score = reduced.astype(np.float32)
    score *= np.resize(1 + _JITTER / 10, score.shape)
    cells = _best_of_each_row(program, score, watch)
    return np.union1d(cells[entering.ravel()[cells]], reduced.argmin())


def _best_of_each_row(program: Program, score: Scores, watch: Watch) -> Positions:
    shape, chosen = score.shape, []
    for axes in program.axes:
        watch.check()
        order = [k for k in range(score.ndim) if k not in axes] + list(axes)
        moved = score.transpose(order)
        lines = moved.reshape(-1, math.prod(shape[k] for k in axes))
        place = np.unravel_index(np.arange(len(lines)) * lines.shape[1] + lines.argmin(axis=1), moved.shape)
        chosen.append(np.ravel_multi_index([place[order.index(k)] for k in range(score.ndim)], shape))
    return np.concatenate(chosen)


def _lowered(program: Program, cost: Array, wanted: int) -> Scores:
    """The costs less the least of each row (Theorem 8), in units that make the cheap ones about 1."""
    score = cost.copy()
    sides = zip(program.axes, program.by_margin(program.lower), program.by_margin(program.upper), strict=True)
    for axes, lower, upper in sides:
        least = score.min(axis=axes, keepdims=True)
        score -= np.where(np.isfinite(least) & np.isfinite(np.where(least > 0, lower, upper)), least, 0)
    sample = cost_sample(score, _SAMPLE)
    cheap = sample[2 * wanted * min(_SAMPLE, score.size) // score.size :]
    cheap = cheap[cheap > 0] if (cheap > 0).any() else sample[sample > 0][::-1]
    score /= cheap[0] if cheap.size else 1.0
    return np.minimum(score, 1e30, out=score).astype(np.float32)


def _balance(program: Program, score: Scores, temperature: float, watch: Watch) -> None:
    """Shift the scores by potentials until the amounts exp(−score / temperature) about meet the totals."""
    amounts = score * np.float32(-1 / temperature)
    np.exp(np.clip(amounts, -_COLDEST, 10, out=amounts), out=amounts)
    asked = program.totals[program.lower > 0]
    unit = float(np.mean(asked if asked.size else program.totals)) or 1.0
    lowers = program.by_margin(np.clip(program.lower, 0, 1e6 * unit) / unit)
    uppers = program.by_margin(np.clip(program.upper, 1e-6 * unit, 1e6 * unit) / unit)
    factors = [np.ones(shape) for shape in program.shapes]
    for _ in range(_SWEEPS):
        watch.check()
        change = 0.0
        for axes, lower, upper, factor in zip(program.axes, lowers, uppers, factors, strict=True):
            sums = sum_over(amounts, axes).reshape(factor.shape)
            unscaled = np.maximum(sums, 1e-30) / factor
            step = (
                np.clip(np.clip(unscaled, np.minimum(lower, upper), upper) / unscaled, 1e-12, 1e12) / factor
            )
            factor *= step
            amounts *= step.astype(np.float32)
            change = max(change, float(np.abs(np.log(step)).mean()))
        if change < _BALANCED:
            break
    for factor in factors:
        score -= (temperature * np.log(factor)).astype(np.float32)
