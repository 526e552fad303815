"""The controls of the Scheme page. Each shows the current problem, and changes it in a callback."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.palette import set_colour
from mtp_core.limits import MAX_INDICES
from mtp_core.problems.problem import Problem
from mtp_core.schemes.presets import presets
from mtp_core.schemes.scheme import Scheme
from mtp_core.ui.scheme import changes
from mtp_core.ui.shared import parts, settings, state
from mtp_core.words import shortened, subscript

_MOST_TOGGLED_SETS = 10
_LARGEST_SIZE = 2000


def controls(problem: Problem) -> None:
    scheme = problem.scheme
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.number_input(
            "Indices s",
            1,
            MAX_INDICES,
            width=124,
            **_bound("s", max(scheme.s, 1), changes.set_index_count),
        )
        refused = st.session_state.pop("refused_scheme", None)
        st.text_input(
            "Sets summed over",
            placeholder="12 13 234",
            help="Such as `12 13 234`. `{}` is the empty set, and `5: 12 13` also sets s.",
            **_bound("sets", refused[0] if refused else str(scheme), _type_scheme),
        )
    if refused:
        st.error(parts.plain(refused[1]))
    if scheme.s:
        _toggles(problem)
    across = 2 if scheme.s in (2, 4) else 3
    with st.grid(across, min_column_width=100, gap="xsmall"):
        for k, size in enumerate(problem.sizes):
            room = settings.MAX_CELLS * size // problem.cost.size
            st.number_input(
                parts.plain(
                    f"n{subscript(k + 1)} {shortened(problem.given_names[k], 22 if across == 2 else 12)}"
                ),
                1,
                max(size, min(room, _LARGEST_SIZE)),
                **_bound(f"size{k}", size, partial(changes.set_size, k)),
            )
    with st.container(horizontal=True, gap="xsmall"):
        st.menu_button(
            "Presets",
            list(presets(scheme.s)),
            key="preset",
            on_click=_guarded("preset", changes.use_preset),
        )
        st.button("New numbers", icon=":material/casino:", on_click=changes.roll)


def _toggles(problem: Problem) -> None:
    scheme = problem.scheme
    if len(scheme.sets) > _MOST_TOGGLED_SETS:
        st.caption(f"{len(scheme.sets)} sets: change them in the text above.")
        return
    colours = "".join(f".st-key-set{j} {{--set: {set_colour(j)}}}" for j in range(len(scheme.sets)))
    st.html(f"<style>{colours}</style>")
    with st.container(gap="xxsmall", key="toggles"):
        for j, members in enumerate(scheme.sets):
            with st.container(
                horizontal=True, vertical_alignment="center", gap="xsmall", key=f"set{j}", wrap=False
            ):
                name = problem.outline.set_name(j)
                st.html(f'<span class="mtp-chip">{name}</span>', width="content")
                st.segmented_control(
                    f"Indices of {name}",
                    sorted(scheme.indices),
                    selection_mode="multi",
                    label_visibility="collapsed",
                    width="stretch",
                    **_bound(f"members{j}", sorted(members), partial(_set_members, j)),
                )
                st.button(
                    f"Remove {name}",
                    icon=":material/close:",
                    type="tertiary",
                    key=f"remove{j}",
                    disabled=len(scheme.sets) == 1,
                    on_click=_remove_set,
                    args=(j,),
                )
        st.button("Add a set", icon=":material/add:", type="tertiary", on_click=_add_set)


def _bound(key: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show ``value`` and report the visitor's new one to ``change``."""
    # Setting a widget that already agrees would overwrite a further click that is on its way.
    shown = st.session_state.get(key)
    if (sorted(shown) if isinstance(shown, list) else shown) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": _guarded(key, change)}


def _guarded(key: str, change: Callable[[Any], None]) -> Callable[[], None]:
    def callback() -> None:
        try:
            change(st.session_state[key])
        except InputError as error:
            state.notify(str(error))

    return callback


def _type_scheme(text: str) -> None:
    try:
        changes.set_scheme(Scheme.parse(text))
    except InputError as error:
        st.session_state["refused_scheme"] = (text, str(error))


def _splice(j: int, *new: Sequence[int]) -> None:
    """Put the sets ``new`` in the place of the one at position ``j``."""
    scheme = state.current().scheme
    try:
        changes.set_scheme(Scheme(scheme.s, [*scheme.sets[:j], *new, *scheme.sets[j + 1 :]]))
    except InputError as error:
        state.notify(str(error))


def _set_members(j: int, members: Sequence[int]) -> None:
    _splice(j, members)


def _remove_set(j: int) -> None:
    _splice(j)


def _add_set() -> None:
    scheme = state.current().scheme
    lonely = [k for k in sorted(scheme.indices) if {k} not in scheme.sets]
    _splice(len(scheme.sets), lonely[-1:])
