"""Examples for the What if tab. The places and the numbers are invented."""

from dataclasses import replace

import numpy as np

from mtp_core.problems.margin import Margin
from mtp_core.teaching.examples.example import example

_MORE_FOR_LESS = example(
    "more-for-less",
    "More bricks for less money",
    "what if: more for less",
    "Three kilns fire just the bricks that three builders order. Costs are per pallet.",
    "If Stone fired 15 more pallets and Adler ordered 15 more, the bill would fall from 410 to 350. "
    "The What if tab of the Solve page shows why.",
    {"kiln": "Clay Marl Stone", "builder": "Adler Brook Crane"},
    [[2, 7, 9], [8, 3, 10], [9, 4, 3]],
    Margin([2], [45, 30, 25]),
    Margin([1], [20, 40, 40]),
    wording={
        "what each kiln fires": "{kiln} fires {total} in all",
        "what each builder orders": "{builder} orders {total} in all",
    },
)

_PUBLISHED_TOTALS = example(
    "published-totals",
    "What published totals give away",
    "what if: a secret table",
    "A clinic keeps its table of test results secret, and publishes only three tables of totals. "
    "Nothing has a cost: a plan is any table that fits.",
    "No published total is 0, yet the totals fix 10 of the 18 cells: everybody in Yew who is not young "
    "tested positive. The What if tab of the Solve page marks them.",
    {"village": "Ash Elm Yew", "age": "young middle old", "result": "negative positive"},
    np.zeros((3, 3, 2)).tolist(),
    Margin([3], [[5, 10, 15], [8, 17, 7], [9, 9, 7]]),
    Margin([2], [[20, 10], [20, 12], [2, 23]]),
    Margin([1], [[15, 7], [12, 24], [15, 14]]),
    wording={
        "the people by village and age": "{village} has {total} {age} people",
        "the results in each village": "{total} people in {village} tested {result}",
        "the results at each age": "{total} {age} people tested {result}",
    },
)

WHAT_IF = (
    _MORE_FOR_LESS,
    replace(_PUBLISHED_TOTALS, problem=replace(_PUBLISHED_TOTALS.problem, integer=True)),
)
