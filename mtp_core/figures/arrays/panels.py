"""Where the panels of a trellis stand, how large their cells are, and the labels round them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from mtp_core.figures.picture import QUIET, Label, fitted, widest
from mtp_core.problems.arrays import Place
from mtp_core.problems.index import Index

_GAP = 18
_HEADING = 26
_LINE = 20
_SMALLEST_TYPE = 11
_NARROWEST = 150
"""Streamlit stretches a narrower chart."""


@dataclass(frozen=True)
class Side:
    """The rows or the columns of every panel: the index's name and a label for each, totals included."""

    name: str
    labels: Sequence[str]


@dataclass(frozen=True)
class Panels:
    """The top left corner of each panel, by its place along the spread indices. All is in pixels."""

    corners: dict[Place, tuple[float, float]]
    cell: tuple[float, float]
    labels: Sequence[Label]
    width: float
    height: float


@dataclass(frozen=True)
class _Grid:
    """Panels in lines. Either each line has a heading at its side, or each panel has its own."""

    lines: Sequence[Sequence[Place]]
    across: Sequence[int]
    down: Sequence[int] = ()


def arrange(
    spread: Sequence[Index], places: Sequence[Place], sides: tuple[Side, Side], least: float, room: Place
) -> Panels:
    """One panel for each place, in a ``room`` of so many pixels across and, if it can be, down.

    Cells are ``least`` wide or more wherever a single panel leaves room for that.
    """
    rows, columns = sides
    size = 15 if room[0] > 500 else 13
    names = [*fitted([rows.name], size, room[0] / 4.5), *fitted(rows.labels, size, room[0] / 4.5)]
    onward = fitted([columns.name], 13, room[0] / 4.5 - 16)[0] + " →" if spread and columns.name else ""
    indent = max(widest(names, size), widest([onward], 13)) + 10
    *_, slant = _column_heads(columns.labels, least, size)
    grid = _grid(spread, places, len(columns.labels) * least + _GAP, room[0] - 3 - indent - slant + _GAP)
    beside = _side_width(spread, grid.down)
    left, count = beside + indent, len(grid.lines[0])
    free = ((room[0] - 3 - left + _GAP) / count - _GAP) / len(columns.labels)
    wanted = max(least + 30, 84, min(widest(columns.labels, size) + 10, 130))
    width = min(free, wanted)

    heads, head_height, overhang = _column_heads(columns.labels, width, size)
    width = min(width, free - overhang / count / len(columns.labels))
    headed = _HEADING * bool(grid.across)
    own = headed * (not grid.down)
    top = headed + _LINE * (not spread) + head_height
    between = _GAP * 0.7 + own
    spare = (room[1] - top + between) / len(grid.lines) - between
    lowest = 23 if width >= least else min(max(width, 6), 16)
    height = min(max(spare / len(rows.labels), lowest), 52, max(width, 23))
    panel = width * len(columns.labels), height * len(rows.labels)

    corners: dict[Place, tuple[float, float]] = {}
    labels: list[Label] = []
    headings = _headings(spread, grid.across, places, panel[0] + _GAP / 2)
    for r, line in enumerate(grid.lines):
        y = top + r * (panel[1] + between)
        labels += _row_labels(names[1:], left - 8, y, height, size)
        labels += _side_heading(spread, grid.down, line[0], y + panel[1] / 2)
        for c, place in enumerate(line):
            x = left + c * (panel[0] + _GAP)
            corners[place] = x, y
            if own or (headed and not r):
                labels.append(Label(x + panel[0] / 2, y - 13 if r else 11, headings[place], 16, bold=True))
            labels += _column_labels(heads, x, top, width) if not r else []
    right = left + count * (panel[0] + _GAP) - _GAP
    labels.append(Label(left - 8, top - 11, names[0], 13, "end", opacity=QUIET))
    if headed:
        labels.append(Label(left - 8, top - 29, onward, 13, "end", opacity=QUIET))
    else:
        name = fitted([columns.name], 13, right - left)[0]
        labels.append(Label((left + right) / 2, 9, name, 13, opacity=QUIET))
    return Panels(
        corners, (width, height), labels, max(right + max(overhang, 3), _NARROWEST), y + panel[1] + 3
    )


