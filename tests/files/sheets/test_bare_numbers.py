"""Square problems as bare lines of numbers, where only the numbers themselves tell costs from totals."""

import random
from collections import Counter

import pytest

from mtp_core import InputError
from mtp_core.files.load import read


def parts_of(*rows):
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    problem = read([("input.txt", text.encode())]).problem
    return [problem.cost.tolist(), *(margin.values.tolist() for margin in problem.margins)]


@pytest.mark.parametrize("order", ["SDC", "CSD", "SCD"])
@pytest.mark.parametrize(
    ("costs", "supply", "demand"),
    [
        (
            [[8, 21, 28, 3], [23, 15, 23, 22], [13, 14, 24, 27], [3, 5, 29, 26]],
            [79, 78, 32, 54],
            [36, 73, 53, 52],
        ),
        ([[23, 41, 17], [38, 29, 52], [44, 19, 31]], [30, 50, 20], [40, 20, 30]),
        ([[12.5, 31.2, 18.4], [22.1, 16.8, 27.3], [19.9, 24.6, 14.2]], [21, 17, 33], [26, 19, 22]),
        ([[464, 513, 654], [352, 9999, 690], [995, 682, 388]], [75, 125, 100], [80, 65, 155]),
    ],
    ids=["larger totals", "round totals", "costs in cents", "smaller totals and a big M"],
)
def test_like_numbers_belong_together(order, costs, supply, demand):
    lines = {"S": [supply], "D": [demand], "C": costs}
    assert parts_of([len(supply)] * 2, *(row for part in order for row in lines[part])) == [
        costs,
        supply,
        demand,
    ]


def test_numbers_that_are_all_alike_are_a_question():
    with pytest.raises(InputError, match="ways"):
        parts_of([3, 3], [21, 18, 25], [19, 24, 22], [23, 17, 26], [22, 21, 19], [18, 26, 21])


def test_most_squares_are_read_and_none_wrongly():
    outcomes = Counter()
    for seed in range(120):
        dice = random.Random(seed)
        n, highest = dice.randint(3, 6), dice.choice([9, 20, 30])
        costs = [[dice.randint(1, highest) for _ in range(n)] for _ in range(n)]
        supply, demand = ([dice.randint(20, 100) for _ in range(n)] for _ in "SD")
        rows = dice.choice([[supply, demand, *costs], [*costs, supply, demand]])
        try:
            outcomes[parts_of([n, n], *rows) == [costs, supply, demand]] += 1
        except InputError:
            outcomes["asked"] += 1
    assert not outcomes[False] and outcomes[True] >= 108


def test_a_dummy_row_belongs_to_the_costs():
    costs, supply, demand = [[19, 11, 3], [15, 13, 16], [0, 0, 0]], [80, 30, 20], [20, 20, 90]
    assert parts_of([3, 3], *costs, supply, demand) == [costs, supply, demand]


@pytest.mark.parametrize("demand", [[-25, -40, -35, -30], [25, "x", 35, 30], [25, 40, -35, 30]])
def test_odd_totals_do_not_become_costs(demand):
    with pytest.raises(InputError, match="row 3"):
        parts_of([3, 4], [45, 30, 55], demand, [7, 3, 9, 5], [4, 8, 6, 11], [10, 5, 2, 7])
