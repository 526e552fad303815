"""A scheme by the rules of the paper's Figure 1, as plain geometry for any renderer.

Each index is a point. A set of one index is a circle round its point. A larger set is one arrow with a head
at each end, and a mark on each member that it runs through. The empty set is a struck circle round nothing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mtp_core.figures.curves import SAMPLES, Points
from mtp_core.figures.layout import Place, layout
from mtp_core.figures.routing import route
from mtp_core.schemes.outline import Origin, Outline, origin_symbol
from mtp_core.schemes.scheme import Scheme

POINT_RADIUS = 0.052
LABEL_SIZE = 0.21
"""The font size of a label, in the units of the drawing."""

_CIRCLE_RADIUS = 0.175
_CORNERS = (1.12 - 1.12j, -1.12 - 1.12j, 1.12 + 1.12j, -1.12 + 1.12j)


@dataclass(frozen=True)
class Point:
    """An index: where it stands, and where the middle of its label does."""

    origin: Origin
    symbol: str
    place: Place
    label: Place


@dataclass(frozen=True)
class Ring:
    """A circle to be stroked with the drawing's pen."""

    centre: Place
    radius: float


@dataclass(frozen=True)
class Shape:
    """A set: a polyline and rings to stroke, and polygons to fill. Each head starts with its tip."""

    set_id: int
    stroke: tuple[Place, ...] = ()
    heads: tuple[tuple[Place, ...], ...] = ()
    marks: tuple[Ring, ...] = ()
    circles: tuple[Ring, ...] = ()


@dataclass(frozen=True)
class Drawing:
    """Points in the order of the indices, and shapes in the order of the sets. y runs upwards.

    ``pen`` is the width of every stroke. ``bounds`` (left, bottom, right, top) holds all, labels included.
    """

    points: tuple[Point, ...]
    shapes: tuple[Shape, ...]
    pen: float
    bounds: tuple[float, float, float, float]


def draw(outline: Outline, places: Sequence[Place] | None = None) -> Drawing:
    """The drawing of a scheme, with its indices at ``places`` or else at those of its own layout."""
    return _draw(outline, layout(outline.scheme) if places is None else tuple((x, y) for x, y in places))


def is_crowded(scheme: Scheme) -> bool:
    """Whether the drawing has too many arrows to read the family from, so that the matrix serves better.

    >>> is_crowded(Scheme.symmetric(4, 3)), is_crowded(Scheme.symmetric(5, 2))
    (False, True)
    """
    return len(scheme.sets) >= 10 or sum(max(len(members) - 1, 0) for members in scheme.sets) > 12


@lru_cache(maxsize=256)
def _draw(outline: Outline, places: tuple[Place, ...]) -> Drawing:
    scheme = outline.scheme
    spots = np.array([complex(*place) for place in places], dtype=complex)
    pen = float(np.interp(sum(map(len, scheme.sets)), [10, 30, 120], [0.032, 0.022, 0.011]))
    loops = np.array([scheme.sets.count(frozenset([k])) for k in range(1, scheme.s + 1)])
    curves = route(scheme, spots, np.where(loops > 0, 0.06, 0.0))
    rings = _Rings(scheme, spots, curves, pen)
    shapes = []
    for j, set_id in enumerate(outline.set_ids):
        if j in curves:
            shapes.append(_arrow(set_id, curves[j], rings, j, pen))
        else:
            circles = rings.of[j]
            slash = complex(*circles[0].centre) + np.array([-1, 1]) * circles[0].radius * (0.85 + 1.15j)
            shapes.append(Shape(set_id, () if scheme.sets[j] else _places(slash), circles=circles))
    ink = np.concatenate([[], *curves.values()])
    labels = [_label(spot, rings.reach[spot], ink, spots) for spot in spots]
    points = tuple(
        Point(origin, origin_symbol(origin), place, label)
        for origin, place, label in zip(outline.origins, places, _places(labels), strict=True)
    )
    return Drawing(points, tuple(shapes), pen, _bounds(points, shapes))


