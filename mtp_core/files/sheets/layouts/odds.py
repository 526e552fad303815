"""How well some numbers would pass for costs, supplies and demands, where no word says which is which.

The score is the logarithm of a likelihood. So two ways to share out the same numbers can be compared:
where their scores differ by ``log(50)``, one is fifty times as likely as the other.
"""

import math

import numpy as np

from mtp_core.problems.arrays import Array

_SAMPLE = 10_000
_STEPS = (10, 5, 1, 0.1)
_FINEST = 0.01
_USUAL_SPREAD, _ITS_WEIGHT = 0.45, 3
"""Before any are seen, numbers of one kind are expected to scatter as three that are a factor e^0.45 off."""
_OUTLIER = 2.5
"""A free route's 0 and a forbidden route's 9999 count as no further off than this."""
_PER_FACTOR = 3
"""Sums that differ by a factor f are f³ times rarer than sums that nearly agree."""
_RARE = math.log(0.05)
"""For a dummy's line of zeros, and for each oddity: a total that is negative or no number, mixed signs."""


def score(costs: Array, supply: Array, demand: Array) -> float:
    """Costs are alike, totals are alike and rather larger, and their two sums agree or nearly do.

    An odd total only counts against a reading. To rule it out would let a wrong one win unopposed.
    """
    costs, dummy = _without_dummy(costs)
    odd = _oddities(costs, np.append(supply, demand))
    costs, supply, demand = (np.abs(part[np.isfinite(part)]) for part in (costs, supply, demand))
    costs, totals = costs[:_SAMPLE], np.append(supply, demand)
    low, high = sorted((supply.sum(), demand.sum()))
    if not (low > 0 and costs.size):
        return -math.inf
    sizes = np.log1p(costs), np.log1p(np.append(supply, demand * demand.size / supply.size))
    plain = costs[sizes[0] <= np.median(sizes[0]) + _OUTLIER]
    alike = sum(map(_closeness, sizes))
    alike += costs.size * math.log(_step(plain)) + totals.size * math.log(_step(totals))
    larger = np.clip(np.median(sizes[1]) - np.median(sizes[0]), -1, 1)
    # Sums agree by chance about once in as many times as they have steps. A dummy is there to make them.
    apart = _RARE * bool(dummy) - _PER_FACTOR * math.log(high / low)
    agree = math.log(high / _step(totals)) if math.isclose(low, high) else apart
    return float(alike + larger + agree + _RARE * (odd + bool(dummy)) + dummy * math.log(2))


def _without_dummy(costs: Array) -> tuple[Array, int]:
    """The costs but for a last row or column of zeros, and the number of those zeros."""
    rest = costs
    if not costs[-1].any():
        rest = costs[:-1]
    elif not costs[:, -1].any():
        rest = costs[:, :-1]
    return (rest.ravel(), costs.size - rest.size) if rest.size else (costs.ravel(), 0)


def _oddities(costs: Array, totals: Array) -> int:
    has_both_signs = (costs < 0).any() and (costs > 0).any()
    return int(has_both_signs) + int((totals < 0).any()) + int((~np.isfinite(totals)).sum())


def _closeness(sizes: Array) -> float:
    """For a Laplace distribution round their median, whose spread is not known."""
    apart = np.minimum(np.abs(sizes - np.median(sizes)), _OUTLIER).sum()
    count = sizes.size + _ITS_WEIGHT
    return math.lgamma(count) - count * math.log(apart + _ITS_WEIGHT * _USUAL_SPREAD)


def _step(numbers: Array) -> float:
    """How round they all are: people give totals in fives and tens, and costs in cents."""
    return next(
        (step for step in _STEPS if np.allclose(numbers, np.round(numbers / step) * step, 0)), _FINEST
    )
