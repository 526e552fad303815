"""Problems and plans as rows of cells, in the layouts that the readers take back unchanged."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from mtp_core.files.sheets.cells.numbers import is_number
from mtp_core.files.sheets.cells.settings import SETTINGS
from mtp_core.files.sheets.cells.vocabulary import (
    COSTS,
    SUMMED,
    clean,
    fold,
    hint,
    is_literal,
    literal,
    role,
    text_of,
)
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem

Cells = Sequence[str | float]

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
"""A spreadsheet program runs a CSV cell that starts with one of these."""

_FORBIDDEN = "x"


def long_table(problem: Problem) -> Iterator[Cells]:
    """The settings, then one table of all costs and totals, for a CSV file."""
    names, labels = _spelled(problem, FORMULA_STARTS)
    settings = [row for row in _settings(problem, FORMULA_STARTS) if row[1] not in ("", "minimise", "no")]
    yield from [*settings, []] if settings else []
    # Only a number of its own can tell two margins over the same set apart.
    numbered = len(set(problem.scheme.sets)) < len(problem.margins)
    yield [*names, "cost", "relation", "total", *["constraint"] * numbered]
    for cell, cost in zip(product(*labels), _costs(problem.cost), strict=True):
        yield [*cell, cost, "", "", *[""] * numbered]
    for j, margin in enumerate(problem.margins, 1):
        places = product(*(["*"] if k in margin.sum_over else line for k, line in enumerate(labels, 1)))
        for place, total in zip(places, margin.values.ravel().tolist(), strict=True):
            yield [*place, "", margin.relation.value, total, *[j] * numbered]


def problem_sheets(problem: Problem) -> Iterator[tuple[str, Iterator[Cells]]]:
    """A sheet of costs, one for each margin and one of settings. Two-index costs form a grid."""
    names, labels = _spelled(problem, ())

    def costs() -> Iterator[Cells]:
        if len(names) == 2 and problem.sizes[1] < 1000 and not any(mark in "".join(names) for mark in "\\/'"):
            yield [" \\ ".join(names), *labels[1]]
            yield from ([label, *_costs(line)] for label, line in zip(labels[0], problem.cost, strict=True))
        else:
            yield [*names, "cost"]
            yield from ([*cell, c] for cell, c in zip(product(*labels), _costs(problem.cost), strict=True))

    def totals(j: int) -> Iterator[Cells]:
        margin = problem.margins[j]
        kept = margin.kept(len(names))
        yield [*(names[k - 1] for k in kept), "relation", "total"]
        places = product(*(labels[k - 1] for k in kept))
        for place, total in zip(places, margin.values.ravel().tolist(), strict=True):
            yield [*place, margin.relation.value, total]

    yield "cost", costs()
    yield from ((f"M{j + 1}", totals(j)) for j in range(len(problem.margins)))
    yield "settings", (row for row in _settings(problem, ()) if row[1])


def _costs(costs: Array) -> Iterator[str | float]:
    return (_FORBIDDEN if math.isnan(cost) else cost for cost in map(float, costs.flat))


def _settings(problem: Problem, unsafe: tuple[str, ...]) -> list[Cells]:
    title = problem.title
    plain = not title or (_reads_back(title, unsafe) and title not in ("minimise", "no"))
    return [
        ["title", title if plain else literal(title)],
        ["objective", "maximise" if problem.maximize else "minimise"],
        ["whole numbers", "yes" if problem.integer else "no"],
    ]


def _spelled(problem: Problem, unsafe: tuple[str, ...]) -> tuple[list[str], list[list[str]]]:
    """The names and the labels, in single quotes wherever a reader would take them for something else."""

    def spell(texts: Sequence[str], are_names: bool = False) -> list[str]:
        alike = Counter(map(fold, texts))
        return [
            text
            if alike[fold(text)] == 1
            and _reads_back(text, unsafe)
            and not (hint(text) or is_number(text) if are_names else hint(text) in COSTS)
            else literal(text)
            for text in texts
        ]

    names = spell([index.name for index in problem.indices], are_names=True)
    return names, [spell(index.labels) for index in problem.indices]


def _reads_back(text: str, unsafe: tuple[str, ...]) -> bool:
    keyword = text in SUMMED or role(text) or fold(text).rstrip(":") in SETTINGS
    marked = is_literal(text) or text.startswith(("#", *unsafe))
    return text.isprintable() and text_of(clean(text)) == text and not keyword and not marked
