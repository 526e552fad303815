"""An array as a trellis of heatmaps, in plain values that Plotly and SVG both draw."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtp_core.figures import palette
from mtp_core.figures.arrays.panels import Panels, Side, arrange
from mtp_core.figures.arrays.scale import Quantity, Scale
from mtp_core.figures.picture import SLIDE, TEXT, Entry, Label, Picture, box, widest
from mtp_core.figures.svg import Box
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.index import Index
from mtp_core.problems.slices import Role, Slices, total
from mtp_core.words import compact, listed, shortened

WINDOW = 100
"""The most rows or columns that one panel shows."""
MOST_PANELS = 48
ZERO, FORBIDDEN = (palette.NEUTRAL, 0.09), (palette.BAD, 0.13)
"""The colour and opacity of the cells that are on no scale."""

_MOST_CELLS = 2 * WINDOW**2
_MOST_NUMBERS = 3000


@dataclass(frozen=True, eq=False)
class Marks:
    """Cells to frame: those ``used`` by a plan, those ``changed`` up or down, and a ``picked`` one."""

    used: Array | None = None
    used_words: str = "used by the plan"
    changed: Array | None = None
    changed_words: tuple[str, str] = ("more", "less")
    picked: Place | None = None


class Frame(NamedTuple):
    """A way to frame cells, and the left, top, width and height of each frame."""

    words: str
    colour: str
    dashed: bool
    boxes: list[Box]


@dataclass(frozen=True, eq=False)
class Trellis:
    """The slices of a view on one scale, in a ``room`` of pixels. Large ones show a window at ``corner``."""

    slices: Slices
    quantity: Quantity
    marks: Marks = Marks()
    corner: tuple[int, int] = (0, 0)
    room: tuple[int, int] = SLIDE

    @cached_property
    def window(self) -> tuple[slice, slice]:
        return slice(self.corner[0], self.corner[0] + WINDOW), slice(self.corner[1], self.corner[1] + WINDOW)

    @cached_property
    def shown(self) -> dict[Place, Array]:
        """The window on each slice, as far as there is room for slices."""
        *spread, height, length = self.slices.values.shape
        most = min(MOST_PANELS, _MOST_CELLS // (min(height, WINDOW) * min(length, WINDOW)))
        return {place: self.slices.values[place][self.window] for place in islice(np.ndindex(*spread), most)}

    @cached_property
    def scale(self) -> Scale:
        return Scale.over(np.stack(list(self.shown.values())), self.quantity)

    @cached_property
    def totals(self) -> dict[Place, dict[tuple[int, int], float]]:
        """For each panel, the sums of its whole slice, by their row and column beyond the window's."""
        return {place: dict(self._totals(place)) for place in self.shown}

    @cached_property
    def panels(self) -> Panels:
        rows, columns = self.slices.rows, self.slices.columns
        sides = self._side(rows, self.window[0]), self._side(columns, self.window[1])
        digits = 3 if self._numbers.size <= 500 else 2
        least = max(27, self._number_width(digits) * 11 + 6) if self._numbers.size <= _MOST_NUMBERS else 27
        return arrange(self.slices.having(Role.SPREAD), list(self.shown), sides, least, self.room)

    def origin(self, panel: Place, row: int, column: int) -> tuple[float, float]:
        """The top left corner of a cell of the window."""
        (x, y), (width, height) = self.panels.corners[panel], self.panels.cell
        return x + column * width, y + row * height

    @property
    def gap(self) -> int:
        """The pixels between two cells."""
        return 3 if min(self.panels.cell) >= 22 else 1 if min(self.panels.cell) >= 8 else 0

    def shade(self, value: float) -> tuple[str, float]:
        if math.isnan(value):
            return FORBIDDEN
        return ZERO if value == 0 and self.quantity.summed else self.scale.shade(value)

    def numbers(self) -> Iterator[Label]:
        """What is written in the cells and at their edges: nothing, if not even two digits would fit."""
        digits, size = self._type
        width, height = self.panels.cell
        for panel, values in self.shown.items() if digits else ():
            for (i, j), value in [*np.ndenumerate(values), *self.totals[panel].items()]:
                x, y = self.origin(panel, i, j)
                edge = (i, j) in self.totals[panel]
                text, ink, opacity = self._writing(float(value), digits, edge=edge)
                yield Label(
                    x + width / 2, y + height / 2, text, size - edge, "middle", not edge, ink, opacity
                )

    @cached_property
    def frames(self) -> list[Frame]:
        marks, sizes = self.marks, [index.size for index in self.slices.indices]
        picked = None
        if marks.picked is not None:
            picked = np.zeros(sizes, dtype=bool)
            picked[marks.picked] = True
        kinds = (
            (marks.used, marks.used_words, palette.GOOD, False),
            (marks.changed, marks.changed_words[0], palette.GOOD, False),
            (None if marks.changed is None else -marks.changed, marks.changed_words[1], palette.BAD, True),
            (picked, "picked", palette.SET_COLOURS[5], False),
        )
        return [
            Frame(words, colour, dashed, self._boxes(cells, -1 if cells is picked else self.gap))
            for cells, words, colour, dashed in kinds
            if cells is not None
        ]

    def key(self) -> list[Entry]:
        entries = [self.scale.key()]
        if self.quantity.summed and (self._numbers == 0).any():
            entries.append(Entry("nothing", self._sample(0), 22))
        if np.isnan(self._numbers).any():
            entries.append(Entry("forbidden", self._sample(math.nan), 22))
        entries += [Entry(f.words, _frame(f, (1, 1, 20, 14), 2), 22) for f in self.frames if f.boxes]
        return entries + [Entry(note) for note in self._notes()]

    @property
    def description(self) -> str:
        return f"Heatmaps: {self.quantity.name} by {listed(i.name for i in self.slices.indices) or 'cell'}"

    def picture(self) -> Picture:
        """The same trellis as SVG."""
        (width, height), gap = self.panels.cell, self.gap
        parts = []
        for panel, values in self.shown.items():
            for (i, j), value in np.ndenumerate(values):
                x, y = self.origin(panel, i, j)
                colour, opacity = self.shade(float(value))
                paint = f'fill-opacity="{opacity:.2f}"'
                parts.append(box(x + gap / 2, y + gap / 2, width - gap, height - gap, colour, paint))
        for frame in self.frames:
            parts += [_frame(frame, place, gap or 1) for place in frame.boxes]
        parts += [label.svg for label in (*self.panels.labels, *self.numbers())]
        return Picture("".join(parts), self.panels.width, self.panels.height, self.description, self.key())

    def _side(self, index: Index | None, window: slice) -> Side:
        if index is None:
            return Side("", [""])
        return Side(index.name, [*index.labels[window], *["total"] * self._has_totals])

    @cached_property
    def _has_totals(self) -> bool:
        """Totals are numbers, so they need cells that numbers fit in."""
        height, length = next(iter(self.shown.values())).shape
        few = len(self.shown) * height * length <= _MOST_NUMBERS
        return self.quantity.summed and few and 24 * (length + 1) <= 0.8 * self.room[0]

    def _totals(self, place: Place) -> Iterator[tuple[tuple[int, int], float]]:
        whole, (height, length) = self.slices.values[place], self.shown[place].shape
        right, below = (self._has_totals and side for side in (self.slices.columns, self.slices.rows))
        if right:
            yield from (((i, length), v) for i, v in enumerate(np.nansum(whole[self.window[0]], 1).tolist()))
        if below:
            sums = np.nansum(whole[:, self.window[1]], 0).tolist()
            yield from (((height, j), v) for j, v in enumerate(sums))
        if right and below:
            yield (height, length), float(np.nansum(whole))

    @cached_property
    def _numbers(self) -> Array:
        edges = [list(sums.values()) for sums in self.totals.values()]
        return np.concatenate([*(values.ravel() for values in self.shown.values()), *edges])

    def _number_width(self, digits: int) -> float:
        values = np.unique(np.nan_to_num(self._numbers)).tolist()
        return widest([compact(value, digits) for value in values], 1, bold=True)

    @cached_property
    def _type(self) -> tuple[int, int]:
        """How many digits of each number there is room for, and in what size."""
        width, height = self.panels.cell
        for digits in (8, 4, 3, 2) if self._numbers.size <= 2 * _MOST_NUMBERS else ():
            size = int(min((width - 4) / self._number_width(digits), 0.62 * height, 22))
            if size >= (11 if digits < 4 else 13) and (digits < 8 or self._exact(8)):
                return digits, size
        return 0, 0

    def _exact(self, digits: int) -> bool:
        values = np.unique(np.nan_to_num(self._numbers)).tolist()
        return all(compact(value, digits) == compact(value, 9) for value in values)

    def _writing(self, value: float, digits: int, *, edge: bool = False) -> tuple[str, str, float]:
        """A number's text, ink and opacity."""
        if math.isnan(value):
            return "×", palette.BAD, 1
        if edge:
            return compact(value, digits), TEXT, 0.75
        if self.shade(value) == ZERO:
            return "·", palette.NEUTRAL, 1
        return compact(value, digits), palette.PAPER if self.shade(value)[1] > 0.8 else TEXT, 1

    def _sample(self, value: float) -> str:
        (colour, opacity), (text, ink, _) = self.shade(value), self._writing(value, 1)
        mark = Label(11, 8, text if self._type[0] else "", 14, bold=True, ink=ink)
        return box(0, 0, 22, 16, colour, f'fill-opacity="{opacity}"') + mark.svg

    def _boxes(self, cells: Array | NDArray[np.bool_], inset: int) -> list[Box]:
        marked = Slices.of(np.asarray(cells), self.slices.indices, self.slices.view, total).values
        width, height = (side - 2 * inset for side in self.panels.cell)
        origins = [
            self.origin(panel, i, j)
            for panel in self.shown
            for i, j in np.argwhere(marked[panel][self.window] > 0).tolist()
        ]
        return [(x + inset, y + inset, width, height) for x, y in origins]

    def _notes(self) -> Iterator[str]:
        """What the picture leaves out."""
        slices, digits = self.slices, self._type[0]
        if digits and not self._exact(digits):
            yield "Numbers are rounded."
        if slices.fixed:
            yield f"Shown for {listed(shortened(words, 60) for words in slices.fixed)}."
        if names := [shortened(index.name, 40) for index in slices.having(Role.COMBINE)]:
            how = "Summed over" if self.quantity.summed else "Each cell shows the best one along"
            yield f"{how} {listed(names)}."
        if (count := math.prod(slices.values.shape[:-2])) > len(self.shown):
            yield f"The first {len(self.shown)} of {count:,} slices."
        for side, size, start in zip(("Rows", "Columns"), slices.values.shape[-2:], self.corner, strict=True):
            if size > WINDOW:
                yield f"{side} {start + 1:,} to {min(start + WINDOW, size):,} of {size:,}."


def _frame(frame: Frame, place: Box, pen: int) -> str:
    dashes = ' stroke-dasharray="4 3"' * frame.dashed
    return box(*place, "none", f'stroke="{frame.colour}" stroke-width="{pen}"{dashes}')
