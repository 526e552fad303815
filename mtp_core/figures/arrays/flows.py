"""The flows of a plan as SVG: bands as wide as their amounts, from left to right through the indices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mtp_core.figures import palette
from mtp_core.figures.arrays.bands import Bands, bands_of
from mtp_core.figures.picture import QUIET, SLIDE, TEXT, Entry, Label, Picture, box, fitted, widest
from mtp_core.figures.svg import escaped
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.words import compact, counted, listed, number, shortened

_TOP = 30
_BAR = 7
_LINE = 17
_THINNEST = 1.2
_SHORTEST_LEG = 28
_STYLE = (
    "<style>.mtp-flows:has(.band:hover, .band:focus) .band { opacity: 0.25 }"
    ".mtp-flows .band:hover, .mtp-flows .band:focus { opacity: 1 !important; outline: none }"
    ".mtp-flows .band:hover > text,"
    ".mtp-flows:not(:has(.band:hover)) .band:focus > text { visibility: visible }"
    ".mtp-flows:has(.band:hover, .band:focus) .name { visibility: hidden }"
    ".mtp-flows text { pointer-events: none }</style>"
)


def flows(
    plan: Array,
    indices: Sequence[Index],
    order: Sequence[int] | None = None,
    room: tuple[int, int] = SLIDE,
    *,
    live: bool = False,
) -> Picture:
    """The plan's flows through the axes ``order`` (all, unless given), in a ``room`` of so many pixels.

    In a ``live`` picture, a band under the pointer or with the focus stands out and is named at the top.
    """
    order = range(plan.ndim) if order is None else order
    bands = bands_of(plan, indices, order)
    drawn = _Flows(bands, room, live)
    labels = "".join(drawn.column(k) for k in range(len(bands.columns)))
    ribbons = "".join(map(drawn.band, range(len(bands.amounts))))
    amounts = "".join(label.svg for label in drawn.amounts())
    summed = [index.name for axis, index in enumerate(indices) if axis not in order]
    return Picture(
        f'{_STYLE * live}<g class="mtp-flows">{ribbons}{labels}{amounts}</g>',
        drawn.width,
        drawn.bottom + 6,
        f"Flows: {counted(len(bands.amounts), 'band')} through {listed(c.name for c in bands.columns)}",
        list(_key(bands, summed, totals=any(texts[0][1] for texts in drawn.texts if texts))),
    )


@dataclass(frozen=True, eq=False)
class _Flows:
    bands: Bands
    room: tuple[int, int]
    live: bool

    @property
    def size(self) -> int:
        return 16 if self.room[0] > 600 and max(len(c.labels) for c in self.bands.columns) <= 12 else 13

    @cached_property
    def texts(self) -> list[list[tuple[str, str]]]:
        """For each column, each label and its total. Totals are the first to give way."""
        columns, share = self.bands.columns, max(0.66 * self.room[0] / len(self.bands.columns), 50)
        texts = []
        for k, column in enumerate(columns):
            labels = fitted(column.labels, self.size, share)
            totals = [f"({compact(value)})" for value in self.bands.totals(k).tolist()]
            texts.append(list(zip(labels, totals, strict=True)))
        needed = widest([" ".join(pair) for pairs in texts for pair in pairs], 13) + 12
        if self.room[0] < 600 and needed > share:
            return [[(label, "") for label, _ in pairs] for pairs in texts]
        return texts

    @cached_property
    def spans(self) -> list[tuple[float, float]]:
        """Where each column's bands run level: a bar at either end, and between them under the labels."""
        words = [widest(map(" ".join, texts), self.size) + 12 for texts in self.texts]
        level = [_BAR, *words[1:-1], _BAR]
        free = (self.room[0] - words[0] - sum(level) - words[-1]) / (len(words) - 1)
        leg, x, spans = min(max(free, _SHORTEST_LEG), 560), words[0], []
        for width in level:
            spans.append((x, x + width))
            x += width + leg
        return spans

    @property
    def width(self) -> float:
        return self.spans[-1][1] + widest(map(" ".join, self.texts[-1]), self.size) + 12

    @cached_property
    def gap(self) -> float:
        return 14 if max(len(column.labels) for column in self.bands.columns) <= 6 else 5

    @cached_property
    def thickness(self) -> Array:
        """Of each band: as much as lets the fullest column fit the room, and enough to be seen."""
        amounts, most = self.bands.amounts, max(len(column.labels) for column in self.bands.columns)
        ink = max(0.8 * (self.room[1] - _TOP - most * self.gap), 0.7 * most * _LINE)
        thinnest = _THINNEST if len(amounts) <= 150 else 0
        return np.maximum(amounts / (amounts.sum() or 1) * ink, thinnest)

    def heights(self, k: int) -> Array:
        return np.bincount(self.bands.stops[:, k], self.thickness, len(self.texts[k])).astype(float)

    @cached_property
    def bottom(self) -> float:
        slots = (np.maximum(self.heights(k), _LINE) + self.gap for k in range(len(self.texts)))
        return _TOP + max(float(column.sum()) for column in slots) - self.gap

    @cached_property
    def tops(self) -> list[Array]:
        """For each column, where each label's bands begin. Every column is spread over the whole height."""
        tops = []
        for k in range(len(self.texts)):
            heights = self.heights(k)
            slots = np.maximum(heights, _LINE)
            spare = self.bottom - _TOP - slots.sum()
            gap = spare / max(len(slots) - 1, 1)
            first = _TOP + spare / 2 * (len(slots) == 1)
            tops.append(first + np.cumsum(slots + gap) - gap - (slots + heights) / 2)
        return tops

    @cached_property
    def levels(self) -> Array:
        """``[band, k]``: the band's upper edge in each column. Those that came together stay together."""
        stops = self.bands.stops
        levels = np.zeros(stops.shape)
        for k in range(stops.shape[1]):
            order = np.lexsort(stops[:, [*range(k, -1, -1), *range(k + 1, stops.shape[1])]].T[::-1])
            above = np.cumsum(self.thickness[order]) - self.thickness[order]
            starts = np.cumsum(self.heights(k)) - self.heights(k)
            levels[order, k] = above + (self.tops[k] - starts)[stops[order, k]]
        return levels

    def band(self, n: int) -> str:
        stops, thick, legs, flats = self.bands.stops[n].tolist(), self.thickness[n], "", ""
        seam = 0.5 * (thick > 5)
        for k in range(1, len(stops)):
            (a, b), (y, z) = (self.spans[k - 1][1], self.spans[k][0]), self.levels[n, k - 1 : k + 1]
            flats += f"M{b:.0f} {z:.1f}H{self.spans[k][1]:.0f}v{thick:.2f}H{b:.0f}z"
            legs += _leg((a, y + seam), (b, z + seam), thick - 2 * seam)
        way = " → ".join(shortened(c.labels[i], 30) for c, i in zip(self.bands.columns, stops, strict=True))
        words = escaped(f"{way}: {number(float(self.bands.amounts[n]), 6)}")
        focus, named = "", f"<title>{words}</title>"
        if self.live:
            focus = f' tabindex="{0 if len(self.levels) <= 60 else -1}"'
            style = f'font-size="{self.size}" font-weight="bold" fill="{TEXT}" visibility="hidden"'
            named = f'<text y="16" {style}>{words}</text>'
        return (
            f'<g class="band"{focus} role="img" aria-label="{words}" fill="{palette.set_colour(stops[0])}">'
            f'<path d="{legs}" fill-opacity="0.55"/><path d="{flats}" fill-opacity="0.26"/>{named}</g>'
        )

    def column(self, k: int) -> str:
        """An index's name, and for each of its values a bar, the label and the total."""
        (left, right), last = self.spans[k], len(self.spans) - 1
        x, anchor = {0: (left - 6, "end"), last: (right + 6, "start")}.get(k, ((left + right) / 2, "middle"))
        room = {0: right, last: self.width - left}.get(k, right - left + _SHORTEST_LEG - 6)
        name = fitted([self.bands.columns[k].name], 14, room)[0]
        heading = Label({0: right, last: left}.get(k, x), 10, name, 14, anchor, opacity=QUIET)
        parts = [f'<g class="name">{heading.svg}</g>']
        rows = zip(self.texts[k], self.tops[k].tolist(), self.heights(k).tolist(), strict=True)
        for i, ((label, total), top, height) in enumerate(rows):
            bars = [(left, _BAR)] if k in (0, last) else [(left, 2), (right - 2, 2)]
            colour = palette.NEUTRAL if k else palette.set_colour(i)
            parts += [box(start, top, width, height, colour) for start, width in bars if height]
            parts.append(
                f'<text x="{x:.1f}" y="{top + height / 2 + 0.35 * self.size:.1f}" font-size="{self.size}" '
                f'text-anchor="{anchor}" opacity="{1 if height else 0.5}">'
                f'<tspan font-weight="bold">{escaped(label)}</tspan> {total}</text>'
            )
        return "".join(parts)

    def amounts(self) -> Iterator[Label]:
        """Each band's amount where it starts, or else where it ends, if that covers no larger band's."""
        ends = ((0, self.spans[0][1] + 5, "start"), (-1, self.spans[-1][0] - 5, "end"))
        taken: dict[int, list[float]] = {0: [], -1: []}
        for n in np.argsort(-self.bands.amounts, kind="stable").tolist():
            for k, x, anchor in ends if self.thickness[n] >= 7 or len(self.levels) <= 40 else ():
                y = float(self.levels[n, k] + self.thickness[n] / 2)
                if all(abs(y - other) >= self.size - 2.5 for other in taken[k]):
                    taken[k].append(y)
                    yield Label(x, y, compact(float(self.bands.amounts[n])), self.size - 2, anchor)
                    break


