"""A problem as a linear program whose matrix is never built."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.tolerances import cost_grain

Positions = NDArray[np.intp]
"""Cells or rows, by their flat position."""
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost · x over x ≥ 0, with the sum of each row between ``lower`` and ``upper``.

    The last axis of ``cost`` numbers independent subproblems; inf forbids a cell. The rows are the
    conditions, margin after margin, and ``axes`` holds what each margin sums over. ``grain`` is the
    smallest cost that counts.
    """

    cost: Array
    axes: tuple[tuple[int, ...], ...]
    totals: Array
    lower: Array
    upper: Array
    grain: float

    @classmethod
    def of(cls, problem: Problem, s: int | None = None) -> "Program":
        """The program of a problem whose indices after the first ``s`` number subproblems."""
        cost = -problem.cost if problem.maximize else problem.cost
        cost = np.fmin(cost, np.inf).reshape(*problem.sizes[:s], -1)
        margins = problem.margins
        totals = np.concatenate([margin.values.ravel() for margin in margins])

        def limits(open_side: Relation, limit: float) -> Array:
            is_open = np.repeat([m.relation is open_side for m in margins], [m.values.size for m in margins])
            return np.where(is_open, limit, totals)

        lower, upper = limits(Relation.AT_MOST, -np.inf), limits(Relation.AT_LEAST, np.inf)
        return cls(cost, tuple(margin.axes for margin in margins), totals, lower, upper, cost_grain(cost))

    @property
    def count(self) -> int:
        """The number of subproblems."""
        return int(self.cost.shape[-1])

    @property
    def rows(self) -> int:
        return self.totals.size

    @cached_property
    def shapes(self) -> list[tuple[int, ...]]:
        """For each margin, the shape in which its rows broadcast over the cells."""
        return [tuple(1 if k in axes else n for k, n in enumerate(self.cost.shape)) for axes in self.axes]

    @cached_property
    def starts(self) -> list[int]:
        """The first row of each margin, and the number of rows."""
        return [0, *accumulate(map(math.prod, self.shapes))]

    def by_margin(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        """One value for each row, as views that broadcast over the cells."""
        spans = pairwise(self.starts)
        return [values[a:b].reshape(shape) for (a, b), shape in zip(spans, self.shapes, strict=True)]

    def spread(self, values: NDArray[Any]) -> Array:
        """For each cell, the sum of the values of its rows. The result broadcasts over the cells."""
        total, *others = self.by_margin(values)
        for other in others:
            total = total + other
        return total

    def rows_of(self, cells: Positions) -> Positions:
        """For each of these cells, its row in each margin."""
        place = np.unravel_index(cells, self.cost.shape)
        rows = [np.ravel_multi_index(place, shape, mode="clip") for shape in self.shapes]
        return np.column_stack(rows) + self.starts[:-1]

    def sums(self, rows_of_cells: Positions, amounts: Array) -> Array:
        """What amounts on some cells add up to in each row."""
        weights = np.repeat(amounts, len(self.axes))
        return np.asarray(np.bincount(rows_of_cells.ravel(), weights, self.rows), dtype=np.float64)

    def plan_sums(self, plan: NDArray[Any]) -> Array:
        """What a plan adds up to in each row."""
        return np.concatenate([sum_over(plan, axes).ravel() for axes in self.axes])

    def plan(self, cells: Positions, amounts: Array) -> Array:
        """The plan that has these amounts on these cells."""
        plan = np.zeros(self.cost.shape)
        plan.ravel()[cells] = amounts
        return plan

    def value_of(self, plan: Array) -> float:
        used = plan != 0
        return float((self.cost[used] * plan[used]).sum())

    def part(self, subproblems: slice) -> "Program":
        """Some of the subproblems, as a program of their own."""
        totals, lower, upper = (self.part_of(v, subproblems) for v in (self.totals, self.lower, self.upper))
        cost = np.ascontiguousarray(self.cost[..., subproblems])
        return replace(self, cost=cost, totals=totals, lower=lower, upper=upper)

    def part_of(self, values: Array, subproblems: slice) -> Array:
        """Of one value for each row, those of some subproblems."""
        return values.reshape(-1, self.count)[:, subproblems].ravel()

    def without_costs(self) -> "Program":
        """The program that only asks whether there is a plan."""
        return replace(self, cost=np.where(self.cost < np.inf, 0.0, np.inf), grain=1.0)


@dataclass(frozen=True, eq=False)
class Optimum:
    """An optimal plan, and the potential of each row as the sum of ``layers`` (one array row a layer)."""

    plan: Array
    layers: Array


@dataclass(frozen=True, eq=False)
class Conflict:
    """Farkas multipliers, one for each row.

    They add up to at most 0 on every allowed cell, so the totals with a positive one can be no larger,
    weighted, than those with a negative one.
    """

    multipliers: Array

    def sides(self, totals: Array) -> tuple[float, float]:
        """What the positive totals ask for, and what the negative ones allow."""
        weighted = self.multipliers * totals
        return float(weighted[weighted > 0].sum()), abs(float(weighted[weighted < 0].sum()))

    def leeway(self, totals: Array) -> float:
        """The share by which every total would have to give way."""
        asked, allowed = self.sides(totals)
        return (asked - allowed) / (asked + allowed) if asked else 0.0


def sum_over(array: NDArray[Any], axes: tuple[int, ...]) -> NDArray[Any]:
    """The same as ``array.sum(axes)``, but several times faster where the last axis is short."""
    every = ascii_lowercase[: array.ndim]
    kept = "".join(letter for axis, letter in enumerate(every) if axis not in axes)
    return np.asarray(np.einsum(f"{every}->{kept}", array))


def is_open_ended(problem: Problem) -> bool:
    """Whether any plan could be bettered without end: no total is an upper limit, and some cell gains."""
    if any(margin.relation is not Relation.AT_LEAST for margin in problem.margins):
        return False
    return bool((problem.cost > 0 if problem.maximize else problem.cost < 0).any())
