"""A margin: the given sums of the plan over one set of indices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from mtp_core import checks
from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES, MAX_MAGNITUDE
from mtp_core.problems.arrays import Array, ReadOnly, at, first_place
from mtp_core.problems.assembly.labelled import read_labelled
from mtp_core.problems.assembly.matching import Axes
from mtp_core.schemes.scheme import Relation, as_relation
from mtp_core.words import number, quoted


@dataclass(frozen=True, init=False, eq=False)
class Margin(ReadOnly):
    """The given sums of the plan over one set of indices.

    For the set M, each total is one condition: Σ x over the indices in M is ``=``, ``<=`` or ``>=`` it.

    Parameters
    ----------
    sum_over : list of int
        The indices that are summed over, counted from 1. With none, each cell has a total of its own.
    values : array, Series, DataFrame or DataArray
        The totals, none negative. They run over the other, kept, indices in ascending order; a grand total
        is one number. A `Problem` matches those that have names and labels by them.
    relation : str
        ``=``, ``<=`` or ``>=``.

    Raises
    ------
    InputError
        If a total is missing, negative or no number, or an index number or the relation is wrong.

    Examples
    --------
    What each of two mills sends to all towns (index 2) is at most its supply:

    >>> supply = Margin([2], [40, 35], "<=")
    >>> supply.sum_over, supply.values.tolist(), str(supply.relation)
    ((2,), [40.0, 35.0], '<=')
    """

    sum_over: tuple[int, ...]
    values: Array
    relation: Relation
    _labelled_axes: Axes = field(default=(), repr=False)
    """A field, so that ``dataclasses.replace`` keeps the labels with their values."""

    def __init__(
        self, sum_over: Iterable[int], values: ArrayLike, relation: str = "=", *, _labelled_axes: Axes = ()
    ) -> None:
        object.__setattr__(self, "sum_over", _index_numbers(sum_over))
        totals, axes = read_labelled(values, "“values”")
        if not axes and _span(_labelled_axes, totals.shape):
            axes = _labelled_axes
        _check_totals(totals, axes)
        self.__dict__.update(values=totals, relation=as_relation(relation), _labelled_axes=axes)

    @property
    def axes(self) -> tuple[int, ...]:
        """The summed indices as NumPy axes of the plan."""
        return tuple(k - 1 for k in self.sum_over)

    def kept(self, s: int) -> tuple[int, ...]:
        """The numbers of the indices that the values run over, in a problem with ``s`` indices."""
        return tuple(k for k in range(1, s + 1) if k not in self.sum_over)

    def shape_in(self, sizes: Sequence[int]) -> tuple[int, ...]:
        """The shape that the values have in a problem of these sizes."""
        return tuple(sizes[k - 1] for k in self.kept(len(sizes)))

    def sums(self, plan: Array) -> Array:
        """What a plan adds up to, in the shape of the values."""
        return np.asarray(plan.sum(axis=self.axes))

    def spread(self, values: Array) -> Array:
        """An array in the shape of the values, made to broadcast over the cells of each condition."""
        return np.expand_dims(values, self.axes)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Margin)
            and (self.sum_over, self.relation) == (other.sum_over, other.relation)
            and _chosen_labels(self) == _chosen_labels(other)
            and np.array_equal(self.values, other.values)
        )


def labelled_axes(margin: Margin) -> Axes:
    """The names and labels that the values came with. In a problem, its indices hold them instead."""
    return margin._labelled_axes


def _span(axes: Axes, shape: tuple[int, ...]) -> bool:
    return len(axes) == len(shape) and all(len(a.labels) in (0, n) for a, n in zip(axes, shape, strict=True))


def _chosen_labels(margin: Margin) -> list[Sequence[str]]:
    return [tuple(axis.labels) for axis in labelled_axes(margin) if not axis.positional]


def _index_numbers(sum_over: object) -> tuple[int, ...]:
    numbers: list[int] = []
    for k in checks.entries(sum_over, "“sum_over”", "[1, 3]"):
        if not (checks.is_whole(k) and 1 <= k <= MAX_INDICES):
            raise InputError(
                f"An entry of “sum_over” is {checks.shown(k)}; "
                f"indices are numbered 1, 2, 3 and so on, up to {MAX_INDICES}."
            )
        if k in numbers:
            raise InputError(f"“sum_over” names index {k} twice.")
        numbers.append(int(k))
    return tuple(sorted(numbers))


def _check_totals(values: Array, axes: Axes) -> None:
    place = first_place(~((values >= 0) & (values <= MAX_MAGNITUDE)))
    if place is None:
        return
    value, total = float(values[place]), f"The total{at(place)}"
    if axes and not any(axis.positional for axis in axes):
        total = (
            f"The total for {', '.join(quoted(axis.labels[i]) for axis, i in zip(axes, place, strict=True))}"
        )
    if np.isnan(value):
        raise InputError(f"{total} is missing.")
    rule = "totals cannot be negative" if value < 0 else f"the limit is {MAX_MAGNITUDE:g}"
    raise InputError(f"{total} is {number(value)}; {rule}.")
