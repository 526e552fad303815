"""A curve of L as a Plotly figure, and the points at which a slider along it stops."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from mtp_core.analysis.curve import Curve
from mtp_core.figures import palette
from mtp_core.figures.arrays.heatmap import Chart, plotly_text
from mtp_core.figures.svg import text_width
from mtp_core.figures.what_if.sentences import figure
from mtp_core.figures.what_if.variables import Variable
from mtp_core.words import compact, shortened

_HEIGHT = 300
_STOPS = 40
_PENALTY = 1e4
"""A corner this many times further out than the nearest would squeeze all the others into one point."""
_TYPE = 15
_NO_FILL = "rgba(0, 0, 0, 0)"


def stops(curve: Curve, variable: Variable) -> list[float]:
    """Round numbers, the present one and the breakpoints, across all that is worth seeing.

    No two are written alike, since a slider tells its stops by their words.
    """
    points = sorted(_stops(curve, variable.usual), key=lambda at: at == curve.now)
    return sorted({variable.written(at): at for at in points}.values())


def _stops(curve: Curve, usual: float) -> set[float]:
    (first, last), now = curve.ends, 0.0 if math.isnan(curve.now) else curve.now
    corners = [at for at in (first, *curve.breakpoints, last) if math.isfinite(at)]
    near = min((abs(at - now) for at in corners if at != now), default=0.0)
    exact = {at for at in corners if abs(at - now) <= _PENALTY * max(usual, near)}
    exact |= set() if exact and math.isnan(curve.now) else {now}
    room = max((max(exact) - min(exact)) / 4, usual / 2, abs(now) / _PENALTY**3)
    low, high = max(first, min(exact) - room), min(last, max(exact) + room)
    if low == high:
        return {low}
    power = 10.0 ** math.floor(math.log10((high - low) / _STOPS))
    step = next(power * n for n in (1, 2, 5, 10) if power * n * _STOPS >= high - low)
    if step < 1 <= (high - low) / 5:
        step = 1
    grid = (float(f"{n * step:.15g}") for n in range(math.floor(low / step), math.ceil(high / step) + 1))
    return exact | {at for at in grid if first <= at <= last and all(abs(at - e) > step / 100 for e in exact)}


def curve_figure(curve: Curve, points: Sequence[float], at: float, variable: Variable, width: int) -> Chart:
    """The curve over the ``points``, with a dot ``at`` one. A click selects a point by its position."""
    low, high = points[0], points[-1]
    corners = [corner for corner in (*curve.ends, *curve.breakpoints) if low <= corner <= high]
    marked = [
        *([curve.now] if low <= curve.now <= high else []),
        *sorted(corners, key=lambda c: abs(c - curve.now)),
    ]
    values = [curve.value(point) for point in points]
    pixels = (width - 100) / (high - low)
    room = (max(values) - min(values)) / 12 or abs(values[0]) / 10 or 1
    hovers = [
        f"{variable.written(point)}<br><b>L = {figure(value)}</b>"
        for point, value in zip(points, values, strict=True)
    ]

    def dots(places: Sequence[float], **marker: Any) -> dict[str, Any]:
        kept = {"unselected": {"marker": {"opacity": 1}}}
        return {
            "type": "scatter",
            "mode": "markers",
            "x": list(places),
            "y": [*map(curve.value, places)],
            "marker": marker,
            "hoverinfo": "skip",
        } | kept

    traces = [
        dots(points) | {"mode": "lines", "line": {"color": palette.ACCENT, "width": 3}},
        dots(corners, color=palette.ACCENT, size=9 if len(corners) < _STOPS else 5, symbol="diamond"),
        dots([at], color=palette.SET_COLOURS[5], size=17, line={"color": palette.PAPER, "width": 2}),
        dots(points, color=_NO_FILL, size=16)
        | {"hoverinfo": "text", "hovertext": hovers, "customdata": list(range(len(points)))},
    ]
    ticks = _spaced([*marked, low, high], lambda tick: compact(variable.shown(tick), 5), pixels)
    axis = {"fixedrange": True, "zeroline": False, "tickfont": {"size": _TYPE}, "automargin": True}
    layout = {
        "xaxis": axis
        | {
            "title": {
                "text": plotly_text(shortened(variable.axis_title, width // 8)),
                "font": {"size": _TYPE},
                "standoff": 18,
            },
            "range": [low - 14 / pixels, high + 14 / pixels],
            "tickvals": list(ticks),
            "ticktext": [
                f"<b>{text}</b><br>now" if tick == curve.now else text for tick, text in ticks.items()
            ],
            "tickangle": 0,
            "showgrid": True,
        },
        "yaxis": axis
        | {
            "tickprefix": "L = ",
            "range": [min(values) - room, max(values) + room],
            "nticks": 5,
        },
        "shapes": _present_band(curve, low, high),
        "annotations": _slopes(
            curve,
            [low, *(b for b in curve.breakpoints if low < b < high), high],
            variable.slope_words,
            pixels,
        ),
        "height": _HEIGHT,
        "margin": {"l": 4, "r": 4, "t": 40, "b": 4},
        "font": {"family": palette.FONT},
        "paper_bgcolor": _NO_FILL,
        "plot_bgcolor": _NO_FILL,
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverdistance": 60,
    }
    return {"data": traces, "layout": layout}


def _spaced(ticks: Sequence[float], words: Callable[[float], str], pixels: float) -> dict[float, str]:
    """The ticks whose texts leave room for those before them."""
    kept: dict[float, str] = {}
    for tick in ticks:
        text = words(tick)
        if all(
            2 * abs(tick - t) * pixels > text_width(f"{text} {other} ", _TYPE) for t, other in kept.items()
        ):
            kept[tick] = text
    return kept


def _slopes(
    curve: Curve, knots: Sequence[float], words: Callable[[float], str], pixels: float
) -> list[dict[str, Any]]:
    """What each piece means, along the top, where there is room."""
    notes = []
    for start, end in pairwise(knots):
        text = words(float(curve.piece((start + end) / 2).slope))
        fitting = [
            t
            for t in (text, text.replace(" ", "<br>", 1))
            if max(text_width(line, 13) for line in t.split("<br>")) < (end - start) * pixels
        ]
        if fitting:
            place = {"x": (start + end) / 2, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
            notes.append(place | {"text": fitting[0], "font": {"size": 14}})
    return notes


def _present_band(curve: Curve, low: float, high: float) -> list[dict[str, Any]]:
    """Green where the present plan stays best."""
    paint = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    paint |= {"fillcolor": palette.GOOD, "opacity": 0.14}
    return [paint | {"x0": max(piece.start, low), "x1": min(piece.end, high)} for piece in curve.unchanged]
