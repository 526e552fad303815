"""A program's rows as plain sums of unknowns. A row with unequal factors is refused here."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtp_core.errors import InputError
from mtp_core.files.models.program import Program, Row, rounded
from mtp_core.problems.arrays import Array
from mtp_core.words import number

Mask = NDArray[np.bool_]
Integers = NDArray[np.int64]

_SAME_FACTOR = 1e-12
"""Factors that differ by less than this share differ by float noise."""


class Sum(NamedTuple):
    """``low ≤ Σ members ≤ high``"""

    name: str
    members: list[int]
    low: float
    high: float
    stated: tuple[int, int] | None = None


@dataclass(frozen=True)
class Sums:
    """A model in which every row is a sum. The arrays run over the unknowns that it uses."""

    program: Program
    used: list[int]
    """The position in the program of each unknown."""
    names: list[str]
    rows: list[Sum]
    cost: Array
    lower: Array
    upper: Array
    whole: Mask


def plain_sums(program: Program) -> Sums:
    """Scale each row to factors of 1, and leave out the rows and unknowns that say nothing."""
    names, lower, upper = list(program.positions), program.lower, program.upper
    rows = [row for row in program.rows if not _taken_as_bound(row, lower, upper) and not _is_idle(row)]
    closed = {unknown for unknown, bound in upper.items() if bound == 0}
    if odd := [row for row in rows if _factor(row, closed) is None]:
        raise InputError(_why_no_sum(odd, program))
    used = sorted({u for u, cost in program.costs.items() if cost}.union(*(row.terms for row in rows)))
    _check_bounds(program, used)
    if not rows:
        raise InputError("The model has no constraint that gives a total of its unknowns.")
    renumbered = {unknown: i for i, unknown in enumerate(used)}
    return Sums(
        program,
        used,
        [names[unknown] for unknown in used],
        [_scaled(row, _factor(row, closed) or 1, renumbered) for row in rows],
        cost=np.array([program.costs.get(unknown, 0.0) for unknown in used]),
        lower=np.array([lower.get(unknown, 0.0) for unknown in used], dtype=float),
        upper=np.array([upper.get(unknown, math.inf) for unknown in used], dtype=float),
        whole=np.array([unknown in program.whole for unknown in used]),
    )


def _taken_as_bound(row: Row, lower: dict[int, float], upper: dict[int, float]) -> bool:
    """``x ≥ 0`` and ``x ≤ 0`` are no totals: they give an unknown its sign, or forbid it."""
    if 0 in row.terms.values():
        row.terms = {unknown: factor for unknown, factor in row.terms.items() if factor}
    if len(row.terms) != 1:
        return False
    [(unknown, factor)] = row.terms.items()
    low, high = sorted((row.low / factor, row.high / factor))
    if low >= 0:
        lower[unknown] = max(lower.get(unknown, 0), 0)
    if row.stated or low > 0 or high not in (0, math.inf):
        return False
    upper[unknown] = min(upper.get(unknown, math.inf), high)
    return True


def _is_idle(row: Row) -> bool:
    """Whether the row holds for all amounts that are not negative."""
    factors = row.terms.values()
    low_holds = row.low == -math.inf or (row.low <= 0 and min(factors, default=0) >= 0)
    high_holds = row.high == math.inf or (row.high >= 0 and max(factors, default=0) <= 0)
    return low_holds and high_holds and not (row.stated and row.terms)


def _factor(row: Row, closed: set[int]) -> float | None:
    """The one factor of all the row's open unknowns."""
    factors = set(row.terms.values())
    if len(factors) > 1:
        factors = {factor for unknown, factor in row.terms.items() if unknown not in closed} or {1.0}
    if not factors or not math.isclose(min(factors), max(factors), rel_tol=_SAME_FACTOR):
        return None
    return max(factors)


def _scaled(row: Row, factor: float, renumbered: dict[int, int]) -> Sum:
    low, high = row.low / factor, row.high / factor
    if factor < 0:
        low, high = high, low
    if abs(factor) != 1:
        low, high = rounded(low), rounded(high)
    if high < 0 or low == math.inf:
        raise InputError(
            f"{row.name} asks for a total of {number(high) if high < 0 else '∞'}, "
            "which no amounts of 0 or more can have."
        )
    low = low if low >= 0 else -math.inf
    return Sum(row.name, [renumbered[unknown] for unknown in row.terms], low + 0.0, high + 0.0, row.stated)


def _check_bounds(program: Program, used: list[int]) -> None:
    """A slack or a sum that was taken out may be negative, but it too needs some value."""
    amounts = set(used)
    for name, unknown in program.positions.items():
        lower, upper = program.bounds(unknown)
        if unknown in amounts and min(lower, upper) < 0:
            raise InputError(
                f"The unknown {name} may be negative, and the amounts of a transportation problem may not. "
                "Give it the lower bound 0."
            )
        if lower > upper or lower == math.inf:
            raise InputError(f"The bounds of the unknown {name} leave it no value.")


def _why_no_sum(odd: list[Row], program: Program) -> str:
    """The refusal, for the row that says most about what kind of model this is."""
    names = list(program.positions)
    switches = {unknown for unknown in program.whole if program.upper.get(unknown) == 1}
    for row in odd:
        opposed = {unknown for unknown, factor in row.terms.items() if factor < 0}
        for side in (opposed, row.terms.keys() - opposed):
            if len(side) == 1 < len(row.terms) and side <= switches and not _is_node(row, switches):
                return (
                    f"{row.name} ties amounts to the yes-or-no unknown {names[min(side)]}. That makes a "
                    "fixed-charge (or location) problem, which is not a transportation problem."
                )
    row = odd[0]
    if not row.terms:
        return f"{row.name} holds no unknown and is not met, so the model has no plan."
    (least, a), (most, b) = (pick((f, unknown) for unknown, f in row.terms.items()) for pick in (min, max))
    if least < 0 < most:
        return (
            f"{row.name} is no margin: it sets {names[b]} against {names[a]}, as a transshipment, a stock "
            "or a ratio does. In a transportation problem each constraint is a plain sum of amounts."
        )
    return (
        f"{row.name} is no margin: it counts {names[a]} with the factor {number(least)} and {names[b]} with "
        f"{number(most)}. In a transportation problem each constraint is a plain sum of amounts."
    )


def _is_node(row: Row, switches: set[int]) -> bool:
    """Whether the row passes one unit of flow on, as in a shortest path."""
    return row.low == row.high and row.terms.keys() <= switches and set(row.terms.values()) <= {1, -1}
