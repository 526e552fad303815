"""The scheme of a problem, and its text form."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES, MAX_SETS
from mtp_core.words import quoted

IndexSet = frozenset[int]
"""Index numbers, counted from 1 as in the paper."""

_HINT = "Write the sets like 12 13 234 or {1,2},{1,3},{2,3,4}."
_TOKEN = re.compile(r"\{([^{}]*)\}|([^\s,;{}]+)|([{}])")


class Relation(StrEnum):
    """How the sums over a set compare with its margin."""

    EQUAL = "="
    AT_MOST = "<="
    AT_LEAST = ">="

    @property
    def symbol(self) -> str:
        return {"=": "=", "<=": "≤", ">=": "≥"}[self.value]

    @property
    def remark(self) -> str:
        """What to add to the caption of a margin."""
        return {"=": "", "<=": ", at most", ">=": ", at least"}[self.value]


@dataclass(frozen=True, init=False)
class Scheme:
    """The number of indices ``s`` and the sets M_1..M_t that are summed over.

    The sets keep their order, and may be equal, empty or full.

    >>> Scheme.parse("{1,2},{1,3}") == Scheme(3, [[1, 2], [1, 3]])
    True
    >>> print(Scheme.parse("5: 12 13"))
    5: 12 13
    """

    s: int
    sets: tuple[IndexSet, ...]

    def __init__(self, s: int, sets: Iterable[Iterable[int]]) -> None:
        object.__setattr__(self, "s", s)
        object.__setattr__(self, "sets", tuple(frozenset(members) for members in sets))
        if not 0 <= s <= MAX_INDICES:
            raise InputError(f"The scheme has {s} indices; the limit is {MAX_INDICES}.")
        if not self.sets:
            raise InputError(f"A scheme needs at least one set. {_HINT}")
        if len(self.sets) > MAX_SETS:
            raise InputError(f"The scheme has {len(self.sets):,} sets; the limit is {MAX_SETS}.")
        for j, members in enumerate(self.sets, 1):
            if strays := members - self.indices:
                raise InputError(f"Set {j} names index {min(strays)}, but the indices run from 1 to {s}.")

    @classmethod
    def parse(cls, text: str) -> "Scheme":
        """Read ``12 13 234`` or ``{1,2},{1,3},{2,3,4}``; ``{}`` and ``∅`` are the empty set.

        ``s`` is the largest number unless it is given in front, as in ``5: 12 13``.
        """
        head, colon, body = text.rpartition(":")
        sets = [_parse_set(token) for token in _TOKEN.finditer(_braced(body))]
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
        """T_m: all the sets of ``m`` indices."""
        return cls(s, combinations(range(1, s + 1), m))

    @property
    def indices(self) -> IndexSet:
        return frozenset(range(1, self.s + 1))

    @property
    def kept(self) -> tuple[IndexSet, ...]:
        """For each set, the indices that its margin runs over."""
        return tuple(self.indices - members for members in self.sets)

    def renumbered(self, numbers: Mapping[int, int]) -> "Scheme":
        """The same scheme with index ``k`` called ``numbers[k]``."""
        return Scheme(self.s, ([numbers[k] for k in members] for members in self.sets))

    def sorted(self) -> "Scheme":
        """The same family with its sets in reading order: by size, then by their members."""
        return Scheme(self.s, sorted(self.sets, key=lambda members: (len(members), sorted(members))))

    def to_dict(self) -> dict[str, object]:
        return {"s": self.s, "sets": [sorted(members) for members in self.sets]}

    def __str__(self) -> str:
        body = " ".join(set_text(members) for members in self.sets)
        return body if any(self.s in members for members in self.sets) else f"{self.s}: {body}"


def set_text(members: Iterable[int]) -> str:
    """A set as it is typed: ``234``, or ``{}``."""
    return "".join(map(str, sorted(members))) or "{}"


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
