"""How the drawing of a scheme moves in one step: each piece of ink with its pose before and after."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.geometry import POINT_RADIUS, Drawing, Ring, Shape, draw
from mtp_core.figures.scheme.layout import Place, layout
from mtp_core.schemes.outline import Move, Outline

Line = NDArray[np.complex128]

_UNIT = 100
_SAMPLES = 49
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, _SAMPLES))
_LEAVING = 0.45


@dataclass(frozen=True, eq=False)
class _Ink:
    """A ``line`` to stroke, a polygon to ``fill`` or a ``label``, of a set, an index, or (a mark) both."""

    kind: str
    points: Line
    set_id: int | None = None
    index: int | None = None
    text: tuple[str, ...] = ()
    shown: bool = True


class Scenery:
    """The drawings of one reduction. Every index stays where the first scheme's layout put it."""

    def __init__(self, outlines: Sequence[Outline]) -> None:
        self._places = layout(outlines[0].scheme)
        self._drawings = {o: draw(o, [self._places[origin[0] - 1] for origin in o.origins]) for o in outlines}

    def box(self) -> list[float]:
        """The SVG view box that holds every drawing."""
        bounds = np.array([drawing.bounds for drawing in self._drawings.values()]) * _UNIT
        (left, bottom), (right, top) = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
        width, height = max(right - left, 220) + 16, max(top - bottom, 160) + 16
        return [round(v) for v in ((left + right - width) / 2, -(top + bottom + height) / 2, width, height)]

    def motion(self, before: Outline, after: Outline, move: Move | None = None) -> list[dict[str, Any]]:
        """What player.js needs to carry each piece from the one drawing to the other."""
        old, new = self._drawings[before], self._drawings[after]
        partners = {shape.set_id: shape for shape in old.shapes}
        first = dict(_inks(old))
        last = dict(_inks(replace(new, shapes=tuple(_facing(s, partners[s.set_id]) for s in new.shapes))))
        witnesses = {k for i in move.indices for k in before.origins[i - 1]} if move else set()
        pieces = []
        for key in first | last:
            start = first.get(key) or replace(last[key], shown=False)
            end = last.get(key) or self._gone(start, before, move if start.index in witnesses else None)
            dropped = start.set_id is not None and start.set_id not in after.set_ids
            pieces.append(
                {
                    "kind": start.kind,
                    "colour": "currentColor" if start.set_id is None else set_colour(start.set_id),
                    "text": start.text,
                    "points": [_coordinates(start.points), _coordinates(_aligned(end.points, start.points))],
                    "opacity": [int(start.shown), int(end.shown)],
                    "pen": [round(_UNIT * drawing.pen, 1) for drawing in (old, new)],
                    "witness": dropped or (start.kind == "fill" and start.index in witnesses),
                    "lingers": start.set_id is None,
                }
            )
        return pieces

    def _gone(self, ink: _Ink, before: Outline, move: Move | None) -> _Ink:
        """Where a piece fades: a twin on its partner, any other index outside the picture, a set in place."""
        if ink.index is None or move is None:
            return replace(ink, shown=False)
        here = complex(*self._places[ink.index - 1])
        if move.theorem == 4:
            shift = complex(*self._places[before.origins[move.indices[0] - 1][0] - 1]) - here
        else:
            shift = _LEAVING * (here / abs(here) if here else 1j)
        return replace(ink, points=ink.points + shift, shown=False)


def _inks(drawing: Drawing) -> Iterator[tuple[Hashable, _Ink]]:
    """Each piece under a key that names the same piece in the next drawing."""
    for shape in drawing.shapes:
        j = shape.set_id
        main = _circle(shape.circles[0]) if shape.circles else _evenly(shape.stroke)
        yield ("main", j), _Ink("line", main, j)
        if shape.circles and shape.stroke:
            yield ("slash", j), _Ink("line", _line(shape.stroke), j)
        for end, tip in enumerate(main[[0, -1]]):
            head = _line(shape.heads[end]) if shape.heads else np.full(4, tip)
            yield ("head", j, end), _Ink("fill", head, j, shown=bool(shape.heads))
        for ring in shape.marks:
            yield (
                ("mark", j, ring.centre),
                _Ink("line", _circle(ring)[::2], j, _index_at(drawing, ring.centre)),
            )
    for point in drawing.points:
        k = point.origin[0]
        yield ("point", k), _Ink("fill", _circle(Ring(point.place, POINT_RADIUS))[::3], index=k)
        text = (point.symbol[0], "".join(map(str, point.origin)))
        # A label that changes sides fades across, since it would slide through its point.
        yield ("label", point.origin, point.label), _Ink("label", _line([point.label]), index=k, text=text)


def _facing(shape: Shape, old: Shape) -> Shape:
    """The arrow, turned round if its ends then have less far to go."""
    if not (shape.heads and old.heads):
        return shape
    ends, old_ends = (_line([s.stroke[0], s.stroke[-1]]) for s in (shape, old))
    if np.abs(ends - old_ends).sum() <= np.abs(ends[::-1] - old_ends).sum():
        return shape
    return replace(shape, stroke=shape.stroke[::-1], heads=shape.heads[::-1])


def _aligned(points: Line, start: Line) -> Line:
    """A circle begun where an arrow curls into it with the least motion. Anything else is left alone."""
    if len(points) != _SAMPLES or abs(points[0] - points[-1]) > 1e-9:
        return points
    turns = [np.roll(points[:-1], k) for k in range(0, _SAMPLES - 1, 4)]
    options: list[Line] = [np.r_[turn, turn[:1]][::way] for turn in turns for way in (1, -1)]
    return min(options, key=lambda option: float((np.abs(option - start) ** 2).sum()))


def _index_at(drawing: Drawing, place: Place) -> int:
    return min(drawing.points, key=lambda point: math.dist(point.place, place)).origin[0]


def _line(places: Sequence[Place]) -> Line:
    return np.array([complex(*place) for place in places])


def _circle(ring: Ring) -> Line:
    return np.asarray(complex(*ring.centre) + ring.radius * _TURN)


def _evenly(places: Sequence[Place]) -> Line:
    line = _line(places)
    along = np.r_[0, np.cumsum(np.abs(np.diff(line)))]
    return np.asarray(np.interp(np.linspace(0, along[-1], _SAMPLES), along, line))


def _coordinates(points: Line) -> list[float]:
    """x, y, x, y, … in SVG units, with y downwards."""
    return list(np.round(_UNIT * np.c_[points.real, -points.imag], 1).ravel().tolist())
