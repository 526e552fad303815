"""The named examples. The places and the numbers are invented; each example makes one point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem


@dataclass(frozen=True)
class Example:
    """A problem with the ``story`` behind its numbers and the ``point`` that it makes on its ``topic``."""

    key: str
    title: str
    topic: str
    story: str
    point: str
    problem: Problem


def _example(
    key: str,
    title: str,
    topic: str,
    story: str,
    point: str,
    labels: Mapping[str, str],
    cost: Sequence[Any],
    *margins: Margin,
) -> Example:
    indices = [Index(name, words.split()) for name, words in labels.items()]
    return Example(key, title, topic, story, point, Problem(cost, margins, indices=indices, title=title))


_ALL = (
    _example(
        "classical",
        "Gravel for four sites",
        "the classical problem",
        "Three quarries dig just the gravel that four building sites need. Costs are per tonne.",
        "The classical problem. The best plan uses only 3 + 4 − 1 = 6 of the 12 routes, "
        "and the cheapest route of all is not among them.",
        {"quarry": "Ridge Hollow Cliff", "site": "Bridge School Dock Tunnel"},
        [[3, 4, 9, 12], [5, 13, 8, 7], [6, 15, 11, 6]],
        Margin([2], [30, 45, 25]),
        Margin([1], [20, 35, 30, 15]),
    ),
    _example(
        "surplus",
        "More milk than orders",
        "a surplus",
        "Three dairies can send 120 crates of milk, but the towns order only 100. "
        "The road from Moor to York is closed.",
        "Supplies are upper limits. All 20 spare crates stay at Moor, the dearest dairy.",
        {"dairy": "Dale Moor Vale", "town": "Leeds York Hull"},
        [[4, 6, 9], [8, None, 10], [7, 3, 5]],
        Margin([2], [35, 45, 40], "<="),
        Margin([1], [45, 25, 30]),
    ),
    _example(
        "products",
        "Apples and pears share the road",
        "several products",
        "Two orchards send apples and pears to three markets. Each route has room for only so many "
        "pallets, whatever is on them.",
        "Shared routes tie the products together: planned apart they would cost less, and overload a route.",
        {"orchard": "Lake Hill", "market": "Bern Basel Zurich", "fruit": "apples pears"},
        [[[3, 4], [6, 8], [8, 7]], [[7, 6], [4, 5], [5, 6]]],
        Margin([2], [[20, 15], [25, 15]]),
        Margin([1], [[15, 10], [20, 5], [10, 15]]),
        Margin([3], [[20, 15, 15], [15, 20, 20]], "<="),
    ),
    _example(
        "vehicles",
        "Timber by road, rail and river",
        "several vehicles",
        "Three forests supply three sawmills. Lorries, trains and barges are each booked for a fixed load.",
        "Three lists of totals, one for each index. Although no theorem reduces it, "
        "7 of the 27 cells are enough.",
        {"forest": "Pine Birch Larch", "sawmill": "Mora Falun Gävle", "vehicle": "lorry train barge"},
        [
            [[7, 5, 8], [9, 6, 7], [14, 9, 6]],
            [[8, 9, 11], [5, 7, 9], [11, 7, 8]],
            [[14, 8, 9], [10, 8, 5], [7, 6, 4]],
        ],
        Margin([2, 3], [42, 33, 25]),
        Margin([1, 3], [28, 37, 35]),
        Margin([1, 2], [46, 34, 20]),
    ),
    _example(
        "dependent",
        "A total that says nothing new",
        "Theorem 2",
        "Two works send cement to three ports. Head office also fixes the grand total, 90 tonnes.",
        "Theorem 2: the grand total follows from the totals by works, so dropping it changes nothing.",
        {"works": "Kiln Chalk", "port": "Cork Dublin Galway"},
        [[5, 8, 7], [9, 4, 6]],
        Margin([2], [50, 40]),
        Margin([1], [25, 30, 35]),
        Margin([1, 2], 90),
    ),
    _example(
        "split",
        "Road salt, month by month",
        "Theorem 3",
        "Two mines send road salt to three depots. Each month has its own totals, and nothing is stored.",
        "Theorem 3: no total adds over the months, so each is a problem of its own, and their costs add up.",
        {"mine": "East West", "depot": "Graz Linz Wels", "month": "Dec Jan Feb"},
        [[[4, 5, 4], [7, 9, 6], [8, 8, 9]], [[9, 8, 9], [5, 6, 7], [3, 7, 4]]],
        Margin([2], [[20, 35, 25], [25, 30, 15]]),
        Margin([1], [[15, 20, 10], [20, 25, 20], [10, 20, 10]]),
    ),
    _example(
        "merge",
        "Water by district and shift",
        "Theorem 4",
        "Two wells fill the tanks of three districts, each of which orders for the day and for the night.",
        "Theorem 4: a district and a shift always come together, so they are one customer: 2 wells serve 6.",
        {"well": "Spring Deep", "district": "Harbour Centre Heights", "shift": "day night"},
        [[[4, 2], [6, 3], [9, 8]], [[7, 6], [5, 5], [6, 4]]],
        Margin([2, 3], [40, 45]),
        Margin([1], [[15, 10], [25, 5], [20, 10]]),
    ),
    _example(
        "best",
        "Any way that is cheapest",
        "Theorem 5",
        "Two plants send steel to three shipyards by road, rail or barge, with room enough on each.",
        "Theorem 5: no total tells the modes apart, so each route uses only its cheapest one.",
        {"plant": "Ruhr Saar", "shipyard": "Kiel Emden Rostock", "mode": "road rail barge"},
        [[[9, 7, 6], [5, 7, 6], [12, 9, 8]], [[11, 8, 10], [10, 9, None], [13, 9, 12]]],
        Margin([2, 3], [45, 35]),
        Margin([1, 3], [30, 20, 30]),
    ),
    _example(
        "all-four",
        "Bread for the weekend",
        "all four theorems",
        "On two days, three bakeries send bread by van or bike to the cafés and shops of two towns. "
        "Each day's total is fixed as well.",
        "Theorems 2, 3, 5 and 4 in turn leave two classical problems of 3 × 4 cells.",
        {
            "bakery": "Mill Quay Park",
            "town": "Delft Gouda",
            "outlet": "café shop",
            "day": "Sat Sun",
            "vehicle": "van bike",
        },
        [
            [[[[5, 3], [6, 4]], [[4, 6], [5, 7]]], [[[8, 11], [9, 12]], [[7, 9], [8, 10]]]],
            [[[[7, 8], [9, 7]], [[6, 9], [8, 9]]], [[[5, 2], [6, 3]], [[4, 5], [6, 5]]]],
            [[[[6, 4], [5, 6]], [[9, 8], [7, 9]]], [[[7, 6], [4, 8]], [[5, 7], [9, 7]]]],
        ],
        Margin([1, 5], [[[6, 8], [9, 4]], [[5, 7], [10, 5]]]),
        Margin([2, 3, 5], [[12, 9], [11, 8], [7, 7]]),
        Margin([1, 2, 3, 5], [30, 24]),
    ),
    _example(
        "four-index",
        "Flour and bran from three mills",
        "four indices",
        "Three mills send flour and bran to four towns by road or rail. Fixed are the load of each product "
        "on each mode, each town's orders, each mill's output and the total of each product.",
        "Theorem 2 drops the totals by product. What is left, 12 13 234, is one of the paper's eight "
        "asymmetric four-index schemes that no theorem reduces.",
        {
            "mill": "River Castle Abbey",
            "town": "Lyon Dijon Reims Tours",
            "mode": "road rail",
            "product": "flour bran",
        },
        [
            [[[4, 3], [6, 5]], [[7, 6], [5, 6]], [[13, 11], [9, 8]], [[12, 10], [10, 7]]],
            [[[10, 9], [8, 6]], [[5, 3], [7, 6]], [[6, 5], [7, 4]], [[14, 12], [11, 9]]],
            [[[12, 10], [9, 9]], [[11, 8], [10, 8]], [[9, 8], [6, 7]], [[5, 4], [8, 5]]],
        ],
        Margin([1, 2], [[55, 20], [45, 30]]),
        Margin([1, 3], [[30, 10], [22, 16], [28, 9], [20, 15]]),
        Margin([2, 3, 4], [58, 44, 48]),
        Margin([1, 2, 3], [100, 50]),
    ),
    _example(
        "no-plan",
        "Three ledgers that agree",
        "no plan",
        "Two farms sell oats and rye to two towns. The farms, the towns and the carrier each keep a ledger.",
        "Any two ledgers agree, yet no plan exists. Fen has 50 of oats and can send only 10 to Ely, "
        "which leaves 40 for Diss, where 30 are wanted. Theorem 1 is necessary, not sufficient.",
        {"farm": "Heath Fen", "town": "Diss Ely", "grain": "oats rye"},
        [[[4, 5], [6, 7]], [[5, 3], [2, 4]]],
        Margin([2], [[10, 40], [50, 20]]),
        Margin([1], [[30, 50], [30, 10]]),
        Margin([3], [[20, 30], [60, 10]]),
    ),
    _example(
        "fractions",
        "Half a crane",
        "fractions",
        "Two yards have one crane each, two sites need one each, and the transporter makes one trip a day.",
        "All the data are whole numbers, yet the best plan moves four half cranes for 10. "
        "Whole cranes cost 13. With two indices this never happens.",
        {"yard": "North South", "site": "Dam Pier", "day": "Mon Tue"},
        [[[4, 9], [10, 5]], [[9, 6], [5, 9]]],
        Margin([2, 3], [1, 1]),
        Margin([1, 3], [1, 1]),
        Margin([1, 2], [1, 1]),
    ),
)

EXAMPLES = {example.key: example for example in _ALL}
"""By key, in teaching order."""

OPENING = EXAMPLES["four-index"]
"""The example that the app opens on."""


def example_of(problem: Problem) -> Example | None:
    """The example that this problem is, if it is one and unchanged."""
    return next((example for example in _ALL if example.problem == problem), None)
