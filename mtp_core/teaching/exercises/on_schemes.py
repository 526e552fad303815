"""Exercises on the sets alone: read a drawing, say which theorems apply, reduce to the end."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx

from mtp_core.problems.dice import Dice
from mtp_core.schemes.outline import Outline, origin_symbol
from mtp_core.schemes.scheme import IndexSet, Scheme, set_text
from mtp_core.schemes.symmetry import incidence_graph
from mtp_core.schemes.theorems import common_indices, free_indices, reduce_scheme, twin_groups
from mtp_core.schemes.verdicts import explain, verdicts
from mtp_core.teaching.exercises.exercise import Exercise, Field, Mark
from mtp_core.teaching.exhibits import drawing
from mtp_core.teaching.typed import typed_scheme
from mtp_core.words import counted, listed

_ENDS = ("1 2", "1 2", "1 2 3", "12 13 23", "1 23 24", "12 13 24", "12 13 234")
_NONE = "none"
_TESTS = (
    "Theorem 2: does a set lie inside another? Theorem 3: is an index in no set? "
    "Theorem 4: do two indices always occur together? Theorem 5: is an index in every set?"
)


def read_drawing(dice: Dice) -> Exercise:
    s = dice.choice([3, 4, 4, 4])
    candidates = [members for m in range(1, s) for members in combinations(range(1, s + 1), m)]
    scheme = Scheme(s, dice.shuffled(candidates)[: dice.integer(s - 1, s)]).sorted()

    def judge(text: str) -> Mark:
        given, wanted = Counter(typed_scheme(text).sets), Counter(scheme.sets)
        if extra := list(given - wanted):
            return Mark(False, _not_drawn(extra[0], scheme))
        if missing := (wanted - given).total():
            drawn = f"the drawing has {len(scheme.sets)}, counting circles and arrows"
            return Mark(False, f"What you have is right, but {drawn}. Find {missing} more.")
        return Mark(True, "Each circle and each arrow is one set.")

    return Exercise(
        "Which family of sets does this drawing show?",
        drawing(Outline.of(scheme)).replace(f"The scheme {scheme}", "The drawing to read"),
        (Field("Sets", example="for example 1 24 134"),),
        "A circle is a set of one index. An arrow is a set of the indices at its two heads and of those "
        "that it runs through. Each set has its own colour.",
        (" ".join(map(set_text, scheme.sets)),),
        tuple(f"{_shape(members).capitalize()} is the set {set_text(members)}." for members in scheme.sets),
        judge,
    )


def which_theorems(dice: Dice) -> Exercise:
    # Twins beside a common index are left out: there Theorem 4 fails only by the paper's proviso.
    scheme = _disguised(dice, dice.choice([0, 1, 1, 1, 2, 2, 2, 2]))
    while twin_groups(scheme) and common_indices(scheme):
        scheme = _disguised(dice, 2)
    found = verdicts(Outline.of(scheme))
    right = [str(verdict.theorem) for verdict in found if verdict.applies]
    lines = {
        v.theorem: f"Theorem {v.theorem} {'applies' if v.applies else 'does not apply'}. {v.sentence}"
        for v in found
    }

    def judge(text: str) -> Mark:
        given = set(text.split())
        if _NONE in given and len(given) > 1:
            return Mark(False, "“none” cannot stand beside a theorem.")
        wrong = [v.theorem for v in found if (str(v.theorem) in given) != v.applies]
        if wrong:
            return Mark(False, lines[wrong[0]] + " Look at the others again, too." * (len(wrong) > 1))
        return Mark(True, " ".join(v.sentence for v in found if v.applies) or "The scheme is non-reducible.")

    return Exercise(
        f"{_described(scheme)} Which of Theorems 2 to 5 apply to it as it stands?",
        drawing(Outline.of(scheme)),
        (Field("Theorems", (*map(str, lines), _NONE), several=True),),
        _TESTS,
        (" ".join(right) or _NONE,),
        (_named_sets(scheme), *lines.values()),
        judge,
    )


def reduce_to_end(dice: Dice) -> Exercise:
    scheme = _disguised(dice, dice.integer(2, 3))
    steps = reduce_scheme(Outline.of(scheme))
    last = steps[-1].after
    end = last.scheme.sorted()

    def judge(text: str) -> Mark:
        given = typed_scheme(text)
        used = sorted(given.indices)
        if ":" not in text:
            # The indices that are left may keep their old numbers.
            used = sorted(given.indices - free_indices(given))
            given = Scheme(len(used), ([used.index(k) + 1 for k in members] for members in given.sets))
        if nx.vf2pp_is_isomorphic(incidence_graph(given), incidence_graph(end), node_label="copies"):
            return Mark(True, f"Theorems {listed(step.move.theorem for step in steps)} lead to {end}.")
        return Mark(False, _not_the_end(given, used, end))

    working = [
        f"Theorem {step.move.theorem}: {explain(step.before, step.move)} This leaves "
        f"{listed(step.after.set_label(j) for j in range(len(step.after.set_ids)))}."
        for step in steps
    ]
    numbers = listed(f"{last.symbol(k)} as {k}" for k in range(1, end.s + 1))
    return Exercise(
        f"{_described(scheme)} Reduce it until no theorem applies. Number what is left as you like.",
        drawing(Outline.of(scheme)),
        (Field("Reduced scheme", example="for example 1 24 134"),),
        f"{_TESTS} Ask again after each step.",
        (str(end),),
        (
            _named_sets(scheme),
            *working,
            f"No theorem applies now. With {numbers}, the scheme is {end}. Any renumbering is right too.",
        ),
        judge,
    )


def _disguised(dice: Dice, count: int) -> Scheme:
    """A non-reducible scheme with ``count`` of Theorems 2-5 undone, and its indices shuffled."""
    theorems = dice.shuffled([2, 3, 4, 5])[:count]
    room = 5 - len(set(theorems) - {2})
    end = dice.choice([scheme for scheme in map(Scheme.parse, _ENDS) if scheme.s <= room])
    s, sets = end.s, list(end.sets)
    for theorem in theorems:
        if theorem == 2:
            larger = [a | {k} for a in sets for k in range(1, s + 1) if a | {k} not in sets]
            sets.append(dice.choice(larger))
            continue
        s += 1
        twin = dice.integer(1, end.s)
        sets = [a | {s} if theorem == 5 or (theorem == 4 and twin in a) else a for a in sets]
    numbers = dict(enumerate(dice.shuffled(range(1, s + 1)), 1))
    return Scheme(s, sets).renumbered(numbers).sorted()


def _not_drawn(members: IndexSet, scheme: Scheme) -> str:
    name = set_text(members)
    if members in scheme.sets:
        return f"The set {name} is drawn only once."
    if strays := members - scheme.indices:
        return f"The drawing has no index {min(strays)}."
    if not members:
        return "The drawing has no empty set."
    text = f"The set {name} would be {_shape(members)} and no other point, and there is none."
    if len(members) > 1 and any(members < drawn for drawn in scheme.sets):
        text += " An arrow also counts every point that it runs through."
    return text


def _not_the_end(given: Scheme, used: list[int], end: Scheme) -> str:
    # The reason speaks in the student's own numbers.
    outline = replace(Outline.of(given), origins=tuple((k,) for k in used))
    if given.s >= end.s and (verdict := next((v for v in verdicts(outline) if v.applies), None)):
        return f"Your scheme is not an end: Theorem {verdict.theorem} applies to it. {verdict.sentence}"
    if given.s != end.s:
        return (
            f"Your scheme has {counted(given.s, 'index', 'indices')}, but {end.s} are left. "
            "Theorems 3 and 5 remove indices, and Theorem 4 keeps one of those that it merges."
        )
    if len(given.sets) != len(end.sets):
        return (
            f"Your scheme has {counted(len(given.sets), 'set')}, but {len(end.sets)} are left. "
            "Only Theorem 2 drops a set, and only one that contains another."
        )
    return (
        "The numbers of indices and of sets are right, but no renumbering turns your sets into those that "
        "are left. Theorem 2 drops the larger set of a pair and keeps the smaller."
    )


def _shape(members: IndexSet) -> str:
    points = listed(origin_symbol((k,)) for k in sorted(members))
    return f"{'a circle round' if len(members) == 1 else 'an arrow over'} {points}"


def _described(scheme: Scheme) -> str:
    return f"This scheme has {scheme.s} indices and the sets {listed(map(set_text, scheme.sets))}."


def _named_sets(scheme: Scheme) -> str:
    outline = Outline.of(scheme)
    return f"The sets are {listed(outline.set_label(j) for j in outline.set_ids)}."
