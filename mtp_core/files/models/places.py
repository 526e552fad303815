"""Places for the unknowns: for each one, its position along each index.

Names and cells usually tell them. Where they do not, the rows themselves may.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from mtp_core.files.models.sums import Integers, Sums
from mtp_core.limits import MAX_INDICES

Places = Integers
"""One line for each unknown and one column for each index."""
Split = tuple[int, ...]
"""The unknowns in groups: for each one its group, numbered in the order in which the groups first appear."""


def places_from(columns: Iterable[Iterable[Hashable]]) -> Places:
    """Number each column's values in the order in which they first appear."""
    return np.array([_split(column) for column in columns], dtype=np.int64).T


def rows_by_position(sums: Sums, positions: Sequence[int]) -> list[str]:
    """For each position along an index, the name of a row that sums just its unknowns, or ""."""
    sizes = np.bincount(positions)
    names = [""] * len(sizes)
    for row in reversed(sums.rows):
        position = positions[row.members[0]]
        if len(row.members) == sizes[position] and all(positions[u] == position for u in row.members):
            names[position] = row.name
    return names


def places_from_rows(sums: Sums, order: Sequence[int]) -> Iterator[Places]:
    """What the rows suggest, with the unknowns listed in this order.

    The rows of one margin split the unknowns into groups. Such a split is an index, or several; what two
    splits have in common is one too, as the product is for supplies and demands by product.
    """
    rank = np.argsort(order).tolist()
    every = dict.fromkeys(frozenset(rank[u] for u in row.members) for row in sums.rows)
    alone = {min(row) for row in every if len(row) == 1}
    rows = [row for row in every if 1 < len(row) < len(order)]
    for listed in (sorted(rows, key=_pattern), rows, _neighbours_first(rows)):
        splits = _splits(listed, alone, len(order))
        for candidates in (_with_common(splits), splits) if 0 < len(splits) < 2 * MAX_INDICES else ():
            if indices := _indices(candidates):
                slowest_first = sorted(indices, key=lambda index: np.count_nonzero(np.diff(index)))
                yield places_from(slowest_first)[rank]


def _split(values: Iterable[Hashable]) -> Split:
    seen: dict[Hashable, int] = {}
    return tuple(seen.setdefault(value, len(seen)) for value in values)


def _groups(*splits: Split) -> int:
    """How many groups the splits make together."""
    return len(set(zip(*splits, strict=True)))


def _pattern(row: frozenset[int]) -> list[int]:
    """The steps from unknown to unknown. In a full array they are the same for all rows of a margin."""
    return [b - a for a, b in pairwise(sorted(row))]


def _neighbours_first(rows: list[frozenset[int]]) -> list[frozenset[int]]:
    """Each row after one that it shares an unknown with. Then two margins are told apart however mixed."""
    holding: dict[int, list[frozenset[int]]] = {}
    for row in rows:
        for unknown in row:
            holding.setdefault(unknown, []).append(row)
    listed: dict[frozenset[int], None] = {}
    for start in rows:
        waiting = [start]
        for row in waiting:
            if row not in listed:
                listed[row] = None
                waiting += (other for unknown in row for other in holding.pop(unknown, []))
    return list(listed)


def _splits(rows: list[frozenset[int]], alone: set[int], count: int) -> list[Split]:
    """Each row joins the first margin that holds none of its unknowns yet. Stray rows make no margin."""
    margins: list[dict[int, int]] = []
    for r, row in enumerate(rows):
        margin = next((margin for margin in margins if margin.keys().isdisjoint(row)), {})
        margins += [] if margin else [margin]
        margin.update(dict.fromkeys(row, r))
    return [
        _split(margin.get(u, -2 - u if u in alone else -1) for u in range(count))
        for margin in margins
        if 2 * len(margin) >= count
    ]


def _with_common(splits: list[Split]) -> list[Split]:
    """The splits, and for any of them the finest split that cuts none of their groups."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    found = list(splits)
    for one in found:
        for other in splits:
            links = coo_array((np.ones(len(one)), (one, np.add(other, len(one)))), (2 * len(one),) * 2)
            common = _split(connected_components(links, directed=False)[1][list(one)].tolist())
            found += [common] if any(common) and common not in found else []
    return found


def _indices(splits: list[Split]) -> list[Split]:
    """From coarse to fine, what each split adds to those that it lies within. Empty if no array results."""
    whole = (0,) * len(splits[0])
    indices: list[Split] = []
    used = [whole]
    for split in sorted(splits, key=max):
        within = _split(zip(*(s for s in used if _groups(s, split) == _groups(split)), strict=True))
        turns = _turns(within, split)
        if any(turns):
            if _groups(split) != _groups(within) * _groups(turns):
                return []
            indices.append(turns)
        used.append(split)
    if indices and _groups(*indices) < len(whole):  # Unknowns side by side in every row get one more index.
        indices.append(_turns(_split(zip(*indices, strict=True)), tuple(range(len(whole)))))
    is_made_up = len(indices) > 2 and any(
        _groups(*others) == len(whole) for others in combinations(indices, len(indices) - 1)
    )
    return [] if is_made_up else indices


def _turns(outer: Split, inner: Split) -> Split:
    """For each unknown, the number of its inner group among those of its outer group."""
    seen: dict[int, dict[int, int]] = {group: {} for group in outer}
    return tuple(seen[a].setdefault(b, len(seen[a])) for a, b in zip(outer, inner, strict=True))
