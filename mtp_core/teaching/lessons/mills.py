"""The story of the first lessons: the same mills and towns, with one more index each time."""

from collections.abc import Sequence

import numpy as np

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.example import Example

_ORDER = (0, 1, 3, 2)
_SOURCE = EXAMPLES["four-index"].problem
_INDICES = [_SOURCE.indices[axis] for axis in _ORDER]
_COST = _SOURCE.cost.transpose(_ORDER)
_SHIPPED = np.array(
    [
        [[[26, 4], [6, 4]], [[4, 14], [0, 0]], [[0, 0], [0, 0]], [[0, 0], [0, 0]]],
        [[[0, 0], [0, 0]], [[4, 0], [10, 6]], [[9, 6], [0, 9]], [[0, 0], [0, 0]]],
        [[[0, 0], [0, 0]], [[0, 0], [0, 0]], [[0, 13], [0, 0]], [[12, 8], [4, 11]]],
    ]
)
"""One plan by mill, town, product and mode. Every lesson's totals are its sums, so they agree throughout."""


def _chapter(title: str, story: str, s: int, *sets: Sequence[int]) -> Example:
    """The story with its first ``s`` indices. The costs are those of flour, and of the road."""
    plan = _SHIPPED.sum(axis=tuple(range(s, _SHIPPED.ndim)))
    margins = [Margin(members, plan.sum(axis=tuple(k - 1 for k in members))) for members in sets]
    cost = _COST.reshape(*plan.shape, -1)[..., 0]
    problem = Problem(cost, margins, indices=_INDICES[:s], title=title)
    return Example(title, title, "", story, "", problem)


TABLE = _chapter("Three mills, four towns", "The mills have just what the towns need.", 2, [2], [1])
LINES = _chapter(
    "Flour and bran, by lines",
    "The mills send flour and bran, and each road has a fixed load.",
    3,
    [2],
    [1],
    [3],
)
WALLS = _chapter(
    "Flour and bran, by walls",
    "Only the total of each mill, of each town and of each product is fixed.",
    3,
    [2, 3],
    [1, 3],
    [1, 2],
)
MODES = _chapter(
    "Flour and bran, by road or rail",
    "Each load goes by road or by rail, and both are booked for a fixed amount.",
    4,
    [2, 4],
    [1, 3],
    [1, 2, 3],
)
