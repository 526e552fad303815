"""Taking pandas and xarray objects apart into numbers, names and labels, and matching them by label.

Neither package is imported here: whoever holds such an object has imported it already.
"""

import datetime
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.limits import MAX_CELLS, MAX_INDICES, check_cells
from mtp_core.problems.arrays import Array, frozen, to_array
from mtp_core.words import listed, quoted

_LABELS_NAMED = 3


@dataclass(frozen=True)
class Axis:
    """What an array tells of one of its axes. The name is empty, and there are no labels, if it tells none.

    ``positional`` labels only count the places, as 0, 1, 2 do by default in pandas. They match by label
    where the other side has just these labels, and otherwise by position.
    """

    name: str = ""
    labels: Sequence[str] = ()
    positional: bool = True

    def fits(self, other: "Axis") -> bool:
        """Whether both have the same labels, in any order."""
        return len(self.labels) == len(other.labels) > 0 and set(self.labels) == set(other.labels)


Axes = tuple[Axis, ...]


def read_labelled(data: Any, what: str, max_cells: int = MAX_CELLS) -> tuple[Array, Axes]:
    """The numbers as ``to_array`` gives them, and their axes; no axes for plain lists and NumPy arrays."""
    if not _is_labelled(data):
        return to_array(data, what, max_cells), ()
    if isinstance(data, list | tuple):
        return _stacked(data, what, max_cells)
    return _unfolded(to_array(_numbers(data), what, max_cells), _indexes(data), what, max_cells)


def matched(values: Array, axes: Axes, wanted: Axes, what: str, other: str) -> tuple[Array, Axes]:
    """The values in the order of the ``wanted`` axes and their labels, and what both tell of those axes.

    Errors call the values ``what``, and the owner of the wanted axes ``other``.
    """
    order = _partners(axes, wanted)
    values, known = values.transpose(order), []
    for k, target in enumerate(wanted):
        axis = axes[order[k]]
        if not (axis.positional or target.positional):
            _check_partners(axis, target, what, other)
        if axis.fits(target) and not (axis.positional and target.positional):
            places = {label: i for i, label in enumerate(axis.labels)}
            values = values.take([places[label] for label in target.labels], axis=k)
            target = replace(target, positional=False)
        elif target.positional and not axis.positional:
            target = replace(axis, name=target.name)
        known.append(replace(target, name=target.name or axis.name))
    return frozen(values.copy(order="C")), tuple(known)


def _partners(axes: Axes, wanted: Axes) -> list[int]:
    """For each wanted axis, the given one: that of the same name, else of the same labels, else in turn."""
    found: dict[int, int] = {}
    for alike in (_same_name, _same_labels, lambda axis, target: True):
        for k, target in enumerate(wanted):
            free = [i for i, axis in enumerate(axes) if i not in found.values() and alike(axis, target)]
            if k not in found and free:
                found[k] = k if k in free else free[0]
    return [found[k] for k in range(len(wanted))]


def _same_name(axis: Axis, target: Axis) -> bool:
    return bool(axis.name) and axis.name == target.name


def _same_labels(axis: Axis, target: Axis) -> bool:
    return not (axis.positional or target.positional) and axis.fits(target)


def _check_partners(axis: Axis, target: Axis, what: str, other: str) -> None:
    if axis.fits(target):
        return
    extra, lacking = _only_in(axis.labels, target.labels), _only_in(target.labels, axis.labels)
    faults = [f"{extra} only in {what}"] * bool(extra) + [f"{lacking} only in {other}"] * bool(lacking)
    along = f" of {quoted(name)}" if (name := target.name or axis.name) else ""
    raise InputError(f"The labels{along} do not match: {', and '.join(faults)}.")


def _only_in(labels: Sequence[str], others: Iterable[str]) -> str:
    """``“A” is``, or ``“A”, “B”, “C” and 4 more are``; nothing if all labels are among the others."""
    known = set(others)
    alone = [label for label in labels if label not in known]
    names = [quoted(label) for label in alone[:_LABELS_NAMED]]
    if len(alone) > _LABELS_NAMED:
        names.append(f"{len(alone) - _LABELS_NAMED:,} more")
    return f"{listed(names)} {'is' if len(alone) == 1 else 'are'}" if alone else ""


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


def _unfolded(values: Array, indexes: list[Any], what: str, max_cells: int) -> tuple[Array, Axes]:
    """The values with an axis for each level of the indexes. Combinations that are absent become nan."""
    axes: list[Axis] = []
    places = []
    for k, index in enumerate(indexes):
        levels = [_level(index.get_level_values(level), what) for level in range(index.nlevels)]
        if index.has_duplicates:
            row = int(index.duplicated().argmax())
            label = ", ".join(axis.labels[codes[row]] for axis, codes in levels)
            raise InputError(f"In {what}, the label {quoted(label)} stands more than once.")
        axes += [axis for axis, _ in levels]
        places += [codes.reshape([-1 if i == k else 1 for i in range(values.ndim)]) for _, codes in levels]
    if len(axes) == values.ndim:
        return values, tuple(axes)
    sizes = [len(axis.labels) for axis in axes]
    check_cells(sizes, max_cells)
    unfolded = np.full(sizes, np.nan)
    unfolded[tuple(places)] = values
    return frozen(unfolded), tuple(axes)


def _level(level: Any, what: str) -> tuple[Axis, Any]:
    """The axis of one level, with its labels as they first occur, and each entry's place along it."""
    codes, distinct = level.factorize()
    if (codes < 0).any():
        raise InputError(f"In {what}, the label at position {int(codes.argmin()) + 1} is missing.")
    labels = _texts(distinct.tolist())
    if len(set(labels)) < len(labels):
        [(repeated, _)] = Counter(labels).most_common(1)
        raise InputError(f"In {what}, the label {quoted(repeated)} stands more than once.")
    counts_places = _is_a(level, "pandas", "RangeIndex") and (level.start, level.step) == (0, 1)
    return Axis("" if level.name is None else str(level.name).strip(), labels, counts_places), codes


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
        values, axes = read_labelled(part, what, max_cells)
        if known and len(axes) == len(known):
            values, axes = matched(values, axes, known, f"entry {i} of {what}", "those before it")
        arrays.append(values)
        known = axes or known
    return to_array(arrays, what, max_cells), (Axis(), *known)
