"""Theorems 2-5 on the numbers: each step makes a smaller problem and knows the way back."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.index import Index, merged_index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.outline import Move, Outline

Potentials = tuple[Array, ...]
"""One array for each margin, in the shape of its values."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A problem between two steps.

    The first ``outline.scheme.s`` indices of ``problem`` are those of the scheme. The ones that Theorem 3
    has split off follow them, so that one array holds all subproblems and a later step treats them at once.
    """

    problem: Problem
    outline: Outline

    @property
    def sizes(self) -> tuple[int, ...]:
        """The sizes of one subproblem."""
        return self.problem.sizes[: self.outline.scheme.s]

    @property
    def split_sizes(self) -> tuple[int, ...]:
        return self.problem.sizes[self.outline.scheme.s :]

    @property
    def subproblem_count(self) -> int:
        return math.prod(self.split_sizes)

    def subproblem(self, place: Place) -> Problem:
        """The independent problem at these positions of the split indices."""
        problem = self.problem
        key: Any = (..., *place)
        margins = [Margin(m.sum_over, m.values[key], m.relation) for m in problem.margins]
        indices = problem.indices[: self.outline.scheme.s]
        return replace(problem, cost=problem.cost[key], margins=tuple(margins), indices=indices)


@dataclass(frozen=True, eq=False)
class ProblemStep(ABC):
    """One move, made on the numbers of the stage ``before``."""

    move: Move
    before: Stage

    @cached_property
    def after(self) -> Stage:
        outline = self.before.outline.after(self.move)
        cost, values, indices = self._reduced_data()
        margins = tuple(map(Margin, outline.scheme.sets, values, outline.relations))
        return Stage(replace(self.before.problem, cost=cost, margins=margins, indices=indices), outline)

    @abstractmethod
    def _reduced_data(self) -> tuple[Array, Sequence[Array], tuple[Index, ...]]:
        """The cost, the values of each margin and the indices after the step."""

    @abstractmethod
    def plan_back(self, plan: Array) -> Array:
        """A plan of ``after`` as a plan of ``before`` with the same cost."""

    @abstractmethod
    def potentials_back(self, potentials: Potentials) -> Potentials:
        """Potentials (or Farkas multipliers) of ``after`` as ones that prove the same for ``before``."""


class DropMargin(ProblemStep):
    """Theorem 2: the margin of the larger set follows from that of the smaller."""

    def _reduced_data(self) -> tuple[Array, Sequence[Array], tuple[Index, ...]]:
        problem = self.before.problem
        values = [margin.values for j, margin in enumerate(problem.margins) if j != self.move.sets[1]]
        return problem.cost, values, problem.indices

    def plan_back(self, plan: Array) -> Array:
        return plan

    def potentials_back(self, potentials: Potentials) -> Potentials:
        j = self.move.sets[1]
        return (*potentials[:j], np.zeros(self.before.problem.margins[j].values.shape), *potentials[j:])


class _Regroup(ProblemStep):
    """A step that only arranges the same cells along other indices."""

    @property
    @abstractmethod
    def groups(self) -> list[tuple[int, ...]]:
        """For each index after the step, the numbers of the indices before it that make it up."""

    def _reduced_data(self) -> tuple[Array, Sequence[Array], tuple[Index, ...]]:
        problem = self.before.problem
        values = [self._forward(margin.values, margin.sum_over) for margin in problem.margins]
        indices = [problem.indices[group[0] - 1] if len(group) == 1 else None for group in self.groups]
        named = tuple(index or self._merged_index() for index in indices)
        return self._forward(problem.cost, ()), values, named

    def plan_back(self, plan: Array) -> Array:
        return self._backward(plan, ())

    def potentials_back(self, potentials: Potentials) -> Potentials:
        margins = self.before.problem.margins
        return tuple(self._backward(u, m.sum_over) for u, m in zip(potentials, margins, strict=True))

    def _merged_index(self) -> Index:
        indices = self.before.problem.indices
        merged = merged_index([indices[k - 1] for k in self.move.indices])
        name = merged.name
        while any(index.name == name for index in indices):
            name += "′"
        return Index(name, merged.labels)

    def _arrangement(self, absent: Sequence[int]) -> tuple[list[int], list[int], list[int]]:
        """For an array without the ``absent`` indices: the new order of its axes, and its two shapes.

        Within a group the order is reversed, which makes the group's first index run fastest.
        """
        sizes = self.before.problem.sizes
        groups = [group for group in self.groups if group[0] not in absent]
        order = [k for group in groups for k in reversed(group)]
        axes = [sorted(order).index(k) for k in order]
        return axes, [sizes[k - 1] for k in order], [math.prod(sizes[k - 1] for k in g) for g in groups]

    def _forward(self, array: Array, absent: Sequence[int]) -> Array:
        axes, _, grouped = self._arrangement(absent)
        return array.transpose(axes).reshape(grouped)

    def _backward(self, array: Array, absent: Sequence[int]) -> Array:
        axes, ungrouped, _ = self._arrangement(absent)
        return array.reshape(ungrouped).transpose([axes.index(axis) for axis in range(len(axes))])


class Split(_Regroup):
    """Theorem 3: indices in no set go to the end, where they number the subproblems."""

    @property
    def groups(self) -> list[tuple[int, ...]]:
        stay = sorted(self.before.problem.scheme.indices.difference(self.move.indices))
        return [(k,) for k in (*stay, *self.move.indices)]


class Merge(_Regroup):
    """Theorem 4: twin indices become one, l = i_1 + n_1(i_2 − 1) + n_1·n_2(i_3 − 1) + …"""

    @property
    def groups(self) -> list[tuple[int, ...]]:
        twins = self.move.indices
        stay = sorted(self.before.problem.scheme.indices.difference(twins[1:]))
        return [twins if k == twins[0] else (k,) for k in stay]


class TakeBest(ProblemStep):
    """Theorem 5: along the indices in every set, only the best allowed cell of each line is used."""

    @cached_property
    def best(self) -> NDArray[np.intp]:
        """For each line, the flat position (C order) of its best cell along the common indices."""
        problem = self.before.problem
        score = np.where(np.isnan(problem.cost), np.inf, -problem.cost if problem.maximize else problem.cost)
        return np.asarray(self._lines(score).argmin(axis=-1))

    def _reduced_data(self) -> tuple[Array, Sequence[Array], tuple[Index, ...]]:
        problem = self.before.problem
        cost = np.take_along_axis(self._lines(problem.cost), self.best[..., None], axis=-1)[..., 0]
        indices = tuple(index for k, index in enumerate(problem.indices, 1) if k not in self.move.indices)
        return cost, [margin.values for margin in problem.margins], indices

    def plan_back(self, plan: Array) -> Array:
        full = np.zeros(self.before.problem.sizes)
        target = self._common_last(full)
        positions = np.unravel_index(self.best, target.shape[plan.ndim :])
        target[(*np.indices(plan.shape, sparse=True), *positions)] = plan
        return full

    def potentials_back(self, potentials: Potentials) -> Potentials:
        return potentials

    def _common_last(self, array: NDArray[Any]) -> NDArray[Any]:
        axes = [k - 1 for k in self.move.indices]
        return np.moveaxis(array, axes, range(-len(axes), 0))

    def _lines(self, array: NDArray[Any]) -> NDArray[Any]:
        moved = self._common_last(array)
        return moved.reshape(*moved.shape[: array.ndim - len(self.move.indices)], -1)


STEPS: dict[int, type[ProblemStep]] = {2: DropMargin, 3: Split, 4: Merge, 5: TakeBest}
