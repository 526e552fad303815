"""Theorem 1: any two margins, each summed down to the indices that both keep, must agree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_name, place_name
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number

ROUNDING = 1e-6
"""Sums that differ by at most this share of their size count as equal."""

_BOUND_WORDS = {Relation.EQUAL: "", Relation.AT_MOST: "at most ", Relation.AT_LEAST: "at least "}


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two margins (positions from 0), summed down to the ``shared`` indices (numbers from 1).

    ``excess`` is by how much the sum that must be reached exceeds the sum that must not be passed, as a
    share of the larger one. It is 0 where the relations leave room for both.
    """

    margins: tuple[int, int]
    shared: tuple[int, ...]
    sums: tuple[Array, Array]
    excess: Array

    @property
    def broken(self) -> NDArray[np.bool_]:
        # The factor keeps float noise from deciding a difference of exactly the limit.
        return np.asarray(self.excess > ROUNDING * (1 + 1e-8))

    @property
    def holds(self) -> bool:
        return not self.broken.any()

    @property
    def worst(self) -> Place:
        """The place along the shared indices where the two differ most."""
        return largest_place(self.excess)


def compare(problem: Problem, a: int, b: int) -> Comparison:
    """Theorem 1 for the margins at positions ``a`` and ``b``."""
    first, second = problem.margins[a], problem.margins[b]
    s = problem.scheme.s
    shared = tuple(k for k in first.kept(s) if k not in second.sum_over)
    left, right = (
        np.asarray(m.values.sum(axis=tuple(axis for axis, k in enumerate(m.kept(s)) if k not in shared)))
        for m in (first, second)
    )
    gap = np.zeros(left.shape)
    if first.relation is not Relation.AT_MOST and second.relation is not Relation.AT_LEAST:
        gap = np.maximum(gap, left - right)
    if second.relation is not Relation.AT_MOST and first.relation is not Relation.AT_LEAST:
        gap = np.maximum(gap, right - left)
    excess = np.divide(gap, np.maximum(left, right), out=np.zeros(left.shape), where=gap > 0)
    return Comparison((a, b), shared, (left, right), excess)


def comparisons(problem: Problem) -> Iterator[Comparison]:
    """Theorem 1 for every pair of margins."""
    return (compare(problem, a, b) for a, b in combinations(range(len(problem.margins)), 2))


def first_disagreement(problem: Problem) -> Comparison | None:
    """The first pair of margins that breaks Theorem 1."""
    return next((comparison for comparison in comparisons(problem) if not comparison.holds), None)


def describe(problem: Problem, comparison: Comparison, set_ids: Sequence[int] = ()) -> str:
    """The two margins, the place where they differ most, and both numbers."""
    place = comparison.worst
    first, second = (
        f"the {margin_name(problem, j, set_ids)} {_verb(problem, j)} "
        f"{_BOUND_WORDS[problem.margins[j].relation]}{number(float(sums[place]))}"
        for j, sums in zip(comparison.margins, comparison.sums, strict=True)
    )
    sentence = f"{first}, {'and' if comparison.holds else 'but'} {second}."
    if place:
        return f"For {place_name(problem, comparison.shared, place)}, {sentence}"
    return sentence[0].upper() + sentence[1:]


def _verb(problem: Problem, j: int) -> str:
    return "add up to" if problem.margins[j].values.ndim else "is"
