"""Checking that the costs, margins and indices of a new problem fit together."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.problems.alignment import aligned
from mtp_core.problems.arrays import Array, at, first_place, frozen
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.labelled import read_labelled
from mtp_core.problems.margin import Margin, labelled_axes
from mtp_core.schemes.checks import is_list
from mtp_core.words import counted, listed, number, quoted


def fitted(
    given_cost: object, given_margins: object, given_indices: object, maximize: bool
) -> tuple[Array, tuple[Margin, ...], tuple[Index, ...]]:
    """The parts as a problem holds them. Raises InputError if they do not fit."""
    cost, axes = read_labelled(given_cost, "“cost”")
    cost = _checked_cost(cost, maximize)
    margins = _listed_margins(given_margins, cost.ndim)
    indices = None if given_indices is None else _listed_indices(given_indices, cost.ndim)
    if axes or any(labelled_axes(margin) for margin in margins):
        cost, margins, indices = aligned(cost, axes, margins, indices)
    if indices is None:
        indices = [numbered_index(default_name(k), size) for k, size in enumerate(cost.shape, 1)]
    _check_shapes(margins, cost.shape)
    _check_indices(indices, cost.shape)
    return cost, tuple(margins), tuple(indices)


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


def _listed_margins(given: object, s: int) -> list[Margin]:
    margins: list[Any] = list(given) if is_list(given) else [given]
    if not margins:
        raise InputError("A problem needs at least one constraint.")
    for j, margin in enumerate(margins, 1):
        if not isinstance(margin, Margin):
            raise InputError(f"Constraint {j} must be a Margin, such as Margin([2], [40, 35]).")
        if margin.sum_over and margin.sum_over[-1] > s:
            raise InputError(
                f"Constraint {j} sums over index {margin.sum_over[-1]}, "
                f"but “cost” has {counted(s, 'index', 'indices')}."
            )
    return margins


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


def _listed_indices(given: object, s: int) -> list[Index]:
    indices: list[Any] = list(given) if is_list(given) else [given]
    if len(indices) != s or not all(isinstance(index, Index) for index in indices):
        raise InputError(f"“indices” must hold one Index for each of the {s} axes of “cost”.")
    return indices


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
