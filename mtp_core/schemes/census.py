"""All non-reducible schemes of s indices up to renumbering, and how many families each theorem removes."""

import math
import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mtp_core import checks, printing
from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES
from mtp_core.schemes import counts
from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.families import Progress, families
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import DEFAULT_ORDER
from mtp_core.words import counted

SIZES = range(2, 7)
"""The numbers of indices that have a census."""

LAST_NUMBERED = 5
"""Up to this s a name holds a place in the list. Beyond, it spells out the scheme, so it needs no list."""

_DEDEKIND = (
    *(2, 3, 6, 20, 168, 7581, 7828354, 2414682040998),
    *(56130437228687557907788, 286386577668298411128469151667598498812366),
)
"""The published numbers of antichains on 0 to 9 elements. They only size the tasks that are refused."""


@dataclass(frozen=True, repr=False)
class Entry:
    """A non-reducible scheme of the census, in the numbering that reads first.

    Attributes
    ----------
    name : str
        Like ``4T2`` (T₂ at s = 4) or ``4A3`` (the third asymmetric one).
    scheme : Scheme
    symmetries : int
        The number of renumberings that change nothing.
    labelled : int
        The number of different families that renumbering gives.
    symmetric : bool
        Whether this is one of the paper's symmetric problems T_m.
    sufficient : bool
        Whether margins that pass Theorem 1 always have a plan.
    rank_terms : tuple of int
        The coefficients, from the constant up, of the rank when every size is n.
    rank_text : str
        The same as a formula.

    Examples
    --------
    >>> census(3)[0]
    3T1: scheme 1 2 3
      symmetric, with 6 symmetries; rank 3n² − 3n + 1 at size n
      Margins that agree may still have no plan.
    """

    name: str
    scheme: Scheme
    symmetries: int

    @classmethod
    def of(cls, s: int, word: int, symmetries: int, place: int = 0) -> "Entry":
        """The entry of a family's word. ``place`` counts the asymmetric entries, from 1."""
        scheme = families(s).scheme(word)
        if symmetries == math.factorial(s):
            name = f"{s}T{len(scheme.sets[0])}"
        else:
            name = f"{s}A{place}" if s <= LAST_NUMBERED else f"{s}A-{np.base_repr(word, 36).lower()}"
        return cls(name, scheme, symmetries)

    @cached_property
    def sufficient(self) -> bool:
        """Whether margins that pass Theorem 1 always have a plan."""
        return agreement_suffices(self.scheme)

    @cached_property
    def rank_terms(self) -> tuple[int, ...]:
        """The coefficients, from the constant up, of the rank when every size is n."""
        by_size = Counter(map(len, counts.interactions(self.scheme)))
        return tuple(
            sum(many * math.comb(size, power) * (-1) ** (size + power) for size, many in by_size.items())
            for power in range(max(by_size) + 1)
        )

    @property
    def is_named_by_code(self) -> bool:
        """Whether the name only spells out the sets, as at s = 6. They are then the better heading."""
        return "-" in self.name

    @property
    def labelled(self) -> int:
        """The number of different families that renumbering gives."""
        return math.factorial(self.scheme.s) // self.symmetries

    @property
    def symmetric(self) -> bool:
        """Whether this is one of the paper's symmetric problems T_m."""
        return self.labelled == 1

    def rank(self, sizes: Sequence[int]) -> int:
        """The number of independent conditions. No vertex has more positive cells.

        It is Σ Π (n_k − 1), over all sets of indices that lie inside the kept indices of some margin.

        Parameters
        ----------
        sizes : list of int
            The size n_k of each index.

        Returns
        -------
        int

        Raises
        ------
        InputError
            If the sizes do not fit the scheme.

        Examples
        --------
        >>> census(2)[0].rank([3, 4])
        6
        """
        return counts.rank(self.scheme, checks.sizes(sizes, self.scheme.s))

    @property
    def rank_text(self) -> str:
        """The rank when every size is n: ``3n² − 3n + 1``."""
        text = ""
        for power, factor in reversed(list(enumerate(self.rank_terms))):
            if factor:
                digits = "" if abs(factor) == 1 and power else abs(factor)
                text += f" {'+' if factor > 0 else '−'} {digits}{('', 'n', 'n²', 'n³', 'n⁴', 'n⁵')[power]}"
        return text.removeprefix(" + ")

    def __repr__(self) -> str:
        kind = "symmetric" if self.symmetric else "asymmetric"
        symmetries = counted(self.symmetries, "symmetry", "symmetries")
        return printing.printed(
            f"Scheme {self.scheme} ({self.name})"
            if self.is_named_by_code
            else f"{self.name}: scheme {self.scheme}",
            f"  {kind}, with {symmetries}; rank {self.rank_text} at size n",
            f"  Margins that agree {'always have a' if self.sufficient else 'may still have no'} plan.",
        )


