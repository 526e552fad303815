"""The exact corners of a convex or concave function of one number, from its tangents.

This is Eisner and Severance's method. Where two tangents cross, either the function has a corner, or its
tangent there lies between the two and the search goes on in both halves.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction


class Fit(IntEnum):
    """Of two parallel lines, the one that ranks higher is kept."""

    PARALLEL = 0
    """It has the slope of the function's last piece, but may lie off it."""
    TOUCHING = 1
    PREFERRED = 2


@dataclass(frozen=True)
class Line:
    """A line, and the number ``at`` which it was found. Fractions let huge intercepts cancel exactly."""

    intercept: Fraction
    slope: Fraction
    at: float
    fit: Fit = Fit.TOUCHING


def envelope(
    lines: list[Line], tangent: Callable[[float], Line], noise: float
) -> tuple[list[Line], list[Line]]:
    """The lines of the function's pieces from left to right, and a tangent at each corner between them.

    ``lines`` run from the function's left end to its right one. Slopes within ``noise`` are equal. A piece
    may have no length.
    """

    def parallel(a: Line, b: Line) -> bool:
        return abs(a.slope - b.slope) <= noise

    done, waiting, corners = lines[:1], lines[:0:-1], []
    while waiting:
        left, right = done[-1], waiting[-1]
        if parallel(left, right):
            done[-1] = max(left, waiting.pop(), key=lambda line: line.fit)
            continue
        middle = tangent(float((right.intercept - left.intercept) / (left.slope - right.slope)))
        if parallel(middle, left) and left.fit is Fit.PARALLEL:
            done[-1] = middle
        elif parallel(middle, right) and right.fit is Fit.PARALLEL:
            waiting[-1] = middle
        elif (
            min(left.slope, right.slope) + Fraction(noise)
            < middle.slope
            < max(left.slope, right.slope) - Fraction(noise)
        ):
            waiting.append(middle)
        else:
            done.append(waiting.pop())
            corners.append(middle)
    return done, corners
