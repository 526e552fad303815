"""A scheme by the rules of the paper's Figure 1, as plain geometry for any renderer.

Each index is a point. A set of one index is a circle round its point. A larger set is one arrow with a head
at each end, and a mark on each member that it runs through. The empty set is a struck circle round nothing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mtp_core.figures.scheme.curves import Points
from mtp_core.figures.scheme.layout import Place, layout
from mtp_core.figures.scheme.routing import Route, route
from mtp_core.schemes.outline import Origin, Outline, origin_symbol
from mtp_core.schemes.scheme import Scheme

POINT_RADIUS = 0.052
LABEL_SIZE = 0.24
"""The font size of a label, in the units of the drawing."""

_CIRCLE_RADIUS = 0.175
_GAP = 0.05
_HEAD = np.array([0, 1.39 - 0.55j, 1.05, 1.39 + 0.55j])
"""An arrowhead with its tip at 0, for a stroke that ends at 1."""
_TURNS = np.radians([0, *(side * turn for turn in range(15, 181, 15) for side in (1, -1))])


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


@lru_cache(maxsize=384)
def _draw(outline: Outline, places: tuple[Place, ...]) -> Drawing:
    scheme = outline.scheme
    spots = np.array([complex(*place) for place in places], dtype=np.complex64)
    pen = float(np.interp(sum(map(len, scheme.sets)), [10, 30, 120], [0.032, 0.022, 0.011]))
    routes = route(scheme, spots)
    rings, reach = _rings(scheme, places, routes, pen)
    shapes = {j: Shape(outline.set_ids[j], circles=rings[j]) for j in rings if j not in routes}
    for j, found in routes.items():
        stroke, heads = _arrow(found.curve, reach[found.stops[0] - 1], reach[found.stops[-1] - 1], pen)
        shapes[j] = Shape(outline.set_ids[j], stroke, heads, marks=rings.get(j, ()))
    ink = np.concatenate([spots, *(found.curve for found in routes.values())])
    points = tuple(
        Point(origin, origin_symbol(origin), place, _label(complex(*place), radius, ink, scheme.s))
        for origin, place, radius in zip(outline.origins, places, reach, strict=True)
    )
    empty = [j for j, members in enumerate(scheme.sets) if not members]
    floor = _bounds(points, shapes.values())[1] - 0.2 if points else 0.0
    for n, j in enumerate(empty):
        across = (n - (len(empty) - 1) / 2) * min(0.36, 2.4 / len(empty))
        shapes[j] = _nothing(outline.set_ids[j], complex(across, floor))
    return Drawing(points, tuple(shapes[j] for j in sorted(shapes)), pen, _bounds(points, shapes.values()))


def _rings(
    scheme: Scheme, places: Sequence[Place], routes: dict[int, Route], pen: float
) -> tuple[dict[int, tuple[Ring, ...]], list[float]]:
    """Each set's marks or circle, nested where they share a point, and how far out they reach there."""
    rings: dict[int, tuple[Ring, ...]] = {}

    def nest(centre: Place, sets: list[int], first: float, step: float, room: float) -> float:
        radius = 0.0
        for depth, j in enumerate(sets):
            radius = round(first + depth * min(step, room / max(len(sets) - 1, 1)), 4)
            rings[j] = (*rings.get(j, ()), Ring(centre, radius))
        return radius + pen / 2

    reach = []
    for k, place in enumerate(places, 1):
        passing = [j for j in sorted(routes) if k in routes[j].stops[1:-1]]
        circling = [j for j, members in enumerate(scheme.sets) if members == {k}]
        marks = nest(place, passing, POINT_RADIUS + pen * 0.45, pen, 0.056)
        reach.append(max(POINT_RADIUS, marks, nest(place, circling, _CIRCLE_RADIUS, 1.8 * pen, 0.115)))
    return rings, reach


def _nothing(set_id: int, centre: complex) -> Shape:
    """The sign ∅."""
    start, middle, end = _places(centre + np.array([-1, 0, 1]) * (0.095 + 0.13j))
    return Shape(set_id, (start, end), circles=(Ring(middle, 0.11),))


def _arrow(
    curve: Points, first_reach: float, last_reach: float, pen: float
) -> tuple[tuple[Place, ...], tuple[tuple[Place, ...], ...]]:
    """The stroke and the heads of a curve that stops short of its two end points."""
    along = np.append(0, np.abs(np.diff(curve)).cumsum())
    gaps, neck = np.array([first_reach, last_reach]) + _GAP, 0.036 + 2.3 * pen
    inward = np.array([1, -1]) * min(1, along[-1] * 0.7 / (gaps.sum() + 2 * neck))
    tips = [0, along[-1]] + inward * gaps
    necks = tips + inward * neck
    ends = zip(np.interp(tips, along, curve), np.interp(necks, along, curve), strict=True)
    heads = tuple(_places(tip + (back - tip) * _HEAD) for tip, back in ends)
    inside = along[(along > necks[0] + 0.02) & (along < necks[1] - 0.02)]
    return _places(np.interp([necks[0], *inside, necks[1]], along, curve)), heads


def _label(spot: complex, reach: float, ink: Points, s: int) -> Place:
    """Beside the point and away from the middle of the picture, or else in the nearest gap between arrows."""
    outward = np.angle(spot) if abs(spot) > 0.5 and s > 2 else np.pi / 2
    headings = np.exp(1j * (outward + _TURNS * (1 if spot.real < 0 else -1)))
    further = np.array([[0], [0.06], [0.12]])
    options = spot + (reach + 0.19 + further) * headings
    room = np.abs(options[..., None] - ink[np.abs(ink - spot) < 0.8]).min(axis=-1, initial=0.23)
    best = (room - 0.008 * np.abs(_TURNS) - 0.35 * further).round(4).argmax()
    return _places(options.ravel()[[best]])[0]


def _bounds(points: Sequence[Point], shapes: Iterable[Shape]) -> tuple[float, float, float, float]:
    discs = [(*point.label, LABEL_SIZE * (0.42 + 0.15 * len(point.origin))) for point in points]
    discs += [(*point.place, 0.14) for point in points]
    for shape in shapes:
        discs += [(*ring.centre, ring.radius + 0.03) for ring in shape.circles]
        discs += [(*place, 0.03) for line in (shape.stroke, *shape.heads) for place in line]
    x, y, radius = np.array(discs).T
    left, bottom, right, top = (x - radius).min(), (y - radius).min(), (x + radius).max(), (y + radius).max()
    return float(left), float(bottom), float(right), float(top)


def _places(points: Points) -> tuple[Place, ...]:
    return tuple((z.real, z.imag) for z in (points.round(4) + 0.0).tolist())
