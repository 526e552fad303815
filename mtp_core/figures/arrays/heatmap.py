"""A slice as a Plotly heatmap, with its numbers and its totals."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from mtp_core.figures import palette
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index
from mtp_core.problems.slices import Slice
from mtp_core.words import abbreviated, compact, number, shortened

WINDOW = 100
"""The most rows or columns that one heatmap shows."""

CHART_CONFIG = {"displayModeBar": False, "showSendToCloud": False}

_MOST_TICKS = 25
_PENALTY = 1e4
_FORBIDDEN_FILL = "rgba(220, 68, 70, 0.13)"
_NO_FILL = "rgba(0, 0, 0, 0)"


@dataclass(frozen=True)
class Scale:
    """What the numbers are, and the colours that all slices of one view share.

    A scale of ``amounts`` leaves zeros pale, and its heatmaps have totals at their edges. A
    ``clipped`` one leaves out penalties, which would give all other cells one colour.
    """

    name: str
    colours: tuple[str, ...]
    low: float
    high: float
    amounts: bool = False
    clipped: bool = False

    @classmethod
    def over(
        cls, shown: Sequence[Slice], name: str, colours: tuple[str, ...], *, amounts: bool = False
    ) -> "Scale":
        values = np.concatenate([part.values[~np.isnan(part.values)] for part in shown])
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
        sizes = np.abs(values[values != 0])
        usual = (
            values[np.abs(values) <= _PENALTY * np.median(sizes)] if sizes.size and not amounts else values
        )
        clipped = usual.size < values.size
        if clipped:
            low, high = float(usual.min()), float(usual.max())
        if colours == palette.SIGNED_SCALE:
            high = max(abs(low), abs(high))
            low = -high
        return cls(name, colours, 0.0 if amounts else low, high, amounts, clipped)


def heatmap(
    part: Slice,
    scale: Scale,
    *,
    used: Array | None = None,
    corner: tuple[int, int] = (0, 0),
    width: int = 900,
) -> go.Figure:
    """The window on a slice that starts at ``corner``. Cells where ``used`` is positive get a frame.

    ``width`` is the room expected in pixels. It decides whether the numbers fit in the cells.
    """
    window = (slice(corner[0], corner[0] + WINDOW), slice(corner[1], corner[1] + WINDOW))
    values = part.values[window]
    rows, columns = _labels(part.rows, window[0]), _labels(part.columns, window[1])
    height, length = values.shape
    digits = _digits_that_fit(values, width)
    title = f"{plotly_text(part.title)}<br>" if part.title else ""
    places = [
        [title + row + column for column in _hovers(part.columns, columns)]
        for row in _hovers(part.rows, rows)
    ]

    forbidden = np.isnan(values)
    pale = (values == 0) & scale.amounts
    cells = _Cells(values, places, scale.name, digits)
    high = scale.high if scale.high > scale.low else scale.low + 1
    traces = [
        cells.layer(~forbidden & ~pale, scale.colours) | {"zmin": scale.low, "zmax": high},
        cells.layer(pale, [palette.FAINT] * 2, palette.NEUTRAL),
        cells.layer(forbidden, [_FORBIDDEN_FILL] * 2, palette.BAD),
    ]
    if used is not None:
        traces.append(_frames(used[window] > 0))
    x_axis, y_axis = _axis(part.columns, columns), _axis(part.rows, rows)
    if scale.amounts:
        traces += _totals(part, window, rows, columns, digits)
        for axis, other in ((x_axis, part.columns), (y_axis, part.rows)):
            if other:
                axis["range"][1] += 1
                axis["tickvals"].append(axis["range"][1] - 0.5)
                axis["ticktext"].append("<b>total</b>")
    y_axis["range"].reverse()
    longest = max(map(len, x_axis["ticktext"][:length]))
    slanted = 6 * longest if 9 * longest * len(x_axis["ticktext"]) > width else 0
    roomy = height <= 5 and width >= 110 * (length + 1)
    layout = {
        "xaxis": x_axis | {"side": "top"},
        "yaxis": y_axis,
        "height": 66
        + slanted
        + min((height + scale.amounts) * (54 if roomy else 42 if height <= 8 else 26), 620),
        "margin": {"l": 4, "r": 4, "t": 4, "b": 4},
        "font": {"size": 21 if roomy else 17, "family": palette.FONT},
        "paper_bgcolor": _NO_FILL,
        "plot_bgcolor": _NO_FILL,
        "showlegend": False,
        "dragmode": False,
    }
    # Plotly's check of every attribute would take ten times as long as all the rest.
    return go.Figure(
        {"data": [trace for trace in traces if trace.get("visible", True)], "layout": layout}, _validate=False
    )


def legend(scale: Scale, *, forbidden: bool, used_by: str = "") -> str:
    """The key to a view's heatmaps, as HTML."""
    box = "display:inline-block;height:.9em;border-radius:3px;vertical-align:-.1em;"
    gradient = (
        f'<span style="{box}width:6em;background:linear-gradient(90deg,{",".join(scale.colours)})"></span>'
    )
    entries = [
        f"{scale.name}: {compact(scale.low)} {gradient} {compact(scale.high)}" + " and beyond" * scale.clipped
    ]
    if forbidden:
        entries.append(f'<b style="color:{palette.BAD}">×</b> forbidden')
    if used_by:
        entries.append(
            f'<span style="{box}width:1.2em;border:2px solid {palette.GOOD}"></span> used by the {used_by}'
        )
    spans = "".join(f"<span>{entry}</span>" for entry in entries)
    return f'<div style="display:flex;flex-wrap:wrap;gap:.2em 1.5em;font-size:.9rem">{spans}</div>'


