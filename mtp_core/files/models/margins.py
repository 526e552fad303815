"""The problem that a recognised model is: an absent unknown is a forbidden cell, an absent row no limit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.models.recogniser import Family, Fit, axes_of, lines_of
from mtp_core.files.models.sums import Integers
from mtp_core.files.reading import Reading
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.words import counted, listed, number


@dataclass(frozen=True)
class _Limits:
    """The least and the most for each sum of one margin, flat; infinite where the model says nothing."""

    kept: int
    lines: Integers
    """For each unknown, the sum that it is in."""
    low: Array
    high: Array


def reading_of(fit: Fit, indices: Sequence[Index], title: str = "") -> Reading:
    """The problem, with a note on each thing that it cannot hold just as the model has it."""
    program, notes = fit.sums.program, list(fit.sums.program.notes)
    limits = _with_bounds(fit, _limits_of_rows(fit))
    cost = np.full(fit.sizes, np.nan)
    cost[tuple(fit.places[fit.is_open].T)] = fit.sums.cost[fit.is_open] + 0.0
    problem = Problem(
        cost,
        [margin for one in limits for margin in _margins(fit, one, limits, indices, notes)],
        indices=indices,
        maximize=program.maximize,
        integer=_is_whole(fit, limits),
        title=title,
    )
    if program.constant:
        notes.append(
            f"The model's objective also holds the constant {number(program.constant)}, which changes no "
            "plan and is left out. Add it to the optimum to get the model's own figure."
        )
    return Reading(problem, tuple(notes))


def _limits_of_rows(fit: Fit) -> list[_Limits]:
    """Each margin's. One cap for all cells, as “≤ 1” in an assignment, is left out if the rest imply it."""
    limits = [_limits(fit, family) for family in fit.families]
    others = [one for one in limits if one.kept != fit.every]
    caps = [row for family in fit.families if family.kept == fit.every for row in family.rows]
    if len({row.high for row in caps}) != 1 or any(row.stated or row.low > 0 for row in caps):
        return limits
    return others if others and (_ceilings(fit, others) <= caps[0].high).all() else limits


def _limits(fit: Fit, family: Family) -> _Limits:
    lines = lines_of(fit.places, family.kept)
    size = math.prod(fit.sizes[k] for k in axes_of(family.kept))
    low, high = np.full(size, -np.inf), np.full(size, np.inf)
    where = lines[[next((u for u in row.members if fit.is_open[u]), row.members[0]) for row in family.rows]]
    np.maximum.at(low, where, [row.low for row in family.rows])
    np.minimum.at(high, where, [row.high for row in family.rows])
    return _Limits(family.kept, lines, low, high)


def _with_bounds(fit: Fit, limits: list[_Limits]) -> list[_Limits]:
    """Bounds are limits by cell. Upper ones are left out if the rows imply them all, as in an assignment."""
    lower, upper = fit.sums.lower, np.where(fit.is_open, fit.sums.upper, np.inf)
    binding = (upper < _ceilings(fit, limits)).any()
    if not (binding or lower.any()):
        return limits
    cells = next((one for one in limits if one.kept == fit.every), None)
    if cells is None:
        cells = _limits(fit, Family(fit.every, []))
        limits = [*limits, cells]
    np.maximum.at(cells.low, cells.lines, np.where(lower > 0, lower, -np.inf))
    if binding:
        np.minimum.at(cells.high, cells.lines, upper)
    return limits


def _ceilings(fit: Fit, limits: list[_Limits]) -> Array:
    """For each unknown, the most that any plan can give it."""
    highs = [np.where(fit.is_open, np.inf, 0), *(one.high[one.lines] for one in limits)]
    return np.asarray(np.min(highs, axis=0))


def _margins(
    fit: Fit, one: _Limits, limits: list[_Limits], indices: Sequence[Index], notes: list[str]
) -> Iterator[Margin]:
    """One margin of equations, or else one of upper and one of lower limits, as far as there are any."""
    axes = axes_of(one.kept)
    sum_over = [k + 1 for k in range(len(indices)) if k not in axes]
    shape = [fit.sizes[k] for k in axes]
    empty = np.bincount(one.lines[fit.is_open], minlength=len(one.low)) == 0
    unsaid = empty & np.isinf(one.low) & np.isinf(one.high)
    low, high = np.where(unsaid, 0, one.low), np.where(empty & np.isinf(one.high), 0, one.high)
    if (low == high).all() and np.isfinite(one.low).any() and np.isfinite(one.high).any():
        yield Margin(sum_over, low.reshape(shape))
        return
    free = np.isinf(high) if np.isfinite(one.high).any() else np.isinf(low)
    which = f"{counted(int(free.sum()), 'total')} by {listed(indices[k].name for k in axes)}"
    if np.isfinite(one.high).any():
        if free.any():
            high[free] = plenty = _plenty(fit, one, limits)
            notes.append(
                f"The model sets no upper limit for {which}. {number(plenty)} stands for that, "
                "which is more than is ever needed."
            )
        yield Margin(sum_over, high.reshape(shape), "<=")
    elif sum_over and free.any():
        notes.append(f"The model sets no lower limit for {which}, so 0 stands for that.")
    if np.isfinite(one.low).any():
        yield Margin(sum_over, np.maximum(low, 0).reshape(shape), ">=")


def _plenty(fit: Fit, one: _Limits, limits: list[_Limits]) -> float:
    """A power of ten that some optimal plan stays below, in each sum of this margin that has no limit.

    An unknown that nothing holds down and that costs something need not exceed the largest total asked of it.
    """
    ceilings = _ceilings(fit, limits)
    endless = np.isinf(ceilings)
    gaining = endless & (fit.sums.cost > 0 if fit.sums.program.maximize else fit.sums.cost < 0)
    if gaining.any():
        raise InputError(
            f"Nothing limits the unknown {fit.sums.names[int(gaining.argmax())]}, and more of it is always "
            "better, so the model has no optimum. Is a constraint missing?"
        )
    needs = np.ceil(np.max([np.zeros(len(ceilings)), *(other.low[other.lines] for other in limits)], axis=0))
    most = np.bincount(one.lines, np.where(endless, needs, ceilings), len(one.high))[np.isinf(one.high)].max()
    return float(10 ** len(str(int(most))))


def _is_whole(fit: Fit, limits: list[_Limits]) -> bool:
    whole = fit.sums.whole[fit.is_open] if fit.is_open.any() else fit.sums.whole
    if whole.all() or not whole.any():
        return bool(whole.all())
    # With two margins and whole totals some optimal plan is whole, so asking for one changes nothing.
    sets = {one.kept for one in limits} - {0, fit.every}
    totals = np.concatenate([[0], *(side for one in limits for side in (one.low, one.high))])
    if len(sets) <= 2 and (totals == np.round(totals)).all():
        return True
    yes, no = (fit.sums.names[np.argmax(fit.is_open & (fit.sums.whole == flag))] for flag in (True, False))
    raise InputError(
        f"The unknown {yes} must be a whole number and {no} need not be. Here either all amounts are "
        "whole or none has to be."
    )
