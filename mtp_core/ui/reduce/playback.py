"""The parts of the Reduce page: the player, the visitor's order of theorems, and a non-reducible scheme."""

from typing import Any, Literal

import streamlit as st

from mtp_core.figures import cards
from mtp_core.figures.player import merging
from mtp_core.figures.player.story import story
from mtp_core.figures.styles import STYLE, asset
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import Reduction, reduce_problem
from mtp_core.schemes.theorems import reduce_scheme, reduced
from mtp_core.schemes.verdicts import is_blocked
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.ui.shared import parts, solving, state

_STYLE = STYLE + asset("player/player.css")
_SCRIPT = asset("player/player.js")
_SOLVED_UNASKED = 20_000
_ALL_FOUR = EXAMPLES["all-four"]


def play(problem: Problem) -> None:
    """The player for a problem to which some theorem applies."""
    order_key = f"order {problem.fingerprint}"
    choices: tuple[int, ...] = st.session_state.get(order_key, ())
    wanted = problem.cost.size <= _SOLVED_UNASKED or st.session_state.get("way back") == problem.fingerprint
    if wanted:
        reduction, plan, outcome = _solved_reduction(problem, choices)
    else:
        reduction, plan, outcome = reduce_problem(problem, choices), None, "Solve it to see the way back."

    def reorder() -> None:
        choice = st.session_state["player"]["choice"]
        st.session_state[order_key] = tuple(choice["theorems"])
        st.session_state["resume"] = choice["chapter"]

    name = f"{problem.fingerprint} {choices} {outcome}"
    data = {
        "id": name,
        "story": _story(name, reduction, plan, outcome),
        "resume": st.session_state.pop("resume", 0),
    }
    player = st.components.v2.component("reduction_player", css=_STYLE, js=_SCRIPT)
    player(data=data, key="player", on_choice_change=reorder)

    if not wanted:
        asked = {"way back": problem.fingerprint}
        st.button(
            "Solve, and add the way back", type="primary", on_click=st.session_state.update, args=(asked,)
        )
    _same_end(problem, choices)
    _decoders(reduction)
    if len({step.move.theorem for step in reduction.steps}) < 4:
        _offer_example("secondary")


def non_reducible(problem: Problem) -> None:
    blocked = is_blocked(problem.outline)
    st.subheader(
        "An inequality keeps this problem from reducing" if blocked else "This scheme is non-reducible"
    )
    picture, reasons = st.columns([2, 3], gap="large")
    with picture:
        parts.drawing(problem.outline)
        parts.set_chips(problem.outline)
    with reasons:
        st.html(cards.verdict_cards(problem.outline))
        _offer_example("primary")


def _solved_reduction(problem: Problem, choices: tuple[int, ...]) -> tuple[Reduction, Array | None, str]:
    """The steps that ``solve`` took, or those in the visitor's order with their end solved on its own."""
    solution = solving.solved(problem)
    if choices and solution.x is not None:
        reduction = reduce_problem(problem, choices)
        return reduction, solving.solved(reduction.end.problem).x, solution.message
    reduction = reduce_problem(problem, choices) if choices else solution.reduction
    return reduction, solution.reduced_plan, solution.message


@st.cache_resource(max_entries=64, show_spinner=False)
def _story(name: str, _reduction: Reduction, _plan: Array | None, _outcome: str) -> dict[str, Any]:
    return story(_reduction, _plan, _outcome)


def _same_end(problem: Problem, choices: tuple[int, ...]) -> None:
    chosen, usual = (reduce_scheme(problem.outline, order) for order in (choices, ()))
    orders = [", ".join(str(step.move.theorem) for step in steps) for steps in (chosen, usual)]
    if orders[0] != orders[1]:
        mine, other = chosen[-1].after.scheme, reduced(problem.outline).scheme
        st.success(
            f"Your order ({orders[0]}) ends in `{mine}`, and the usual one ({orders[1]}) in `{other}`. "
            "Every order ends in the same scheme, up to renumbering."
        )


def _decoders(reduction: Reduction) -> None:
    """The player lists the first values of a merged index; here any can be decoded."""
    for n, step in enumerate(reduction.steps):
        if step.move.theorem == 4 and (size := merging.merged_size(step)) > merging.LISTED:
            symbol = step.after.outline.symbol(step.move.indices[0])
            with st.expander(f"Decode any value of {symbol}"):
                value = st.number_input(
                    f"{symbol}, 1 to {size:,}", 1, size, size - 1, key=f"decode {n} {size}", width=220
                )
                st.html(merging.trace(step, value))


def _offer_example(kind: Literal["primary", "secondary"]) -> None:
    st.button(
        "Open an example that needs all four theorems",
        type=kind,
        on_click=state.replace,
        args=(_ALL_FOUR.problem, "opening an example"),
    )
