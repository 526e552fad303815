"""Single changes to a problem. Each gives a new problem, or raises InputError and changes nothing."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation


def blank_tableau(sources: int, destinations: int) -> Problem:
    """A classical problem of zeros, to be filled in."""
    sides = (("source", "S", sources), ("destination", "D", destinations))
    indices = [Index(name, [f"{letter}{i + 1}" for i in range(size)]) for name, letter, size in sides]
    margins = [Margin([2], np.zeros(sources)), Margin([1], np.zeros(destinations))]
    return Problem(np.zeros((sources, destinations)), margins, indices=indices)


def with_costs(problem: Problem, costs: Mapping[Place, float]) -> Problem:
    """The problem with these costs changed; nan forbids a cell."""
    return replace(problem, cost=_changed(problem.cost, costs))


def with_totals(problem: Problem, j: int, totals: Mapping[Place, float]) -> Problem:
    """The problem with these totals of the margin at position ``j`` changed."""
    return with_margin(problem, j, values=_changed(problem.margins[j].values, totals))


def with_margin(
    problem: Problem, j: int, *, values: Array | None = None, relation: Relation | None = None
) -> Problem:
    """The problem with other totals or another relation for the margin at position ``j``."""
    margins = list(problem.margins)
    old = margins[j]
    margins[j] = Margin(old.sum_over, old.values if values is None else values, relation or old.relation)
    return replace(problem, margins=tuple(margins))


def with_name(problem: Problem, k: int, name: str) -> Problem:
    """The problem with index number ``k`` renamed."""
    return _with_index(problem, k, Index(name, problem.indices[k - 1].labels))


def with_labels(problem: Problem, k: int, labels: Mapping[int, str]) -> Problem:
    """The problem with the labels at these positions of index number ``k`` changed, all at once."""
    old = problem.indices[k - 1]
    return _with_index(
        problem, k, Index(old.name, [labels.get(i, label) for i, label in enumerate(old.labels)])
    )


def _with_index(problem: Problem, k: int, index: Index) -> Problem:
    return replace(problem, indices=(*problem.indices[: k - 1], index, *problem.indices[k:]))


def _changed(array: Array, changes: Mapping[Place, float]) -> Array:
    result = array.copy()
    for place, value in changes.items():
        result[place] = value
    return result
