"""The smooth curves that one arrow could take. Points are complex numbers.

A curve visits its members in some order and passes each at one of a few headings, fanned out about the
heading of the circle through the member and its neighbours. Between two members it is a Hobby spline. Its
cost is a sum over these legs, so the cheapest curves follow by dynamic programming.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Costs = NDArray[np.float64]

SAMPLES = 21
"""Points on a leg, both members included."""

FAN = np.radians(np.arange(-60, 61, 15))
"""The turns away from the natural heading that a curve may take at a member."""

_T = np.linspace(0, 1, SAMPLES)
_BERNSTEIN = ((1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3)


@dataclass(frozen=True)
class Choices:
    """``legs[order, leg, heading at its start, heading at its end, sample]``, and what each leg costs alone."""

    legs: Points
    costs: Costs

    def cheapest(self, tolls: Costs, count: int) -> tuple[Points, Costs]:
        """The ``count`` cheapest whole curves, with their costs, when each leg also pays its toll."""
        costs = self.costs + tolls
        orders, length = costs.shape[:2]
        ahead = [np.zeros((orders, len(FAN)))]
        for leg in reversed(range(length)):
            ahead.insert(0, (costs[:, leg] + ahead[0][:, None, :]).min(axis=2))
        order, heading = np.divmod(np.arange(orders * len(FAN)), len(FAN))
        paths, spent = heading[:, None], np.zeros(len(order))
        for leg in range(length):
            onward = spent[:, None] + costs[order, leg, paths[:, -1]]
            best = np.argsort(np.round(onward + ahead[leg + 1][order], 6), axis=None, kind="stable")[:count]
            row, heading = np.divmod(best, len(FAN))
            order, paths, spent = order[row], np.c_[paths[row], heading], onward[row, heading]
        legs = self.legs[order[:, None], np.arange(length), paths[:, :-1], paths[:, 1:]]
        return np.c_[legs[:, 0, 0], legs[:, :, 1:].reshape(len(order), -1)], spent


def legs_through(stops: Points) -> Points:
    """Every leg of every curve through ``stops[order, member]``."""
    chords = np.diff(stops)
    headings = _natural_headings(chords)[..., None] + FAN
    chord = chords[:, :, None, None]
    leave, arrive = np.exp(1j * headings[:, :-1, :, None]), np.exp(1j * headings[:, 1:, None, :])
    theta, phi = np.angle(leave / chord), np.angle(chord / arrive)
    start, end = stops[:, :-1, None, None], stops[:, 1:, None, None]
    controls = (
        start,
        start + leave * np.abs(chord) * _handle(theta, phi),
        end - arrive * np.abs(chord) * _handle(phi, theta),
        end,
    )
    return np.asarray(
        sum(point[..., None] * weight for point, weight in zip(controls, _BERNSTEIN, strict=True))
    )


def bending(legs: Points) -> Costs:
    """The integral of the squared curvature along each leg."""
    steps = np.diff(legs)
    turns = np.angle(steps[..., 1:] * steps[..., :-1].conj())
    return np.asarray((turns**2 / (np.abs(steps[..., 1:]) + np.abs(steps[..., :-1]))).sum(axis=-1) * 2)


def awkwardness(stops: Sequence[complex]) -> float:
    """A quick guess at the cost of visiting the members in this order: its length and its sharp turns."""
    chords = np.diff(stops)
    return round(float(np.abs(chords).sum() + (np.angle(chords[1:] / chords[:-1]) ** 2).sum() / 2), 3)


def _natural_headings(chords: Points) -> Costs:
    if chords.shape[1] == 1:
        return np.angle(np.c_[chords, chords])
    inner = np.angle(1 / chords[:, :-1].conj() + 1 / chords[:, 1:].conj())
    return np.asarray(
        np.c_[2 * np.angle(chords[:, 0]) - inner[:, 0], inner, 2 * np.angle(chords[:, -1]) - inner[:, -1]]
    )


def _handle(theta: Costs, phi: Costs) -> Costs:
    """Hobby's length of a control arm, for a chord of length 1 left at ``theta`` and met at ``phi``."""
    sines = (np.sin(theta) - np.sin(phi) / 16) * (np.sin(phi) - np.sin(theta) / 16)
    above = 2 + np.sqrt(2) * sines * (np.cos(theta) - np.cos(phi))
    below = 3 * (1 + 0.618 * np.cos(theta) + 0.382 * np.cos(phi))
    return np.asarray(above / np.maximum(below, 1.0))
