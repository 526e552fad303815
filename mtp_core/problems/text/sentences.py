"""Margins and conditions as sentences, in a story's own words where there are some."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import Formatter

from mtp_core.problems.index import noun
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, number

_BOUNDS = {Relation.EQUAL: "", Relation.AT_MOST: "at most ", Relation.AT_LEAST: "at least "}


@dataclass(frozen=True)
class Phrase:
    """How a story speaks of one margin, and of one of its conditions.

    ``condition`` has a field for each index that the margin keeps, by its name, and ``{total}``.

    >>> Phrase("what each mill sends", "{mill} sends {total} in all").kept
    {'mill'}
    """

    margin: str
    condition: str

    @property
    def kept(self) -> set[str]:
        return {field for _, field, _, _ in Formatter().parse(self.condition) if field} - {"total"}


Wording = Sequence[Phrase]


def side(problem: Problem, j: int) -> str:
    """With two indices the rows have a ``supply`` and the columns a ``demand``. Others have no side."""
    sides: dict[tuple[int, ...], str] = {(2,): "supply", (1,): "demand"}
    return sides.get(problem.margins[j].sum_over, "") if problem.scheme.s == 2 else ""


def margin_phrase(problem: Problem, j: int, wording: Wording = ()) -> str:
    """What the margin at position ``j`` gives: ``what each mill sends``, ``the total for each mill``."""
    kept = problem.kept_indices(j)
    names = list(map(noun, kept))
    if phrase := _nearest([index.name for index in kept], wording):
        others = [noun(index) for index in kept if index.name not in phrase.kept]
        return phrase.margin + (f", for each {listed(others)}" if others else "")
    if word := side(problem, j):
        return f"the {word} of each {names[0]}"
    if not problem.margins[j].sum_over:
        return "the amount in each cell"
    return f"the total for each {listed(names)}" if names else "the grand total"


def condition_sentence(problem: Problem, j: int, place: Sequence[int], wording: Wording = ()) -> str:
    """The condition at ``place`` along the kept indices of a margin: ``Castle sends 19 of flour in all``."""
    margin = problem.margins[j]
    total = _BOUNDS[margin.relation] + spoken(float(margin.values[tuple(place)]))
    chosen = list(zip(problem.kept_indices(j), place, strict=True))
    phrase = _nearest([index.name for index, _ in chosen], wording)
    others = listed(index.words(i) for index, i in chosen if not (phrase and index.name in phrase.kept))
    if phrase:
        labels = {index.name: index.labels[i] for index, i in chosen}
        sentence = phrase.condition.format_map(labels | {"total": total})
        return f"{sentence}, for {others}" if others else sentence
    if word := side(problem, j):
        return f"The {word} of {others} is {total}"
    if not chosen:
        return f"The grand total is {total}"
    return f"The {'total' if margin.sum_over else 'amount'} for {others} is {total}"


def imbalance(problem: Problem, a: int, b: int) -> str:
    """``Supply exceeds demand by 10``, if the margins at these positions are those two; otherwise ""."""
    totals = {side(problem, j): float(problem.margins[j].values.sum()) for j in (a, b)}
    if totals.keys() != {"supply", "demand"}:
        return ""
    less, more = sorted(totals, key=totals.__getitem__)
    return f"{more.capitalize()} exceeds {less} by {spoken(totals[more] - totals[less])}"


def spoken(value: float) -> str:
    """A number for a sentence: six digits, or more where its whole part and cents need them.

    >>> spoken(1 / 3), spoken(1234567.25)
    ('0.333333', '1,234,567.25')
    """
    return number(value, min(max(6, len(f"{abs(value):.0f}") + 2), 15))


def capitalised(text: str) -> str:
    """Unlike ``str.capitalize``, this leaves the user's own capitals alone."""
    return text[:1].upper() + text[1:]


def _nearest(kept: Sequence[str], wording: Wording) -> Phrase | None:
    """The phrase that names most of the kept indices and no other. With none, it is for a grand total."""
    fitting = [phrase for phrase in wording if phrase.kept <= set(kept) and (phrase.kept or not kept)]
    return max(fitting, key=lambda phrase: len(phrase.kept), default=None)
