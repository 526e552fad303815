"""Routes for all the arrows of a drawing: clear of other points, in separate lanes, mirrored where possible.

Arrows are laid one by one, short sets first. Each leaves a blur of ink on a grid, and the next pays for the
ink that it runs over: little for a square crossing, much for running alongside. Then each is lifted and
laid again, now that it can see all the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from mtp_core.figures.curves import FAN, Choices, Costs, Points, awkwardness, bending, legs_through
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import is_symmetry

_LANE = 0.075
_CLEARANCE = 0.34
_REACH = 1.22
_GRID = np.linspace(-1.6, 1.6, 107)
_MOST_FOR_CARE = 24
"""Beyond this many arrows no routing makes the picture legible, so each gets one quick try."""

_INK, _BENDING, _SWERVE, _TRESPASS = 7.0, 0.10, 0.35, 400.0
"""Prices, against 1 for a unit of length."""

_Order = tuple[int, ...]


@dataclass(frozen=True)
class _Arrow:
    """The set at ``position``. The set at ``twin``, which may be the same, takes the mirror image."""

    position: int
    twin: int | None
    choices: Choices
    cells: np.ndarray
    weights: Costs


def route(scheme: Scheme, spots: Points, berths: Costs) -> dict[int, Points]:
    """A curve from member to member for each set of two or more, by its position.

    ``berths`` is the extra room that each point needs for the circles round it.
    """
    positions = sorted(range(len(scheme.sets)), key=lambda j: len(scheme.sets[j]))
    positions = [j for j in positions if len(scheme.sets[j]) > 1]
    careful = len(positions) <= _MOST_FOR_CARE
    mirror = _mirror(scheme, spots)
    arrows = [
        _arrow(j, twin, sorted(k - 1 for k in scheme.sets[j]), spots, berths, mirror, 4 if careful else 1)
        for j, twin in _twins(scheme, positions, mirror).items()
    ]
    curves: dict[int, Points] = {}
    blots: dict[int, Costs] = {}
    ink = np.zeros((len(_GRID), len(_GRID)))
    for arrow in arrows * (3 if careful and len(arrows) > 1 else 1):
        j, twin = arrow.position, arrow.twin
        ink -= blots.get(j, 0)
        curves[j] = _lay(arrow, ink, careful)
        blot = _blot(curves[j])
        if twin is not None and twin != j:
            curves[twin] = -curves[j].conj()
            blot = blot + blot[::-1]
        ink += blot
        if careful:
            blots[j] = blot
    return curves


def _mirror(scheme: Scheme, spots: Points) -> _Order | None:
    """Each point's image in the vertical axis, if that is a symmetry of the scheme."""
    misses = np.abs(spots[:, None] + spots.conj())
    if not len(spots) or misses.min(axis=1).max() > 1e-9:
        return None
    images = tuple(misses.argmin(axis=1).tolist())
    return images if is_symmetry(scheme, tuple(k + 1 for k in images)) else None


def _twins(scheme: Scheme, positions: Sequence[int], mirror: _Order | None) -> dict[int, int | None]:
    """The sets to route, each with the set that is its mirror image."""
    if mirror is None:
        return dict.fromkeys(positions)
    twins: dict[int, int | None] = {}
    waiting = list(positions)
    while waiting:
        j = waiting.pop(0)
        members = scheme.sets[j]
        image = frozenset(mirror[k - 1] + 1 for k in members)
        crosses_axis = image == members and sum(mirror[k - 1] == k - 1 for k in members) < 2
        twins[j] = twin = j if crosses_axis else next((i for i in waiting if scheme.sets[i] == image), j)
        if twin != j:
            waiting.remove(twin)
    return twins


