"""Heatmaps of an array with any number of indices, with the controls that choose the slices."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext

import numpy as np
import streamlit as st

from mtp_core.figures.arrays.heatmap import heatmap
from mtp_core.figures.arrays.scale import Quantity
from mtp_core.figures.arrays.trellis import WINDOW, Marks, Trellis
from mtp_core.figures.picture import Picture
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.index import Index
from mtp_core.problems.slices import Combine, Role, Slices, View, opening_view, total
from mtp_core.ui.shared import parts
from mtp_core.ui.solve import charts, screen

HEIGHT = 340
"""What a 720 px screen has left for a picture under the answer, the tabs and the controls."""

_ROLE_WORDS = {Role.SPREAD: "All, side by side", Role.COMBINE: "All, summed"}
_ONE_VALUE = "One of its values"


def choose_view(indices: Sequence[Index], weights: Array, key: str, *, sums: bool = True) -> View:
    """The controls of a view, for a horizontal container. It opens where ``weights`` are largest.

    They are folded away, but for those of indices that open on a single value.
    """
    if len(indices) < 2:
        return opening_view(weights)
    folded = st.popover("Arrange", icon=":material/grid_view:", key=f"{key} arrange")
    with folded:
        rows = _axis("Rows", indices, range(len(indices)), f"{key} rows")
        others = [k for k in range(len(indices)) if k != rows]
        columns = _axis("Columns", indices, others, f"{key} columns {rows}")
    view = list(opening_view(weights, rows, columns))
    roles = [Role.SPREAD, Role.COMBINE] if sums else [Role.SPREAD]
    for k in (k for k in others if k != columns):
        with folded if view[k] is Role.SPREAD else nullcontext():
            view[k] = _role(indices[k], view[k], roles, f"{key} index {k} {rows} {columns}")
    return tuple(view)


def show(
    values: Array,
    indices: Sequence[Index],
    view: View,
    quantity: Quantity,
    *,
    key: str,
    combine: Combine = total,
    marks: Marks | None = None,
    on_pick: Callable[[Place], None] | None = None,
    share: float = 1,
) -> Trellis:
    """Show the trellis of a view in this ``share`` of the page. ``on_pick`` is told of a clicked cell."""
    slices, width = Slices.of(values, indices, view, combine), screen.width(share)
    trellis = Trellis(slices, quantity, marks or Marks(), _corner(slices, key), (width, HEIGHT))
    with st.container(gap=None):
        charts.show(
            heatmap(trellis, pickable=on_pick is not None),
            key=f"{key} trellis",
            alt=trellis.description,
            on_pick=(lambda place: on_pick(tuple(place))) if on_pick else None,
            width=round(trellis.panels.width),
        )
        parts.html(Picture("", 0, 0, "Legend", trellis.key()).inline(width))
    return trellis


def _axis(label: str, indices: Sequence[Index], options: Sequence[int], key: str) -> int:
    names = [index.name for index in indices]
    return st.selectbox(label, options, format_func=names.__getitem__, key=key, width=parts.width_for(names))


def _role(index: Index, default: Role | int, roles: list[Role], key: str) -> Role | int:
    many = index.size > parts.MOST_OPTIONS
    options: list[Role | int] = [*roles, *([default] if many else range(index.size))]

    def words(option: Role | int) -> str:
        return (
            _ROLE_WORDS[option] if isinstance(option, Role) else _ONE_VALUE if many else index.labels[option]
        )

    label = parts.plain(index.name)
    role = st.selectbox(
        label, options, options.index(default), words, key=key, width=parts.width_for(index.labels)
    )
    return parts.position(index, f"{key} value", role) if many and isinstance(role, int) else role


def _corner(slices: Slices, key: str) -> tuple[int, int]:
    """Where the window on a large slice starts. It opens on the largest value."""
    if max(slices.values.shape[-2:]) <= WINDOW:
        return 0, 0
    largest = largest_place(np.nan_to_num(slices.values))[-2:]
    starts = [0, 0]
    with st.container(horizontal=True):
        for axis, (index, side) in enumerate([(slices.rows, "Rows"), (slices.columns, "Columns")]):
            if index and index.size > WINDOW:
                last = index.size - WINDOW + 1
                opening = min(largest[axis] // WINDOW * WINDOW + 1, last)
                label = f"{side}: {WINDOW} of {index.size:,}, starting at"
                starts[axis] = st.slider(label, 1, last, opening, key=f"{key} {side} {index.name}") - 1
    return starts[0], starts[1]
