"""The problems that release 0.1.0 was given when it wrote the files in ``samples/``."""

from mtp_core import Index, Margin, Problem

MILLS, TOWNS = Index("mill", ["Río", "=Castle"]), Index("town", ["Łódź", "Dijon, East", "007"])

PROBLEMS = {
    "classical": Problem(
        [[4, 6, 9], [5, 3, 8]], [Margin([2], [40, 35]), Margin([1], [30, 25, 20])], indices=[MILLS, TOWNS]
    ),
    # Both sides are stated as equalities, so this one has no plan and must keep having none.
    "unbalanced": Problem(
        [[4, 6, 9], [5, 3, 8]],
        [Margin([2], [40, 45]), Margin([1], [30, 25, 20])],
        indices=[Index("source", ["A", "B"]), Index("destination", ["X", "Y", "Z"])],
        title="Too much flour",
    ),
    "everything": Problem(
        [[[4, 0.1], [None, 7], [-2, 1e-7]], [[5, 1234.5], [2, 4], [1 / 3, None]]],
        [
            Margin([2], [[10, 40], [50, 20]], "<="),
            Margin([1, 3], [5, 6, 7], ">="),
            Margin([1, 2, 3], 90),
            Margin([], [[[30, 30]] * 3] * 2, "<="),
        ],
        indices=[MILLS, TOWNS, Index("product", ["flour", "bran"])],
        maximize=True,
        integer=True,
        title='Maximum "profit"; week 1',
    ),
    "one-index": Problem([3, 1, 2], [Margin([1], 12)]),
    "unnamed": Problem(
        [[[[1, 2], [3, 4]], [[5, 6], [7, 8]]], [[[8, 7], [6, 5]], [[4, 3], [2, 1]]]],
        [Margin([1, 2], [[1, 2], [3, 4]]), Margin([3, 4], [[4, 3], [2, 1]])],
    ),
}
