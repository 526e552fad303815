"""The scheme of a problem, and its text form."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations
from typing import Any

from mtp_core import checks
from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES, MAX_SETS
from mtp_core.words import quoted

IndexSet = frozenset[int]
"""Index numbers, counted from 1 as in the paper."""

_HINT = "Write the sets like 12 13 234 or {1,2},{1,3},{2,3,4}."
_TOKEN = re.compile(r"\{([^{}]*)\}|([^\s,;{}]+)|([{}])")


class Relation(StrEnum):
    """How the sums over a set compare with its margin: ``=``, ``<=`` or ``>=``.

    Each member equals its text, and the text is accepted wherever a relation is asked for.

    Examples
    --------
    >>> Relation.AT_MOST == "<=", Relation.AT_MOST.symbol
    (True, '≤')
    """

    EQUAL = "="
    AT_MOST = "<="
    AT_LEAST = ">="

    @property
    def symbol(self) -> str:
        """The relation as it is printed: =, ≤ or ≥."""
        return {"=": "=", "<=": "≤", ">=": "≥"}[self.value]

    @property
    def remark(self) -> str:
        """What to add to the caption of a margin."""
        return {"=": "", "<=": ", at most", ">=": ", at least"}[self.value]


@dataclass(frozen=True, init=False, repr=False)
class Scheme:
    """The number of indices s, and the sets M_1, …, M_t ⊆ {1, …, s} that a plan is summed over.

    For each set, the sums of the plan over its indices are given. ``1 2`` is the classical problem.
    The sets keep their order, and may be equal, empty (each cell is given) or full (a grand total).

    Parameters
    ----------
    s : int
        The number of indices, at most 9.
    sets : list of sets
        Each is a list of index numbers, counted from 1, or their digits as text: ``[1, 2]`` or ``"12"``.

    Raises
    ------
    InputError
        If there is no set, or a set holds anything but numbers from 1 to s.

    Examples
    --------
    >>> Scheme(3, [[1, 2], [1, 3]])
    Scheme.parse('12 13')
    >>> print(Scheme(5, ["12", "13"]))
    5: 12 13
    """

    s: int
    sets: tuple[IndexSet, ...]

    def __init__(self, s: int, sets: Iterable[Iterable[int] | str]) -> None:
        s = _checked_s(s)
        given = _parse_sets(sets) if isinstance(sets, str) else checks.entries(sets, "“sets”", "[[1], [2]]")
        if not given:
            raise InputError(f"A scheme needs at least one set. {_HINT}")
        if len(given) > MAX_SETS:
            raise InputError(f"The scheme has {len(given):,} sets; the limit is {MAX_SETS}.")
        object.__setattr__(self, "s", s)
        object.__setattr__(self, "sets", tuple(_checked_set(m, j, s) for j, m in enumerate(given, 1)))

    @classmethod
    def parse(cls, text: str) -> "Scheme":
        """Read a scheme from text.

        Parameters
        ----------
        text : str
            Like ``12 13 234`` or ``{1,2},{1,3},{2,3,4}``; ``{}`` and ``∅`` are the empty set.
            s is the largest number unless it is given in front, as in ``5: 12 13``.

        Returns
        -------
        Scheme

        Raises
        ------
        InputError
            If the text is no scheme. The message names the part that is wrong.

        Examples
        --------
        >>> Scheme.parse("{1,2},{1,3}") == Scheme.parse("12 13")
        True
        """
        if not isinstance(text, str):
            raise InputError(f"The scheme is {checks.shown(text)}; it must be text. {_HINT}")
        head, colon, body = text.rpartition(":")
        sets = _parse_sets(body)
        if colon:
            if not re.fullmatch(r"[1-9][0-9]{0,5}", head.strip()):
                raise InputError(
                    f"Before the colon stands {quoted(head.strip())}; "
                    f"it must be the number of indices, 1 to {MAX_INDICES}, as in 5: 12 13."
                )
            return cls(int(head), sets)
        if sets and not any(sets):
            raise InputError("Empty sets alone do not tell the number of indices. Give it, as in 2: {}.")
        return cls(max((k for members in sets for k in members), default=0), sets)

    @classmethod
    def symmetric(cls, s: int, m: int) -> "Scheme":
        """The paper's symmetric problem T_m, which has all the sets of m indices.

        Parameters
        ----------
        s : int
            The number of indices.
        m : int
            The size of each set, from 0 to s.

        Returns
        -------
        Scheme

        Raises
        ------
        InputError
            If s is above 9, or m is above s.

        Examples
        --------
        >>> print(Scheme.symmetric(3, 2))
        12 13 23
        """
        s, m = _checked_s(s), checks.count(m, "“m”")
        if m > s:
            raise InputError(f"“m” is {m}, but a set cannot hold more than the {s} indices.")
        return cls(s, combinations(range(1, s + 1), m))

    @property
    def indices(self) -> IndexSet:
        """The index numbers, 1 to s."""
        return frozenset(range(1, self.s + 1))

    @property
    def kept(self) -> tuple[IndexSet, ...]:
        """For each set, the indices that its margin runs over."""
        return tuple(self.indices - members for members in self.sets)

    def renumbered(self, numbers: Mapping[int, int]) -> "Scheme":
        """The same scheme with index ``k`` called ``numbers[k]``.

        Parameters
        ----------
        numbers : dict
            The new number of each index.

        Returns
        -------
        Scheme

        Raises
        ------
        InputError
            If an index gets no number from 1 to s.

        Examples
        --------
        >>> print(Scheme.parse("1 23").renumbered({1: 3, 2: 1, 3: 2}))
        3 12
        """
        if not isinstance(numbers, Mapping) or any(k not in numbers for m in self.sets for k in m):
            raise InputError("“numbers” must give each index its new number, such as {1: 2, 2: 1}.")
        return Scheme(self.s, ([numbers[k] for k in members] for members in self.sets))

    def sorted(self) -> "Scheme":
        """The same family with its sets in reading order: by size, then by their members."""
        return Scheme(self.s, sorted(self.sets, key=lambda members: (len(members), sorted(members))))

    def to_dict(self) -> dict[str, object]:
        """``s`` and ``sets`` in plain lists, ready for JSON."""
        return {"s": self.s, "sets": [sorted(members) for members in self.sets]}

    def __str__(self) -> str:
        body = " ".join(set_text(members) for members in self.sets)
        return body if any(self.s in members for members in self.sets) else f"{self.s}: {body}"

    def __repr__(self) -> str:
        return f"Scheme.parse('{self}')" if self.s else f"Scheme(0, {[[] for _ in self.sets]})"


def as_scheme(scheme: Scheme | str) -> Scheme:
    """A scheme, given as such or as its text."""
    return scheme if isinstance(scheme, Scheme) else Scheme.parse(scheme)


def as_relation(relation: object, what: str = "“relation”") -> Relation:
    """A relation, given as such or as its text."""
    if not isinstance(relation, str) or relation not in tuple(Relation):
        raise InputError(f"{what} is {checks.shown(relation)}; it must be =, <= or >=.")
    return Relation(relation)


def set_text(members: Iterable[int]) -> str:
    """A set as it is typed: ``234``, or ``{}``."""
    return "".join(map(str, sorted(members))) or "{}"


def _checked_s(s: object) -> int:
    number = checks.count(s, "The number of indices")
    if number > MAX_INDICES:
        raise InputError(f"The scheme has {number} indices; the limit is {MAX_INDICES}.")
    return number


def _checked_set(members: Any, j: int, s: int) -> IndexSet:
    if isinstance(members, str):
        members = [k for part in _parse_sets(members) for k in part]
    elif not isinstance(members, list | tuple | frozenset):
        members = checks.entries(members, f"Set {j}", "[1, 3]")
    for k in members:
        if type(k) is not int and not checks.is_whole(k):
            raise InputError(f"An entry of set {j} is {checks.shown(k)}; it must be a whole number.")
        if not 1 <= k <= s:
            index = checks.count(k, f"An entry of set {j}")
            raise InputError(f"Set {j} names index {index}, but the indices run from 1 to {s}.")
    return frozenset(map(int, members))


def _parse_sets(body: str) -> list[list[int]]:
    return [_parse_set(token) for token in _TOKEN.finditer(_braced(body))]


def _braced(body: str) -> str:
    """Read ``1,2; 2,3`` and ``1,2 2,3`` as two sets: where something else parts the sets, commas do not."""
    groups = body.split(";") if ";" in body else body.split()
    if "{" in body or len(groups) < 2:
        return body
    return " ".join(f"{{{g}}}" if re.fullmatch(r"\s*\d(\s*,\s*\d)+\s*", g) else g for g in groups)


def _parse_set(token: re.Match[str]) -> list[int]:
    braced, bare, stray = token.groups()
    if stray:
        raise InputError(f"The brace {quoted(stray)} has no partner. {_HINT}")
    if bare == "∅":
        return []
    parts = list(bare) if bare else braced.replace(",", " ").split()
    for part in parts:
        if not re.fullmatch("[1-9]", part):
            raise InputError(
                f"In the set {quoted(token[0])}, {quoted(part)} is not an index number "
                f"from 1 to {MAX_INDICES}. {_HINT}"
            )
        if parts.count(part) > 1:
            raise InputError(f"The set {quoted(token[0])} names index {part} twice.")
    return [int(part) for part in parts]
