"""Sums of products that lose nothing, so that equal penalties cancel and leave the small costs."""

import math
from fractions import Fraction

import numpy as np

from mtp_core.problems.arrays import Array

_SPLITTER = 2.0**27 + 1


def exact_dot(values: Array, weights: Array) -> Fraction:
    """Σ values · weights, exactly. A value whose weight is 0 may be anything, even inf.

    >>> exact_dot(np.array([1e30, 3.0, 1e30, np.inf]), np.array([7.0, 1.0, -7.0, 0.0]))
    Fraction(3, 1)
    """
    values, weights = np.broadcast_arrays(values, weights)
    used = weights != 0
    terms = (_halves(values[used])[:, None] * _halves(weights[used])).ravel()
    left, total = terms[terms != 0].tolist(), Fraction(0)
    while nearest := math.fsum(left):
        total += Fraction(nearest)
        left.append(-nearest)
    return total


def _halves(values: Array) -> Array:
    """Each value as two floats of 26 bits, whose products are exact (Veltkamp's splitting)."""
    magnified = _SPLITTER * values
    head = magnified - (magnified - values)
    return np.array([head, values - head])