def _grid(spread: Sequence[Index], places: Sequence[Place], panel: float, room: float) -> _Grid:
    """Some indices across and the others down, with as many panels across as fit; or else even lines."""
    every = range(len(spread))

    def count(chosen: Sequence[int]) -> int:
        return math.prod(spread[k].size for k in chosen)

    if len(places) == count(every):
        choices = [chosen for n in range(1, len(spread)) for chosen in combinations(every, n)]
        for across in sorted(choices, key=lambda chosen: (count(chosen), -len(chosen), chosen), reverse=True):
            down = [k for k in every if k not in across]
            if count(across) > 1 and count(across) * panel + _side_width(spread, down) <= room:
                ordered = sorted(places, key=lambda place: [place[k] for k in down])
                return _Grid(_lines(ordered, count(across)), across, down)
    fit = min(max(1, int(room // panel)), len(places))
    even = max(n for n in range(1, fit + 1) if len(places) % n == 0)
    return _Grid(_lines(places, even if 2 * even > fit or len(places) <= 4 else fit), every)


def _lines(places: Sequence[Place], length: int) -> list[Sequence[Place]]:
    return [places[n : n + length] for n in range(0, len(places), length)]


def _headings(
    spread: Sequence[Index], chosen: Sequence[int], places: Sequence[Place], room: float
) -> dict[Place, str]:
    """With the indices' names if they fit in all."""
    texts = [", ".join(f"{spread[k].name}: {spread[k].labels[at[k]]}" for k in chosen) for at in places]
    if widest(texts, 16) > room:
        texts = fitted([", ".join(spread[k].labels[at[k]] for k in chosen) for at in places], 16, room)
    return dict(zip(places, texts, strict=True))


def _side_texts(index: Index) -> list[str]:
    named = [f"{index.name}: {label}" for label in index.labels]
    return named if widest(named, 16) <= 170 else fitted(index.labels, 16, 170)


def _side_width(spread: Sequence[Index], down: Sequence[int]) -> float:
    return max((widest(_side_texts(spread[k]), 16, bold=True) + 14 for k in down), default=0)


def _side_heading(
    spread: Sequence[Index], down: Sequence[int], place: Place, middle: float
) -> Iterator[Label]:
    for n, k in enumerate(down):
        y = middle + _LINE * (n - (len(down) - 1) / 2)
        yield Label(0, y, _side_texts(spread[k])[place[k]], 16, "start", bold=True)


def _thinned(count: int, pitch: float) -> list[int]:
    """Which of so many labels there is room for. The last is always one."""
    every = math.ceil((_SMALLEST_TYPE + 2) / pitch)
    return [*range(0, count - every, every), count - 1]


def _row_labels(texts: Sequence[str], x: float, top: float, pitch: float, size: int) -> Iterator[Label]:
    for i in _thinned(len(texts), pitch):
        yield Label(x, top + (i + 0.5) * pitch, texts[i], min(size, max(pitch - 3, _SMALLEST_TYPE)), "end")


def _column_heads(texts: Sequence[str], pitch: float, size: int) -> tuple[dict[int, Label], float, float]:
    """The labels of one panel's columns, their height, and how far they reach beyond its right edge."""
    for type_size in range(size, 11, -1):
        if widest(texts, type_size) <= pitch - 5:
            return {j: Label(0, -11, text, type_size) for j, text in enumerate(texts)}, 24, 0
    cut = fitted(texts, 13, 150)
    heads = {j: Label(0, -7, cut[j], 13, "start", slanted=True) for j in _thinned(len(texts), pitch * 0.65)}
    reach = max(0.72 * widest([cut[j]], 13) + 10 - (len(cut) - j - 0.5) * pitch for j in heads)
    return heads, 0.72 * widest(cut, 13) + 16, max(reach, 0)


def _column_labels(heads: dict[int, Label], left: float, top: float, pitch: float) -> list[Label]:
    return [replace(head, x=left + (j + 0.5) * pitch, y=top + head.y) for j, head in heads.items()]
