"""A plan of ones and zeros read as filled squares: a Sudoku, a Latin square, or orthogonal ones."""

import math
from dataclasses import dataclass

import numpy as np

from mtp_core.figures.palette import ACCENT, NEUTRAL
from mtp_core.figures.picture import QUIET, SLIDE, TEXT, Entry, Label, Picture, box, fitted, widest
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.problems.problem import Problem
from mtp_core.schemes.atlas import look_up
from mtp_core.schemes.scheme import Scheme
from mtp_core.words import listed

LARGEST = 16

_HEAD = 28
_GAP = 32
_GIVEN = 'fill-opacity="0.3"'


@dataclass(frozen=True)
class Squares:
    """Which axes of a problem run ``down`` and ``across``, the slower first, and which are ``written``."""

    problem: Problem
    down: tuple[int, ...]
    across: tuple[int, ...]
    written: tuple[int, ...]

    @property
    def order(self) -> int:
        return math.prod(self.problem.sizes[axis] for axis in self.down)

    def picture(self, plan: Array, room: tuple[int, int] = SLIDE) -> Picture:
        """A square for each written index, and with several, one that shows them together."""
        indices = [self.problem.indices[axis] for axis in self.written]
        chosen = np.unravel_index(self._cells(plan).argmax(axis=2), [index.size for index in indices])
        given = (~np.isnan(self._cells(self.problem.cost))).sum(axis=2) == 1
        panels = [(index.name, _labels(index, at)) for index, at in zip(indices, chosen, strict=True)]
        if len(panels) > 1:
            together = [" ".join(words) for words in zip(*(words for _, words in panels), strict=True)]
            panels.insert(0, (listed(index.name for index in indices), together))
        rows = self._edge(self.down)
        indent = min(widest(rows, 14), 70) + 8 * bool(rows)
        pitch = min(72, max(26, (room[1] - 2 * _HEAD) / self.order), (room[0] - indent - 4) / self.order)
        width, height = indent + self.order * pitch + 4, _HEAD + 20 * bool(rows) + self.order * pitch + 8
        columns = min(len(panels), max(1, int((room[0] + _GAP) / (width + _GAP))))
        body = "".join(
            f'<g transform="translate({n % columns * (width + _GAP) + indent + 2:.1f} '
            f'{n // columns * height + height - self.order * pitch - 8:.1f})">'
            f"{self._heads(name, pitch)}{self._square(words, given.ravel().tolist(), pitch)}</g>"
            for n, (name, words) in enumerate(panels)
        )
        key = [Entry(f"In each place stands the {panels[0][0]} whose amount is 1.")]
        if rows:
            down, across = (self.problem.indices[axes[0]].name for axes in (self.down, self.across))
            if (down, across) != ("row", "column"):
                key.append(Entry(f"Down: {down}. Across: {across}."))
        if given.any():
            key.append(Entry("given: all else is forbidden there", box(0, 0, 16, 16, ACCENT, _GIVEN), 16))
        size = columns * (width + _GAP) - _GAP, -(-len(panels) // columns) * height
        return Picture(body, *size, f"The plan as a square of {panels[0][0]}", key)

    def _cells(self, values: Array) -> Array:
        return values.transpose(self.down + self.across + self.written).reshape(self.order, self.order, -1)

    def _edge(self, axes: tuple[int, ...]) -> list[str]:
        """The labels along one side. A Sudoku has none."""
        return list(self.problem.indices[axes[0]].labels) if len(axes) == 1 else []

    def _heads(self, name: str, pitch: float) -> str:
        rows, columns = fitted(self._edge(self.down), 14, 70), fitted(self._edge(self.across), 14, pitch - 3)
        title = fitted([name], 17, self.order * pitch)[0]
        labels = [Label(0, -16 - 20 * bool(rows), title, 17, "start", bold=True)]
        labels += [Label(-8, (i + 0.5) * pitch, row, 14, "end", opacity=QUIET) for i, row in enumerate(rows)]
        labels += [Label((i + 0.5) * pitch, -12, text, 14, opacity=QUIET) for i, text in enumerate(columns)]
        return "".join(label.svg for label in labels)

    def _square(self, words: list[str], given: list[bool], pitch: float) -> str:
        size = max(min(12, 0.5 * pitch), min(0.5 * pitch, (pitch - 8) / widest(words, 1, bold=True)))
        parts = []
        for n, (word, fixed) in enumerate(zip(fitted(words, size, pitch - 3), given, strict=True)):
            x, y = n % self.order * pitch, n // self.order * pitch
            parts.append(box(x, y, pitch, pitch, ACCENT if fixed else "none", f'{_GIVEN} stroke="{NEUTRAL}"'))
            parts.append(Label(x + pitch / 2, y + pitch / 2, word, round(size, 1), bold=fixed).svg)
        high, wide = (self.problem.sizes[axes[-1]] for axes in (self.down, self.across))
        for i, j in np.ndindex(self.order // high, self.order // wide):
            edges = j * wide * pitch, i * high * pitch, wide * pitch, high * pitch
            parts.append(box(*edges, "none", f'stroke="{TEXT}" stroke-width="2.5"'))
        return "".join(parts)


def squares_of(problem: Problem, plan: Array) -> Squares | None:
    """How to read this plan as squares, if all totals are 1, it is whole, and the scheme is one of theirs."""
    scheme = problem.scheme
    if any(m.relation != "=" or (m.values != 1).any() for m in problem.margins):
        return None
    if scheme.s > 2 and scheme.sorted() == Scheme.symmetric(scheme.s, scheme.s - 2):
        squares = Squares(problem, (0,), (1,), tuple(range(2, scheme.s)))
    elif scheme.s == 5 and (match := look_up(scheme)) and match.entry.name == "5A5":
        digit, row, column, band, stack = (match.numbers.index(k) for k in range(1, 6))
        down, across = sorted([(band, row), (stack, column)])
        squares = Squares(problem, down, across, (digit,))
    else:
        return None
    return squares if squares.order <= LARGEST and np.allclose(plan, plan.round()) else None


def _labels(index: Index, positions: np.ndarray) -> list[str]:
    return [index.labels[i] for i in positions.ravel().tolist()]
