"""What a new scheme or size does to the current problem. The visitor's own numbers are never lost unasked."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.problems.edits import sets_and_sizes
from mtp_core.problems.edits.index_count import with_index
from mtp_core.problems.generate import generate
from mtp_core.problems.problem import Problem
from mtp_core.schemes.presets import presets
from mtp_core.schemes.scheme import Scheme
from mtp_core.ui.scheme import questions
from mtp_core.ui.scheme.room import check_room
from mtp_core.ui.shared import settings, solving, state
from mtp_core.words import listed

_NEW_COUNT = "new number of indices"
_RANDOM_TITLE = "Random numbers"


def set_scheme(scheme: Scheme, what: str = "new scheme") -> None:
    """Going back to the scheme of a moment ago brings back its numbers."""
    now = state.version()
    problem = now.problem
    if scheme == problem.scheme or state.recall(what, lambda old: old.scheme == scheme):
        return
    sizes, added = problem.sizes[: scheme.s], max(scheme.s - problem.scheme.s, 0)
    new_size = 2 if math.prod(sizes) * 2**added <= settings.MAX_CELLS else 1
    check_room(scheme, [*sizes, *[new_size] * added])
    if not now.own and (scheme.s != problem.scheme.s or sets_and_sizes.has_random_totals(problem)):
        state.replace(
            replace(sets_and_sizes.with_scheme(problem, scheme, new_size), title=_RANDOM_TITLE), what
        )
    elif scheme.s < problem.scheme.s:
        questions.ask_to_remove(scheme)
    elif added:
        _set_sets(state.Version(_grown(problem, scheme, new_size), own=True), scheme, what)
        state.remark("Your costs are copied along each new index, and your totals are shared out.")
        if now.has_spare:
            state.remark("The numbers that were set aside before come back with Undo only.")
    else:
        _set_sets(now, scheme, what)


def type_scheme(text: str) -> None:
    """The text is in reading order. When it only gains or loses sets, the rest keep their colours."""
    typed, had = Scheme.parse(text), state.current().scheme
    if set(had.sets) <= set(typed.sets) or set(typed.sets) <= set(had.sets):
        order = [*had.sets, *typed.sets]
        typed = Scheme(typed.s, sorted(typed.sets, key=order.index))
    set_scheme(typed)


def set_index_count(s: int) -> None:
    now = state.version()
    if now.own and s == now.problem.scheme.s + 1:
        questions.ask_to_add()
    elif now.own and s < now.problem.scheme.s:
        questions.ask_to_remove(count=now.problem.scheme.s - s)
    elif not state.recall(_NEW_COUNT, lambda old: old.scheme.s == s):
        set_scheme(sets_and_sizes.with_index_count(now.problem.scheme, s), _NEW_COUNT)


def set_size(k: int, size: int, *, own: bool = False) -> None:
    """Give the index at position ``k`` another size. With ``own``, even an example's numbers are kept."""
    now = state.version()
    sizes = [*now.problem.sizes[:k], size, *now.problem.sizes[k + 1 :]]
    check_room(now.problem.scheme, sizes)
    resized = sets_and_sizes.with_sizes(now.problem, sizes, now.uncut)
    if not (own or now.own):
        state.replace(replace(sets_and_sizes.with_random_totals(resized), title=_RANDOM_TITLE), "new size")
        return
    uncut = sets_and_sizes.remembered(now.problem, now.uncut, settings.MAX_CELLS)
    state.replace(resized, "new size", own=True, uncut=uncut)
    if size > uncut.sizes[k]:
        state.remark(
            "Your numbers are kept. Each new value starts with the costs of the last, and totals of 0."
        )
    elif size < now.problem.sizes[k]:
        state.remark("The numbers that no longer fit are set aside. They come back when you raise the size.")


def use_preset(name: str) -> None:
    now = state.version()
    scheme = presets(now.problem.scheme.s).get(name, now.problem.scheme)
    if now.own:
        set_scheme(scheme, "preset")
        return
    sizes = [3, 4, 2, 2, 2, 2, 2, 2, 2][: scheme.s]
    state.replace(
        replace(sets_and_sizes.with_random_totals(generate(scheme, sizes)), title=name.split(" (")[0]),
        "preset",
    )


def roll() -> None:
    rolled = sets_and_sizes.with_random_numbers(state.current(), secrets.randbits(32))
    state.replace(replace(rolled, title=_RANDOM_TITLE), "new numbers")


def _set_sets(now: state.Version, scheme: Scheme, what: str) -> None:
    problem = now.problem
    new, gone = _missing(scheme, problem.scheme), _missing(problem.scheme, scheme)
    uncut = sets_and_sizes.remembered(problem, now.uncut, settings.MAX_CELLS) if now.own else None
    changed = sets_and_sizes.with_sets(problem, scheme, solving.quick_plan(problem) if new else None, uncut)
    state.replace(changed, what, own=now.own, uncut=uncut)
    if uncut:
        made = listed(changed.outline.set_name(j) for j in _missing(scheme, uncut.scheme))
        if made:
            state.remark(f"The totals of {made} are worked out from yours: edit them under Data.")
        if gone:
            state.remark("The totals that you had are set aside, and come back with their set.")


def _grown(problem: Problem, scheme: Scheme, size: int) -> Problem:
    """New indices, over which a margin is given in all if that leads to a set of the scheme."""
    for k in range(problem.scheme.s + 1, scheme.s + 1):
        starts = {frozenset(i for i in members if i <= k) for members in scheme.sets}
        each = [members in starts or members | {k} not in starts for members in problem.scheme.sets]
        problem = with_index(
            problem, sets_and_sizes.new_index(problem.indices, size), each, solving.quick_plan(problem)
        )
    return problem


def _missing(scheme: Scheme, other: Scheme) -> Sequence[int]:
    """The positions of the sets that the other scheme lacks, or has fewer times."""
    sets = scheme.sets
    return [j for j, members in enumerate(sets) if sets[: j + 1].count(members) > other.sets.count(members)]
