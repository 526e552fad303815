"""Sums that lose nothing, for numbers of very different sizes.

A potential such as 1e30 + 3 does not fit in one float. It is kept as *layers*: floats that add up to it.
"""

import math
from collections.abc import Callable

import numpy as np

from mtp_core.problems.arrays import Array

_HEAD_BITS = 26
_FLOAT_ERROR = 2.0**-44


def power_of_two(size: float) -> float:
    """The next power of two above ``size``. Dividing by it rounds nothing."""
    return math.ldexp(1.0, math.frexp(size)[1])


def difference(base: Array, layers: Array, add_up: Callable[[Array], Array], tolerance: float) -> Array:
    """``base − add_up(sum of the layers)``, right to ``tolerance`` however much cancels.

    ``add_up`` may only add entries. The leading bits of all numbers are cut off on one common grid, where
    floats add exactly, until what is left is too small for its rounding to matter. ``base`` may hold inf.

    >>> difference(np.array([1e30]), np.array([[1e30], [3.0]]), lambda entries: entries, 1e-9)
    array([-3.])
    """
    done: Array | None = None
    while (top := float(np.abs(layers).max(initial=0))) * _FLOAT_ERROR > tolerance:
        grid = power_of_two(top) / 2**_HEAD_BITS
        base_tail, tails = _tail(base, grid), _tail(layers, grid)
        head = (base - base_tail) - add_up((layers - tails).sum(axis=0))
        done = head if done is None else done + head
        base, layers = base_tail, tails
    rest = base - add_up(layers.sum(axis=0))
    return rest if done is None else done + rest


def collapse(layers: Array, tolerance: float) -> Array:
    """The sum of the layers, as the nearest floats."""
    return difference(np.zeros(layers.shape[1:]), -layers, lambda entries: entries, tolerance)


def tidied(values: Array, noise: float) -> Array:
    """The values, with those that miss a whole number by no more than ``noise`` put on it."""
    whole = np.round(values) + 0.0
    return np.where(np.abs(values - whole) <= noise, whole, values)


def _tail(values: Array, grid: float) -> Array:
    """What is left of the values after rounding them to multiples of ``grid``."""
    near = np.clip(values, -grid * 2**52, grid * 2**52)
    return np.asarray(near - np.round(near / grid) * grid)
