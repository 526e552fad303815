"""Seeded random numbers that are the same on every machine and with every NumPy.

NumPy's generators may change their streams between versions. An exercise in a link must not, so the
stream here is SplitMix64 (Steele, Lea and Flood, 2014), which is a fixed function of seed and position.
"""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


class Dice:
    """A stream of whole numbers, fixed by its seed."""

    def __init__(self, seed: int) -> None:
        self._seed = np.uint64(seed % 2**64)
        self._used = 0

    def integers(self, low: int, high: int, shape: Sequence[int]) -> NDArray[np.int64]:
        """An array of whole numbers from ``low`` to ``high``, both included."""
        count = math.prod(shape)
        z = np.arange(self._used + 1, self._used + count + 1, dtype=np.uint64)
        self._used += count
        z = z * np.uint64(0x9E3779B97F4A7C15) + self._seed
        z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        z ^= z >> np.uint64(31)
        return ((z % np.uint64(high - low + 1)).astype(np.int64) + low).reshape(shape)

    def integer(self, low: int, high: int) -> int:
        return int(self.integers(low, high, ()))

    def choice(self, items: Sequence[T]) -> T:
        return items[self.integer(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        order = np.argsort(self.integers(0, 2**62, [len(items)]), kind="stable")
        return [items[i] for i in order]
