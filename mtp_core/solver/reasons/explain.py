"""What the answer is and why, in the user's labels and numbers."""

import numpy as np

from mtp_core.problems.agreement import Comparison
from mtp_core.problems.arrays import Array, first_place
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.steps import Potentials
from mtp_core.problems.text.naming import margin_name, margin_words, place_name
from mtp_core.solver.solution import Reason, ReasonKind, Total
from mtp_core.words import listed, number, subscript

_NAMED = 5


def optimal_message(problem: Problem, value: float, fractional: float | None, rounded: bool) -> str:
    better = "yields more" if problem.maximize else "costs less"
    sentence = f"No plan{' in whole numbers' * problem.integer} {better}"
    if rounded:
        sentence += ", allowing for rounding in the totals"
    if fractional is None:
        return f"{sentence}."
    gain = fractional - value if problem.maximize else value - fractional
    if gain <= 1e-12 * abs(value):
        return f"{sentence}; fractions would not do better."
    return f"{sentence}; fractions would give {number(fractional)}."


def time_limit_message(problem: Problem, value: float | None, bound: float | None) -> str:
    if value is None:
        message = "The time limit passed before a plan was found."
    else:
        message = (
            f"The time limit passed. The best plan so far has L = {number(value)}; a better one may exist."
        )
    if bound is None:
        return message
    return f"{message} No plan has L {'above' if problem.maximize else 'below'} {number(bound)}."


def disagreement(problem: Problem, comparison: Comparison) -> Reason:
    """The totals behind the two sums that differ most."""
    where = dict(zip(comparison.shared, comparison.worst, strict=True))
    first, second = (float(sums[comparison.worst]) for sums in comparison.sums)
    signs = (1, -1) if first > second else (-1, 1)
    multipliers = [np.zeros(margin.values.shape) for margin in problem.margins]
    for j, sign in zip(comparison.margins, signs, strict=True):
        kept = problem.margins[j].kept(problem.scheme.s)
        multipliers[j][tuple(where.get(k, slice(None)) for k in kept)] = sign
    return Reason(ReasonKind.DISAGREEMENT, weighted_totals(tuple(multipliers)))


def weighted_totals(multipliers: Potentials) -> tuple[Total, ...]:
    """The totals whose multiplier is not 0."""
    return tuple(
        Total(j, tuple(place), weight)
        for j, weights in enumerate(multipliers)
        for place, weight in zip(np.argwhere(weights).tolist(), weights[weights != 0].tolist(), strict=True)
    )


def conflict_message(problem: Problem, totals: tuple[Total, ...]) -> str:
    """What some totals ask for, against what the others allow."""
    asking = [total for total in totals if total.multiplier > 0]
    allowing = [total for total in totals if total.multiplier < 0]
    asked, allowed = (
        sum(abs(t.multiplier) * _value(problem, t) for t in side) for side in (asking, allowing)
    )
    asks, its = ("asks", "its") if len(asking) == 1 else ("together ask", "their")
    start = f"No plan exists: {_totals_text(problem, asking)} {asks} for {number(asked)}"
    if not allowing:
        return f"{start}, but all {its} cells are forbidden."
    cells = "allowed cells" if np.isnan(problem.cost).any() else "cells"
    allows = "allows" if len(allowing) == 1 else "together allow"
    return (
        f"{start}, but all {its} {cells} also count towards {_totals_text(problem, allowing)}, "
        f"which {allows} only {number(allowed)}."
    )


def not_whole_message(problem: Problem, totals: tuple[Total, ...]) -> str:
    sentence = "Plans exist, but none in whole numbers"
    if not totals:
        return f"{sentence}."
    return f"{sentence}: {_total_name(problem, totals[0])} is {number(_value(problem, totals[0]))}."


def unbounded_message(problem: Problem) -> str:
    """Name a cell on which any amount may go, each unit making L better."""
    place = first_place(problem.cost > 0 if problem.maximize else problem.cost < 0) or ()
    cell = place_name(problem, range(1, problem.scheme.s + 1), place) or "the only cell"
    return (
        f"L has no {'upper' if problem.maximize else 'lower'} limit: every total is only a minimum, and each "
        f"further unit on {cell} changes L by {number(float(problem.cost[place]))}. "
        "Make one margin = or ≤."
    )


def rounding_note(problem: Problem, plan: Array, violations: Potentials) -> str:
    """Name the total that the plan misses most."""
    j = max(range(len(violations)), key=lambda j: violations[j].max())
    margin, worst = problem.margins[j], violations[j]
    place = tuple(int(i) for i in np.unravel_index(worst.argmax(), worst.shape))
    given, met = float(margin.values[place]), float(margin.sums(plan)[place])
    digits = int(np.clip(3 - np.log10(max(worst[place], 1e-17)), 10, 17))
    return (
        "The totals conflict by so little that it counts as rounding, so the plan meets them as nearly as "
        f"that allows. It is furthest off in {_total_name(problem, Total(j, place, 1))}: "
        f"{number(met, digits)} for {number(given, digits)}."
    )


def _value(problem: Problem, total: Total) -> float:
    return float(problem.margins[total.margin].values[total.place])


def _total_name(problem: Problem, total: Total) -> str:
    if not total.place:
        return f"the {margin_name(problem, total.margin)}"
    return f"the total for {_place(problem, total)} (M{subscript(total.margin + 1)})"


def _place(problem: Problem, total: Total) -> str:
    kept = problem.margins[total.margin].kept(problem.scheme.s)
    return place_name(problem, kept, total.place) or f"the {margin_words(problem, total.margin)}"


def _totals_text(problem: Problem, totals: list[Total]) -> str:
    if len(totals) == 1 and abs(totals[0].multiplier) == 1:
        return _total_name(problem, totals[0])
    names = [
        f"{_place(problem, total)} ({_times(total)}{number(_value(problem, total))})"
        for total in totals[:_NAMED]
    ]
    if len(totals) > _NAMED:
        names.append(f"{len(totals) - _NAMED:,} more")
    return f"the total{'s' * (len(totals) > 1)} for {listed(names)}"


def _times(total: Total) -> str:
    return "" if abs(total.multiplier) == 1 else f"{number(abs(total.multiplier), 4)} × "
