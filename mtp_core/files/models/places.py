"""Places for the unknowns: for each one, its position along each index.

Names and cells usually tell them. Where they do not, the rows themselves may.
"""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np

from mtp_core.files.models.sums import Integers, Sums

Places = Integers
"""One line for each unknown and one column for each index."""


def places_from(columns: Iterable[Iterable[Hashable]]) -> Places:
    """Number each column's values in the order in which they first appear."""
    numbered = []
    for column in columns:
        seen: dict[Hashable, int] = {}
        numbered.append([seen.setdefault(value, len(seen)) for value in column])
    return np.array(numbered, dtype=np.int64).T


def places_from_rows(sums: Sums, orders: Iterable[Sequence[int]]) -> Iterator[Places]:
    """What the rows suggest, with the unknowns listed in one of these orders."""
    for order in orders:
        yield from _nested(sums, order)
    yield from _two_sided(sums)


def rows_by_position(sums: Sums, positions: Sequence[int]) -> list[str]:
    """For each position along an index, the name of a row that sums just its unknowns, or ""."""
    sizes = np.bincount(positions)
    names = [""] * len(sizes)
    for row in reversed(sums.rows):
        position = positions[row.members[0]]
        if len(row.members) == sizes[position] and all(positions[u] == position for u in row.members):
            names[position] = row.name
    return names


def _nested(sums: Sums, order: Sequence[int]) -> Iterator[Places]:
    """The list as a full array written out in nested loops, whose strides show in the rows."""
    count = len(order)
    rank = np.argsort(order)
    patterns: Counter[tuple[int, ...]] = Counter()
    for members in {tuple(row.members) for row in sums.rows if len(row.members) > 1}:
        ranks = np.sort(rank[list(members)])
        patterns[tuple((ranks - ranks[0]).tolist())] += len(members)
    strides = {1, count}
    for pattern, covered in patterns.most_common():
        if 2 * covered > count:  # A stray row must not make up an index for itself.
            more = sorted(strides | _strides(pattern))
            if more[-1] == count and all(b % a == 0 for a, b in itertools.pairwise(more)):
                strides = set(more)
    steps = sorted(strides, reverse=True)
    if len(steps) > 2:
        yield np.stack([rank % outer // inner for outer, inner in itertools.pairwise(steps)], axis=1)


def _strides(offsets: Sequence[int]) -> set[int]:
    """Where the loops begin and end that run through these offsets.

    >>> sorted(_strides([0, 1, 2, 12, 13, 14]))
    [1, 3, 12, 24]
    """
    strides: set[int] = set()
    while len(offsets) > 1:
        step = offsets[1]
        run = next((k for k, offset in enumerate(offsets) if offset != k * step), len(offsets))
        strides |= {step, run * step}
        offsets = offsets[::run]
    return strides


def _two_sided(sums: Sums) -> Iterator[Places]:
    """The unknowns as routes between two kinds of rows. Routes side by side get a third index."""
    ends: list[list[int]] = [[] for _ in sums.used]
    rows = list(dict.fromkeys(frozenset(row.members) for row in sums.rows if len(row.members) > 1))
    rows = [row for row in rows if len(row) < len(ends)]
    for r, members in enumerate(rows):
        for unknown in members:
            ends[unknown].append(r)
    sides = _sides(rows, ends)
    if not sides:
        return
    alone = {row.members[0] for row in sums.rows if len(row.members) == 1}
    routes = [
        tuple(next((r for r in mine if sides[r] == side), -2 - u if u in alone else -1) for side in (0, 1))
        for u, mine in enumerate(ends)
    ]
    seen: Counter[tuple[int, ...]] = Counter()
    turns = []
    for route in routes:
        turns.append(seen[route])
        seen[route] += 1
    yield places_from([*zip(*routes, strict=True), *([turns] if any(turns) else [])])


def _sides(rows: list[frozenset[int]], ends: list[list[int]]) -> dict[int, int]:
    """0 or 1 for each row, so that no two rows of a side share an unknown. Empty if that cannot be."""
    sides: dict[int, int] = {}
    for start in range(len(rows)):
        waiting = [] if start in sides else [start]
        sides.setdefault(start, 0)
        while waiting:
            r = waiting.pop()
            for other in {other for unknown in rows[r] for other in ends[unknown]} - {r}:
                if other not in sides:
                    sides[other] = 1 - sides[r]
                    waiting.append(other)
                elif sides[other] == sides[r]:
                    return {}
    return sides
