"""How exact an answer must be. Every tolerance is a share of the problem's own numbers."""

import numpy as np

from mtp_core.problems.agreement import ROUNDING
from mtp_core.problems.arrays import Array

COST_SHARE = 1e-7
"""Reduced costs are resolved to this share of the smallest cost."""
AMOUNT_SHARE = 1e-10
"""Amounts are resolved to this share of the smallest total."""
LEEWAY = ROUNDING / 2 * (1 + 1e-5)
"""The share by which rounding may move a total: two that differ by ``ROUNDING`` meet halfway."""
FINER = 1e3
"""A value is worked out this many times finer than the tolerance it will be held to, so that its own
rounding never decides the test."""
EXACT_WHOLE = 2.0**52
"""Below this, floats hold whole numbers, their halves and their sums exactly."""

_SMALLEST = 1e-300
_GAP_BITS = 14


def cost_sample(cost: Array, size: int) -> Array:
    """The allowed costs among ``size`` cells drawn at random (or among all, if that is fewer), sorted."""
    drawn = cost.ravel()
    if cost.size > size:
        drawn = drawn[np.random.default_rng(0).integers(0, cost.size, size)]
    return np.sort(drawn[drawn < np.inf])


def cost_grain(cost: Array) -> float:
    """The smallest cost that counts: the least size of one, or the least step between two of a sample.

    The steps keep small differences in view when costs share a large part. Forbidden cells are inf.
    """
    lowest = float(cost.min())
    size = lowest if lowest > 0 else float(np.abs(cost).min(where=cost != 0, initial=np.inf))
    sample = cost_sample(cost, 1000)
    steps = np.diff(sample)
    meant = (steps >= 1) | (steps > 1e-14 * np.abs(sample[1:]))  # the others are float noise
    grain = min(size, float(steps[meant].min(initial=np.inf)))
    return max(grain, _SMALLEST) if grain < np.inf else 1.0


def penalty_floors(cost: Array) -> list[float]:
    """The sizes, rising, at which the costs go on after a gap of four or more digits."""
    exponents = np.unique(np.frexp(cost[np.isfinite(cost) & (cost != 0)])[1])
    return [2.0 ** (int(exponent) - 1) for exponent in exponents[1:][np.diff(exponents) >= _GAP_BITS]]


def amount_tolerance(totals: Array) -> float:
    """By how much a plan may miss any of these totals. Whole totals never lose a unit, however large."""
    positive = totals[totals > 0]
    if not positive.size:
        return AMOUNT_SHARE
    tolerance = max(AMOUNT_SHARE * float(positive.min()), _SMALLEST)
    if tolerance > 1e-3 and positive.min() < EXACT_WHOLE and (positive == np.round(positive)).all():
        return 1e-3
    return tolerance
