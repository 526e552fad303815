"""An array with any number of indices as one HTML table, with nested headings and a window on large ones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from itertools import product

import numpy as np

from mtp_core.figures import palette
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.index import Index
from mtp_core.words import abbreviated, number, shortened

Window = tuple[tuple[int, ...], ...]
"""For each index, the positions that are shown."""


@dataclass(frozen=True)
class Cell:
    """The text of a cell, and its CSS class."""

    text: str
    kind: str = ""


def window_on(
    sizes: Sequence[int], cells: int = 64, longest: int = 10, including: Sequence[Place] = ()
) -> Window:
    """At most ``cells`` cells, and ``longest`` positions of an index."""
    counts = [min(size, longest) for size in sizes]
    while math.prod(counts) > cells:
        counts[max(range(len(counts)), key=lambda axis: (counts[axis], axis))] -= 1
    return window_of(counts, including)


def window_of(counts: Sequence[int], including: Sequence[Place]) -> Window:
    """So many positions of each index: those of the places ``including``, then the first ones."""
    return tuple(
        tuple(sorted(list(dict.fromkeys([*(place[axis] for place in including), *range(count)]))[:count]))
        for axis, count in enumerate(counts)
    )


def table(
    indices: Sequence[Index],
    window: Window,
    cell: Callable[[Place], Cell],
    caption: str,
    *,
    colour: str = palette.NEUTRAL,
) -> str:
    """The cells in the window."""
    rows, columns = _arrangement([len(positions) for positions in window])
    row_places, column_places = (list(product(*(window[axis] for axis in axes))) for axes in (rows, columns))
    breaks = _run_length(window, columns, len(columns) - 2) if len(columns) > 1 else 0

    def gap(position: int) -> str:
        return '<td class="gap"></td>' if breaks and position and position % breaks == 0 else ""

    headings = list(map(_headings, indices, window))
    lines = []
    for depth, axis in enumerate(columns):
        run = _run_length(window, columns, depth)
        span = run + ((run - 1) // breaks if breaks else 0)
        opening = f'<th colspan="{span}" class="{"group" * (run > 1)}"'
        heads = "".join(
            f"{gap(n)}{opening} {headings[axis][column_places[n][depth]]}"
            for n in range(0, len(column_places), run)
        )
        lines.append(
            f'<th colspan="{max(len(rows), 1)}" class="name across">{_short(indices[axis].name)}</th>{heads}'
        )
    if rows:
        lines.append("".join(f'<th class="name">{_short(indices[axis].name)}</th>' for axis in rows))
    for m, row_place in enumerate(row_places):
        line = "" if rows or not columns else "<th></th>"
        for depth, axis in enumerate(rows):
            if m % (run := _run_length(window, rows, depth)) == 0:
                kind = "row group" if run > 1 else "row"
                line += f'<th rowspan="{run}" class="{kind}" {headings[axis][row_place[depth]]}'
        for n, column_place in enumerate(column_places):
            by_axis = dict(zip([*rows, *columns], [*row_place, *column_place], strict=True))
            made = cell(tuple(by_axis[axis] for axis in range(len(indices))))
            line += f'{gap(n)}<td class="cell {made.kind}">{escape(made.text)}</td>'
        lines.append(line)
    shown, size = len(row_places) * len(column_places), math.prod(index.size for index in indices)
    note = f" <small>({shown} of {size:,} shown)</small>" if shown < size else ""
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return (
        f'<figure class="mtp-table" style="--set:{colour}"><figcaption>{escape(caption)}{note}</figcaption>'
        f"<div><table>{body}</table></div></figure>"
    )


def marked_table(
    values: Array,
    indices: Sequence[Index],
    marked: Sequence[Place],
    caption: str,
    colour: str,
    *,
    cells: int = 100,
) -> str:
    """Numbers written out in full, with the places at fault marked."""
    faults = set(marked)

    def cell(place: Place) -> Cell:
        value = float(values[place])
        if math.isnan(value):
            return Cell("×", "forbidden")
        return Cell(number(value), "fault" * (place in faults))

    window = window_on(np.shape(values), cells, cells // 5, marked[:cells])
    return table(indices, window, cell, caption, colour=colour)


def side_by_side(tables: Sequence[str]) -> str:
    return f'<div class="mtp-tables">{"".join(tables)}</div>'


def _arrangement(counts: Sequence[int]) -> tuple[list[int], list[int]]:
    """The axes that head the rows and the columns, outermost first. Each joins the side that is shorter."""
    rows: list[int] = []
    columns: list[int] = []
    for axis in range(len(counts)):
        height, width = (math.prod(counts[a] for a in axes) for axes in (rows, columns))
        (rows if height <= width and (columns or not rows) else columns).insert(0, axis)
    return rows, columns


def _run_length(window: Window, axes: Sequence[int], depth: int) -> int:
    """How many rows or columns one heading at this depth spans."""
    return math.prod(len(window[axis]) for axis in axes[depth + 1 :])


def _headings(index: Index, positions: Sequence[int]) -> dict[int, str]:
    """For each position, the end of its ``<th>`` tag with the label, which is whole on hover."""
    labels = [index.labels[i] for i in positions]
    short = abbreviated(labels, 26)
    return {
        i: f'title="{escape(a)}">{escape(b)}</th>' for i, a, b in zip(positions, labels, short, strict=True)
    }


def _short(text: str) -> str:
    return escape(shortened(text, 26))
