"""Matching the axes of one labelled array with those of another, by their names and labels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mtp_core.errors import InputError
from mtp_core.problems.arrays import Array, frozen
from mtp_core.words import listed, quoted

_LABELS_NAMED = 3


@dataclass(frozen=True, eq=False)
class Axis:
    """What an array tells of one of its axes. The name is empty, and there are no labels, if it tells none.

    ``positional`` labels only count the places, as 0, 1, 2 do by default in pandas. They match by label
    where the other side has just these labels, and otherwise by position.
    """

    name: str = ""
    labels: Sequence[str] = ()
    positional: bool = True
    aliases: tuple[Sequence[str], ...] = ()
    """Other labels for the same places, which match as well."""
    levels: tuple[tuple["Axis", NDArray[np.intp]], ...] = ()
    """For a MultiIndex, the axis of each level and every entry's place along it."""
    doubts: tuple[str, ...] = ()
    """What to warn of: where positions had to stand in for labels."""

    @property
    def flaw(self) -> str:
        """Why the labels cannot tell the places apart, or nothing if they can."""
        for position, label in enumerate(self.labels, 1):
            if not label.strip():
                return f"the label at position {position} is missing"
        repeated = [label for label, count in Counter(self.labels).items() if count > 1]
        return f"the label {quoted(repeated[0])} stands more than once" if repeated else ""


Axes = tuple[Axis, ...]


def matched(
    values: Array, axes: Axes, wanted: Axes, what: str, other: str, relabel: bool = False
) -> tuple[Array, Axes]:
    """The values in the order of the ``wanted`` axes and their labels, and what both tell of those axes.

    Messages call the values ``what``, and the owner of the wanted axes ``other``. With ``relabel``, wanted
    labels that are all new take the place of the values' own.
    """
    order = _partners(axes, wanted)
    values, known = values.transpose(order), []
    for k, target in enumerate(wanted):
        axis = axes[order[k]]
        if axis.positional and target.positional:
            both = target
        elif (places := _places(axis, target)) is not None:
            values, both = values.take(places, axis=k), _by_label(axis, target, places, what, other)
        elif axis.positional or target.positional:
            both = target if axis.positional else axis
        else:
            both = _by_position(axis, target, what, other, relabel)
        doubts = (*target.doubts, *axis.doubts, *both.doubts)
        known.append(replace(both, name=target.name or axis.name, doubts=tuple(dict.fromkeys(doubts))))
    return frozen(values.copy(order="C")), tuple(known)


def _places(axis: Axis, target: Axis) -> list[int] | None:
    """Where each label of the target stands on the axis, or ``None`` if they have different labels."""
    for labels, wanted in product((axis.labels, *axis.aliases), (target.labels, *target.aliases)):
        if not len(labels) == len(wanted) > 0:
            continue
        if tuple(labels) == tuple(wanted):
            return list(range(len(labels)))
        places = {label: i for i, label in enumerate(labels)}
        if len(places) == len(labels) and places.keys() == set(wanted):
            return [places[label] for label in wanted]
    return None


def _partners(axes: Axes, wanted: Axes) -> list[int]:
    """For each wanted axis, the given one: that of the same name, else of the same labels, else in turn."""
    found: dict[int, int] = {}
    for alike in (_same_name, same_labels, lambda axis, target: True):
        for k, target in enumerate(wanted):
            free = [i for i, axis in enumerate(axes) if i not in found.values() and alike(axis, target)]
            if k not in found and free:
                found[k] = k if k in free else free[0]
    return [found[k] for k in range(len(wanted))]


def _same_name(axis: Axis, target: Axis) -> bool:
    return bool(axis.name) and axis.name == target.name


def same_labels(axis: Axis, target: Axis) -> bool:
    """Whether both have labels of their own, and the same ones in any order."""
    return not (axis.positional or target.positional) and _places(axis, target) is not None


def _by_label(axis: Axis, target: Axis, places: list[int], what: str, other: str) -> Axis:
    """One axis for two with the same labels. Default numbers may be labels by chance, so they are doubted."""
    is_doubtful = (axis.positional or target.positional) and places != sorted(places)
    doubt = f"The row numbers stand in another order in {what} than in {other}, and were matched as labels."
    return replace(target, positional=False, doubts=(doubt,) * is_doubtful)


def _by_position(axis: Axis, target: Axis, what: str, other: str, relabel: bool) -> Axis:
    """One axis for two whose labels differ, if those say nothing about the order. Otherwise an error."""
    extra, lacking = _only_in(axis.labels, target.labels), _only_in(target.labels, axis.labels)
    faults = [f"{extra} only in {what}"] * bool(extra) + [f"{lacking} only in {other}"] * bool(lacking)
    along = f" of {quoted(name)}" if (name := target.name or axis.name) else ""
    mismatch = f"The labels{along} do not match: {', and '.join(faults)}."
    is_foreign = len(axis.labels) == len(target.labels) and set(axis.labels).isdisjoint(target.labels)
    if relabel and is_foreign:
        return replace(target, aliases=(axis.labels, *axis.aliases))
    if len(axis.labels) == len(target.labels):
        for numbered, named in ((axis, target), (target, axis)):
            if _are_row_numbers(numbered.labels, named.labels):
                doubt = f"{mismatch} The numbers were taken for row numbers, and matched by position."
                kept = target if relabel else named
                return replace(kept, aliases=(*target.aliases, target.labels, axis.labels), doubts=(doubt,))
    for owner, flaw in ((what, axis.flaw), (other, target.flaw)):
        if flaw:
            raise InputError(f"In {owner}, {flaw}.")
    raise InputError(mismatch + " To match by position, give a plain list or array." * is_foreign)


def _are_row_numbers(labels: Sequence[str], others: Sequence[str]) -> bool:
    """Whether these may be what filtering, sorting or joining leaves of pandas' default 0, 1, 2."""
    counts = all(label == str(i) for i, label in enumerate(labels))
    return counts or (all(map(str.isdecimal, labels)) and set(labels).isdisjoint(others))


def _only_in(labels: Sequence[str], others: Iterable[str]) -> str:
    """``“A” is``, or ``“A”, “B”, “C” and 4 more are``; nothing if all labels are among the others."""
    known = set(others)
    alone = [label for label in dict.fromkeys(labels) if label not in known]
    names = [quoted(label) for label in alone[:_LABELS_NAMED]]
    if len(alone) > _LABELS_NAMED:
        names.append(f"{len(alone) - _LABELS_NAMED:,} more")
    return f"{listed(names)} {'is' if len(alone) == 1 else 'are'}" if alone else ""
