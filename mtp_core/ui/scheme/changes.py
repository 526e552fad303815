"""What a new scheme or size does to the current problem. The visitor's own numbers stay wherever they can."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.problems import reshaping
from mtp_core.problems.generate import generate
from mtp_core.problems.problem import Problem
from mtp_core.schemes.counts import condition_count
from mtp_core.schemes.presets import presets
from mtp_core.schemes.scheme import Scheme
from mtp_core.ui.shared import settings, solving, state
from mtp_core.words import listed

_NEW_COUNT = "new number of indices"
_REMARK = "scheme remark"
_RANDOM_TITLE = "Random numbers"
_MOST_CONDITIONS = 4 * settings.MAX_CELLS


def set_scheme(scheme: Scheme, what: str = "new scheme") -> None:
    """Going back to the scheme of a moment ago brings back its numbers."""
    now = state.version()
    problem = now.problem
    if scheme == problem.scheme or state.recall(what, lambda old: old.scheme == scheme):
        return
    sizes, added = problem.sizes[: scheme.s], max(scheme.s - problem.scheme.s, 0)
    new_size = 2 if math.prod(sizes) * 2**added <= settings.MAX_CELLS else 1
    _check_room(scheme, [*sizes, *[new_size] * added])
    if now.own and scheme.s == problem.scheme.s:
        state.replace(_with_own_totals(problem, scheme), what, own=True)
        return
    state.replace(replace(reshaping.with_scheme(problem, scheme, new_size), title=_RANDOM_TITLE), what)
    if now.own:
        _remark("Another s needs other numbers, so these are random. Undo brings yours back.")


def set_index_count(s: int) -> None:
    if not state.recall(_NEW_COUNT, lambda old: old.scheme.s == s):
        set_scheme(reshaping.with_index_count(state.current().scheme, s), _NEW_COUNT)


def set_size(k: int, size: int) -> None:
    now = state.version()
    sizes = [*now.problem.sizes[:k], size, *now.problem.sizes[k + 1 :]]
    _check_room(now.problem.scheme, sizes)
    resized = reshaping.with_sizes(now.problem, sizes, now.uncut)
    if not now.own:
        state.replace(replace(reshaping.with_random_totals(resized), title=_RANDOM_TITLE), "new size")
        return
    largest = list(map(max, (now.uncut or now.problem).sizes, now.problem.sizes))
    fits = math.prod(largest) <= settings.MAX_CELLS
    uncut = reshaping.with_sizes(now.problem, largest, now.uncut) if fits else now.problem
    state.replace(resized, "new size", own=True, uncut=uncut)
    if size > largest[k]:
        _remark("They are kept. The new cells have random costs and totals of 0: edit them under Data.")


def use_preset(name: str) -> None:
    problem = state.current()
    scheme = presets(problem.scheme.s).get(name, problem.scheme)
    sizes = [3, 4, 2, 2, 2, 2, 2, 2, 2][: scheme.s]
    state.replace(
        replace(reshaping.with_random_totals(generate(scheme, sizes)), title=name.split(" (")[0]), "preset"
    )


def roll() -> None:
    rolled = reshaping.with_random_numbers(state.current(), secrets.randbits(32))
    state.replace(replace(rolled, title=_RANDOM_TITLE), "new numbers")


def take_remark() -> str:
    """What the last change did to the visitor's own numbers, once."""
    return str(st.session_state.pop(_REMARK, ""))


def _remark(text: str) -> None:
    # A notice at the top of the page would move the controls away under the pointer.
    st.session_state[_REMARK] = text


def _with_own_totals(problem: Problem, scheme: Scheme) -> Problem:
    had = problem.scheme.sets
    new = [
        j for j, members in enumerate(scheme.sets) if scheme.sets[: j + 1].count(members) > had.count(members)
    ]
    plan = solving.quick_plan(problem) if new else None
    changed = reshaping.with_scheme(problem, scheme, plan=np.zeros(problem.sizes) if plan is None else plan)
    if new:
        names = listed(map(changed.outline.set_name, new))
        filled = "0" if plan is None else "the sums of your best plan"
        _remark(f"The totals of {names} start as {filled}: edit them under Data. The rest are kept.")
    return changed


def _check_room(scheme: Scheme, sizes: Sequence[int]) -> None:
    check_cells(sizes, settings.MAX_CELLS)
    if (count := condition_count(scheme, sizes)) > _MOST_CONDITIONS:
        raise InputError(f"That would make {count:,} conditions; the limit is {_MOST_CONDITIONS:,}.")
