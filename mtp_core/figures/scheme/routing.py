"""Routes for all the arrows of a drawing: clear of other points, in separate lanes, mirrored where possible.

Arrows are laid one by one, short sets first. Each leaves a blur of ink on a grid, and the next pays for the
ink that it runs over: little for a square crossing, much for running alongside. Then each is lifted and
laid again, now that it can see all the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from mtp_core.figures.scheme.curves import (
    FAN,
    Costs,
    Points,
    awkwardness,
    bending,
    cheapest,
    legs_through,
    strides,
)
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import is_symmetry

_LANE = 0.075
_CLEARANCE = 0.34
_CIRCLED_CLEARANCE = 0.42
_REACH = 1.25
_GRID = np.linspace(-1.6, 1.6, 107, dtype=np.float32)
_PASSES = 3
_MOST_FOR_CARE = 24
"""Beyond this many arrows no routing makes the picture legible, so each gets one quick try."""

# Prices, against 1 for a unit of length.
_INK = 7.0
_BENDING = 0.14
_WOBBLE = 1.2
_SWERVE = 0.35 * FAN**2 + 0.22 * (FAN != 0)
_TRESPASS = 400.0
_BARRED = 1e6

_Order = tuple[int, ...]
"""Indices, counted from 0."""


@dataclass(frozen=True)
class Route:
    """A curve from one member to another, and the members (from 1) that it visits, in order."""

    stops: tuple[int, ...]
    curve: Points


@dataclass(frozen=True)
class _Stage:
    """What all arrows share. ``mirror`` is each point's image in the vertical axis, if a symmetry."""

    scheme: Scheme
    spots: Points
    mirror: _Order | None
    careful: bool


def route(scheme: Scheme, spots: Points) -> dict[int, Route]:
    """The route of each set of two or more, by its position."""
    positions = [j for j, members in enumerate(scheme.sets) if len(members) > 1]
    positions.sort(key=lambda j: len(scheme.sets[j]))
    stage = _Stage(scheme, spots, _mirror(scheme, spots), careful=len(positions) <= _MOST_FOR_CARE)
    arrows = [_Arrow(stage, j, twin) for j, twin in _twins(stage, positions).items()]
    ink = np.zeros((len(_GRID), len(_GRID)), dtype=np.float32)
    settled = 0
    for arrow in arrows * (_PASSES if stage.careful else 1):
        settled = 1 if arrow.lay(ink) else settled + 1
        if settled == len(arrows) and arrows[-1].routes:
            break
    return {j: found for arrow in arrows for j, found in arrow.routes.items()}


