"""Small problems that show what the classical problem does not prepare one for. Both are found by search."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice, product

import numpy as np

from mtp_core.errors import InputError
from mtp_core.problems.arrays import Array
from mtp_core.problems.dice import Dice
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solution import Status
from mtp_core.solver.solve import solve
from mtp_core.words import number

MOST_INDICES = 4
_SHUFFLES = 12


@lru_cache(maxsize=64)
def without_plan(scheme: Scheme) -> Problem | None:
    """Margins that pass Theorem 1 yet have no plan, at sizes 2; ``None`` if Theorem 1 is sufficient.

    The margins of any array agree. This array has −1 in its first cell, and a 1 in each of that cell's
    conditions so that no total is negative.

    >>> solve(without_plan(Scheme.parse("1 2 3"))).status.value
    'infeasible'
    """
    _check(scheme)
    if agreement_suffices(scheme):
        return None
    sizes = (2,) * scheme.s
    ways = [[part for r in range(len(m), 0, -1) for part in combinations(sorted(m), r)] for m in scheme.sets]
    for moves in product(*ways):
        array = np.zeros(sizes)
        array.flat[0] = -1
        for moved in moves:
            array[tuple(int(k in moved) for k in range(1, scheme.s + 1))] = 1
        problem = _problem(scheme, array, np.ones(sizes), "The margins agree, yet there is no plan")
        if solve(problem).status is Status.INFEASIBLE:
            return problem
    return None


@lru_cache(maxsize=64)
def with_fractions(scheme: Scheme) -> Problem | None:
    """Whole-number data whose optimum needs halves, at sizes up to 3; ``None`` if the search finds none.

    It looks for cells of which every condition has an even number, so that ½ in each gives whole totals,
    and whose columns are independent, so that no other plan uses only them. They cost 1 and the rest 5.

    >>> with_fractions(Scheme.parse("12 13 23")).title
    'Halves give L = 2, whole numbers only 6'
    """
    _check(scheme)
    for sizes in sorted(product((2, 3), repeat=scheme.s), key=math.prod):
        for plan in islice(_half_vertices(scheme, sizes), 3):
            problem = _problem(scheme, plan, np.where(plan > 0, 1, 5))
            whole = solve(replace(problem, integer=True)).objective
            if whole is not None:
                best = number(problem.value_of(plan))
                return replace(problem, title=f"Halves give L = {best}, whole numbers only {number(whole)}")
    return None


def _check(scheme: Scheme) -> None:
    if scheme.s > MOST_INDICES:
        raise InputError(
            f"Counterexamples are searched up to s = {MOST_INDICES}; this scheme has {scheme.s}."
        )


def _problem(scheme: Scheme, array: Array, cost: Array, title: str = "") -> Problem:
    margins = [Margin(members, array.sum(axis=tuple(k - 1 for k in members))) for members in scheme.sets]
    return Problem(cost, margins, title=title)


def _half_vertices(scheme: Scheme, sizes: Sequence[int]) -> Iterator[Array]:
    """Vertices with whole margins: first of halves alone, then with a 1 in as many more cells as can be."""
    cells = np.eye(math.prod(sizes)).reshape(*sizes, -1)
    matrix = np.vstack(
        [cells.sum(axis=tuple(k - 1 for k in m)).reshape(-1, cells.shape[-1]) for m in scheme.sets]
    )
    columns = [sum(1 << row for row in np.flatnonzero(column).tolist()) for column in matrix.T]

    def independent(chosen: list[int]) -> bool:
        return bool(np.linalg.matrix_rank(matrix[:, chosen]) == len(chosen))

    dice = Dice(0)
    orders = [dice.shuffled(range(len(columns))) for _ in range(_SHUFFLES)]
    for halves in sorted((even for order in orders for even in _even_sets(columns, order)), key=len):
        if independent(halves):
            plan, used = np.zeros(len(columns)), list(halves)
            plan[halves] = 0.5
            yield plan.reshape(sizes).copy()
            for cell in range(len(columns)):
                if independent([*used, cell]):
                    used.append(cell)
                    plan[cell] = 1
            yield plan.reshape(sizes)


def _even_sets(columns: list[int], order: list[int]) -> Iterator[list[int]]:
    """Sets of columns that add up to 0 modulo 2, by Gaussian elimination in this order."""
    pivots: dict[int, tuple[int, int]] = {}
    for cell in order:
        rest, used = columns[cell], 1 << cell
        while pivot := pivots.get(rest.bit_length()):
            rest, used = rest ^ pivot[0], used ^ pivot[1]
        if rest:
            pivots[rest.bit_length()] = (rest, used)
        else:
            yield [n for n in range(len(columns)) if used >> n & 1]
