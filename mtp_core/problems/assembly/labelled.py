"""Taking pandas and xarray objects apart into numbers, names and labels.

Neither package is imported here: whoever holds such an object has imported it already.
"""

import datetime
import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtp_core.errors import InputError
from mtp_core.limits import MAX_CELLS, MAX_INDICES, check_cells
from mtp_core.problems.arrays import Array, frozen, to_array
from mtp_core.problems.assembly.matching import Axes, Axis, matched
from mtp_core.problems.index import ComputedLabels
from mtp_core.words import quoted


def read_labelled(data: Any, what: str, max_cells: int = MAX_CELLS) -> tuple[Array, Axes]:
    """The numbers as ``to_array`` gives them, and their axes; no axes for plain lists and NumPy arrays."""
    if not _is_labelled(data):
        return to_array(data, what, max_cells), ()
    if isinstance(data, list | tuple):
        return _stacked(data, what, max_cells)
    return to_array(_numbers(data), what, max_cells), tuple(map(_axis, _indexes(data)))


def unfolded(values: Array, axes: Axes, what: str) -> tuple[Array, Axes]:
    """The values with an axis for each level of a MultiIndex. Combinations that are absent become nan."""
    if not any(axis.levels for axis in axes):
        return values, axes
    levels = [
        _checked_levels(axis, what) or [(axis, np.arange(values.shape[k]))] for k, axis in enumerate(axes)
    ]
    sizes = [int(codes.max()) + 1 for group in levels for _, codes in group]
    check_cells(sizes, MAX_CELLS)
    places = [
        codes.reshape([-1 if i == k else 1 for i in range(values.ndim)])
        for k, group in enumerate(levels)
        for _, codes in group
    ]
    full = np.full(sizes, np.nan)
    full[tuple(places)] = values
    return frozen(full), tuple(axis for group in levels for axis, _ in group)


def _checked_levels(axis: Axis, what: str) -> list[tuple[Axis, NDArray[np.intp]]]:
    """The levels of a MultiIndex in which no label is missing and no entry stands twice."""
    if not axis.levels:
        return []
    for k, (level, codes) in enumerate(axis.levels, 1):
        if level.flaw:
            column = Axis(labels=_column(level, codes)) if "" in level.labels else level
            raise InputError(f"In level {k} of {what}, {column.flaw}.")
    sizes = [len(level.labels) for level, _ in axis.levels]
    check_cells(sizes, MAX_CELLS)
    cells = np.ravel_multi_index([codes for _, codes in axis.levels], sizes)
    if (repeated := np.flatnonzero(np.bincount(cells)[cells] > 1)).size:
        raise InputError(f"In {what}, the label {quoted(axis.labels[repeated[0]])} stands more than once.")
    if len(cells) == math.prod(sizes):
        return list(axis.levels)
    return [
        _in_full_order(level, codes, cells - codes * math.prod(sizes[k + 1 :]))
        for k, (level, codes) in enumerate(axis.levels)
    ]


def _in_full_order(level: Axis, codes: NDArray[np.intp], lines: NDArray[np.intp]) -> tuple[Axis, Any]:
    """A level in the order of a line with all its labels, so that an absent cell moves none to the end."""
    is_full = np.bincount(lines)[lines] == len(level.labels)
    if not is_full.any():
        return level, codes
    order = codes[lines == lines[is_full.argmax()]]
    return replace(level, labels=_column(level, order)), np.argsort(order)[codes]


def _is_labelled(data: object) -> bool:
    """Whether this is a Series, a DataFrame or a DataArray, or nested lists that start with one."""
    for _ in range(MAX_INDICES):
        if isinstance(data, list | tuple) and data:
            data = data[0]
    return _is_a(data, "pandas", "Series") or _is_a(data, "pandas", "DataFrame") or _is_xarray(data)


def _is_xarray(data: object) -> bool:
    return _is_a(data, "xarray", "DataArray")


def _is_a(data: object, package: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(package), name, ()))


def _numbers(data: Any) -> Any:
    """The entries as a NumPy array, with ``None`` for pandas' own mark of a missing one."""
    numbers = data.to_numpy()
    if numbers.dtype == object:
        return np.where(sys.modules["pandas"].isna(numbers), np.array(None), numbers)
    return numbers


def _indexes(data: Any) -> list[Any]:
    """A pandas index for each axis."""
    if not _is_xarray(data):
        return list(data.axes)
    # xarray calls the dimensions dim_0, dim_1, … when nobody has named them.
    names = [None if dim == f"dim_{k}" else dim for k, dim in enumerate(data.dims)]
    indexes = map(data.get_index, data.dims)
    return [i if i.nlevels > 1 else i.rename(name) for i, name in zip(indexes, names, strict=True)]


def _axis(index: Any) -> Axis:
    """The axis of a pandas index. A MultiIndex is one axis until it is unfolded."""
    levels = tuple(_level(index.get_level_values(level)) for level in range(index.nlevels))
    if len(levels) == 1:
        [(axis, codes)] = levels
        return replace(axis, labels=_column(axis, codes))
    return Axis(
        " × ".join(level.name for level, _ in levels if level.name),
        ComputedLabels(len(index), lambda i: ", ".join(level.labels[codes[i]] for level, codes in levels)),
        positional=False,
        aliases=tuple(_column(level, codes) for level, codes in levels if len(level.labels) == len(index)),
        levels=levels,
    )


def _level(level: Any) -> tuple[Axis, NDArray[np.intp]]:
    """The axis of one level, with its labels as they first occur, and each entry's place along it."""
    codes, distinct = level.factorize()
    labels = _texts(distinct.tolist())
    if (codes < 0).any():
        codes, labels = np.where(codes < 0, len(labels), codes), (*labels, "")
    counts_places = _is_a(level, "pandas", "RangeIndex") and (level.start, level.step) == (0, 1)
    return Axis("" if level.name is None else str(level.name).strip(), labels, counts_places), codes


def _column(level: Axis, codes: NDArray[np.intp]) -> tuple[str, ...]:
    return tuple(level.labels[i] for i in codes)


def _texts(labels: list[Any]) -> tuple[str, ...]:
    """Labels as text, without the ``.0`` of whole numbers or the midnight of dates if all have them."""
    if all(isinstance(label, float) and label.is_integer() for label in labels):
        labels = list(map(int, labels))
    elif all(isinstance(label, datetime.datetime) and label.time() == datetime.time() for label in labels):
        labels = [label.date() for label in labels]
    return tuple(map(str, labels))


def _stacked(parts: Sequence[Any], what: str, max_cells: int) -> tuple[Array, Axes]:
    """A list of labelled arrays as one, each matched with those before it."""
    arrays = []
    known: Axes = ()
    for i, part in enumerate(parts, 1):
        values, axes = unfolded(*read_labelled(part, what, max_cells), what)
        if known and len(axes) == len(known):
            values, axes = matched(values, axes, known, f"entry {i} of {what}", "those before it")
        arrays.append(values)
        known = axes or known
    return to_array(arrays, what, max_cells), (Axis(), *known)
