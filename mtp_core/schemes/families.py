"""Families of sets as 64-bit words, for s ≤ 6: renumber them, list them, and test Theorems 3-5 in bulk.

Each subset of the indices has one bit, the highest for the first in reading order. So, of all renumberings
of a family, the one with the largest word reads first: it stands for them all.
"""

from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import combinations, permutations
from operator import or_

import numpy as np
from numpy.typing import NDArray

from mtp_core.schemes.scheme import IndexSet, Scheme

Words = NDArray[np.uint64]
Progress = Callable[[float], None]
"""Is told the part of the work that is done, from 0 to 1."""

_BATCH = 128


class Families:
    """The tables for one number of indices. Get it from :func:`families`."""

    def __init__(self, s: int) -> None:
        self.s = s
        indices = range(1, s + 1)
        self.subsets = tuple(frozenset(c) for size in range(s + 1) for c in combinations(indices, size))
        self.renumberings = tuple(permutations(indices))
        self._bit = {members: 1 << n for n, members in enumerate(reversed(self.subsets))}
        self._images = np.array(
            [
                [self._bit[frozenset(numbers[k - 1] for k in members)] for numbers in self.renumberings]
                for members in self.subsets
            ],
            dtype=np.uint64,
        )
        self._nested = np.array([self._where(a.issubset) | self._where(a.issuperset) for a in self.subsets])
        self._larger = {bit: int(self._where(members.__lt__)) for members, bit in self._bit.items()}
        self._holding = [self._where(frozenset([k]).issubset) for k in indices]

    def scheme(self, word: int) -> Scheme:
        """The family in a word, in reading order."""
        return Scheme(self.s, [members for members in self.subsets if word & self._bit[members]])

    def word(self, scheme: Scheme) -> int:
        return sum(self._bit[members] for members in set(scheme.sets))

    def images(self, words: Words) -> Words:
        """``[family, renumbering]``: each family under each renumbering, the identity first."""
        images = np.zeros((len(words), len(self.renumberings)), dtype=np.uint64)
        for row in self._images:
            images[words & row[0] != 0] |= row
        return images

    def antichains(self, progress: Progress) -> tuple[Words, NDArray[np.int64]]:
        """The families in which no set lies inside another, up to renumbering, and each one's symmetries.

        Those of t + 1 sets come from those of t sets by adding a set, so the millions of numbered families
        are never listed. They are sorted by their number of sets, then in reading order.
        """
        found, symmetries = [], []
        level = np.zeros(1, dtype=np.uint64)
        most = max(sum(len(members) == size for members in self.subsets) for size in range(self.s + 1))
        for t in range(most + 1):
            grown = []
            for start in range(0, len(level), _BATCH):
                words = level[start : start + _BATCH]
                images = self.images(words)
                found.append(words)
                symmetries.append((images == words[:, None]).sum(axis=1))
                family, added = np.nonzero(words[:, None] & self._nested == 0)
                grown.append((images[family] | self._images[added]).max(axis=1))
                progress((t + (start + len(words)) / len(level)) / (most + 1))
            level = np.unique(np.concatenate(grown))[::-1]
        return np.concatenate(found[1:]), np.concatenate(symmetries[1:])

    def reducible(self, words: Words, theorem: int) -> NDArray[np.bool_]:
        """For each family, whether an index is in no set (3), has a twin (4), or is in every set (5)."""
        witnesses = {
            3: self._holding,
            4: [a ^ b for a, b in combinations(self._holding, 2)],
            5: [~holding for holding in self._holding],
        }[theorem]
        return np.asarray((words[:, None] & np.array(witnesses) == 0).any(axis=1))

    def implied(self, word: int) -> int:
        """The family with every set whose margin follows from it by Theorem 2."""
        return word | self._holding_any(word)

    def steps(self, word: int, *, finer: bool) -> list[int]:
        """The families that imply just one set more, or one fewer. In none does a set lie inside another."""
        closed = self.implied(word)
        if finer:
            changes = [bit for bit, larger in self._larger.items() if (bit | larger) & ~closed == bit]
        else:
            changes = [bit for bit in self._larger if bit & word and bit != closed]
        return [(closed ^ bit) & ~self._holding_any(closed ^ bit) for bit in changes]

    def count_all(self) -> int:
        """The number of families up to renumbering, by Burnside's lemma. A family has at least one set."""
        unchanged = 0
        for images in self._images.T.tolist():
            follower = dict(zip(self._images[:, 0].tolist(), images, strict=True))
            cycles = 0
            while follower:
                cycles += 1
                bit = next(iter(follower))
                while bit in follower:
                    bit = follower.pop(bit)
            unchanged += 2**cycles - 1
        return unchanged // len(self.renumberings)

    def _holding_any(self, word: int) -> int:
        """The sets that are larger than one of the family's, and hold it."""
        return reduce(or_, (larger for bit, larger in self._larger.items() if bit & word), 0)

    def _where(self, test: Callable[[IndexSet], bool]) -> np.uint64:
        return np.uint64(sum(bit for members, bit in self._bit.items() if test(members)))


@lru_cache(maxsize=8)
def families(s: int) -> Families:
    return Families(s)