@dataclass(frozen=True, eq=False)
class _Cells:
    """A block of values with the words for each cell's place, drawn in layers of one colouring each.

    With no ``digits``, the cells show no numbers.
    """

    values: Array
    places: list[list[str]]
    name: str
    digits: int

    def layer(
        self, mask: NDArray[np.bool_], colours: Sequence[str], ink: str | None = None
    ) -> dict[str, Any]:
        z, texts, hovers = (np.full(mask.shape, blank, dtype=object) for blank in (None, "", ""))
        for i, j in np.argwhere(mask).tolist():
            value = float(self.values[i, j])
            allowed = value == value
            z[i, j] = value if allowed else 0
            texts[i, j] = (compact(value, self.digits) if allowed else "×") if self.digits else ""
            hovers[i, j] = self.places[i][j] + (
                f"<b>{self.name} {number(value)}</b>" if allowed else "<b>forbidden</b>"
            )
        gap = 3 if self.digits else 1 if max(mask.shape) <= 40 else 0
        return {
            "type": "heatmap",
            "visible": bool(mask.any()),
            "z": z.tolist(),
            "colorscale": [[k / (len(colours) - 1), colour] for k, colour in enumerate(colours)],
            "hovertext": hovers.tolist(),
            "hoverinfo": "text",
            "hoverongaps": False,
            "showscale": False,
            "xgap": gap,
            "ygap": gap,
        } | (
            {"text": texts.tolist(), "texttemplate": "%{text}", "textfont": {"color": ink} if ink else {}}
            if self.digits
            else {}
        )


def _digits_that_fit(values: Array, width: int) -> int:
    """How many digits of each number there is room for; 0 if not even two."""
    height, length = values.shape
    if height <= _MOST_TICKS:
        for digits in (4, 2):
            longest = max(len(compact(value, digits)) for value in np.unique(np.nan_to_num(values)))
            if (length + 1) * (8 * longest + 8) <= width - 70:
                return digits
    return 0


def _totals(
    part: Slice, window: tuple[slice, slice], rows: list[str], columns: list[str], digits: int
) -> list[dict[str, Any]]:
    """The sums of the whole slice, at the right and below. Where numbers do not fit, they are shaded."""
    height, length = len(rows), len(columns)
    values = np.full((height + 1, length + 1), np.nan)
    if part.columns:
        values[:height, length] = np.nansum(part.values, axis=1)[window[0]]
    if part.rows:
        values[height, :length] = np.nansum(part.values, axis=0)[window[1]]
    if part.rows and part.columns and digits:
        values[height, length] = np.nansum(part.values)
    places = [[row] * (length + 1) for row in _hovers(part.rows, rows)] + [
        [*_hovers(part.columns, columns), ""]
    ]
    colours = [_NO_FILL] * 2 if digits else [palette.FAINT, palette.NEUTRAL]
    layer = _Cells(values, places, "total", digits).layer(~np.isnan(values), colours, palette.ACCENT)
    return [layer | ({"textfont": {"color": palette.ACCENT, "weight": 700}} if digits else {})]


def _frames(used: NDArray[np.bool_]) -> dict[str, Any]:
    across, down = [-0.47, 0.47, 0.47, -0.47, -0.47], [-0.45, -0.45, 0.45, 0.45, -0.45]
    cells = np.argwhere(used).tolist()
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for _, j in cells for x in (*(j + dx for dx in across), None)],
        "y": [y for i, _ in cells for y in (*(i + dy for dy in down), None)],
        "line": {"color": palette.GOOD, "width": 3 if max(used.shape) <= _MOST_TICKS else 1},
        "hoverinfo": "skip",
    }


def _labels(index: Index | None, window: slice) -> list[str]:
    return list(index.labels[window]) if index else [""]


def _hovers(index: Index | None, labels: list[str]) -> list[str]:
    return [f"{plotly_text(index.name)}: {plotly_text(label)}<br>" if index else "" for label in labels]


def _axis(index: Index | None, labels: list[str]) -> dict[str, Any]:
    every = -(-len(labels) // _MOST_TICKS)
    ticks = list(range(0, len(labels) - every + 1, every))
    return {
        "title": {
            "text": plotly_text(shortened(index.name, 30)) if index else "",
            "standoff": 12,
            "font": {"size": 14},
        },
        "range": [-0.5, len(labels) - 0.5],
        "tickvals": ticks,
        "ticktext": [plotly_text(label) for label in abbreviated([labels[i] for i in ticks], 20)],
        "tickfont": {"size": 15 if len(labels) <= 12 else 12},
        "automargin": True,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }


def plotly_text(text: str) -> str:
    """The user's text, safe from Plotly's tags and formulas."""
    return escape(text, quote=False).replace("$", "&#36;")
