"""How large a scheme is at given sizes."""

import math
from collections.abc import Sequence
from itertools import combinations

from mtp_core.schemes.scheme import Scheme


def condition_count(scheme: Scheme, sizes: Sequence[int]) -> int:
    """The number of totals in all margins."""
    return sum(math.prod(sizes[k - 1] for k in kept) for kept in scheme.kept)


def interactions(scheme: Scheme) -> set[tuple[int, ...]]:
    """Every set of indices that lies inside the kept indices of some margin, the empty one included."""
    return {
        subset
        for kept in set(scheme.kept)
        for r in range(len(kept) + 1)
        for subset in combinations(sorted(kept), r)
    }


def rank(scheme: Scheme, sizes: Sequence[int]) -> int:
    """The number of independent conditions: Σ Π (n_k − 1) over the interactions.

    >>> rank(Scheme.parse("1 2"), [3, 4])
    6
    """
    return sum(math.prod(sizes[k - 1] - 1 for k in subset) for subset in interactions(scheme))
