"""Where the points of a drawing stand.

The indices take the seats of a regular polygon, so that those which share sets sit close together. If a
symmetry swaps indices in pairs, each pair faces across the vertical axis and the other indices sit on it.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise, permutations, product

import networkx as nx
import numpy as np

from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import Permutation, companion_graph, mirrors

Place = tuple[float, float]
"""x to the right and y upwards. A layout stays inside the circle of radius 1 about the origin."""

_Seating = tuple[int, ...]
"""The index on each seat."""

_MOST_ON_AXIS = 4
_MIRRORS_TRIED = 45
_MOST_FOR_ALL_ORDERS = 6
_DETOUR = 1.5
"""What it costs, as a length, that a third point stands between two that share a set."""
_TANGLE = 1.0


@lru_cache(maxsize=1024)
def layout(scheme: Scheme) -> tuple[Place, ...]:
    """A place for each index.

    >>> layout(Scheme.parse("1 23 24"))
    ((0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0))
    """
    if scheme.s < 3:
        return ((), ((0.0, 0.0),), ((-0.7, 0.0), (0.7, 0.0)))[scheme.s]
    graph = companion_graph(scheme)
    pull = nx.to_numpy_array(graph, weight="pull")
    options = []
    for fixed in range(scheme.s % 2, min(_MOST_ON_AXIS, scheme.s - 2) + 1, 2):
        seats = _mirror_seats(scheme.s, fixed)
        for (lopsided, tangles), seatings in _mirror_seatings(scheme, fixed).items():
            if fixed <= 2 or not lopsided:
                length, disorder, places = _best_seating(pull, seats, seatings)
                options.append((lopsided, length + _TANGLE * tangles, fixed, disorder, places))
    if options:
        return min(options)[-1]
    return _best_seating(pull, _polygon(scheme.s, apex=scheme.s != 4), _ring_seatings(graph))[-1]


def _polygon(corners: int, *, apex: bool) -> list[Place]:
    """Clockwise from the top: from a corner if ``apex``, otherwise from the right end of a level side."""
    turn = math.pi / 2 - (0 if apex else math.pi / corners)
    ring = np.array(list(nx.circular_layout(range(corners)).values()), dtype=float) @ [1, -1j]
    return [(round(z.real, 4) + 0.0, round(z.imag, 4) + 0.0) for z in map(complex, ring * np.exp(1j * turn))]


def _mirror_seats(s: int, fixed: int) -> list[Place]:
    """The seats on the axis from the top down, then those of each pair, left and right."""
    inner = max(fixed - 2, 0)
    right = [(x, y) for x, y in _polygon(s - inner, apex=fixed > 0) if x > 0]
    axis = [(0.0, round(float(y), 4)) for y in np.linspace(1, -1, fixed)]
    return axis + [(side * x, y) for x, y in right for side in (-1, 1)]


def _mirror_seatings(scheme: Scheme, fixed: int) -> dict[tuple[int, int], list[_Seating]]:
    """The seatings that show a mirror, by how many arrows cannot follow it and how many it tangles."""
    found: dict[tuple[int, int], list[_Seating]] = {}
    tries = _MIRRORS_TRIED if scheme.s <= _MOST_FOR_ALL_ORDERS else _MIRRORS_TRIED // 5
    for mirror in islice(mirrors(scheme, fixed), tries):
        pairs = [(a, b) for a, b in enumerate(mirror, 1) if a < b]
        sides = [
            sum(rows, ()) for order in permutations(pairs) for rows in product(*map(permutations, order))
        ]
        tangles = _tangles(scheme, mirror)
        for axis in permutations(k for k, image in enumerate(mirror, 1) if k == image):
            flaws = (_lopsided(scheme, mirror, axis), tangles)
            found.setdefault(flaws, []).extend(axis + rest for rest in sides)
    return found


def _tangles(scheme: Scheme, mirror: Permutation) -> int:
    """How many arrows must cross their own image, or graze another where both cross the axis at a point."""
    crossing, through = 0, Counter[int]()
    for members in scheme.sets:
        image = {mirror[k - 1] for k in members}
        if any(mirror[k - 1] != k for k in members & image):
            crossing += image != members
            through.update(k for k in members if image == members and mirror[k - 1] == k)
    return crossing + through.total() - len(through)


def _lopsided(scheme: Scheme, mirror: Permutation, axis: Sequence[int]) -> int:
    """How many arrows cannot be their own mirror image, though their sets are.

    Such an arrow either crosses the axis once, or runs along a stretch of it that no other arrow uses.
    """
    count, used = 0, set[tuple[int, int]]()
    for members, copies in Counter(scheme.sets).items():
        on_axis = [seat for seat, k in enumerate(axis) if k in members]
        if len(on_axis) < 2 or copies % 2 == 0 or any(mirror[k - 1] not in members for k in members):
            continue
        stretch = set(pairwise(on_axis))
        if len(on_axis) < len(members) or any(b - a > 1 for a, b in stretch) or stretch & used:
            count += 1
        else:
            used |= stretch
    return count


def _ring_seatings(graph: nx.Graph) -> list[_Seating]:
    """Every order round the polygon while there are few; otherwise the plain one and greedy tours."""
    first, *rest = graph
    if len(graph) <= _MOST_FOR_ALL_ORDERS:
        return [(first, *order) for order in permutations(rest)]
    return [tuple(graph), *(tuple(tour) for tour in _tours(graph))]


def _tours(graph: nx.Graph) -> Iterator[list[int]]:
    apart = nx.Graph((a, b, {"weight": -pull}) for a, b, pull in graph.edges(data="pull"))
    return (nx.approximation.greedy_tsp(apart, source=start)[:-1] for start in graph)


def _best_seating(
    pull: np.ndarray, seats: list[Place], seatings: list[_Seating]
) -> tuple[float, float, tuple[Place, ...]]:
    """The length, disorder and places of the seating with the shortest arrows, nearest to reading order."""
    spots = np.array(seats) @ [1, 1j]
    apart = np.abs(spots[:, None] - spots)
    via = apart[:, :, None] + apart[None] - apart[:, None, :]
    blocked = (via < 1e-3).sum(axis=1) > 2
    np.fill_diagonal(blocked, False)
    seat_of = np.argsort(seatings, axis=1)
    lengths = (apart + _DETOUR * blocked)[seat_of[:, :, None], seat_of[:, None, :]]
    length = np.round((lengths * pull).sum(axis=(1, 2)), 2)
    earliness = spots.imag - spots.real / 8
    disorder = np.round(earliness[seat_of] @ -(0.5 ** np.arange(len(seats))), 6)
    best = np.lexsort((disorder, length))[0]
    return float(length[best]), float(disorder[best]), tuple(seats[seat] for seat in seat_of[best])
