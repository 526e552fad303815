"""Exercises with numbers: decode a merged index, find a broken margin, predict L."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mtp_core.figures.arrays.tables import Cell, table, window_on
from mtp_core.problems.agreement import comparisons, describe
from mtp_core.problems.dice import Dice
from mtp_core.problems.index import Index, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.problems.predictions import Change, scale_costs, scale_margins, shift_condition
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.decoding import Decoding, decode, encode
from mtp_core.problems.text.naming import place_name
from mtp_core.schemes.outline import origin_symbol
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve
from mtp_core.teaching.exercises import slips
from mtp_core.teaching.exercises.exercise import Exercise, Field, Mark
from mtp_core.teaching.exhibits import margin_tables
from mtp_core.teaching.typed import typed_numbers
from mtp_core.words import listed, number

_INDICES = (
    Index("mill", ["North", "South"]),
    Index("town", ["Ayr", "Ely", "Hull"]),
    Index("grain", ["oats", "rye"]),
    Index("day", ["Mon", "Tue"]),
)
_SHOWN_VALUES = 6


def decode_index(dice: Dice) -> Exercise:
    sizes = [dice.integer(3, 5) for _ in range(dice.choice([2, 3, 3]))]
    merged = dice.integer(_SHOWN_VALUES + 1, math.prod(sizes))
    decoding = decode(merged, sizes)
    names = [origin_symbol((k,)) for k in range(1, len(sizes) + 1)]

    def judge(*texts: str) -> Mark:
        values = [int(text) for text in texts]
        given = encode(values, sizes)
        text = f"Your values give l = {_formula(texts, sizes)} = {given}"
        if given == merged:
            return Mark(True, f"{text}.")
        backwards = encode(values[::-1], sizes[::-1]) == merged
        return Mark(
            False, f"{text}, not {merged}." + " The first index runs fastest, not the last." * backwards
        )

    first = table(
        [Index("index", names), numbered_index("l", _SHOWN_VALUES)],
        window_on([len(sizes), _SHOWN_VALUES]),
        lambda place: Cell(str(decode(place[1] + 1, sizes).values[place[0]])),
        "The first values of l",
    )
    return Exercise(
        f"Theorem 4 has merged {listed(names)}, of sizes {listed(sizes)}, into "
        f"l = {_formula(names, sizes)}. Which values are behind l = {merged}?",
        first,
        tuple(Field(name, tuple(map(str, range(1, n + 1)))) for name, n in zip(names, sizes, strict=True)),
        f"Find {names[-1]} first: each of its values covers {math.prod(sizes[:-1])} values of l. "
        "Take care where the division leaves no remainder.",
        tuple(map(str, decoding.values)),
        (*_divisions(decoding, names), f"Check: {_formula(decoding.values, sizes)} = {merged}."),
        judge,
    )


def find_margin(dice: Dice) -> Exercise:
    sound = problem = _problem(dice, ["3 2 1", "3 2 1", "23 13 12", "34 24 13", "34 14 12"])
    gap = dice.integer(2, 6)
    while not (broken := [pair for pair in comparisons(problem) if not pair.holds]):
        problem = _miscopied(dice, sound, gap)
    names = [problem.outline.set_name(j) for j in range(len(problem.margins))]
    culprits = [name for j, name in enumerate(names) if all(j in pair.margins for pair in broken)]

    def judge(name: str, difference: str) -> Mark:
        readings = typed_numbers(difference)
        if left := [pair for pair in broken if names.index(name) not in pair.margins]:
            return Mark(False, f"Without {name} two margins still disagree. {describe(problem, left[0])}")
        if gap not in map(abs, readings):
            a, b = (names[j] for j in broken[0].margins)
            place = place_name(problem, broken[0].shared, broken[0].worst)
            where = f"for {place}" if place else "in full"
            return Mark(False, f"{name} is right, but the difference is not. Add up {a} and {b} {where}.")
        return Mark(True, describe(problem, broken[0]))

    working = [
        f"{listed(names[j] for j in pair.margins)} agree." if pair.holds else describe(problem, pair)
        for pair in comparisons(problem)
    ]
    either = " Either is a right answer." * (len(culprits) > 1)
    return Exercise(
        "One margin was copied wrongly, and Theorem 1 fails. Name a margin without which the others agree, "
        "and say by how much two sums that should be equal differ.",
        margin_tables(problem),
        (Field("Margin", tuple(names)), Field("Difference", example="a number")),
        "Take the margins in pairs. Add each up until only the indices that both have are left, or down to "
        "one number if they share none. Equal grand totals alone prove nothing.",
        (culprits[0], str(gap)),
        (*working, f"The sums differ by {gap}. Without {listed(culprits, 'or')} the rest agree.{either}"),
        judge,
    )


def predict_value(dice: Dice) -> Exercise:
    problem = first = _problem(dice, ["2 1", "23 13 12", "3 2 1"])
    optimum = solve(problem).objective
    assert optimum is not None
    values = [round(optimum, 6)]
    deeds, lines, effects = [], [], []
    for theorem in dice.shuffled([6, 7, 8, 8])[: dice.choice([1, 2, 2])]:
        change, deed, effect = _change(dice, first, problem, theorem)
        problem, old = change.problem, values[-1]
        values.append(change.predicted_objective(old))
        term = f"+ {_term(change.shift)}" if theorem == 8 else f"× {number(change.factor)}"
        deeds.append(deed)
        effects.append(effect)
        lines.append(f"Theorem {theorem}: {effect.reason} L = {_term(old)} {term} = {_signed(values[-1])}.")

    def judge(text: str) -> Mark:
        readings = typed_numbers(text)
        if slips.near(readings, values[-1]):
            return Mark(True, " ".join(lines))
        return Mark(False, slips.likely_slip(readings, values[0], effects))

    return Exercise(
        f"The cheapest plan for these margins costs L = {number(values[0])}. "
        f"Now {', and then '.join(deeds)}. What does the cheapest plan cost after that?",
        margin_tables(first),
        (Field("New L", example="a number"),),
        "No need to solve again. Ask what the change does to the cost of any plan at all.",
        (_signed(values[-1]),),
        tuple(lines),
        judge,
    )


def _formula(values: Sequence[object], sizes: Sequence[int]) -> str:
    later = (f"{math.prod(sizes[:k])}({values[k]} − 1)" for k in range(1, len(sizes)))
    return " + ".join([str(values[0]), *later])


def _divisions(decoding: Decoding, names: Sequence[str]) -> Iterator[str]:
    for step in decoding.divisions:
        text = f"{step.dividend} = {step.quotient} × {step.divisor} + {step.remainder}."
        found = [f"{name} = {value}" for name, value in zip(names, decoding.values, strict=True)]
        own, earlier = found[step.level - 1], listed(found[: step.level - 1])
        if not step.remainder:
            rest = f"Earlier indices take their last value: {earlier}"
            yield f"{text} There is no remainder, so take the quotient: {own}. {rest}."
        else:
            rest = f"The remainder gives {earlier}" if step.level == 2 else f"Go on with {step.remainder}"
            yield f"{text} There is a remainder, so add 1 to the quotient: {own}. {rest}."


def _problem(dice: Dice, schemes: Sequence[str]) -> Problem:
    scheme = Scheme.parse(dice.choice(schemes))
    indices = _INDICES[: scheme.s]
    sizes = [index.size for index in indices]
    plan = dice.integers(1, 12 - 2 * scheme.s, sizes)
    margins = [Margin(members, plan.sum(axis=tuple(k - 1 for k in members))) for members in scheme.sets]
    return Problem(dice.integers(3, 9, sizes), margins, indices=indices)


def _miscopied(dice: Dice, problem: Problem, gap: int) -> Problem:
    """One total raised by ``gap``; often another is lowered, which hides it in the grand total."""
    j = dice.integer(0, len(problem.margins) - 1)
    values = problem.margins[j].values.copy()
    up, down, *_ = dice.shuffled(range(values.size))
    values.flat[up] += gap
    if dice.integer(0, 2) and values.flat[down] >= gap:
        values.flat[down] -= gap
    margins = list(problem.margins)
    margins[j] = Margin(margins[j].sum_over, values)
    return replace(problem, margins=tuple(margins))


def _change(dice: Dice, first: Problem, problem: Problem, theorem: int) -> tuple[Change, str, slips.Effect]:
    """A change by one of Theorems 6-8, the words for it, and what it does to L. ``first`` is on the page."""
    if theorem == 8:
        j = dice.integer(0, len(problem.margins) - 1)
        margin, c = problem.margins[j], dice.choice([-2, -1, 2, 3, 4, 5])
        place = tuple(dice.integer(0, size - 1) for size in margin.values.shape)
        where = place_name(problem, margin.kept(problem.scheme.s), place)
        return (
            shift_condition(problem, j, place, c),
            f"all costs for {where} {'rise' if c > 0 else 'fall'} by {abs(c)}",
            slips.shift(c, where, margin.values, place, first.margins[j].values, problem.cost.size),
        )
    factor = dice.choice([0.5, 1.5, 2, 3, 4])
    if theorem == 6:
        reason = f"Every amount of the plan is multiplied by {factor}, at the same costs."
        return (
            scale_margins(problem, factor),
            f"all margins are multiplied by {factor}",
            slips.scaling(factor, reason),
        )
    reason = f"The plan stays, and each unit costs {factor} times as much."
    return (
        scale_costs(problem, factor),
        f"all costs are multiplied by {factor}",
        slips.scaling(factor, reason),
    )


def _signed(value: float) -> str:
    return number(value).replace("-", "−")


def _term(value: float) -> str:
    return f"({_signed(value)})" if value < 0 else _signed(value)
