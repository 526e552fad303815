"""The verdict on each of Theorems 2-5, in one sentence about the sets at hand."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mtp_core.schemes.outline import Move, Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import common_indices, moves, nested_pairs, twin_groups
from mtp_core.words import listed

TITLES = {2: "Drop a dependent margin", 3: "Split", 4: "Merge indices", 5: "Take the best cell"}


@dataclass(frozen=True)
class Verdict:
    """Whether a theorem applies, with its witness (``move``) or the reason that it does not.

    ``off`` marks a theorem that the sets allow but an inequality prevents.
    """

    theorem: int
    sentence: str
    move: Move | None = None
    off: bool = False

    @property
    def applies(self) -> bool:
        return self.move is not None


def is_classical(scheme: Scheme) -> bool:
    """Whether a scheme is ``1 2``, in either order.

    >>> [is_classical(Scheme.parse(text)) for text in ("2 1", "1 23", "3: 1 2")]
    [True, False, False]
    """
    return scheme.sorted() == Scheme(2, [[1], [2]])


def verdicts(outline: Outline, names: Sequence[str] = ()) -> tuple[Verdict, ...]:
    """The verdicts on Theorems 2, 3, 4 and 5. An index that has one of the ``names`` is called by it."""
    return tuple(_verdict(outline, theorem, names) for theorem in TITLES)


def is_blocked(outline: Outline) -> bool:
    """Whether a theorem is off because of an inequality."""
    return any(verdict.off for verdict in verdicts(outline))


def explain(outline: Outline, move: Move, names: Sequence[str] = ()) -> str:
    """Why a move applies, and what it does."""
    if move.theorem == 2:
        a, b = move.sets
        relation = "equals" if outline.scheme.sets[a] == outline.scheme.sets[b] else "lies inside"
        return (
            f"{outline.set_label(a)} {relation} {outline.set_label(b)}, "
            f"so the margin of {outline.set_name(b)} follows from that of {outline.set_name(a)}."
        )
    several, subject = len(move.indices) > 1, _subject(outline, move.indices, names)
    if move.theorem == 3:
        each = "each combination of their values" if several else "each of its values"
        return f"{subject} in no set, so {each} has a problem of its own."
    if move.theorem == 4:
        twins = _names(outline, move.indices, names)
        merged = "" if any(names) else f" {outline.after(move).symbol(move.indices[0])}"
        return f"{twins} always occur together, so they merge into one index{merged}."
    along = "them" if several else "it"
    return f"{subject} in every set, so only the best cell along {along} is needed."


def _verdict(outline: Outline, theorem: int, names: Sequence[str]) -> Verdict:
    if move := next(moves(outline, theorem), None):
        return Verdict(theorem, explain(outline, move, names), move)
    scheme = outline.scheme
    if theorem == 2 and (pair := next(nested_pairs(scheme), None)):
        a, b = pair
        sentence = (
            f"{outline.set_label(a)} lies inside {outline.set_label(b)}, but its margin is an inequality "
            f"({outline.relations[a].symbol}), which does not fix the margin of {outline.set_name(b)}."
        )
        return Verdict(2, sentence, off=True)
    if theorem == 4 and (groups := twin_groups(scheme)):
        common = _subject(outline, sorted(common_indices(scheme)), names)
        twins = _names(outline, groups[0], names)
        sentence = f"{twins} occur together, but {common} in every set: Theorem 5 goes first."
        return Verdict(4, sentence)
    reasons = {
        2: "No set lies inside another.",
        3: "Every index is in some set.",
        4: "No two indices always occur together.",
        5: "No index is in every set.",
    }
    return Verdict(theorem, reasons[theorem])


def _names(outline: Outline, indices: Iterable[int], names: Sequence[str]) -> str:
    return listed((names and names[k - 1]) or outline.symbol(k) for k in indices)


def _subject(outline: Outline, indices: Iterable[int], names: Sequence[str]) -> str:
    indices = list(indices)
    return f"{_names(outline, indices, names)} {'are' if len(indices) > 1 else 'is'}"
