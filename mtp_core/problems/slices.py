"""Two-dimensional slices of an array with any number of indices."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.index import Index

Combine = Callable[[Array, tuple[int, ...]], Array]

_SMALL_SLICE = 400


class Role(Enum):
    """What a view does with an index that it does not fix."""

    ROWS = "rows"
    COLUMNS = "columns"
    COMBINE = "combine"
    SPREAD = "spread"


View = tuple[Role | int, ...]
"""For each index its role, or the position (from 0) at which it is fixed."""


@dataclass(frozen=True, eq=False)
class Slice:
    """A table of values. ``rows`` or ``columns`` is ``None`` where the array has too few indices."""

    title: str
    values: Array
    rows: Index | None
    columns: Index | None


def total(values: Array, axes: tuple[int, ...]) -> Array:
    """The sum along ``axes``; nan (forbidden) only where all its terms are."""
    return np.where(np.isnan(values).all(axis=axes), np.nan, np.nansum(values, axis=axes))


def lowest(values: Array, axes: tuple[int, ...]) -> Array:
    return np.asarray(np.fmin.reduce(values, axis=axes))


def highest(values: Array, axes: tuple[int, ...]) -> Array:
    return np.asarray(np.fmax.reduce(values, axis=axes))


def opening_view(weights: Array, rows: int = 0, columns: int = 1, most: int = 6) -> View:
    """Spread other indices into up to ``most`` small slices. Fix the rest where ``weights`` are largest."""
    heaviest = largest_place(np.abs(np.nan_to_num(weights)))
    if math.prod(size for axis, size in enumerate(weights.shape) if axis in (rows, columns)) > _SMALL_SLICE:
        most = 1
    view: list[Role | int] = []
    shown = 1
    for axis, size in enumerate(weights.shape):
        if axis in (rows, columns):
            view.append(Role.ROWS if axis == rows else Role.COLUMNS)
        elif shown * size <= most:
            view.append(Role.SPREAD)
            shown *= size
        else:
            view.append(heaviest[axis])
    return tuple(view)


def slice_count(sizes: Sequence[int], view: View) -> int:
    return math.prod(size for size, role in zip(sizes, view, strict=True) if role is Role.SPREAD)


def slices(values: Array, indices: Sequence[Index], view: View, combine: Combine = total) -> Iterator[Slice]:
    """One slice for each combination of the spread indices."""
    left = [(index, role) for index, role in zip(indices, view, strict=True) if isinstance(role, Role)]
    values = np.asarray(values[tuple(slice(None) if isinstance(role, Role) else role for role in view)])
    values = combine(values, tuple(axis for axis, (_, role) in enumerate(left) if role is Role.COMBINE))
    left = [(index, role) for index, role in left if role is not Role.COMBINE]
    order = [
        axis
        for r in (Role.SPREAD, Role.ROWS, Role.COLUMNS)
        for axis, (_, role) in enumerate(left)
        if role is r
    ]
    values = values.transpose(order)
    spread = [index for index, role in left if role is Role.SPREAD]
    by_role = {role: index for index, role in left}
    rows, columns = by_role.get(Role.ROWS), by_role.get(Role.COLUMNS)
    shape = [index.size if index else 1 for index in (rows, columns)]
    for place in np.ndindex(values.shape[: len(spread)]):
        title = ", ".join(index.words(i) for index, i in zip(spread, place, strict=True))
        yield Slice(title, np.reshape(values[place], shape), rows, columns)
