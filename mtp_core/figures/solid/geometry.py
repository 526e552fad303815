"""Where the tiles and the labels of the solid stand on the page. y runs downwards."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from mtp_core.figures.solid.arrangement import (
    ACROSS,
    BELOW,
    COLUMN,
    DOWN,
    LAYER,
    ROW,
    Arrangement,
    Stop,
    Tile,
)
from mtp_core.figures.svg import Box, text_width
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import side
from mtp_core.words import abbreviated, shortened

HEIGHT = 27
SLANT = 17
"""How far the back edge of a tile lies to the right of its front edge."""
THICKNESS = 5
LABEL_SIZE = 13.5

_GAP = 0.36
"""The room between the cells and their totals, in tiles."""
_LINE = 16
_LONGEST = {ROW: 14, COLUMN: 9, LAYER: 12, ACROSS: 14, DOWN: 14}

Spot = tuple[float, float]


@dataclass(frozen=True)
class Label:
    """Words with their baseline at ``y``. ``kind`` is value, layer or name; totals have their ``margin``."""

    x: float
    y: float
    words: str
    kind: str = "value"
    anchor: str = "middle"
    margin: int | None = None

    @property
    def ends(self) -> Spot:
        width = text_width(self.words, LABEL_SIZE + (self.kind == "layer"))
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return left, left + width


@dataclass(frozen=True)
class Geometry:
    """``corners`` has the back left corner of each tile, and ``width`` is that of all tiles."""

    corners: dict[Tile, Spot]
    width: float
    labels: list[Label]
    box: Box


def lay_out(
    problem: Problem, arrangement: Arrangement, widest_number: float, *, upright: bool = False
) -> Geometry:
    """Each layer is laid out on its own. The layers are then packed in lines and columns.

    ``upright`` sets a row of solids one under another, for a narrow screen.
    """
    layers: dict[tuple[Stop, tuple[Stop, ...]], list[Tile]] = defaultdict(list)
    downwards = (BELOW, DOWN, ACROSS, LAYER) if upright else (BELOW, DOWN, LAYER)
    for tile in arrangement.tiles:
        layers[Stop(0) if upright else tile.stops[ACROSS], tuple(tile.stops[d] for d in downwards)].append(
            tile
        )
    pen = _Layers(problem, arrangement, widest_number)
    drawn: dict[tuple[Stop, tuple[Stop, ...]], tuple[dict[Tile, Spot], list[Label]]] = {}
    labelled: dict[tuple[Stop, ...], set[Stop]] = defaultdict(set)
    for across, line in sorted(layers):
        rows = {tile.stops[ROW] for tile in layers[across, line]}
        leftmost = not rows <= labelled[line]
        labelled[line] |= rows
        topmost = not any(column == across and other[:-1] == line[:-1] for column, other in drawn)
        drawn[across, line] = pen.layer(layers[across, line], leftmost=leftmost, topmost=topmost)
    boxes = {key: pen.edges(*layer) for key, layer in drawn.items()}
    lefts, width = _packed(((key[0], box[0], box[2]) for key, box in boxes.items()), 10)
    tops, height = _packed(((key[1], box[1], box[3]) for key, box in boxes.items()), 13)
    corners: dict[Tile, Spot] = {}
    labels = []
    for (across, line), (spots, words) in drawn.items():
        dx, dy = lefts[across], tops[line]
        corners |= {tile: (x + dx, y + dy) for tile, (x, y) in spots.items()}
        labels += [replace(label, x=label.x + dx, y=label.y + dy) for label in words]
    return Geometry(corners, pen.width, labels, (-3, -3, width + 6, height + 6))


def _packed(
    spans: Iterable[tuple[tuple[object, ...], float, float]], gap: float
) -> tuple[dict[object, float], float]:
    """The shift that sets the spans of each key behind those of the key before, and the length of all."""
    by_key: dict[tuple[object, ...], list[float]] = defaultdict(list)
    for key, *span in spans:
        by_key[key] += span
    shifts: dict[object, float] = {}
    end = 0.0
    for key in sorted(by_key):
        shifts[key] = end - min(by_key[key])
        end = shifts[key] + max(by_key[key]) + gap
    return shifts, end - gap


class _Layers:
    """Lays out one layer at a time, with the same measures for all."""

    def __init__(self, problem: Problem, arrangement: Arrangement, widest_number: float) -> None:
        self.problem, self.axes = problem, arrangement.axes
        self.values: dict[int, dict[int, str]] = defaultdict(lambda: {0: ""})
        for direction, axis in self.axes.items():
            shown, labels = arrangement.window[axis], problem.indices[axis].labels
            short = abbreviated([labels[i] for i in shown], _LONGEST[direction])
            self.values[direction] = dict(zip(shown, short, strict=True))
        headings = (text_width(words, LABEL_SIZE) for words in self.values[COLUMN].values())
        self.width = round(max(44, widest_number + 13, *(width + 4 for width in headings)))

    def layer(
        self, tiles: Sequence[Tile], *, leftmost: bool, topmost: bool
    ) -> tuple[dict[Tile, Spot], list[Label]]:
        spots = {tile: self._corner(tile) for tile in tiles}
        if tiles[0].stops[LAYER].total:
            # A strip of totals at the foot moves up into the room of the rows that it lacks.
            top = min(y for _, y in spots.values())
            spots = {tile: (x, y - top) for tile, (x, y) in spots.items()}
        in_rows = dict(spots)
        totals = [tile for tile in tiles if tile.margin is not None]
        if len(totals) == 1 < len(tiles) and totals[0].stops[ROW].total and totals[0].stops[COLUMN].total:
            # The total of a whole layer needs no row of its own.
            x, y = in_rows.pop(totals[0])
            back = y / HEIGHT - (len(self.values[ROW]) - 1) / 2
            spots[totals[0]] = x + back * SLANT, y - back * HEIGHT
        labels = list(self._beside(in_rows, named=topmost)) if leftmost else []
        if topmost or tiles[0].stops[LAYER].total:
            labels += self._above(spots, named=topmost)
        if topmost and (heading := self._heading(tiles[0])):
            _, top, right, _ = self.edges(spots, labels)
            left = min(x for x, _ in spots.values())
            labels.append(Label((left + right) / 2, top - 6, heading, "layer"))
        return spots, labels

    def edges(self, spots: dict[Tile, Spot], labels: Sequence[Label]) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        xs = [edge for x, _ in spots.values() for edge in (x - SLANT, x + self.width)]
        ys = [edge for _, y in spots.values() for edge in (y, y + HEIGHT + THICKNESS)]
        xs += [end for label in labels for end in label.ends]
        ys += [edge for label in labels for edge in (label.y - LABEL_SIZE, label.y + 3)]
        return min(xs), min(ys), max(xs), max(ys)

    def _corner(self, tile: Tile) -> Spot:
        row, column = (self._steps(direction, tile.stops[direction]) for direction in (ROW, COLUMN))
        return column * self.width - row * SLANT, row * HEIGHT

    def _steps(self, direction: int, stop: Stop) -> float:
        shown = list(self.values[direction])
        if not stop.total:
            return shown.index(stop.position)
        gap = _GAP if direction == ROW else _GAP * 44 / self.width
        return len(shown) - 1 + stop.total * (1 + gap)

    def _beside(self, spots: dict[Tile, Spot], *, named: bool) -> Iterator[Label]:
        """The labels of the rows, and further left that of the layer."""
        firsts = {tile.stops[ROW]: tile for tile in sorted(spots, key=spots.__getitem__, reverse=True)}
        rows = [
            self._label(tile, ROW, spots[tile][0] - SLANT - 1, spots[tile][1] + 18, "end")
            for _, tile in sorted(firsts.items())
        ]
        first, top = firsts[min(firsts)], rows[0]
        names = [Label(top.x + 4, top.y - 24, self._name(ROW), "name", "end")] * (
            named and top.margin is None
        )
        if first.stops[LAYER].total and first.stops[ROW].total:
            rows[0] = replace(top, words="")
        x = min(label.ends[0] for label in [rows[0], *names]) - 14 * bool(rows[0].words)
        yield from (*rows, *names)
        if first.stops[ACROSS].total and first.stops[LAYER].total and rows[0].words:
            return
        yield replace(self._label(first, LAYER, x, top.y, "end"), kind="layer")
        if named:
            yield Label(x, top.y - 24, self._name(LAYER), "name", "end")

    def _above(self, spots: dict[Tile, Spot], *, named: bool) -> Iterator[Label]:
        """The labels of the columns, and the name of their index. A strip of totals may have them below."""
        firsts = {tile.stops[COLUMN]: tile for tile in sorted(spots, key=lambda tile: -spots[tile][1])}
        labels, top = [], min(y for _, y in spots.values())
        room = named and all(tile.stops[ROW].total for tile in spots)
        for stop, tile in firsts.items():
            x, y = spots[tile]
            if tile.stops[ROW].total and not stop.total and not room:
                x, y = x - SLANT - 2, max(y for _, y in spots.values()) + HEIGHT + THICKNESS + 20
            if not (stop.total and tile.stops[LAYER].total):
                labels.append(self._label(tile, COLUMN, x + self.width / 2 + 2, y - 6, "middle"))
        yield from labels
        if named and (values := [label for label in labels if label.margin is None and label.y < top]):
            middle = sum(label.x for label in values) / len(values)
            yield Label(middle + 6, values[0].y - _LINE, self._name(COLUMN), "name")

    def _label(self, tile: Tile, direction: int, x: float, y: float, anchor: str) -> Label:
        stop = tile.stops[direction]
        if not stop.total or tile.margin is None:
            return Label(x, y, self.values[direction][stop.position], anchor=anchor)
        words = side(self.problem, tile.margin).capitalize() or (
            "total" if direction in self.axes else "given"
        )
        return Label(x, y, words, anchor=anchor, margin=tile.margin)

    def _name(self, direction: int) -> str:
        if direction not in self.axes:
            return ""
        return shortened(self.problem.indices[self.axes[direction]].name, 14)

    def _heading(self, tile: Tile) -> str:
        """Which solid of a row or grid this is."""
        parts = []
        for direction in (ACROSS, DOWN, BELOW):
            stop, name = tile.stops[direction], self._name(direction)
            if stop.total:
                parts.append(f"total over {name}" if name else "given")
            elif name:
                parts.append(f"{name}: {self.values[direction][stop.position]}")
        return " · ".join(parts)
