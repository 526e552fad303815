"""The slips that students make in predicting L, found by redoing the sum in each wrong way."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from mtp_core.problems.arrays import Array, Place
from mtp_core.words import number


@dataclass(frozen=True)
class Way:
    """L becomes ``factor`` · L + ``shift``. ``slip`` says what is wrong with that, if anything."""

    factor: float
    shift: float
    slip: str = ""


@dataclass(frozen=True)
class Effect:
    """What a change does to L and why. The right way is the first, and the likelier slips come next."""

    reason: str
    ways: tuple[Way, ...]


def scaling(factor: float, reason: str) -> Effect:
    slips = (
        Way(1, factor, f"You added {factor} to L, where it multiplies L."),
        Way(1 / factor, 0, f"You divided by {factor} instead of multiplying."),
        Way(factor**2, 0, f"You multiplied by {factor} twice, as if both amounts and costs changed."),
        Way(1 + factor, 0, f"You added {factor} × L to the old L, where it takes its place."),
    )
    return Effect(reason, (Way(factor, 0), *slips))


def shift(c: int, where: str, totals: Array, place: Place, printed: Array, cells: int) -> Effect:
    """Theorem 8 on the total at ``place``. ``printed`` is its margin before any change."""
    total, size, grand = float(totals[place]), abs(c), float(totals.sum())
    width, was = cells // totals.size, float(printed[place])
    slips = (
        Way(1, c, f"You counted the {size} once, not once for each unit."),
        Way(1, -c * total, f"The sign is wrong: these costs {'rise' if c > 0 else 'fall'}, and so does L."),
        Way(1, c * was, f"You used the old total, {number(was)}, but the margins were multiplied first."),
        Way(1, c * grand, f"You counted the {size} for all {number(grand)} units of the plan."),
        Way(1, c * width, f"You counted the {size} for each of {width} cells, not for each unit in them."),
        Way(
            1, math.copysign(total, c), f"You counted the {number(total)} units, but not the {size} on each."
        ),
        Way(size, 0, f"You multiplied L by {size}, but the costs change by {size} each."),
        *(
            Way(1, c * other, f"You used another total, {number(other)}.")
            for other in totals.ravel().tolist()
        ),
    )
    reason = (
        f"Every plan has exactly {number(total)} units for {where}, "
        f"and each of them costs {size} {'more' if c > 0 else 'less'}."
    )
    return Effect(reason, (Way(1, c * total), *slips))


def near(readings: Sequence[float], value: float) -> bool:
    """Whether a reading is the value, rounded to two decimals at most."""
    return any(math.isclose(reading, value, abs_tol=0.0051) for reading in readings)


def likely_slip(readings: Sequence[float], old: float, effects: Sequence[Effect]) -> str:
    """The simplest mistake that leads from the ``old`` L to a wrong answer."""
    for ways, words in _wrong_sums(effects):
        if near(readings, _after(old, ways)):
            return words
    right = _after(old, [effect.ways[0] for effect in effects])
    reasons = " Then: ".join(effect.reason for effect in effects)
    if any(abs(reading - right) < 1 for reading in readings):
        return f"That is less than 1 off. Keep two decimals. {reasons}"
    way = "rise" if right > old else "fall"
    if right != old and (readings[0] > old) != (right > old):
        return f"That goes the wrong way: L must {way} from {number(old)}. {reasons}"
    return f"That is too {'high' if readings[0] > right else 'low'}. Check the arithmetic. {reasons}"


def _wrong_sums(effects: Sequence[Effect]) -> Iterator[tuple[Sequence[Way], str]]:
    right = [effect.ways[0] for effect in effects]
    yield [], f"That is the old L, and it does change. {effects[0].reason}"
    if len(effects) > 1:
        yield right[:1], f"That is L after the first change only. {effects[1].reason}"
        yield right[1:], f"That leaves out the first change. {effects[0].reason}"
        yield (
            right[::-1],
            "You made the changes in the other order. The second works on what the first leaves.",
        )
    for k, effect in enumerate(effects):
        for way in effect.ways[1:]:
            yield [*right[:k], way, *right[k + 1 :]], f"{way.slip} {effect.reason}"
    if len(effects) > 1:
        for ways in product(*(effect.ways[1:3] for effect in effects)):
            yield ways, f"In the first change: {ways[0].slip} In the second: {ways[1].slip}"


def _after(value: float, ways: Sequence[Way]) -> float:
    for way in ways:
        value = way.factor * value + way.shift
    return value
