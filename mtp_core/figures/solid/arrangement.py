"""Which cells and totals the solid shows, and in which order they stand.

Each index runs in one direction. After its values come places for totals, and a margin stands there in every
direction that it sums over. So the sums of the rows are at their ends, and those of the pillars underneath.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem

ROW, COLUMN, LAYER, ACROSS, DOWN, BELOW = range(6)
"""The directions: three within a solid, two in a grid of solids, and one from grid to grid."""

MOST_MARGINS = 10

Condition = tuple[int, Place]
"""The position of a margin, and a place along the indices that it keeps."""


class Stop(NamedTuple):
    """A place in one direction: a ``position`` of its index, or else the ``total``-th place for totals."""

    total: int
    position: int = 0


@dataclass(frozen=True)
class Tile:
    """A cell, or a total of the margin at position ``margin``. ``at`` is ``None`` along what that sums."""

    margin: int | None
    at: tuple[int | None, ...]
    stops: tuple[Stop, ...] = ()

    @property
    def place(self) -> Place:
        """The place in the plan, or in the margin."""
        return tuple(i for i in self.at if i is not None)

    def adds(self, cell: "Tile") -> bool:
        return all(i is None or i == k for i, k in zip(self.at, cell.at, strict=True))


@dataclass(frozen=True)
class Arrangement:
    """``axes`` gives the axis of the plan that runs in a direction, and ``window`` its shown positions."""

    axes: dict[int, int]
    window: tuple[Sequence[int], ...]
    margins: tuple[int, ...]
    tiles: tuple[Tile, ...]


def total_tile(problem: Problem, condition: Condition) -> Tile:
    j, place = condition
    kept = dict(zip(problem.margins[j].kept(problem.scheme.s), place, strict=True))
    return Tile(j, tuple(kept.get(k) for k in range(1, problem.scheme.s + 1)))


def arrange(problem: Problem, including: Condition | None = None) -> Arrangement:
    """The first cells and margins, as many as stay readable, and one condition wherever it lies."""
    s = problem.scheme.s
    axes = {COLUMN: 0} if s == 1 else {direction: direction for direction in range(min(s, BELOW))}
    wanted = total_tile(problem, including).at if including else [None] * s
    window = tuple(
        range(count) if i is None or i < count else (*range(count - 1), i)
        for i, count in zip(wanted, _counts(problem.sizes), strict=True)
    )
    margins = list(range(min(len(problem.margins), MOST_MARGINS)))
    if including and including[0] not in margins:
        margins[-1] = including[0]
    tiles = _tiles(None, (), {}, axes, window)
    taken: list[dict[int, int]] = []
    for j in margins:
        summed = problem.margins[j].axes
        taken.append(_free_side(summed, axes, taken))
        tiles += _tiles(j, summed, taken[-1], axes, window)
    return Arrangement(axes, window, tuple(margins), tuple(tiles))


def _counts(sizes: Sequence[int]) -> list[int]:
    """How many values of each index are shown. Rows share the height with layers, and so on."""
    s = len(sizes)
    if s < 2:
        return [min(size, 10) for size in sizes]
    rows, columns, layers, across, down = (*sizes, 1, 1, 1)[:5]
    down, across = min(down, 2), min(across, 3)
    layers = min(layers, 4 // down)
    rows, columns = min(rows, 10, 15 // (layers * down)), min(columns, 8 if layers == 1 else 6, 9 // across)
    return [rows, columns, layers, across, down, *[1] * s][:s]


def _free_side(
    summed: Sequence[int], axes: dict[int, int], taken: Sequence[dict[int, int]]
) -> dict[int, int]:
    """The place for totals that a margin takes in each direction.

    One that sums in no direction is a copy of the array, in the first direction that no index uses.
    Margins with the same directions line up one behind the other.
    """
    directions = [direction for direction, axis in axes.items() if axis in summed]
    directions = directions or [min(set(range(BELOW + 1)) - axes.keys())]
    before = sum(list(side) == directions for side in taken)
    return dict.fromkeys(directions, 1) | {directions[0]: 1 + before}


def _tiles(
    margin: int | None,
    summed: Sequence[int],
    side: dict[int, int],
    axes: dict[int, int],
    window: Sequence[Sequence[int]],
) -> list[Tile]:
    def stop(direction: int, at: Sequence[int | None]) -> Stop:
        return Stop(side.get(direction, 0), (at[axes[direction]] or 0) if direction in axes else 0)

    shown: list[Sequence[int | None]] = [[None] if k in summed else each for k, each in enumerate(window)]
    return [Tile(margin, at, tuple(stop(d, at) for d in range(BELOW + 1))) for at in product(*shown)]