@dataclass(frozen=True)
class Stage:
    """How many families are left after a theorem (``None``: at the start), up to renumbering and with it."""

    theorem: int | None
    classes: int
    labelled: int


@dataclass(frozen=True)
class _Survey:
    entries: tuple[Entry, ...]
    stages: tuple[Stage, ...]
    twinned: tuple[int, ...]


_surveys: dict[int, _Survey] = {}
_locks = {s: threading.Lock() for s in SIZES}


def census(s: int, progress: Progress | None = None) -> tuple[Entry, ...]:
    """The non-reducible schemes, by their number of sets and then in reading order. Computed once.

    >>> [(entry.name, str(entry.scheme)) for entry in census(3)]
    [('3T1', '1 2 3'), ('3T2', '12 13 23')]
    """
    return _survey(s, progress).entries


def funnel(s: int, *, printed: bool = False) -> tuple[Stage, ...]:
    """All families of distinct sets, then what Theorems 2, 3, 5 and 4 leave in turn.

    As ``printed``, Theorem 4 asks for indices that are in no set. Theorem 3 has left none.

    >>> [stage.classes for stage in funnel(4)]
    [3983, 29, 20, 15, 11]
    """
    stages = _survey(s, None).stages
    return (*stages[:-1], Stage(4, stages[-2].classes, stages[-2].labelled)) if printed else stages


def missed_as_printed(s: int) -> tuple[Scheme, ...]:
    """The schemes that only Theorem 4 reduces, and only if it is read as "0 or r"."""
    return tuple(families(s).scheme(word) for word in _survey(s, None).twinned)


def labelled_count(s: int) -> int:
    """The number of non-reducible families with numbered indices, by inclusion and exclusion.

    >>> labelled_count(4)
    68
    """
    stirling = [1]
    for n in range(s):
        stirling = [lower - n * same for lower, same in zip([0, *stirling], [*stirling, 0], strict=True)]
    return sum(
        factor * math.comb(k, i) * (-2) ** (k - i) * (_DEDEKIND[i] - 1)
        for k, factor in enumerate(stirling)
        for i in range(k + 1)
    )


def check_size(s: int) -> None:
    """Refuse a number of indices that has no census, saying how large the task would be."""
    scope = f"The census covers s = {SIZES[0]} to {SIZES[-1]}."
    if s < SIZES[0]:
        raise InputError(f"A scheme with fewer than two indices reduces to a single number. {scope}")
    if s > SIZES[-1]:
        known = min(s, MAX_INDICES)
        labelled = labelled_count(known)
        raise InputError(
            f"{'At' if s == known else 'Already at'} s = {known} there are {labelled:,} non-reducible "
            f"schemes with numbered indices, so at least {-(-labelled // math.factorial(known)):,} up to "
            f"renumbering: too many to list. {scope}"
        )


def _survey(s: int, progress: Progress | None) -> _Survey:
    check_size(s)
    with _locks[s]:
        if s not in _surveys:
            _surveys[s] = _enumerate(s, progress or (lambda done: None))
        return _surveys[s]


def _enumerate(s: int, progress: Progress) -> _Survey:
    tables, orders = families(s), math.factorial(s)
    words, symmetries = tables.antichains(lambda done: progress(done / 2))
    stages = [Stage(None, tables.count_all(), 2**2**s - 1)]
    for theorem in DEFAULT_ORDER:
        gone = np.zeros(len(words), dtype=bool) if theorem == 2 else tables.reducible(words, theorem)
        removed, words, symmetries = words[gone], words[~gone], symmetries[~gone]
        stages.append(Stage(theorem, len(words), int((orders // symmetries).sum())))
    entries: list[Entry] = []
    places = np.cumsum(symmetries < orders)
    for word, count, place in zip(words.tolist(), symmetries.tolist(), places.tolist(), strict=True):
        entries.append(Entry.of(s, word, count, place))
        if len(entries) % 200 == 0 or len(entries) == len(words):
            progress((1 + len(entries) / len(words)) / 2)
    return _Survey(tuple(entries), tuple(stages), tuple(removed.tolist()))