def _leg(start: tuple[float, float], end: tuple[float, float], thick: float) -> str:
    """The outline of a band between two points of its upper edge."""
    (a, y), (b, z), m = start, end, (start[0] + end[0]) / 2
    return (
        f"M{a:.0f} {y:.1f}C{m:.0f} {y:.1f} {m:.0f} {z:.1f} {b:.0f} {z:.1f}v{thick:.2f}"
        f"C{m:.0f} {z + thick:.1f} {m:.0f} {y + thick:.1f} {a:.0f} {y + thick:.1f}z"
    )


def _key(bands: Bands, summed: Sequence[str], *, totals: bool) -> Iterator[Entry]:
    if not len(bands.amounts):
        yield Entry("The plan sends nothing.")
        return
    whole = not summed and not any(column.lumped for column in bands.columns)
    sample = box(0, 3, 26, 10, palette.set_colour(0), 'fill-opacity="0.55"')
    band = "A band is one used cell," if whole else "A band is"
    name = shortened(bands.columns[0].name, 30)
    yield Entry(f"{band} as wide as its amount and coloured by {name}.", sample, 26)
    if any(compact(amount) != compact(amount, 9) for amount in [*bands.amounts, *bands.totals(0)]):
        yield Entry("Numbers are rounded.")
    if totals:
        yield Entry("Totals are in brackets.")
    if summed:
        yield Entry(f"Summed over {listed(shortened(name, 30) for name in summed)}.")
    for column in bands.columns:
        name = shortened(column.name, 30)
        if column.lumped:
            yield Entry(f"The {column.lumped:,} least used values of {name} are taken together.")
        if column.unused:
            yield Entry(f"Not shown: {counted(column.unused, 'unused value')} of {name}.")
