"""Two-dimensional slices of an array with any number of indices."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.index import Index

Combine = Callable[[Array, tuple[int, ...]], Array]

_CELLS_A_SLICE = 100


class Role(Enum):
    """What a view does with an index that it does not fix."""

    ROWS = "rows"
    COLUMNS = "columns"
    COMBINE = "combine"
    SPREAD = "spread"


View = tuple[Role | int, ...]
"""For each index its role, or the position (from 0) at which it is fixed."""


@dataclass(frozen=True, eq=False)
class Slices:
    """An array in a view. ``values`` has an axis for each spread index, then the rows and the columns.

    An array with too few indices has one row or column, and ``None`` for its index.
    """

    values: Array
    indices: Sequence[Index]
    view: View

    @classmethod
    def of(cls, values: Array, indices: Sequence[Index], view: View, combine: Combine) -> "Slices":
        roles = [role for role in view if isinstance(role, Role)]
        values = np.asarray(values[tuple(slice(None) if isinstance(role, Role) else role for role in view)])
        if Role.COMBINE in roles:
            values = combine(values, tuple(axis for axis, role in enumerate(roles) if role is Role.COMBINE))
        roles = [role for role in roles if role is not Role.COMBINE]
        for role in (Role.ROWS, Role.COLUMNS):
            if role not in roles:
                values, roles = values[..., None], [*roles, role]
        axes = roles.index(Role.ROWS), roles.index(Role.COLUMNS)
        return cls(np.moveaxis(values, axes, (-2, -1)), indices, view)

    def having(self, role: Role) -> list[Index]:
        return [index for index, its in zip(self.indices, self.view, strict=True) if its is role]

    @property
    def rows(self) -> Index | None:
        return next(iter(self.having(Role.ROWS)), None)

    @property
    def columns(self) -> Index | None:
        return next(iter(self.having(Role.COLUMNS)), None)

    @property
    def fixed(self) -> list[str]:
        """The value of each fixed index, in words."""
        pairs = zip(self.indices, self.view, strict=True)
        return [index.words(role) for index, role in pairs if not isinstance(role, Role)]

    def cell(self, spot: Place) -> Place:
        """The cell of the array that stands at this place in ``values``; a combined index counts as 0."""
        spread = iter(spot)
        given: dict[Role | int, int] = {Role.ROWS: spot[-2], Role.COLUMNS: spot[-1], Role.COMBINE: 0}
        return tuple(
            next(spread) if role is Role.SPREAD else given[role] if isinstance(role, Role) else role
            for role in self.view
        )


def total(values: Array, axes: tuple[int, ...]) -> Array:
    """The sum along ``axes``; nan (forbidden) only where all its terms are."""
    return np.where(np.isnan(values).all(axis=axes), np.nan, np.nansum(values, axis=axes))


def lowest(values: Array, axes: tuple[int, ...]) -> Array:
    return np.asarray(np.fmin.reduce(values, axis=axes))


def highest(values: Array, axes: tuple[int, ...]) -> Array:
    return np.asarray(np.fmax.reduce(values, axis=axes))


def opening_view(weights: Array, rows: int = 0, columns: int = 1, most: int = 12) -> View:
    """Spread into ``most`` slices, or fewer large ones. Fix the rest where ``weights`` are largest."""
    heaviest = largest_place(np.abs(np.nan_to_num(weights)))
    cells = math.prod(size for axis, size in enumerate(weights.shape) if axis in (rows, columns))
    most = max(1, min(most, 2 * most * _CELLS_A_SLICE // cells))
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
