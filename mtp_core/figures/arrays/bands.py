"""A plan as bands: one for each used cell, through one value of each index."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index

MOST_VALUES = 40
MOST_BANDS = 1500

_FEW = 8
"""Up to so many values of an index all show, used or not, and keep their order."""


@dataclass(frozen=True, eq=False)
class Column:
    """An index's labels, top down. ``unused`` values are left out; ``lumped`` ones share the last."""

    name: str
    labels: Sequence[str]
    unused: int = 0
    lumped: int = 0


@dataclass(frozen=True, eq=False)
class Bands:
    """``stops[band, k]`` is the position among the labels of column ``k`` that the band runs through."""

    columns: Sequence[Column]
    stops: NDArray[np.intp]
    amounts: Array

    def totals(self, k: int) -> Array:
        """What runs through each label of column ``k``."""
        return np.bincount(self.stops[:, k], self.amounts, len(self.columns[k].labels)).astype(float)


def bands_of(plan: Array, indices: Sequence[Index], order: Sequence[int]) -> Bands:
    """The bands through the indices at the axes ``order``. The other indices are summed.

    Where there would be too many to see, the least used values of an index are taken together.
    """
    others = [axis for axis in range(plan.ndim) if axis not in order]
    summed = np.asarray(plan.transpose(*order, *others).sum(axis=tuple(range(len(order), plan.ndim))))
    chosen = [indices[axis] for axis in order]
    while len(chosen) < 2:
        summed, chosen = summed[..., None], [*chosen, Index("all", ["in all"])]
    cells, amounts = np.argwhere(summed > 0), summed[summed > 0]
    for most in (MOST_VALUES, 20, 10, 5, 3, 2):
        columns, stops = [], np.zeros_like(cells)
        for k, index in enumerate(chosen):
            column, stops[:, k] = _column(index, cells[:, k], amounts, stops[:, k - 1] if k else None, most)
            columns.append(column)
        merged, band = np.unique(stops, axis=0, return_inverse=True)
        if len(merged) <= MOST_BANDS:
            break
    return Bands(columns, merged, np.bincount(band.ravel(), amounts, len(merged)).astype(float))


def _column(
    index: Index, values: NDArray[np.intp], amounts: Array, before: NDArray[np.intp] | None, most: int
) -> tuple[Column, NDArray[np.intp]]:
    """The column, and each cell's stop in it. Many values line up with their stops in the column before."""
    if index.size <= min(_FEW, most):
        return Column(index.name, list(index.labels)), values
    totals = np.bincount(values, amounts, index.size)
    kept = used = np.flatnonzero(totals)
    if len(used) > most:
        kept = np.sort(used[np.argsort(-totals[used], kind="stable")[: most - 1]])
    if before is not None and len(kept) > _FEW:
        heights = np.bincount(values, amounts * before, index.size)[kept] / totals[kept]
        kept = kept[np.argsort(heights, kind="stable")]
    stops = np.full(index.size, len(kept))
    stops[kept] = range(len(kept))
    lumped = len(used) - len(kept)
    labels = [index.labels[i] for i in kept.tolist()] + [f"{lumped:,} others"] * bool(lumped)
    return Column(index.name, labels, index.size - len(used), lumped), stops[values]
