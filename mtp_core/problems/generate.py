"""Feasible problems with small whole numbers, for any scheme."""

import math
import random
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from mtp_core import checks
from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.problems.dice import Dice
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation, Scheme, as_relation, as_scheme
from mtp_core.words import counted

COSTS = (1, 20)
_AMOUNTS_PER_TOTAL = 5


def generate(
    scheme: Scheme | str,
    sizes: Sequence[int],
    seed: int | None = 0,
    *,
    relations: Sequence[Relation | str] | None = None,
) -> Problem:
    """A random problem of any scheme that has a plan in whole numbers.

    The costs run from 1 to 20. The totals are the sums of a hidden plan, with some room at inequalities.

    Parameters
    ----------
    scheme : Scheme or str
        The sets, or their text as for `Scheme.parse`.
    sizes : list of int
        The number of values of each index.
    seed : int or None
        The same seed gives the same problem on every machine and with every NumPy. None gives a new one
        each time.
    relations : list of str, optional
        ``=``, ``<=`` or ``>=`` for each set. By default all are equalities.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If the sizes or the relations do not fit the scheme, or the problem would be too large.

    Examples
    --------
    >>> problem = generate("12 13 23", [2, 3, 4], seed=1, relations=["<=", "<=", "="])
    >>> problem.sizes, problem.margins[2].values.shape
    ((2, 3, 4), (2,))
    """
    scheme = as_scheme(scheme)
    sizes = checks.sizes(sizes, scheme.s)
    check_cells(sizes)
    checked = _checked_relations(relations, scheme)
    dice = Dice(_checked_seed(seed))
    cost = dice.integers(*COSTS, sizes)
    return Problem(cost, random_margins(scheme, np.ones(sizes, dtype=bool), dice, checked))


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


def _checked_seed(seed: object) -> int:
    if seed is None:
        return random.SystemRandom().getrandbits(64)
    if isinstance(seed, bool) or (isinstance(seed, float) and math.isfinite(seed)):
        return int(seed)  # such as time.time()
    return checks.whole_number(seed, "“seed”")


def _checked_relations(relations: object, scheme: Scheme) -> list[Relation]:
    if relations is None or (isinstance(relations, int) and not relations):
        return []
    if isinstance(relations, Mapping) or (isinstance(relations, str) and not relations.strip("=")):
        relations = list(relations)  # A dictionary's keys, or equalities run together: "==" is two of them.
    given = checks.entries(relations, "“relations”", "['<=', '=']")
    if given and len(given) != len(scheme.sets):
        raise InputError(
            f"The scheme {scheme} needs {counted(len(scheme.sets), 'relation')}, one for each set, "
            f"not {len(given)}."
        )
    return [as_relation(relation, f"Relation {j}") for j, relation in enumerate(given, 1)]
