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

from mtp_core import checks
from mtp_core.errors import InputError, InputWarning
from mtp_core.limits import MAX_CELLS
from mtp_core.problems.arrays import Array, ReadOnly, to_array
from mtp_core.problems.assembly.document import FORMAT, VERSION, parse_document
from mtp_core.problems.assembly.parts import fitted
from mtp_core.problems.flat import linprog_arguments
from mtp_core.problems.index import Index, checked_text, default_name
from mtp_core.problems.margin import Margin
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem(ReadOnly):
    """A multi-index transportation problem.

    Find the plan x ≥ 0, an array with s indices, that meets every margin and makes L = Σ cost · x least.
    A problem never changes: ``dataclasses.replace`` gives an altered copy.

    pandas and xarray objects bring the names and labels of their axes, and are matched by them. Each level
    of a MultiIndex is one index. Whatever has only positions is taken in the order in which it stands.
    So are leftover row numbers, and labels that repeat alike in all parts, but with an `InputWarning`.

    Parameters
    ----------
    cost : array, Series, DataFrame or DataArray
        One axis for each index. ``None`` or nan forbids a cell, as does its absence from a MultiIndex.
    margins : list of Margin
        The given sums.
    indices : list of Index, optional
        The names and labels. By default those that the arrays bring, or else i1, i2, … and 1, 2, ….
    maximize : bool
        Make L greatest instead.
    integer : bool
        Allow only whole numbers in the plan.
    title : str
        Heads the problem in the app and in handouts.

    Attributes
    ----------
    cost, margins, indices, maximize, integer, title
        The arguments, as read-only arrays and tuples, in the order of the labels of ``indices``.
    sizes : tuple of int
    scheme : Scheme

    Raises
    ------
    InputError
        If the parts do not fit together, as when a label has no partner. Totals that cannot be met are no
        error: `solve` says why.

    Examples
    --------
    >>> import pandas as pd
    >>> cost = pd.DataFrame({"X": [4, 5], "Y": [6, None]}, index=pd.Index(["A", "B"], name="mill"))
    >>> supply, demand = pd.Series({"B": 35, "A": 40}), pd.Series({"X": 30, "Y": 25}).rename_axis("town")
    >>> problem = Problem(cost, [Margin([2], supply, "<="), Margin([1], demand)])
    >>> problem
    Problem: minimise over 2 × 2 cells (1 forbidden), scheme 2 1
      mill: A, B
      town: X, Y
      totals by mill: ≤ 75 in all
      totals by town: = 55 in all
    >>> problem.margins[0].values.tolist()
    [40.0, 35.0]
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
                raise InputError(f"“{name}” is {checks.shown(flag)}; it must be true or false.")
        if not isinstance(title, str):
            raise InputError("“title” must be text.")
        cost, margins, indices, doubts = fitted(cost, margins, indices, maximize)
        for doubt in doubts:
            warnings.warn(doubt, InputWarning, stacklevel=2)
        self.__dict__.update(
            cost=cost,
            margins=margins,
            indices=indices,
            maximize=bool(maximize),
            integer=bool(integer),
            title=checked_text(title, "The title"),
        )
        self.scheme  # noqa: B018 (building it checks the number of sets)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Problem":
        """Read a problem document: what a JSON problem file holds.

        Parameters
        ----------
        document : dict
            With ``cost`` and ``constraints``, and optionally ``indices``, ``maximize``, ``integer`` and
            ``title``. Arrays, labelled or not, may stand for lists. An unknown key gives an InputWarning.

        Returns
        -------
        Problem

        Raises
        ------
        InputError
            If the document is no problem. The message names the key.

        Examples
        --------
        >>> Problem.from_dict({"cost": [3, 2], "constraints": [{"sum_over": [1], "values": 10}]}).sizes
        (2,)
        """
        arguments, notes = parse_document(document, MAX_CELLS)
        for note in notes:
            warnings.warn(note, InputWarning, stacklevel=2)
        return cls(**arguments)

    def to_dict(self) -> dict[str, Any]:
        """The problem document, which `from_dict` reads back.

        Returns
        -------
        dict
            Plain lists and numbers, ready for JSON.

        Examples
        --------
        >>> Problem([3, None], [Margin([1], 10)]).to_dict()["cost"]
        [3, None]
        """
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
        """The sets that the margins sum over, in their order."""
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

    def value_of(self, plan: ArrayLike) -> float:
        """L = Σ cost · plan, whether or not the plan meets the totals.

        Parameters
        ----------
        plan : array
            An amount for each cell, in the shape and the order of ``cost``.

        Returns
        -------
        float
            nan if the plan uses a forbidden cell.

        Raises
        ------
        InputError
            If the plan has another shape, or holds anything but numbers.

        Examples
        --------
        >>> Problem([3, 2], [Margin([1], 10)]).value_of([4, 6])
        24.0
        """
        if not (isinstance(plan, np.ndarray) and plan.dtype == np.float64):  # a large plan is not copied
            plan = to_array(plan, "The plan")
        if plan.shape != self.sizes:
            raise InputError(f"The plan has the shape {plan.shape}, but the costs have {self.sizes}.")
        used = plan != 0
        return float(np.dot(self.cost[used], plan[used]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        from mtp_core.problems.text.summary import summary  # which needs this module

        return summary(self)


def plain_lists(array: Array) -> Any:
    """Nested lists for JSON: whole numbers as int, nan as ``None``."""
    values = array.astype(object)
    whole = (array == np.round(array)) & (np.abs(array) < 2**53)
    values[whole] = array[whole].astype(np.int64).tolist()
    values[np.isnan(array)] = None
    return values.tolist()
