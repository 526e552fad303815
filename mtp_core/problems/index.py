"""An index of a problem: its name and its labels."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import overload

import numpy as np

from mtp_core import checks
from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.words import quoted


class ComputedLabels(Sequence[str]):
    """Labels made on demand, since a numbered or merged index can have millions."""

    def __init__(self, size: int, label: Callable[[int], str]) -> None:
        self._positions = range(size)
        self._label = label

    def __len__(self) -> int:
        return len(self._positions)

    @overload
    def __getitem__(self, key: int) -> str: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[str, ...]: ...
    def __getitem__(self, key: int | slice) -> str | tuple[str, ...]:
        if isinstance(key, slice):
            return tuple(map(self._label, self._positions[key]))
        return self._label(self._positions[key])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return tuple, (list(self),)

    def __repr__(self) -> str:
        return f"<{len(self)} labels>"


@dataclass(frozen=True, init=False)
class Index:
    """One index of a problem: its name, and a label for each of its values.

    Parameters
    ----------
    name : str
        What the index runs over, such as ``"mill"``.
    labels : list
        Text or numbers, all different. They are kept as text.

    Raises
    ------
    InputError
        If the name or a label is blank or no text, or a label stands twice.

    Examples
    --------
    >>> Index("mill", ["North", "South"]).size
    2
    """

    name: str
    labels: Sequence[str]

    def __init__(self, name: str, labels: Iterable[object]) -> None:
        object.__setattr__(self, "name", _text(name, "The name of an index"))
        checked = labels if isinstance(labels, ComputedLabels) else _checked_labels(self.name, labels)
        object.__setattr__(self, "labels", checked)

    @property
    def size(self) -> int:
        """The number of values."""
        return len(self.labels)

    def words(self, position: int) -> str:
        """One value in a sentence: ``mill North``, or ``week = 2`` where digits would run into the name."""
        label = self.labels[position]
        return f"{noun(self)} = {label}" if label[0].isdigit() else f"{noun(self)} {label}"


def noun(index: Index) -> str:
    """What a sentence calls a value of the index. From and To head a column well, but are no nouns."""
    return {"from": "source", "to": "destination"}.get(index.name.casefold(), index.name)


def numbered_index(name: str, size: int) -> Index:
    """An index with the labels 1, 2, 3, …"""
    return Index(name, ComputedLabels(size, lambda i: str(i + 1)))


def default_name(k: int) -> str:
    """What index number ``k`` is called until the user names it."""
    return f"i{k}"


def merged_index(parts: Sequence[Index]) -> Index:
    """One index over all combinations of ``parts``, the first running fastest (Theorem 4)."""
    sizes = [part.size for part in parts]

    def label(position: int) -> str:
        place = np.unravel_index(position, sizes, order="F")
        return " · ".join(part.labels[int(i)] for part, i in zip(parts, place, strict=True))

    return Index(" × ".join(part.name for part in parts), ComputedLabels(math.prod(sizes), label))


def _checked_labels(name: str, labels: object) -> tuple[str, ...]:
    if not checks.is_list(labels):
        raise InputError(f"The labels of index {quoted(name)} must be a list.")
    texts = tuple(_text(label, f"Label {i} of index {quoted(name)}") for i, label in enumerate(labels, 1))
    if len(set(texts)) < len(texts):
        [(repeated, _)] = Counter(texts).most_common(1)
        raise InputError(f"Index {quoted(name)} has the label {quoted(repeated)} more than once.")
    return texts


def _text(value: object, what: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"{what} must be text.")
    if isinstance(value, int) and abs(value) > MAX_MAGNITUDE:
        raise InputError(f"{what} is a number beyond the limit of {MAX_MAGNITUDE:g}.")
    text = checked_text(str(value), what)
    if not text.strip():
        raise InputError(f"{what} is blank.")
    return text


def checked_text(text: str, what: str) -> str:
    """Refuse text that no file or page could hold, such as half of a surrogate pair."""
    try:
        text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"{what} has a damaged character at position {error.start + 1}.") from None
    return text
