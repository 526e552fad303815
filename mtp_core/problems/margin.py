"""A margin: the given sums of the plan over one set of indices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES, MAX_MAGNITUDE
from mtp_core.problems.arrays import Array, at, first_place, to_array
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number, quoted


@dataclass(frozen=True, init=False, eq=False)
class Margin:
    """The sums of the plan over the indices ``sum_over`` (counted from 1) are ``=``, ``<=`` or ``>=`` values.

    ``values`` runs over the other, kept, indices in ascending order. A grand total is one number.

    >>> supply = Margin([2], [40, 35], "<=")
    >>> supply.sum_over, str(supply.relation)
    ((2,), '<=')
    """

    sum_over: tuple[int, ...]
    values: Array
    relation: Relation

    def __init__(self, sum_over: Iterable[int], values: ArrayLike, relation: str = "=") -> None:
        object.__setattr__(self, "sum_over", _index_numbers(sum_over))
        object.__setattr__(self, "values", _totals(values))
        if not isinstance(relation, str) or relation not in tuple(Relation):
            raise InputError(f"“relation” is {quoted(relation)}; it must be =, <= or >=.")
        object.__setattr__(self, "relation", Relation(relation))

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
            and np.array_equal(self.values, other.values)
        )


def _index_numbers(sum_over: object) -> tuple[int, ...]:
    if isinstance(sum_over, np.ndarray):
        sum_over = sum_over.tolist()
    if isinstance(sum_over, str | dict) or not isinstance(sum_over, Iterable):
        raise InputError("“sum_over” must be a list of index numbers, such as [1, 3].")
    numbers: list[int] = []
    for k in sum_over:
        if isinstance(k, bool) or not isinstance(k, Real) or k not in range(1, MAX_INDICES + 1):
            raise InputError(
                f"“sum_over” holds {quoted(k)}; indices are numbered 1, 2, 3 and so on, up to {MAX_INDICES}."
            )
        if int(float(k)) in numbers:
            raise InputError(f"“sum_over” names index {k} twice.")
        numbers.append(int(float(k)))
    return tuple(sorted(numbers))


def _totals(data: object) -> Array:
    values = to_array(data, "“values”")
    place = first_place(~((values >= 0) & (values <= MAX_MAGNITUDE)))
    if place is None:
        return values
    value = float(values[place])
    if np.isnan(value):
        raise InputError(f"The total{at(place)} is missing.")
    rule = "totals cannot be negative" if value < 0 else f"the limit is {MAX_MAGNITUDE:g}"
    raise InputError(f"The total{at(place)} is {number(value)}; {rule}.")
