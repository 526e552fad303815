"""Margins and places in the user's own words."""

from collections.abc import Iterable, Sequence

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.words import listed, subscript


def margin_words(problem: Problem, j: int) -> str:
    """What the margin at position ``j`` gives: ``totals by mill and product``."""
    margin = problem.margins[j]
    kept = margin.kept(problem.scheme.s)
    if not kept:
        return "grand total"
    if not margin.sum_over:
        return "amounts by cell"
    return f"totals by {listed(problem.indices[k - 1].name for k in kept)}"


def margin_name(problem: Problem, j: int, set_ids: Sequence[int] = ()) -> str:
    """The same with its set: ``totals by mill and product (M₁)``.

    In a reduced problem, ``set_ids`` lets the sets keep their first numbers.
    """
    return f"{margin_words(problem, j)} (M{subscript((set_ids[j] if set_ids else j) + 1)})"


def place_name(problem: Problem, indices: Iterable[int], place: Iterable[int]) -> str:
    """``mill North, product flour``, for index numbers from 1 and positions from 0."""
    chosen = (problem.indices[k - 1] for k in indices)
    return ", ".join(index.words(i) for index, i in zip(chosen, place, strict=True))


def positive_cells(problem: Problem, plan: Array, most: int | None = None) -> list[tuple[list[str], float]]:
    """The labels and the amount of each positive cell."""
    return [
        (
            [index.labels[i] for index, i in zip(problem.indices, place, strict=True)],
            float(plan[tuple(place)]),
        )
        for place in np.argwhere(plan)[:most].tolist()
    ]
