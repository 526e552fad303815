"""What-if answers in plain text, with the problem's own names."""

import math

from mtp_core.analysis.cell import CellFacts, can_pay_less
from mtp_core.analysis.curve import Curve
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import place_name
from mtp_core.problems.text.sentences import side
from mtp_core.words import listed, number, shortened

_LONGEST_NAME = 70
_MOST_TOTALS = 3


def figure(value: float) -> str:
    """A number in a sentence, with a true minus sign."""
    return number(value, 7).replace("-", "−")


def signed(value: float) -> str:
    return "+" * (value > 0) + figure(value)


def cost_word(problem: Problem) -> str:
    return "profit" if problem.maximize else "cost"


def cell_name(problem: Problem, place: Place) -> str:
    """``Ridge–Dock``, or ``cell (1, 3)`` where the labels are numbers."""
    labels = [index.labels[i] for index, i in zip(problem.indices, place, strict=True)]
    plain = all(label[0].isdigit() for label in labels)
    return (
        shortened(f"cell ({', '.join(labels)})" if plain else "–".join(labels), _LONGEST_NAME)
        if labels
        else "the cell"
    )


def total_place(problem: Problem, j: int, place: Place) -> Place:
    """Where a cell's total stands in the margin at position ``j``."""
    return tuple(place[k - 1] for k in problem.margins[j].kept(problem.scheme.s))


def total_name(problem: Problem, j: int, place: Place) -> str:
    """A cell's total in one margin: ``the supply of quarry Ridge``, ``the total for mill Castle, week 2``.

    Margins over the same set, such as a lower and an upper limit, are told apart by the set's name.
    """
    twins = sum(margin.sum_over == problem.margins[j].sum_over for margin in problem.margins)
    return _total_words(problem, j, place) + f" ({problem.outline.set_name(j)})" * (twins > 1)


def _total_words(problem: Problem, j: int, place: Place) -> str:
    margin = problem.margins[j]
    where = shortened(
        place_name(problem, margin.kept(problem.scheme.s), total_place(problem, j, place)), _LONGEST_NAME
    )
    if not where:
        return "the grand total"
    if not margin.sum_over:
        return "the cell's own limit"
    if not (word := side(problem, j)):
        return f"the total for {where}"
    [k] = margin.kept(2)
    if not problem.given_names[k - 1]:
        label = problem.indices[k - 1].labels[place[k - 1]]
        where = shortened(f"{'row' if k == 1 else 'column'} {label}", _LONGEST_NAME)
    return f"the {word} of {where}"


def totals_name(problem: Problem, place: Place) -> str:
    """All of a cell's totals: each by its name, if that makes a short sentence."""
    count = len(problem.margins)
    names = listed(total_name(problem, j, place) for j in range(min(count, _MOST_TOTALS)))
    short = count <= _MOST_TOTALS and len(names) <= _LONGEST_NAME
    return names if short or count == 1 else f"all {count} totals of {cell_name(problem, place)}"


def cost_sentence(problem: Problem, place: Place, low: float, high: float) -> str:
    name, word, now = cell_name(problem, place), cost_word(problem), float(problem.cost[place])
    if math.isnan(now):
        limit, way = (high, "above") if problem.maximize else (low, "below")
        if math.isinf(limit):
            return f"It is forbidden, and the totals would leave no room for {name} at any {word}."
        return f"It is forbidden. Allowing {name} would pay at a {word} {way} {figure(limit)}."
    if low == high:
        return f"This plan is best only while the {word} of {name} is exactly {figure(now)}."
    if math.isinf(low) and math.isinf(high):
        return f"This plan stays best whatever the {word} of {name}, which is now {figure(now)}."
    span = f"between {figure(low)} and {figure(high)}"
    if math.isinf(low) or math.isinf(high):
        span = f"{figure(high)} or less" if math.isinf(low) else f"{figure(low)} or more"
    return f"The {word} of {name} is {figure(now)}. This plan stays best while it is {span}."


def amount_sentence(problem: Problem, place: Place, facts: CellFacts) -> str:
    name, best, every = cell_name(problem, place), facts.in_best_plans, facts.in_any_plan
    if math.isnan(problem.cost[place]):
        return f"No plan may use {name}."
    if every[0] == every[1]:
        return f"The totals alone give it away: in every plan, {name} carries {_amounts(*every)}."
    which = "every best plan" if best[0] == best[1] else "the best plans"
    rest = (
        "No other plan goes beyond that."
        if best == every
        else f"In any plan at all it carries {_amounts(*every)}."
    )
    return f"In {which}, {name} carries {_amounts(*best)}. {rest}"


def rate_sentence(problem: Problem, place: Place, rate: float) -> str:
    totals = totals_name(problem, place)
    if math.isinf(rate):
        return f"No plan could carry more in {totals}."
    change = (
        f"{'raises' if rate > 0 else 'lowers'} L by {figure(abs(rate))} a unit"
        if rate
        else "leaves L as it is"
    )
    paradox = ": more is carried for less" if rate < 0 and can_pay_less(problem) else ""
    return f"Adding to {totals} {change}{paradox}."


def outcome_sentence(curve: Curve, at: float, condition: str, plan: Array, objective: float) -> str:
    """What happens at a point of a curve. ``condition`` starts with "If"."""
    value = curve.value(at)
    change = f"stays {figure(objective)}"
    if figure(value) != figure(objective):
        change = f"{'rises' if value > objective else 'falls'} from {figure(objective)} to {figure(value)}"
    same = "This plan stays best." if (plan == curve.present).all() else "The plan changes."
    return f"{condition}, L {change}. {same}"


def _amounts(least: float, most: float) -> str:
    if least == most:
        return figure(least) if least else "nothing"
    if math.isinf(most):
        return f"{figure(least)} or more" if least else "any amount"
    return f"from {figure(least)} to {figure(most)}"
