"""Places and labels from the names of unknowns: ``ship(a,b)``, ``ship[a][b]``, ``x_1_2`` or ``x12``."""

import re
from collections.abc import Iterator, Sequence
from os.path import commonprefix

import numpy as np

from mtp_core.files.models.places import Places, places_from, places_from_rows, rows_by_position
from mtp_core.files.models.sums import Sums
from mtp_core.problems.index import Index, default_name, numbered_index

_SUBSCRIPT = re.compile(r"""_?'([^']*)'|_?"([^"]*)"|([^()\[\]{},#$@]+)""")
_WORD = re.compile(r"""[^()\[\]{},#$@_.'"\s]+""")


def _natural(text: str) -> list[tuple[int, str]]:
    """A key that sorts ``x2`` before ``x10``."""
    return [(len(part), part) if part.isdigit() else (0, part) for part in re.split(r"(\d+)", text)]


class Names:
    """Proposes places for a model's unknowns, and labels whichever are chosen."""

    def __init__(self, sums: Sums) -> None:
        self._sums = sums
        self._columns: list[list[str]] = []
        """The parts of the names behind the last proposal, if it came from them."""

    def proposals(self) -> Iterator[Places]:
        names = self._sums.names
        for split in (_subscripts, _WORD.findall, _characters):
            for columns in _columns([split(name) for name in names]):
                self._columns = columns
                yield np.stack([positions_of(column) for column in columns], axis=1)
        self._columns = []
        by_name = sorted(range(len(names)), key=lambda unknown: _natural(names[unknown]))
        yield from places_from_rows(self._sums, by_name)

    def indices(self, places: Places) -> list[Index]:
        indices: list[Index] = []
        for k, positions in enumerate(places.T.tolist()):
            if self._columns:
                labels = [label for _, label in sorted(set(zip(positions, self._columns[k], strict=True)))]
            else:
                labels = self._shared_words(positions) or self._row_names(positions)
            name = _kind(labels)
            name = name if name and name not in (index.name for index in indices) else default_name(k + 1)
            indices.append(Index(name, labels) if labels else numbered_index(name, max(positions) + 1))
        return indices

    def _shared_words(self, positions: list[int]) -> list[str]:
        """For each position, the words that all its unknowns have in their names, beyond the common stem."""
        words = [_WORD.findall(name) for name in self._sums.names]
        stem = len(commonprefix(words))  # noqa: RUF071 (these are no paths)
        groups: list[list[list[str]]] = [[] for _ in range(max(positions) + 1)]
        for position, mine in zip(positions, words, strict=True):
            groups[position].append([word for word in mine[stem:] if word != "to"])
        for shared in zip(*map(_shared, groups), strict=True):
            labels = list(map("_".join, shared))
            if all(labels) and len(set(labels)) == len(labels):
                return labels
        return []

    def _row_names(self, positions: list[int]) -> list[str]:
        """For each position, the name of the row that sums just its unknowns."""
        rows = rows_by_position(self._sums, positions)
        names = [row.removeprefix("Row ").strip("“” ") for row in rows]
        if _are_numbered([name for name in names if name]):  # c1, c2, … say no more than 1, 2, …
            return []
        labels = [",".join(_subscripts(name.rstrip("_"))[1:]).strip() or name or "other" for name in names]
        return labels if any(rows) and len(set(labels)) == len(labels) else []


def _subscripts(name: str) -> list[str]:
    """The stem, then each subscript. GLPK writes a hyphen in one as ``~``, and JuMP brackets as ``_``."""
    name = re.sub(r"^([^\W_]+)_(.*,.*)_$", r"\1[\2]", name)
    return ["".join(groups) for groups in _SUBSCRIPT.findall(name.replace("~", "-"))]


def _characters(name: str) -> list[str]:
    """``x12``, ``xA3`` and ``A3`` have one character for each index."""
    found = re.fullmatch(r"([^\W\d]+?|(?=[A-Z]\w$))_?([A-Z\d]{2,4})", name)
    return [found[1] or "x", *found[2]] if found else [name]


def _columns(parts: list[list[str]]) -> Iterator[list[list[str]]]:
    """The parts by index. Fixed parts and serial numbers are none; two that change together may be one."""
    if len({len(mine) for mine in parts}) > 1 or not all(part.strip() for mine in parts for part in mine):
        return
    columns = [list(column) for column in zip(*parts, strict=True) if 1 < len(set(column)) < len(parts)]
    joined = columns[:1]
    for column in columns[1:]:
        both = [f"{a}_{b}" for a, b in zip(joined[-1], column, strict=True)]
        if len(set(both)) == max(len(set(column)), len(set(joined[-1]))):
            joined[-1] = both
        else:
            joined.append(column)
    if 1 < len(joined) < len(columns):
        yield joined
    if len(columns) > 1:
        yield columns


def positions_of(column: list[str]) -> Places:
    """Labels keep the file's order, unless they differ by their numbers alone."""
    labels = list(dict.fromkeys(column))
    if _are_numbered(labels):
        labels.sort(key=_natural)
    return places_from([labels + column])[len(labels) :, 0]


def _are_numbered(texts: list[str]) -> bool:
    return len({re.sub(r"\d+", "", text) for text in texts}) == 1


def _shared(group: Sequence[list[str]]) -> tuple[Sequence[str], ...]:
    """The words that all these names start with, those that they end with, and those that they hold."""
    first, last = commonprefix(group), commonprefix([words[::-1] for words in group])  # noqa: RUF071 (no paths)
    return first, last[::-1], [word for word in group[0] if all(word in words for words in group)]


def _kind(labels: list[str]) -> str:
    """``mill``, for the labels mill1 and mill2."""
    stems = {re.sub(r"[\W_]*\d+\W*$", "", label) for label in labels}
    stem = stems.pop() if len(stems) == 1 < len(labels) else ""
    return stem if stem.isalpha() and len(stem) > 2 else ""
