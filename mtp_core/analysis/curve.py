"""L against one number: straight pieces, and the best plan along each."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.solver.program import Positions

_CANCELLED = 1e-13
"""A sum that is this small a share of its terms is 0."""


class Sample(NamedTuple):
    """A best plan ``at`` one point of a curve, as its amounts where it differs from the present plan."""

    at: float
    cells: Positions
    amounts: Array

    def applied(self, plan: Array) -> Array:
        changed = plan.copy()
        changed.flat[self.cells] = self.amounts
        return changed


@dataclass(frozen=True, eq=False)
class Piece:
    """From ``start`` to ``end``, L is a straight line, and the plan moves evenly through two samples."""

    start: float
    end: float
    intercept: Fraction
    slope: Fraction
    samples: tuple[Sample, Sample]


@dataclass(frozen=True, eq=False)
class Curve:
    """L against a number that is ``now`` in the problem as it stands (nan for a forbidden cell's cost).

    Beyond its ends a total would be negative, there would be no plan, or L would have no limit.
    """

    present: Array
    now: float
    pieces: tuple[Piece, ...]

    @property
    def ends(self) -> tuple[float, float]:
        return self.pieces[0].start, self.pieces[-1].end

    @property
    def breakpoints(self) -> list[float]:
        return [after.start for before, after in pairwise(self.pieces) if before.slope != after.slope]

    @property
    def unchanged(self) -> list[Piece]:
        """The pieces along which the present plan stays best."""
        return [piece for piece in self.pieces if not any(sample.cells.size for sample in piece.samples)]

    def piece(self, at: float) -> Piece:
        """The piece that holds a point; at a breakpoint, the one on the side of ``now``."""
        holding = [piece for piece in self.pieces if piece.start <= at <= piece.end]
        return holding[0] if at > self.now else holding[-1]

    def value(self, at: float) -> float:
        piece = self.piece(at)
        value = float(piece.intercept + piece.slope * Fraction(at))
        return value if abs(value) >= _CANCELLED * abs(float(piece.intercept)) else 0.0

    def plan(self, at: float) -> Array:
        """A best plan at a point."""
        if at == self.now:
            return self.present
        first, second = self.piece(at).samples
        plan = first.applied(self.present)
        if first.at == second.at:
            return plan
        step = (second.applied(self.present) - plan) * (at - first.at) / (second.at - first.at)
        return np.where(plan + step > _CANCELLED * plan, plan + step, 0.0)
