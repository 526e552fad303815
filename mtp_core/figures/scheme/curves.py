"""The smooth curves that one arrow could take. Points are complex numbers.

A curve visits its members in some order and passes each at one of a few headings, fanned out about the
heading of the circle through the member and its neighbours. Between two members it is a Hobby spline. Its
cost is a sum over these legs, so the cheapest curves follow by dynamic programming.
"""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complexfloating]
Costs = NDArray[np.floating]

FAN = np.radians(np.arange(-60, 61, 15))
"""The turns away from the natural heading that a curve may take at a member."""

_T = np.linspace(0, 1, 21, dtype=np.float32)


def legs_through(stops: Points) -> Points:
    """For ``stops[order, member]``, every leg: ``[order, leg, heading at its start, at its end, sample]``."""
    chords = np.diff(stops)
    headings = np.exp(1j * (_natural_headings(chords)[..., None] + FAN))
    chord = chords[:, :, None, None]
    leave, arrive = headings[:, :-1, :, None], headings[:, 1:, None, :]
    theta, phi = np.angle(leave / chord), np.angle(chord / arrive)
    start, end = stops[:, :-1, None, None], stops[:, 1:, None, None]
    second = start + leave * np.abs(chord) * _handle(theta, phi)
    third = end - arrive * np.abs(chord) * _handle(phi, theta)
    a, b, c, d = (point.astype(np.complex64)[..., None] for point in (start, second, third, end))
    return np.asarray(
        a * (1 - _T) ** 3 + d * _T**3 + b * (3 * _T * (1 - _T) ** 2) + c * (3 * _T**2 * (1 - _T))
    )


def cheapest(legs: Points, costs: Costs, count: int) -> tuple[NDArray[np.int64], Points, Costs]:
    """The orders, samples and costs of the ``count`` cheapest whole curves, given the cost of each leg."""
    orders, length = costs.shape[:2]
    ahead = [np.zeros((orders, len(FAN)))]
    for leg in reversed(range(length)):
        ahead.insert(0, (costs[:, leg] + ahead[0][:, None, :]).min(axis=2))
    order, heading = np.divmod(np.arange(orders * len(FAN)), len(FAN))
    paths, spent = heading[:, None], np.zeros(len(order))
    for leg in range(length):
        onward = spent[:, None] + costs[order, leg, paths[:, -1]]
        best = (onward + ahead[leg + 1][order]).round(3).argsort(axis=None, kind="stable")[:count]
        row, heading = np.divmod(best, len(FAN))
        order, paths, spent = order[row], np.hstack([paths[row], heading[:, None]]), onward[row, heading]
    chosen = legs[order[:, None], np.arange(length), paths[:, :-1], paths[:, 1:]]
    return order, np.hstack([chosen[:, 0, :1], chosen[:, :, 1:].reshape(len(order), -1)]), spent


def strides(curves: Points) -> Costs:
    """The length of curve from each sample to the next; 0 at the last."""
    lengths = np.zeros(curves.shape, dtype=np.float32)
    lengths[..., :-1] = np.abs(curves[..., 1:] - curves[..., :-1])
    return lengths


def bending(legs: Points) -> tuple[Costs, Costs]:
    """For each leg, the integral of its squared curvature, and its wobble: the turning that it takes back."""
    steps = np.diff(legs)
    lengths = np.abs(steps) + 1e-6
    turns = np.angle(steps[..., 1:] * steps[..., :-1].conj())
    energy = (2 * turns**2 / (lengths[..., 1:] + lengths[..., :-1])).sum(axis=-1)
    return energy, np.abs(turns).sum(axis=-1) - np.abs(turns.sum(axis=-1))


def awkwardness(stops: Points) -> Costs:
    """A quick guess at the cost of each order in ``stops[order, member]``: its length and its sharp turns."""
    chords = np.diff(stops)
    turns = np.angle(chords[:, 1:] / chords[:, :-1])
    return np.asarray((np.abs(chords).sum(axis=1) + (turns**2).sum(axis=1) / 2).round(2))


def _natural_headings(chords: Points) -> Costs:
    along = np.angle(chords)
    if chords.shape[1] == 1:
        return np.hstack([along, along])
    inner = np.angle(1 / chords[:, :-1].conj() + 1 / chords[:, 1:].conj())
    return np.hstack([2 * along[:, :1] - inner[:, :1], inner, 2 * along[:, -1:] - inner[:, -1:]])


def _handle(theta: Costs, phi: Costs) -> Costs:
    """Hobby's length of a control arm, for a chord of length 1 left at ``theta`` and met at ``phi``."""
    sines = (np.sin(theta) - np.sin(phi) / 16) * (np.sin(phi) - np.sin(theta) / 16)
    above = 2 + np.sqrt(2) * sines * (np.cos(theta) - np.cos(phi))
    below = 3 * (1 + 0.618 * np.cos(theta) + 0.382 * np.cos(phi))
    return np.asarray(above / np.maximum(below, 1.0))
