"""Theorems 2-5 on the sets alone: where each applies, and the chain of moves to a non-reducible scheme."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from mtp_core.errors import InputError
from mtp_core.schemes.outline import Move, Outline
from mtp_core.schemes.scheme import IndexSet, Relation, Scheme

DEFAULT_ORDER = (2, 3, 5, 4)


def nested_pairs(scheme: Scheme) -> Iterator[tuple[int, int]]:
    """The positions ``(a, b)`` of all sets with M_a ⊆ M_b and a ≠ b."""
    sets = scheme.sets
    return ((a, b) for a, b in permutations(range(len(sets)), 2) if sets[a] <= sets[b])


def free_indices(scheme: Scheme) -> IndexSet:
    """The indices that are in no set."""
    return scheme.indices.difference(*scheme.sets)


def common_indices(scheme: Scheme) -> IndexSet:
    """The indices that are in every set."""
    return scheme.indices.intersection(*scheme.sets)


def twin_groups(scheme: Scheme) -> list[tuple[int, ...]]:
    """The largest groups of two or more indices of which each set has all or none.

    This is the "0 or r" reading of Theorem 4, which its proof needs; the paper prints only "0".
    """
    groups: dict[tuple[bool, ...], list[int]] = {}
    for k in range(1, scheme.s + 1):
        groups.setdefault(tuple(k in members for members in scheme.sets), []).append(k)
    return [tuple(group) for group in groups.values() if len(group) > 1]


def moves(outline: Outline, theorem: int) -> Iterator[Move]:
    """Every way in which one of Theorems 2-5 applies."""
    scheme = outline.scheme
    if theorem == 2:
        for a, b in nested_pairs(scheme):
            if outline.relations[a] is Relation.EQUAL:
                yield Move(2, sets=(a, b))
    elif theorem == 4:
        if not common_indices(scheme):
            yield from (Move(4, group) for group in twin_groups(scheme))
    elif indices := free_indices(scheme) if theorem == 3 else common_indices(scheme):
        yield Move(theorem, tuple(sorted(indices)))


def next_moves(outline: Outline) -> list[Move]:
    """The first move of each theorem that applies, in the default order. Empty if it is non-reducible."""
    firsts = (next(moves(outline, theorem), None) for theorem in DEFAULT_ORDER)
    return [move for move in firsts if move]


@dataclass(frozen=True)
class SchemeStep:
    """A move with the outlines on both sides of it."""

    move: Move
    before: Outline
    after: Outline


def reduce_scheme(outline: Outline, choices: Sequence[int] = ()) -> tuple[SchemeStep, ...]:
    """The steps to a non-reducible scheme: first the theorems in ``choices``, then in the default order.

    >>> steps = reduce_scheme(Outline.of(Scheme.parse("15 235 1235")))
    >>> [step.move.theorem for step in steps], str(steps[-1].after.scheme)
    ([2, 3, 5, 4], '1 2')
    """
    steps: list[SchemeStep] = []
    while (options := next_moves(outline)) or len(steps) < len(choices):
        move = _chosen(options, choices[len(steps)], len(steps)) if len(steps) < len(choices) else options[0]
        steps.append(SchemeStep(move, outline, outline.after(move)))
        outline = steps[-1].after
    return tuple(steps)


def reduced(outline: Outline) -> Outline:
    """The non-reducible end of the default chain."""
    steps = reduce_scheme(outline)
    return steps[-1].after if steps else outline


def _chosen(options: Iterable[Move], theorem: int, position: int) -> Move:
    for move in options:
        if move.theorem == theorem:
            return move
    raise InputError(f"Theorem {theorem} does not apply at step {position + 1}.")
