"""The heart of the first page, as one element: a row for each set, the drawing, and the solid."""

from collections.abc import Mapping
from functools import lru_cache
from importlib.resources import files
from typing import Any

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.palette import set_colour
from mtp_core.figures.solid.linked import drawing_html, solid_html
from mtp_core.figures.svg import escaped
from mtp_core.limits import MAX_INDICES
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording, capitalised, margin_phrase
from mtp_core.schemes.scheme import Scheme
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.scheme import changes, controls, questions
from mtp_core.ui.shared import linked, solving, state
from mtp_core.words import listed, shortened

_STYLE = files("mtp_core.ui").joinpath("scheme/board.css").read_text(encoding="utf-8")
_MOST_ROWS = 10
_MANY_INDICES = 4
"""From here on the solid is a row of solids, and the rest of the board makes room for it."""
_SOLVED_CELLS = 2_000
"""A larger problem shows its costs, so that a click never waits long for a solve."""
_QUESTIONS = {"add index": questions.ask_to_add, "remove index": questions.ask_to_remove}

_CIRCLE = '<circle cx="11" cy="8" r="6.5" fill="none"/><circle cx="11" cy="8" r="1.2"/>'
_ARROW = '<path d="M2 8h18M6 4 2 8l4 4M16 4l4 4-4 4" fill="none"/>'
_NOTHING = '<circle cx="11" cy="8" r="5" fill="none"/><path d="m6 15 10-14"/>'


@st.fragment
def show() -> None:
    problem = state.current()
    matrix = controls.matrix_wanted(problem)
    html = (_small_html if problem.cost.size <= _SOLVED_CELLS else _html)(problem, matrix)
    linked.mount(html, "board", style=_STYLE, on_action=_act)
    state.write_address()


def _html(problem: Problem, matrix: bool) -> str:
    wording = wording_of(problem)
    plan = solving.quick_plan(problem) if problem.cost.size <= _SOLVED_CELLS else None
    picture = drawing_html(problem, matrix=matrix) + ("" if matrix else _key(problem, wording))
    many = problem.scheme.s >= _MANY_INDICES
    heading = "The totals, and what each adds up over" if many else "The totals that are given"
    written = shortened(str(problem.scheme.sorted()), 24)
    return (
        f'<div class="mtp-linked board{" many" * many}">'
        f'<section class="sets"><h2>{heading}</h2>{_sets(problem, wording)}</section>'
        f'<section class="scheme"><h2>Their scheme <small>written <q>{written}</q></small></h2>'
        f"{picture}</section>"
        f"{solid_html(problem, plan, wording=wording)}</div>"
    )


_small_html = lru_cache(maxsize=64)(_html)


def _sets(problem: Problem, wording: Wording) -> str:
    outline, s, count = problem.outline, problem.scheme.s, len(problem.margins)
    if count <= _MOST_ROWS:
        rows = "".join(_row(problem, j, wording) for j in range(count))
    else:
        chips = "".join(
            f'<button class="mtp-chip" data-set="{j}" style="--set:{set_colour(j)}">'
            f"{outline.set_label(j)}</button>"
            for j in range(count)
        )
        rows = f'<div class="mtp-chips">{chips}</div><p>Type a scheme to change these {count} sets.</p>'
    offers = {
        "add set": ("+ Add a total", count <= _MOST_ROWS and s > 0),
        "add index": ("+ Add an index", s < MAX_INDICES),
        "remove index": ("− Remove an index", s > 1),
    }
    buttons = (f'<button data-action="{name}">{label}</button>' for name, (label, on) in offers.items() if on)
    return f'{rows}<div class="offers">{"".join(buttons)}</div>{_notation(problem)}'


def _notation(problem: Problem) -> str:
    """What the letters and numbers on the page stand for, told of a problem that is small enough."""
    scheme, outline = problem.scheme, problem.outline
    if len(scheme.sets) != 2 or scheme.s not in (2, 3):
        return ""
    numbered = listed(
        f"{outline.symbol(k)} is <i>{escaped(shortened(name, 14))}</i>"
        for k, name in enumerate(problem.given_names, 1)
        if name
    )
    return (
        f'<p class="notation">Each point is an <b>index</b>{": " * bool(numbered)}{numbered}. '
        f"A total adds up over a <b>set</b> of them: {listed(map(outline.set_label, (0, 1)))}. "
        f"The sets together are the <b>scheme</b>, for short <q>{scheme.sorted()}</q>.</p>"
    )


def _row(problem: Problem, j: int, wording: Wording) -> str:
    outline, members = problem.outline, problem.scheme.sets[j]
    name, phrase = outline.set_name(j), margin_phrase(problem, j, wording) + outline.relations[j].remark
    toggles = "".join(
        f'<button id="toggle-{j}-{k}" data-action="toggle" value="{k}" '
        f'aria-pressed="{str(k in members).lower()}">{escaped(shortened(index.name, 14))}</button>'
        for k, index in enumerate(problem.indices, 1)
    )
    remove = f'<button data-action="remove set" value="{j}" aria-label="Remove {name}">×</button>'
    lead = f"{name} adds up over" if problem.scheme.s < _MANY_INDICES else name
    return (
        f'<div class="set" data-set="{j}" style="--set:{set_colour(j)}"><div class="given">'
        f"{_sign(len(members))}<b>{escaped(capitalised(shortened(phrase, 120)))}</b>"
        f"{remove * (len(problem.margins) > 1)}</div>"
        f'<div class="toggles" role="group" aria-label="{name} adds up over">'
        f"<span>{lead}</span>{toggles}</div></div>"
    )


def _key(problem: Problem, wording: Wording) -> str:
    """What a circle and an arrow mean, told of this problem's first of each."""
    sets, lines = problem.scheme.sets, []
    circles = [j for j, members in enumerate(sets) if len(members) == 1]
    arrows = [j for j, members in enumerate(sets) if len(members) > 1]
    for j in circles[:1] + arrows[:1]:
        phrase = escaped(shortened(margin_phrase(problem, j, wording), 80))
        names = listed(
            f"<i>{escaped(shortened(problem.indices[k - 1].name, 20))}</i>" for k in sorted(sets[j])
        )
        words = f"An <b>arrow</b> adds up over all that it joins: here {names}."
        if j in circles:
            words = (
                f"A <b>circle</b> marks the index that is added up. {capitalised(phrase)} is a sum "
                f"over every {names}, so its circle sits on {names}."
            )
        lines.append(f'<p style="--set:{set_colour(j)}">{_sign(len(sets[j]))}<span>{words}</span></p>')
    return f'<div class="key">{"".join(lines)}</div>'


def _sign(members: int) -> str:
    marks = (_NOTHING, _CIRCLE, _ARROW)[min(members, 2)]
    return f'<svg class="sign" viewBox="0 0 22 16" aria-hidden="true">{marks}</svg>'


def _act(action: Mapping[str, Any]) -> None:
    """``sets`` are those on the visitor's screen, which may be a click ahead of the current problem."""
    name, sets, s = action["name"], action["sets"], state.current().scheme.s
    if name in _QUESTIONS:
        _QUESTIONS[name]()
        st.rerun()
    if name == "remove set":
        sets = [members for j, members in enumerate(sets) if j != action["value"]]
    elif name == "add set":
        sets = [*sets, next(([k] for k in range(1, s + 1) if [k] not in sets), [])]
    try:
        changes.set_scheme(Scheme(s, sets))
    except InputError as error:
        state.notify(str(error))
