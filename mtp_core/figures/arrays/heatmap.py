"""A trellis as one Plotly figure, whose axes count pixels."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

import numpy as np

from mtp_core.figures import palette
from mtp_core.figures.arrays.trellis import FORBIDDEN, ZERO, Frame, Trellis
from mtp_core.figures.picture import Label
from mtp_core.problems.arrays import Place
from mtp_core.problems.index import Index
from mtp_core.problems.slices import Role
from mtp_core.words import number, shortened

_NO_FILL = "rgba(0, 0, 0, 0)"
_ANCHORS = {"start": "left", "middle": "center", "end": "right"}

Trace = dict[str, Any]
Chart = dict[str, Any]
"""A Plotly figure as plain data."""


def heatmap(trellis: Trellis, *, pickable: bool = False) -> Chart:
    """The figure. In a ``pickable`` one a click selects a point, whose ``customdata`` is the cell's place."""
    traces = [layer for panel in trellis.shown for layer in _layers(trellis, panel, hover=not pickable)]
    traces += [_frames(trellis, frame) for frame in trellis.frames]
    traces.append(_numbers(list(trellis.numbers())))
    if pickable:
        traces.append(_targets(trellis))
    width, height = round(trellis.panels.width), round(trellis.panels.height)
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        "xaxis": hidden | {"range": [0, width]},
        "yaxis": hidden | {"range": [height, 0]},
        "annotations": [_annotation(label) for label in trellis.panels.labels if label.text],
        "width": width,
        "height": height,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0, "pad": 0},
        "paper_bgcolor": _NO_FILL,
        "plot_bgcolor": _NO_FILL,
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverlabel": {"font": {"size": 15}, "align": "left"},
    }
    return {"data": traces, "layout": layout}


def plotly_text(text: str) -> str:
    """The user's text, safe from Plotly's tags and formulas."""
    return escape(text, quote=False).replace("$", "&#36;")


def _layers(trellis: Trellis, panel: Place, *, hover: bool) -> Iterator[Trace]:
    """A panel's cells: those on the scale, the zeros and the forbidden ones."""
    values, scale = trellis.shown[panel], trellis.scale
    forbidden, zero = np.isnan(values), (values == 0) & trellis.quantity.summed
    shades = [scale.shade(value) for value in np.linspace(scale.low, scale.high, 21).tolist()]
    (x, y), (width, height) = trellis.origin(panel, 0, 0), trellis.panels.cell
    words = np.array(_hovers(trellis, panel), dtype=object)
    for mask, stops in ((~forbidden & ~zero, shades), (zero, [ZERO] * 2), (forbidden, [FORBIDDEN] * 2)):
        if mask.any():
            yield {
                "type": "heatmap",
                "z": np.where(mask, np.nan_to_num(values).astype(object), np.array(None)).tolist(),
                "x": [x + j * width for j in range(values.shape[1] + 1)],
                "y": [y + i * height for i in range(values.shape[0] + 1)],
                "zmin": scale.low,
                "zmax": scale.high if scale.high > scale.low else scale.low + max(1, abs(scale.low)),
                "colorscale": [[k / (len(stops) - 1), _rgba(*stop)] for k, stop in enumerate(stops)],
                "hovertext": np.where(mask, words, "").tolist() if hover else [],
                "hoverinfo": "text" if hover else "skip",
                "hoverongaps": False,
                "showscale": False,
                "xgap": trellis.gap,
                "ygap": trellis.gap,
            }


def _hovers(trellis: Trellis, panel: Place) -> list[list[str]]:
    def lines(index: Index | None, window: slice) -> list[str]:
        if index is None:
            return [""]
        return [
            plotly_text(shortened(f"{index.name}: {label}", 70)) + "<br>" for label in index.labels[window]
        ]

    slices, name = trellis.slices, trellis.quantity.name
    spread = zip(slices.having(Role.SPREAD), panel, strict=True)
    rest = "".join(lines(index, slice(i, i + 1))[0] for index, i in spread)
    rows, columns = lines(slices.rows, trellis.window[0]), lines(slices.columns, trellis.window[1])
    return [
        [
            f"{row}{column}{rest}<b>{f'{name} {number(value)}' if value == value else 'forbidden'}</b>"
            for column, value in zip(columns, values, strict=True)
        ]
        for row, values in zip(rows, trellis.shown[panel].tolist(), strict=True)
    ]


def _targets(trellis: Trellis) -> Trace:
    """An unseen point on each cell, because Plotly cannot select the cells of a heatmap."""
    (width, height), (top, left) = trellis.panels.cell, trellis.corner
    cells = [(panel, i, j) for panel, values in trellis.shown.items() for i, j in np.ndindex(values.shape)]
    origins = [trellis.origin(*cell) for cell in cells]
    unseen = {"marker": {"opacity": 0}}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [round(x + width / 2, 1) for x, _ in origins],
        "y": [round(y + height / 2, 1) for _, y in origins],
        "customdata": [trellis.slices.cell((*panel, top + i, left + j)) for panel, i, j in cells],
        "hovertext": [text for panel in trellis.shown for row in _hovers(trellis, panel) for text in row],
        "hoverinfo": "text",
        "marker": {"opacity": 0, "size": min(width, height)},
        "selected": unseen,
        "unselected": unseen,
    }


def _frames(trellis: Trellis, frame: Frame) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": frame.words,
        "x": [v for x, _, w, _ in frame.boxes for v in (x, x + w, x + w, x, x, x + 1, None)],
        "y": [v for _, y, _, h in frame.boxes for v in (y, y, y + h, y + h, y, y, None)],
        "line": {
            "color": frame.colour,
            "width": trellis.gap or 1,
            "dash": "4px,3px" if frame.dashed else "solid",
        },
        "hoverinfo": "skip",
    }


def _numbers(labels: Sequence[Label]) -> Trace:
    return {
        "type": "scatter",
        "mode": "text",
        "x": [round(label.x, 1) for label in labels],
        "y": [round(label.y, 1) for label in labels],
        "text": [_styled(label) for label in labels],
        "textfont": {"family": palette.FONT, "size": [label.size for label in labels]},
        "unselected": {"textfont": {"color": palette.NEUTRAL}},
        "hoverinfo": "skip",
    }


def _annotation(label: Label) -> Trace:
    return {
        "x": label.x - 4 * label.slanted,
        "y": label.y + 5 * label.slanted,
        "text": _styled(label),
        "xanchor": _ANCHORS[label.anchor],
        "yanchor": "bottom" if label.slanted else "middle",
        "textangle": -45 * label.slanted,
        "showarrow": False,
        "borderpad": 0,
        "borderwidth": 0,
        "font": {"family": palette.FONT, "size": label.size},
    }


def _styled(label: Label) -> str:
    """Only a style can give text the page's colour, which follows the theme without a new figure."""
    style = f"fill:{label.ink};fill-opacity:{label.opacity}" + ";font-weight:600" * label.bold
    return f'<span style="{style}">{plotly_text(label.text)}</span>'


def _rgba(colour: str, opacity: float) -> str:
    return f"rgba({','.join(map(str, bytes.fromhex(colour[1:])))},{opacity:.2f})"