def _arrow(
    j: int,
    twin: int | None,
    members: list[int],
    spots: Points,
    berths: Costs,
    mirror: _Order | None,
    tries: int,
) -> _Arrow:
    orders = _orders(members, spots)
    if twin == j and mirror:
        mirrored = _mirrored_orders(members, spots, mirror)
        orders, twin = mirrored or orders, j if mirrored else None
    orders.sort(key=lambda order: awkwardness(spots[list(order)]))
    stops = np.array(orders[:tries])
    legs = legs_through(spots[stops])
    steps = np.abs(np.gradient(legs, axis=-1))
    costs = steps.sum(axis=-1) + _BENDING * bending(legs) + _SWERVE * (FAN[:, None] ** 2 + FAN**2)
    costs += _TRESPASS * _trespass(legs, stops, spots, berths)
    if twin == j or len(members) == 2:
        costs[:, (len(members) - 1) // 2] += _evenness(len(members))
    weights = steps * _emphasis(legs, spots[stops[:, 0]], spots[stops[:, -1]])
    if twin not in (j, None):
        costs += _INK * (_nearness(legs + legs[..., ::-1].conj()) * weights).sum(axis=-1)
    cell = np.clip(
        np.rint((np.array([legs.real, legs.imag]) - _GRID[0]) / (_GRID[1] - _GRID[0])), 0, len(_GRID) - 1
    )
    return _Arrow(j, twin, Choices(legs, costs), (cell[0] * len(_GRID) + cell[1]).astype(np.int32), weights)


def _orders(members: list[int], spots: Points) -> list[_Order]:
    """Orders worth trying: all for a small set, otherwise round its middle with one gap."""
    if len(members) <= 4:
        return [order for order in permutations(members) if order[0] < order[-1]]
    middle = spots[members].mean()
    ring = sorted(members, key=lambda k: np.angle(spots[k] - middle))
    return [tuple(ring[cut:] + ring[:cut]) for cut in range(len(ring))]


def _mirrored_orders(members: list[int], spots: Points, mirror: _Order) -> list[_Order]:
    """The orders that the mirror reverses."""
    axis = tuple(k for k in members if mirror[k] == k)
    right = [k for k in members if spots[k].real > 0]
    if len(axis) > 1:
        return []
    return [tuple(mirror[k] for k in reversed(half)) + axis + half for half in permutations(right)]


def _evenness(size: int) -> Costs:
    """Bars the middle leg from every pair of headings that would make the curve's halves differ."""
    start, end = np.meshgrid(FAN, FAN, indexing="ij")
    return np.where(np.isclose(start, 0 if size % 2 else -end), 0, 1e6)


def _trespass(legs: Points, stops: np.ndarray, spots: Points, berths: Costs) -> Costs:
    """How far each leg strays towards points other than its own two, or out of the picture."""
    strayed = np.maximum(np.abs(legs).max(axis=-1) - _REACH, 0) ** 2
    for k, (spot, berth) in enumerate(zip(spots, berths, strict=True)):
        other = (stops[:, :-1] != k) & (stops[:, 1:] != k)
        strayed[other] += np.maximum(_CLEARANCE + berth - np.abs(legs[other] - spot).min(axis=-1), 0) ** 2
    return np.asarray(strayed)


def _emphasis(curves: Points, first: Points, last: Points) -> Costs:
    """How much each sample matters: not at all where the arrow has ended, threefold at its heads."""
    shape = (-1,) + (1,) * (curves.ndim - 1)
    to_end = np.minimum(np.abs(curves - first.reshape(shape)), np.abs(curves - last.reshape(shape)))
    return np.interp(to_end, [0.08, 0.18, 0.3, 0.42], [0, 2.5, 2.5, 1])


def _nearness(offsets: Points | Costs) -> Costs:
    return np.asarray(np.exp(-((np.abs(offsets) / _LANE) ** 2)))


def _thickness(curves: Points) -> Costs:
    """The ink at each sample, such that a plain stretch of arrow is 1 dark along its middle."""
    steps = np.abs(np.gradient(curves, axis=-1))
    return np.asarray(steps * _emphasis(curves, curves[:, 0], curves[:, -1]) / (_LANE * np.sqrt(np.pi)))


def _blot(curve: Points) -> Costs:
    across, up = _nearness(_GRID[:, None] - curve.real), _nearness(_GRID[:, None] - curve.imag)
    return np.asarray((across * _thickness(curve[None])) @ up.T)


def _lay(arrow: _Arrow, ink: Costs, careful: bool) -> Points:
    """The cheapest curve over this ink. An arrow with a twin also keeps away from its own image."""
    tolls = _INK * (ink.take(arrow.cells) * arrow.weights).sum(axis=-1)
    paired = careful and arrow.twin not in (arrow.position, None)
    curves, costs = arrow.choices.cheapest(tolls, 30 if paired else 1)
    if paired:
        thickness = _thickness(curves)
        overlap = _nearness(curves[:, :, None] + curves[:, None, :].conj()) * thickness[:, None, :]
        costs = costs + _INK / 2 * _LANE * np.sqrt(np.pi) * (overlap.sum(axis=2) * thickness).sum(axis=1)
    curve = curves[np.round(costs, 6).argmin()]
    if arrow.twin == arrow.position:
        half = len(curve) // 2
        curve[:half] = -curve[:half:-1].conj()
    return np.asarray(curve)
