"""The parts of the Reduce page: the player, the visitor's order of theorems, and a non-reducible scheme."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from mtp_core.figures import cards
from mtp_core.figures.player import merging, wording
from mtp_core.figures.player.chapters import Story, chapter_of
from mtp_core.figures.player.story import story
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain, reduce_problem
from mtp_core.schemes.atlas import look_up
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.theorems import reduce_scheme, reduced
from mtp_core.schemes.verdicts import is_classical
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.ui.shared import linked, player, solving, state

THEOREM = "theorem"
"""The address parameter that names the theorem to play."""

_SOLVED_UNASKED = 20_000
_ALL_FOUR = EXAMPLES["all-four"]


class _Way(NamedTuple):
    """Where a reduction's end leads."""

    label: str
    page: str
    params: dict[str, str]


def play(problem: Problem) -> None:
    """The player for a problem to which some theorem applies. ``?theorem=3`` plays that theorem's chapter."""
    order_key = f"order {problem.fingerprint}"
    choices: tuple[int, ...] = st.session_state.get(order_key, ())
    wanted = problem.cost.size <= _SOLVED_UNASKED or st.session_state.get("way back") == problem.fingerprint
    if wanted:
        reduction, plan, outcome = _solved_reduction(problem, choices)
    else:
        reduction, plan, outcome = reduce_problem(problem, choices), None, "Solve it to see the way back."

    def reorder(theorems: Sequence[int], chapter: int) -> None:
        st.session_state[order_key] = tuple(theorems)
        st.session_state["resume"] = chapter

    name = f"{problem.fingerprint} {choices} {outcome}"
    told = _story(name, reduction, plan, outcome)
    chapter = st.session_state.pop("resume", 0) or chapter_of(told, state.param(THEOREM))
    state.set_param(THEOREM, None)
    way = None if reduction.contradiction else _way_on(reduction.end.outline)
    if player.show(name, told, play=chapter, onward=way.label if way else "", reorder=reorder) and way:
        state.open_page(way.page, None, "", **way.params)

    if not wanted:
        asked = {"way back": problem.fingerprint}
        st.button(
            "Solve, and add the way back", type="primary", on_click=st.session_state.update, args=(asked,)
        )
    _same_end(problem, choices)
    _decoders(reduction)
    if len({step.move.theorem for step in reduction.steps}) < 4:
        _offer_example()


def non_reducible(problem: Problem) -> None:
    heading, sentence = wording.ending(problem.outline)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader(heading.title, anchor=False)
        if (way := _way_on(problem.outline)) and st.button(f"{way.label} →", type="primary"):
            state.open_page(way.page, None, "", **way.params)
        _offer_example()
    st.markdown(sentence)
    linked.show(problem, key="non-reducible", height=280)
    st.html(cards.verdict_cards(problem.outline))


def _way_on(end: Outline) -> _Way | None:
    if is_classical(end.scheme):
        return _Way("Solve it by the tableau method", "Solve", {"tab": "Tableau method"})
    if match := look_up(end.scheme):
        return _Way(f"Open {match.entry.name} in the atlas", "Atlas", {"entry": match.entry.name})
    return None


def _solved_reduction(problem: Problem, choices: tuple[int, ...]) -> tuple[Chain, Array | None, str]:
    """The steps that ``solve`` took, or those in the visitor's order with their end solved on its own."""
    solution = solving.solved(problem)
    if choices and solution.x is not None:
        reduction = reduce_problem(problem, choices)
        return reduction, solving.solved(reduction.end.problem).x, solution.message
    reduction = reduce_problem(problem, choices) if choices else solution.reduction
    return reduction, solution.reduced_plan, solution.message


@st.cache_resource(max_entries=64, show_spinner=False)
def _story(name: str, _reduction: Chain, _plan: Array | None, _outcome: str) -> Story:
    return story(_reduction, _plan, _outcome)


def _same_end(problem: Problem, choices: tuple[int, ...]) -> None:
    chosen, usual = (reduce_scheme(problem.outline, order) for order in (choices, ()))
    orders = [", ".join(str(step.move.theorem) for step in steps) for steps in (chosen, usual)]
    if orders[0] != orders[1]:
        mine, other = chosen[-1].after.scheme.sorted(), reduced(problem.outline).scheme.sorted()
        st.success(
            f"Your order ({orders[0]}) ends in `{mine}`, and the usual one ({orders[1]}) in `{other}`. "
            "Every order ends in the same scheme, up to renumbering."
        )


def _decoders(reduction: Chain) -> None:
    """The player lists the first values of a merged index; here any can be decoded."""
    for n, step in enumerate(reduction.steps):
        if step.move.theorem == 4 and (size := merging.merged_size(step)) > merging.LISTED:
            symbol = step.after.outline.symbol(step.move.indices[0])
            with st.expander(f"Decode any value of {symbol}"):
                value = st.number_input(
                    f"{symbol}, 1 to {size:,}", 1, size, size - 1, key=f"decode {n} {size}", width=220
                )
                st.html(f"<p>{merging.letters(step)}</p>{merging.trace(step, value)}")


def _offer_example() -> None:
    st.button(
        "Open an example that needs all four theorems",
        on_click=state.replace,
        args=(_ALL_FOUR.problem, "opening an example"),
    )
