"""One index more or one fewer, with the costs kept and totals that still agree."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.problems.agreement import first_disagreement
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation

_NOISE = 1e-9
"""A plan's amount this near a whole number is that number."""


def with_index(problem: Problem, index: Index, each: Sequence[bool], plan: Array | None = None) -> Problem:
    """The problem with ``index`` as its last. The costs are copied along it, so the optimum stays the same.

    ``each`` says for every margin whether it is now given for each value, or in all. In the first case its
    totals are shared out: in whole numbers, given a ``plan`` in whole numbers or if the margins disagree
    anyway, and otherwise equally.

    >>> problem = Problem([[4, 6]], [Margin([2], [9]), Margin([1], [4, 5])])
    >>> grown = with_index(problem, Index("product", ["a", "b"]), [True, False], np.array([[4.0, 5.0]]))
    >>> print(grown.scheme, grown.margins[0].values)
    2 13 [[5. 4.]]
    """
    if not index.size:
        raise InputError("The new index needs at least one value.")
    check_cells([*problem.sizes, index.size])
    dealt = None
    if plan is not None and np.allclose(plan, plan.round(), rtol=0, atol=_NOISE):
        dealt = _dealt(plan.round(), index.size)
    elif plan is None and first_disagreement(problem):
        dealt = np.zeros((*problem.sizes, index.size))
    margins = tuple(
        replace(margin, values=_shared(margin, index.size, dealt))
        if separate
        else replace(margin, sum_over=(*margin.sum_over, problem.scheme.s + 1))
        for margin, separate in zip(problem.margins, each, strict=True)
    )
    cost = np.repeat(problem.cost[..., None], index.size, axis=-1)
    return replace(problem, cost=cost, margins=margins, indices=(*problem.indices, index))


def without_index(problem: Problem, k: int, keep: int | None = None, plan: Array | None = None) -> Problem:
    """The problem without index number ``k``: its part at the position ``keep``, or all its values combined.

    Combining adds up the totals, and takes the best cost along the index. When one value is kept, a total
    that was given in all gives up the share of the others: what they have in ``plan``, if there is one.
    """
    if problem.scheme.s < 2:
        raise InputError("A problem needs at least one index.")
    if keep is None:
        cost = (np.fmax if problem.maximize else np.fmin).reduce(problem.cost, axis=k - 1)
    else:
        cost = problem.cost.take(keep, axis=k - 1)
    margins = tuple(
        Margin([i - (i > k) for i in m.sum_over if i != k], _left(problem, m, k, keep, plan), m.relation)
        for m in problem.margins
    )
    return replace(
        problem, cost=cost, margins=margins, indices=problem.indices[: k - 1] + problem.indices[k:]
    )


def _dealt(amounts: Array, hands: int) -> Array:
    """Whole amounts dealt out like cards along a new last axis. Each deal starts where the last ended."""
    each, odd = np.divmod(amounts, hands)
    first = np.cumsum(odd).reshape(np.shape(odd)) - odd
    return np.asarray(each[..., None] + ((np.arange(hands) - first[..., None]) % hands < odd[..., None]))


def _shared(margin: Margin, size: int, dealt: Array | None) -> Array:
    """The totals shared out along a new last axis, so that the plan ``dealt`` meets them."""
    totals = margin.values[..., None]
    if dealt is None:
        return np.repeat(totals / size, size, axis=-1)
    parts = margin.sums(dealt)
    used = parts.sum(axis=-1, keepdims=True)
    if margin.relation is Relation.AT_LEAST and used.any():
        # No share may pass its part of the plan: fill them in proportion, in whole numbers.
        reached = np.floor(np.ceil(totals) * parts.cumsum(axis=-1) / np.maximum(used, 1))
        return np.asarray(np.diff(reached, prepend=0) * (totals / np.maximum(np.ceil(totals), 1)))
    whole, fraction = np.divmod(np.maximum(totals - used, 0), 1)
    return np.asarray(parts + _dealt(whole[..., 0], size) + fraction / size)


def _left(problem: Problem, margin: Margin, k: int, keep: int | None, plan: Array | None) -> Array:
    """The totals of a margin once index ``k`` is gone."""
    s = problem.scheme.s
    if k not in margin.sum_over:
        axis = margin.kept(s).index(k)
        return np.asarray(margin.values.sum(axis) if keep is None else margin.values.take(keep, axis))
    separate = [other for other in problem.margins if k not in other.sum_over]
    if keep is None or not separate:
        return margin.values
    if plan is not None:
        others = margin.sums(np.delete(plan, keep, axis=k - 1))
        left = margin.values - others
        return np.where(left > _NOISE * margin.values, left, 0.0)
    model = separate[0]
    share = model.values.take(keep, model.kept(s).index(k)).sum() / (model.values.sum() or 1)
    return np.asarray(margin.values * share)