class _Arrow:
    """The choices of the set at ``position``. The set at ``twin``, perhaps itself, is its mirror image."""

    def __init__(self, stage: _Stage, position: int, twin: int | None) -> None:
        members = stage.scheme.sets[position]
        indices = sorted(k - 1 for k in members)
        mirrored = _mirrored_orders(stage, indices) if twin == position else []
        orders = mirrored or _orders(indices, stage.spots)
        self.stage, self.position, self.even = stage, position, bool(mirrored)
        self.twin = None if twin == position else twin
        ranking = np.argsort(awkwardness(stage.spots[np.array(orders)]), kind="stable")
        upright = twin == position and _holds_axis(stage, position)
        tries = 1 if upright or not stage.careful else 12 if stage.scheme.s <= 4 else 4
        self.stops = np.array(orders)[ranking[:tries]]
        self.legs = legs_through(stage.spots[self.stops])
        steps = strides(self.legs)
        self.weights = steps * _emphasis(
            self.legs, stage.spots[self.stops[:, 0]], stage.spots[self.stops[:, -1]]
        )
        self.cells = _cell(self.legs.real) * len(_GRID) + _cell(self.legs.imag)
        energy, wobble = bending(self.legs)
        self.costs = (
            steps.sum(axis=-1)
            + _BENDING * energy
            + _WOBBLE * np.sqrt(wobble.round(2).clip(0))
            + _SWERVE[:, None]
            + _SWERVE
        )
        self.costs += _TRESPASS * _trespass(stage, self.legs, self.stops)
        if upright:
            self.costs += _BARRED * ((FAN[:, None] != 0) | (FAN != 0))
        if self.even or len(members) == 2:
            halves_match = np.isclose(FAN[:, None], 0 if len(members) % 2 else -FAN)
            self.costs[:, (len(members) - 1) // 2] += _BARRED * ~halves_match
        if len(members) == 2 and stage.scheme.sets.count(members) % 2 == 0:
            self.costs += _BARRED * (np.abs(FAN) < 0.5)  # Equal arrows bow out to both sides.
        if self.twin is not None:
            self.costs += _INK * (_nearness(self.legs + self.legs[..., ::-1].conj()) * self.weights).sum(
                axis=-1
            )
        self.routes: dict[int, Route] = {}
        self.blot: Costs | int = 0

    def lay(self, ink: Costs) -> bool:
        """Move to the cheapest curve over the others' ink. Say whether that is a change."""
        ink -= self.blot
        price = _INK if self.stage.careful else _INK / 20
        costs = self.costs + price * (ink.take(self.cells) * self.weights).sum(axis=-1)
        paired = self.twin is not None and self.stage.careful
        orders, curves, totals = cheapest(self.legs, costs, 24 if paired else 1)
        best = (totals + _INK / 2 * _overlap_with_image(curves)).round(3).argmin() if paired else 0
        stops, curve = self.stops[orders[best]].tolist(), curves[best]
        if self.even:
            half = len(curve) // 2
            curve[:half] = -curve[:half:-1].conj()
        changed = not self.routes or not np.array_equal(curve, self.routes[self.position].curve)
        if changed:
            self.routes[self.position] = Route(tuple(k + 1 for k in stops), curve)
            self.blot = _blot(curve)
            if self.twin is not None and self.stage.mirror:
                self.routes[self.twin] = Route(tuple(self.stage.mirror[k] + 1 for k in stops), -curve.conj())
                self.blot = self.blot + self.blot[::-1]
        ink += self.blot
        return changed


def _mirror(scheme: Scheme, spots: Points) -> _Order | None:
    """The mirror, unless some arrow cannot follow it: then the others are better off free."""
    misses = np.abs(spots[:, None] + spots.conj())
    if not len(spots) or misses.min(axis=1).max() > 1e-6:
        return None
    images = tuple(misses.argmin(axis=1).tolist())
    axis = {k + 1 for k, image in enumerate(images) if k == image}
    for members in scheme.sets:
        own_image = members == {images[k - 1] + 1 for k in members}
        if own_image and 1 < len(members & axis) < len(members) and scheme.sets.count(members) % 2:
            return None
    return images if is_symmetry(scheme, tuple(k + 1 for k in images)) else None


def _twins(stage: _Stage, positions: Sequence[int]) -> dict[int, int | None]:
    """The sets to route, each with the set that is its mirror image."""
    sets, mirror = stage.scheme.sets, stage.mirror
    if mirror is None:
        return dict.fromkeys(positions)
    twins: dict[int, int | None] = {}
    waiting = list(positions)
    while waiting:
        j = waiting.pop(0)
        image = frozenset(mirror[k - 1] + 1 for k in sets[j])
        level = image == sets[j] and len(image) == 2 and all(mirror[k - 1] != k - 1 for k in image)
        twins[j] = twin = j if level else next((i for i in waiting if sets[i] == image), j)
        if twin != j:
            waiting.remove(twin)
    return twins


def _holds_axis(stage: _Stage, position: int) -> bool:
    """Whether a set is a run of neighbours on the axis, which no earlier set on the axis shares."""
    sets = stage.scheme.sets
    axis = [k + 1 for k in np.argsort(stage.spots.imag).tolist() if abs(stage.spots[k].real) < 1e-6]
    runs = [set(axis[start:][: len(sets[position])]) for start in range(len(axis))]
    rivals = (members for members in sets[:position] if members.issubset(axis))
    return sets[position] in runs and all(len(members & sets[position]) < 2 for members in rivals)


def _orders(indices: list[int], spots: Points) -> list[_Order]:
    """Orders worth trying: all for a small set, otherwise round its middle with one gap."""
    if len(indices) <= 5:
        return [order for order in permutations(indices) if order[0] < order[-1]]
    middle = spots[indices].mean()
    ring = sorted(indices, key=lambda k: np.angle(spots[k] - middle))
    return [tuple(ring[cut:] + ring[:cut]) for cut in range(len(ring))]


def _mirrored_orders(stage: _Stage, indices: list[int]) -> list[_Order]:
    """The orders that the mirror reverses, for a set that is its own image."""
    axis = tuple(k for k in indices if abs(stage.spots[k].real) < 1e-6)
    if len(axis) > 1 or not (mirror := stage.mirror):
        return []
    right = [k for k in indices if k not in axis and stage.spots[k].real > 0]
    return [tuple(mirror[k] for k in reversed(half)) + axis + half for half in permutations(right)]


def _trespass(stage: _Stage, legs: Points, stops: NDArray[np.int64]) -> Costs:
    """How far each leg strays towards points other than its own two, or out of the picture."""
    strayed = np.maximum(np.abs(legs).max(axis=-1) - _REACH, 0) ** 2
    for k, spot in enumerate(stage.spots):
        room = _CIRCLED_CLEARANCE if {k + 1} in stage.scheme.sets else _CLEARANCE
        other = (stops[:, :-1] != k) & (stops[:, 1:] != k)
        strayed[other] += np.maximum(room - np.abs(legs[other] - spot).min(axis=-1), 0) ** 2
    return np.asarray(strayed)


def _emphasis(curves: Points, first: Points, last: Points) -> Costs:
    """How much each sample matters: not at all where the arrow has ended, and most at its heads."""
    shape = (-1,) + (1,) * (curves.ndim - 1)
    to_end = np.minimum(np.abs(curves - first.reshape(shape)), np.abs(curves - last.reshape(shape)))
    return np.asarray(np.minimum(25 * (to_end - 0.08), (6.25 - 12.5 * to_end).clip(1, 2.5)).clip(0))


def _nearness(offsets: Points | Costs) -> Costs:
    """1 on the spot, fading within a lane's width. The floor keeps slow subnormal numbers out."""
    return np.asarray(np.exp(-np.minimum((np.abs(offsets) / _LANE) ** 2, 16)))


def _cell(coordinates: Costs) -> NDArray[np.int32]:
    cells = np.rint((coordinates - _GRID[0]) / (_GRID[1] - _GRID[0]))
    return np.asarray(cells.clip(0, len(_GRID) - 1), dtype=np.int32)


def _weights(curves: Points) -> Costs:
    return strides(curves) * _emphasis(curves, curves[:, 0], curves[:, -1])


def _blot(curve: Points) -> Costs:
    """The ink of a curve, which is 1 along the middle of a plain stretch."""
    across, up = _nearness(_GRID[:, None] - curve.real), _nearness(_GRID[:, None] - curve.imag)
    return np.asarray(across * _weights(curve[None]) @ up.T / (_LANE * np.pi**0.5))


def _overlap_with_image(curves: Points) -> Costs:
    """The ink that each curve would run over if only its own mirror image were there."""
    weights = _weights(curves)
    ink = (_nearness(curves[:, :, None] + curves[:, None, :].conj()) @ weights[:, :, None])[:, :, 0]
    return np.asarray((ink * weights).sum(axis=1) / (_LANE * np.pi**0.5))