class _Rings:
    """The marks and circles of each set (``of``), nested at each point, and how far out they ``reach``."""

    def __init__(self, scheme: Scheme, spots: Points, curves: dict[int, Points], pen: float) -> None:
        self.of: dict[int, tuple[Ring, ...]] = dict.fromkeys(range(len(scheme.sets)), ())
        self.reach: dict[complex, float] = dict.fromkeys(spots, POINT_RADIUS)
        passes = {j: set(curve[SAMPLES - 1 : -1 : SAMPLES - 1]) for j, curve in curves.items()}
        for k, spot in enumerate(spots, 1):
            passing = [j for j in sorted(passes) if spot in passes[j]]
            self._nest(spot, passing, POINT_RADIUS + pen * 0.45, pen * 0.95, 0.045)
            circling = [j for j, members in enumerate(scheme.sets) if members == {k}]
            self._nest(spot, circling, _CIRCLE_RADIUS, 2 * pen, 0.13)
        empty = [j for j, members in enumerate(scheme.sets) if not members]
        nooks = _CORNERS if len(spots) else (0j, -0.6, 0.6)
        for turn, nook in enumerate(nooks):
            self._nest(nook, empty[turn :: len(nooks)], 0.11, 2 * pen, 0.13)

    def _nest(self, spot: complex, sets: list[int], first: float, step: float, room: float) -> None:
        for depth, j in enumerate(sets):
            radius = first + depth * min(step, room / max(len(sets) - 1, 1))
            self.of[j] += (Ring(_places([spot])[0], round(radius, 4)),)
            self.reach[spot] = radius + 0.016


def _arrow(set_id: int, curve: Points, rings: _Rings, j: int, pen: float) -> Shape:
    """Cut the curve short of its end points, and put a head on each end."""
    along = np.r_[0, np.cumsum(np.abs(np.diff(curve)))]
    gaps = [rings.reach[end] + 0.05 for end in (curve[0], curve[-1])]
    shrink = min(1, along[-1] * 0.85 / (sum(gaps) + 2 * (head := 0.05 + 3.2 * pen)))
    tips = np.array([gaps[0] * shrink, along[-1] - gaps[1] * shrink])
    necks = tips + np.array([1, -1]) * head * shrink * 0.72
    heads = []
    for tip, neck in zip(np.interp(tips, along, curve), np.interp(necks, along, curve), strict=True):
        outline = np.array([0, 1.39 + 0.55j, 1.05, 1.39 - 0.55j])
        heads.append(_places(tip + (neck - tip) * outline))
    inside = along[(along > necks[0] + 1e-3) & (along < necks[1] - 1e-3)]
    stroke = np.interp(np.r_[necks[0], inside, necks[1]], along, curve)
    return Shape(set_id, _places(stroke), tuple(heads), marks=rings.of[j])


def _label(spot: complex, reach: float, ink: Points, spots: Points) -> complex:
    """Beside the point: away from the middle of the picture, unless an arrow is in the way."""
    outward = np.angle(spot) if abs(spot) > 0.5 and len(spots) > 2 else np.pi / 2
    turns = np.radians([0, *(side * turn for turn in range(15, 181, 15) for side in (-1, 1))])
    options = spot + (reach + 0.19) * np.exp(1j * (outward + turns * (-1 if spot.real < 0 else 1)))
    room = np.abs(options[:, None] - np.r_[ink, spots[spots != spot]]).min(axis=1, initial=0.18)
    return complex(options[np.round(room - 0.012 * np.abs(turns), 6).argmax()])


def _bounds(points: Sequence[Point], shapes: Sequence[Shape]) -> tuple[float, float, float, float]:
    discs = [(*point.label, LABEL_SIZE * (0.5 + 0.15 * len(point.origin))) for point in points]
    discs += [(*point.place, 0.14) for point in points]
    for shape in shapes:
        discs += [(*ring.centre, ring.radius + 0.03) for ring in shape.circles]
        discs += [(*place, 0.03) for line in (shape.stroke, *shape.heads) for place in line]
    x, y, radius = np.array(discs).T
    left, bottom, right, top = (x - radius).min(), (y - radius).min(), (x + radius).max(), (y + radius).max()
    return float(left), float(bottom), float(right), float(top)


def _places(points: Iterable[complex]) -> tuple[Place, ...]:
    return tuple((z.real, z.imag) for z in (np.round(np.array(points), 4) + 0.0).tolist())
