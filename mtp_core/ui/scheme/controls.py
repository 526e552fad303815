"""The expert's controls. Each shows the current problem, and changes it in a callback."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.scheme.drawing import scheme_file
from mtp_core.figures.scheme.geometry import is_crowded
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.scheme.tikz import scheme_tikz
from mtp_core.limits import MAX_INDICES
from mtp_core.problems.problem import Problem
from mtp_core.schemes.presets import presets
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.scheme import changes
from mtp_core.ui.shared import parts, settings, state
from mtp_core.words import shortened, subscript

_LARGEST_SIZE = 2000
_REFUSED, _MATRIX = "refused scheme", "matrix wanted"
_NUMBER_WIDTH = 122


def controls(problem: Problem) -> None:
    scheme = problem.scheme
    refused = st.session_state.pop(_REFUSED, None)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="controls"):
        st.text_input(
            "Sets summed over",
            placeholder="12 13 234",
            help="Such as `12 13 234`. `{}` is the empty set, and `5: 12 13` also sets s.",
            width=200,
            **_bound("sets", refused[0] if refused else str(scheme.sorted()), _type_scheme),
        )
        count = _bound("s", max(scheme.s, 1), changes.set_index_count)
        st.number_input("Indices s", 1, MAX_INDICES, width=_NUMBER_WIDTH, **count)
        sizes(problem)
        st.menu_button(
            "Presets", list(presets(scheme.s)), key="preset", on_click=_guarded("preset", changes.use_preset)
        )
        st.button("New numbers", icon=":material/casino:", on_click=changes.roll)
    if refused:
        st.error(parts.plain(refused[1]))


def sizes(problem: Problem, *, own: bool = False) -> None:
    """A box for the size of each index. With ``own``, the numbers are kept even if they are an example's."""
    for k, size in enumerate(problem.sizes):
        room = settings.MAX_CELLS * size // problem.cost.size
        st.number_input(
            parts.plain(f"n{subscript(k + 1)} {shortened(problem.given_names[k], 14)}"),
            1,
            max(size, min(room, _LARGEST_SIZE)),
            width=_NUMBER_WIDTH,
            **_bound(f"size{k}", size, partial(changes.set_size, k, own=own)),
        )


def matrix_wanted(problem: Problem) -> bool:
    """A crowded scheme opens as its incidence matrix. The visitor's choice holds for schemes of that kind."""
    crowded = _crowded(problem)
    return bool(st.session_state.get(f"{_MATRIX} {crowded}", crowded))


def _crowded(problem: Problem) -> bool:
    return is_crowded(problem.scheme) and problem.scheme.s > 4


def picture_controls(problem: Problem) -> None:
    """The other view of the scheme, and its files."""
    matrix = matrix_wanted(problem)
    choose = partial(st.session_state.__setitem__, f"{_MATRIX} {_crowded(problem)}")
    st.toggle("Show the matrix", **_bound("matrix", matrix, choose))
    wording = wording_of(problem)
    svg = partial(scheme_file, problem, wording)
    if matrix:
        svg = partial(incidence_svg, problem.outline, names=problem.given_names)
    for label, suffix, write in (
        ("SVG", "svg", svg),
        ("TikZ", "tex", partial(scheme_tikz, problem, wording)),
    ):
        st.download_button(
            label, write, f"scheme.{suffix}", icon=":material/download:", type="tertiary", on_click="ignore"
        )


def _bound(key: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show ``value`` and report the visitor's new one to ``change``."""
    # Setting a widget that already agrees would overwrite a further click that is on its way.
    if st.session_state.get(key) != value:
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
        changes.type_scheme(text)
    except InputError as error:
        st.session_state[_REFUSED] = (text, str(error))
