"""Heatmaps of an array with any number of indices, with the controls that choose the slice."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import streamlit as st

from mtp_core.figures.arrays.heatmap import WINDOW, Scale, heatmap, legend
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.index import Index
from mtp_core.problems.slices import Combine, Role, View, opening_view, slice_count, slices, total
from mtp_core.ui.shared import parts
from mtp_core.words import shortened

_MOST_CELLS = 2 * WINDOW**2
_MOST_SLICES = 24
_PAGE_WIDTH = 1200
_ROLE_WORDS = {Role.SPREAD: "All, side by side", Role.COMBINE: "All, summed"}
_ONE_VALUE = "One of its values"


def choose_view(indices: Sequence[Index], weights: Array, key: str, *, sums: bool = True) -> View:
    """The controls of a view, for a horizontal container. It opens where ``weights`` are largest."""
    rows, columns = 0, 1
    if len(indices) > 1:
        rows = _axis("Rows", indices, range(len(indices)), f"{key} rows")
        columns = _axis(
            "Columns", indices, [k for k in range(len(indices)) if k != rows], f"{key} columns {rows}"
        )
    opening = opening_view(weights, rows, columns)
    roles = [Role.SPREAD, Role.COMBINE] if sums else [Role.SPREAD]
    return tuple(
        role if k in (rows, columns) else _role(indices[k], role, roles, f"{key} index {k} {rows} {columns}")
        for k, role in enumerate(opening)
    )


def show(
    values: Array,
    indices: Sequence[Index],
    view: View,
    name: str,
    colours: tuple[str, ...],
    *,
    key: str,
    combine: Combine = total,
    amounts: bool = False,
    plan: Array | None = None,
    plan_name: str = "plan",
) -> None:
    """The slices of a view on one colour scale. The cells that ``plan`` uses get a frame."""
    first = next(slices(values, indices, view, combine))
    height, length = (min(size, WINDOW) for size in first.values.shape)
    most = max(1, min(_MOST_SLICES, _MOST_CELLS // (height * length)))
    shown = list(islice(slices(values, indices, view, combine), most))
    used = (
        [None] * len(shown) if plan is None else [p.values for p in islice(slices(plan, indices, view), most)]
    )
    scale = Scale.over(shown, name, colours, amounts=amounts)
    corner = _corner(first.values, (first.rows, first.columns), key)

    narrowest = min(120 + 40 * length, 560)
    across = _balanced(len(shown), max(1, _PAGE_WIDTH // (narrowest + 16)))
    width = min(_PAGE_WIDTH // across, 240 + 120 * length)
    with st.grid(
        across, min_column_width=min(narrowest, 340), width=width * across, gap=("xsmall", "medium")
    ):
        for n, (part, marks) in enumerate(zip(shown, used, strict=True)):
            with st.container(gap=None):
                if part.title:
                    st.markdown(f"**{parts.plain(shortened(part.title, 80))}**", text_alignment="center")
                    st.space("xsmall")
                parts.chart(heatmap(part, scale, used=marks, corner=corner, width=width), f"{key} slice {n}")
    forbidden = any(np.isnan(part.values).any() for part in shown)
    st.html(legend(scale, forbidden=forbidden, used_by="" if plan is None else plan_name))
    if (count := slice_count(values.shape, view)) > most:
        st.caption(f"The first {most} of {count:,} slices. Fix an index to see the others.")


def _balanced(count: int, most: int) -> int:
    """The number of columns, at most ``most``, that fills the rows most evenly."""
    return -(-count // -(-count // most))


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


def _corner(values: Array, indices: tuple[Index | None, Index | None], key: str) -> tuple[int, int]:
    """Where the window on a large slice starts. It opens on the largest value."""
    if max(values.shape) <= WINDOW:
        return 0, 0
    largest = largest_place(np.nan_to_num(values))
    starts = [0, 0]
    with st.container(horizontal=True):
        for axis, (index, side) in enumerate(zip(indices, ("Rows", "Columns"), strict=True)):
            if index and index.size > WINDOW:
                last = index.size - WINDOW + 1
                opening = min(largest[axis] // WINDOW * WINDOW + 1, last)
                label = f"{side}: {WINDOW} of {index.size:,}, starting at"
                starts[axis] = st.slider(label, 1, last, opening, key=f"{key} {side} {index.name}") - 1
    return starts[0], starts[1]
