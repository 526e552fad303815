"""Feasible problems with small whole numbers, for any scheme."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.problems.dice import Dice
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation, Scheme

COSTS = (1, 20)
_AMOUNTS_PER_TOTAL = 5


def generate(
    scheme: Scheme, sizes: Sequence[int], seed: int = 0, *, relations: Sequence[Relation] | None = None
) -> Problem:
    """A problem with costs from 1 to 20 that has a plan in whole numbers. The same seed gives the same one.

    >>> generate(Scheme.parse("12 13 23"), [2, 3, 4], seed=1).sizes
    (2, 3, 4)
    """
    if len(sizes) != scheme.s or min(sizes, default=1) < 1:
        raise InputError(f"The scheme {scheme} needs {scheme.s} sizes of at least 1, not {list(sizes)}.")
    check_cells(sizes)
    dice = Dice(seed)
    cost = dice.integers(*COSTS, sizes)
    return Problem(cost, random_margins(scheme, np.ones(sizes, dtype=bool), dice, relations))


def random_margins(
    scheme: Scheme, allowed: NDArray[np.bool_], dice: Dice, relations: Sequence[Relation] | None = None
) -> list[Margin]:
    """The sums of a hidden whole-number plan on the ``allowed`` cells, with some room at inequalities.

    The plan is thinned out until the shortest sums have about five terms, which keeps the totals readable.
    """
    sizes = allowed.shape
    shortest = min(math.prod(sizes[k - 1] for k in members) for members in scheme.sets)
    plan = dice.integers(1, 9, sizes) * (dice.integers(1, shortest, sizes) <= _AMOUNTS_PER_TOTAL) * allowed
    margins = []
    for members, relation in zip(scheme.sets, relations or [Relation.EQUAL] * len(scheme.sets), strict=True):
        totals = np.sum(plan, axis=tuple(k - 1 for k in members))
        if relation != Relation.EQUAL:
            room = dice.integers(0, 5, np.shape(totals))
            totals = totals + room if relation == Relation.AT_MOST else np.maximum(totals - room, 0)
        margins.append(Margin(members, totals, relation))
    return margins
