"""Checking that the costs, margins and indices of a new problem fit together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from mtp_core.checks import is_list
from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.problems.arrays import Array, at, first_place, frozen
from mtp_core.problems.assembly.alignment import aligned
from mtp_core.problems.assembly.labelled import read_labelled, unfolded
from mtp_core.problems.assembly.matching import Axes
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.margin import Margin, labelled_axes
from mtp_core.words import counted, listed, number, quoted


class Parts(NamedTuple):
    """The parts as a problem holds them, and what to warn of."""

    cost: Array
    margins: tuple[Margin, ...]
    indices: tuple[Index, ...]
    doubts: list[str]


def fitted(given_cost: object, given_margins: object, given_indices: object, maximize: bool) -> Parts:
    """Raises InputError if the parts do not fit.

    A MultiIndex gives an index for each of its levels. If the parts fit only so, it is one index instead.
    """
    cost, axes = read_labelled(given_cost, "“cost”")
    margins = _listed_margins(given_margins)
    indices = None if given_indices is None else _as_list(given_indices)
    if not any(axis.levels for axis in chain(axes, *map(labelled_axes, margins))):
        return _parts(cost, axes, margins, indices, maximize)
    try:
        by_level = [_unfolded_margin(margin, j) for j, margin in enumerate(margins, 1)]
        return _parts(*unfolded(cost, axes, "“cost”"), by_level, indices, maximize)
    except InputError:
        with suppress(InputError):
            return _parts(cost, axes, margins, indices, maximize)
        raise


def _parts(
    cost: Array, axes: Axes, margins: list[Margin], indices: list[Index] | None, maximize: bool
) -> Parts:
    cost = _checked_cost(cost, maximize)
    _check_counts(margins, indices, cost.ndim)
    doubts: list[str] = []
    if axes or any(labelled_axes(margin) for margin in margins):
        cost, margins, indices, doubts = aligned(cost, axes, margins, indices)
    if indices is None:
        indices = [numbered_index(default_name(k), size) for k, size in enumerate(cost.shape, 1)]
    _check_shapes(margins, cost.shape)
    _check_indices(indices, cost.shape)
    return Parts(cost, tuple(margins), tuple(indices), doubts)


def _unfolded_margin(margin: Margin, j: int) -> Margin:
    values, axes = unfolded(margin.values, labelled_axes(margin), f"constraint {j}")
    return replace(margin, values=values, _labelled_axes=axes)


def _checked_cost(cost: Array, maximize: bool) -> Array:
    if not (
        np.fmax.reduce(cost, axis=None) > MAX_MAGNITUDE or np.fmin.reduce(cost, axis=None) < -MAX_MAGNITUDE
    ):
        return cost
    cost = np.where(cost == (-np.inf if maximize else np.inf), np.nan, cost)
    if (place := first_place(np.abs(cost) > MAX_MAGNITUDE)) is not None:
        raise InputError(
            f"The cost{at(place)} is {number(float(cost[place]))}; the limit is ±{MAX_MAGNITUDE:g}. "
            "To rule a cell out, forbid it."
        )
    return frozen(cost)


def _as_list(given: object) -> list[Any]:
    return list(given) if is_list(given) else [given]


def _listed_margins(given: object) -> list[Margin]:
    margins = _as_list(given)
    if not margins:
        raise InputError("A problem needs at least one constraint.")
    for j, margin in enumerate(margins, 1):
        if not isinstance(margin, Margin):
            raise InputError(f"Constraint {j} must be a Margin, such as Margin([2], [40, 35]).")
    return margins


def _check_counts(margins: Sequence[Margin], indices: Sequence[object] | None, s: int) -> None:
    for j, margin in enumerate(margins, 1):
        if margin.sum_over and margin.sum_over[-1] > s:
            raise InputError(
                f"Constraint {j} sums over index {margin.sum_over[-1]}, "
                f"but “cost” has {counted(s, 'index', 'indices')}."
            )
    if indices is not None and (len(indices) != s or not all(isinstance(index, Index) for index in indices)):
        raise InputError(f"“indices” must hold one Index for each of the {s} axes of “cost”.")


def _check_shapes(margins: Sequence[Margin], sizes: tuple[int, ...]) -> None:
    for j, margin in enumerate(margins, 1):
        if margin.values.shape != margin.shape_in(sizes):
            kept = margin.kept(len(sizes))
            keeps = f"{'indices' if len(kept) > 1 else 'index'} {listed(kept)}" if kept else "no index"
            raise InputError(
                f"Constraint {j} keeps {keeps}, so it needs {_shape_text(margin.shape_in(sizes))}, "
                f"but it has {_shape_text(margin.values.shape)}."
            )


def _shape_text(shape: tuple[int, ...]) -> str:
    if len(shape) == 1:
        return f"a list of {counted(shape[0], 'value')}"
    return f"{' × '.join(map(str, shape))} values" if shape else "a single number"


def _check_indices(indices: Sequence[Index], sizes: tuple[int, ...]) -> None:
    names = [index.name for index in indices]
    for index, size in zip(indices, sizes, strict=True):
        if index.size != size:
            raise InputError(
                f"Index {quoted(index.name)} has {counted(index.size, 'label')}, "
                f"but “cost” has {size:,} along it."
            )
        if names.count(index.name) > 1:
            raise InputError(f"Two indices are called {quoted(index.name)}. Give each its own name.")
