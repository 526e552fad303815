"""The problem: costs, margins, and what the indices are called."""

import hashlib
import json
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mtp_core.errors import InputError, InputWarning
from mtp_core.limits import MAX_CELLS, MAX_MAGNITUDE
from mtp_core.problems.arrays import Array, at, first_place, frozen, to_array
from mtp_core.problems.document import FORMAT, VERSION, parse_document
from mtp_core.problems.flat import linprog_arguments
from mtp_core.problems.index import Index, checked_text, default_name, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.words import counted, listed, number, quoted


@dataclass(frozen=True, init=False, eq=False)
class Problem:
    """Find the plan x ≥ 0 that meets every margin at the least (or greatest) total of cost · x.

    ``cost`` has one axis for each index; nan or ``None`` forbids a cell. A problem never changes:
    ``dataclasses.replace`` gives an altered copy.

    >>> problem = Problem([[4, 6], [5, None]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])])
    >>> print(problem.scheme)
    2 1
    """

    cost: Array
    margins: tuple[Margin, ...]
    indices: tuple[Index, ...]
    maximize: bool
    integer: bool
    title: str

    def __init__(
        self,
        cost: ArrayLike | Sequence[Any],
        margins: Iterable[Margin],
        *,
        indices: Iterable[Index] | None = None,
        maximize: bool = False,
        integer: bool = False,
        title: str = "",
    ) -> None:
        for name, flag in (("maximize", maximize), ("integer", integer)):
            if not isinstance(flag, bool | np.bool_):
                raise InputError(f"“{name}” is {quoted(flag)}; it must be true or false.")
        if not isinstance(title, str):
            raise InputError("“title” must be text.")
        costs = _checked_cost(cost, maximize)
        self.__dict__.update(
            cost=costs,
            margins=_checked_margins(margins, costs.shape),
            indices=_checked_indices(indices, costs.shape),
            maximize=bool(maximize),
            integer=bool(integer),
            title=checked_text(title, "The title"),
        )
        self.scheme  # noqa: B018 (building it checks the number of sets)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Problem":
        """Read a problem document. NumPy arrays may stand for lists; unknown keys give an InputWarning."""
        arguments, notes = parse_document(document, MAX_CELLS)
        for note in notes:
            warnings.warn(note, InputWarning, stacklevel=2)
        return cls(**arguments)

    def to_dict(self) -> dict[str, Any]:
        """The problem document, in plain lists and numbers ready for JSON."""
        return {
            "format": FORMAT,
            "version": VERSION,
            "title": self.title,
            "indices": [{"name": index.name, "labels": list(index.labels)} for index in self.indices],
            "cost": plain_lists(self.cost),
            "constraints": [
                {"sum_over": list(m.sum_over), "relation": m.relation.value, "values": plain_lists(m.values)}
                for m in self.margins
            ],
            "maximize": self.maximize,
            "integer": self.integer,
        }

    def to_scipy(self) -> dict[str, Any]:
        """The problem as keyword arguments for `scipy.optimize.linprog`.

        The unknowns are the cells in C order, so ``result.x.reshape(problem.sizes)`` is the plan. linprog
        only minimises: to maximise, the costs are negated, and L is ``-result.fun``. A ``>=`` margin is
        negated too, and a forbidden cell is bounded to 0.

        Returns
        -------
        dict
            ``c`` and ``bounds``; where there are such margins, the sparse ``A_eq`` with ``b_eq`` and
            ``A_ub`` with ``b_ub``; for whole numbers, ``integrality``.

        Examples
        --------
        >>> from scipy.optimize import linprog
        >>> problem = Problem([[4, 6], [5, None]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])])
        >>> linprog(**problem.to_scipy()).fun
        285.0
        """
        return linprog_arguments(self)

    @property
    def sizes(self) -> tuple[int, ...]:
        """The number of values of each index."""
        return self.cost.shape

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme(self.cost.ndim, (margin.sum_over for margin in self.margins))

    @cached_property
    def outline(self) -> Outline:
        return Outline.of(self.scheme, [margin.relation for margin in self.margins])

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that the problem holds, for cache keys. It may differ between releases."""
        header = [
            [self.title, self.maximize, self.integer],
            [[index.name, *index.labels] for index in self.indices],
            [[margin.sum_over, margin.relation] for margin in self.margins],
        ]
        digest = hashlib.blake2b(json.dumps(header).encode(), digest_size=12)
        for values in (self.cost, *(margin.values for margin in self.margins)):
            digest.update(np.where(np.isnan(values), np.inf, values + 0.0).tobytes())
        return digest.hexdigest()

    @property
    def given_names(self) -> list[str]:
        """The name of each index, or "" where the user has given none."""
        return [
            "" if index.name == default_name(k) else index.name for k, index in enumerate(self.indices, 1)
        ]

    def kept_indices(self, j: int) -> tuple[Index, ...]:
        """The indices that the margin at position ``j`` runs over."""
        return tuple(self.indices[k - 1] for k in self.margins[j].kept(self.scheme.s))

    def value_of(self, plan: Array) -> float:
        """L = Σ cost · plan."""
        used = plan != 0
        return float(np.dot(self.cost[used], plan[used]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


def plain_lists(array: Array) -> Any:
    """Nested lists for JSON: whole numbers as int, nan as ``None``."""
    values = array.astype(object)
    whole = (array == np.round(array)) & (np.abs(array) < 2**53)
    values[whole] = array[whole].astype(np.int64).tolist()
    values[np.isnan(array)] = None
    return values.tolist()


def _checked_cost(data: object, maximize: bool) -> Array:
    cost = to_array(data, "“cost”")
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


def _checked_margins(margins: Iterable[Margin], sizes: tuple[int, ...]) -> tuple[Margin, ...]:
    margins = tuple(margins) if isinstance(margins, Iterable) else (margins,)
    if not margins:
        raise InputError("A problem needs at least one constraint.")
    for j, margin in enumerate(margins, 1):
        if not isinstance(margin, Margin):
            raise InputError(f"Constraint {j} must be a Margin, such as Margin([2], [40, 35]).")
        if margin.sum_over and margin.sum_over[-1] > len(sizes):
            raise InputError(
                f"Constraint {j} sums over index {margin.sum_over[-1]}, "
                f"but “cost” has {counted(len(sizes), 'index', 'indices')}."
            )
        if margin.values.shape != margin.shape_in(sizes):
            kept = margin.kept(len(sizes))
            keeps = f"{'indices' if len(kept) > 1 else 'index'} {listed(kept)}" if kept else "no index"
            raise InputError(
                f"Constraint {j} keeps {keeps}, so it needs {_shape_text(margin.shape_in(sizes))}, "
                f"but it has {_shape_text(margin.values.shape)}."
            )
    return margins


def _shape_text(shape: tuple[int, ...]) -> str:
    if len(shape) == 1:
        return f"a list of {counted(shape[0], 'value')}"
    return f"{' × '.join(map(str, shape))} values" if shape else "a single number"


def _checked_indices(indices: Iterable[Index] | None, sizes: tuple[int, ...]) -> tuple[Index, ...]:
    if indices is None:
        return tuple(numbered_index(default_name(k), size) for k, size in enumerate(sizes, 1))
    indices = tuple(indices) if isinstance(indices, Iterable) else (indices,)
    if len(indices) != len(sizes) or not all(isinstance(index, Index) for index in indices):
        raise InputError(f"“indices” must hold one Index for each of the {len(sizes)} axes of “cost”.")
    names = [index.name for index in indices]
    for index, size in zip(indices, sizes, strict=True):
        if index.size != size:
            raise InputError(
                f"Index {quoted(index.name)} has {counted(index.size, 'label')}, "
                f"but “cost” has {size:,} along it."
            )
        if names.count(index.name) > 1:
            raise InputError(f"Two indices are called {quoted(index.name)}. Give each its own name.")
    return indices
