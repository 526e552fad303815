"""The drawing of a scheme in Plotly.

Strokes are filled outlines, not lines of so many pixels, so the picture keeps its proportions at any size.
"""

import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mtp_core.figures.palette import FONT, NEUTRAL, PAPER, set_colour
from mtp_core.figures.scheme.curves import Points
from mtp_core.figures.scheme.geometry import POINT_RADIUS, Drawing, Shape, draw
from mtp_core.figures.scheme.layout import Place
from mtp_core.figures.svg import SERIF
from mtp_core.schemes.outline import Outline
from mtp_core.words import shortened

_ROUND = np.exp(1j * np.linspace(0, 2 * np.pi, 41))
_LONGEST_NAME = 20
_LONGEST_WORD = 12
_DIMMED = 0.16
_MATH = f"font-family:{SERIF};font-size:24px"


def scheme_figure(
    outline: Outline, *, names: Sequence[str] | None = None, highlight: int | None = None
) -> go.Figure:
    """The drawing, with a name for each index if given. All sets but the one at ``highlight`` are dimmed."""
    drawing = draw(outline)
    traces = [
        _filled(_outlines(shape, drawing.pen), set_colour(shape.set_id))
        | {
            "name": outline.set_label(j),
            "opacity": 1 if highlight in (None, j) else _DIMMED,
            "hovertemplate": f"{_hover(outline, j, names)}<extra></extra>",
            "hoverlabel": {"bgcolor": set_colour(shape.set_id), "bordercolor": PAPER},
        }
        for j, shape in enumerate(drawing.shapes)
    ]
    if highlight is not None and 0 <= highlight < len(traces):
        traces.append(traces.pop(highlight))
    dots = [complex(*point.place) + POINT_RADIUS * _ROUND for point in drawing.points]
    traces.append(_filled(dots, NEUTRAL) | {"name": "indices", "hoverinfo": "skip"})
    left, bottom, right, top = drawing.bounds
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        "template": {},
        "xaxis": hidden | {"autorangeoptions": {"include": [min(left, -1.2), max(right, 1.2)]}},
        "yaxis": hidden | {"autorangeoptions": {"include": [bottom, top]}, "scaleanchor": "x"},
        "annotations": _labels(drawing, names or [""] * outline.scheme.s),
        "height": 380,
        "margin": {"l": 4, "r": 4, "t": 4, "b": 4},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverlabel": {"font": {"family": FONT, "size": 17, "color": PAPER}, "align": "left"},
    }
    return go.Figure({"data": traces, "layout": layout}, _validate=False)


def _outlines(shape: Shape, pen: float) -> list[Points]:
    """All run anticlockwise, so that they do not cancel where they overlap."""
    polygons = [_complex((*head, head[0])) for head in shape.heads]
    for ring in shape.marks + shape.circles:
        edges = np.r_[(ring.radius + pen / 2) * _ROUND, (ring.radius - pen / 2) * _ROUND[::-1]]
        polygons.append(complex(*ring.centre) + edges)
    if shape.stroke:
        line = _complex(shape.stroke)
        side = 0.5j * pen * np.exp(1j * np.angle(np.gradient(line)))
        polygons.append(np.r_[line - side, (line + side)[::-1]])
    return polygons


def _complex(places: Iterable[Place]) -> Points:
    return np.array([complex(*place) for place in places])


def _filled(polygons: Sequence[Points], colour: str) -> dict[str, Any]:
    gap = [complex(np.nan, np.nan)]
    path = np.concatenate([[], *(part for polygon in polygons for part in (polygon, gap))]).astype(
        np.complex64
    )
    return {
        "type": "scatter",
        "x": path.real.copy(),
        "y": path.imag.copy(),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": colour,
        "line": {"width": 0, "color": colour, "simplify": False},
        "hoveron": "points",
    }


def _labels(drawing: Drawing, names: Sequence[str]) -> list[dict[str, Any]]:
    """Symbols and names. A name that would run into the drawing stands in a line below it."""
    labels, footnotes = [], []
    for point, name in zip(drawing.points, names, strict=True):
        spot, middle = complex(*point.place), complex(*point.label)
        heading = (middle - spot) / abs(middle - spot)
        digits = "".join(map(str, point.origin))
        symbol = f'<span style="{_MATH}"><i>{point.symbol[0]}</i><sub>{digits}</sub></span>'
        caption = _plain(name)
        if len(drawing.points) < 3 or (heading.conjugate() * spot).real > 0.45:
            beside = abs(heading.real) > 0.4 or len(drawing.points) == 2
            text = "<br>".join([symbol, *_narrow(name)]) if beside else f"{symbol} {caption}".strip()
            labels.append(_text(text, middle - 0.12 * heading, heading))
        else:
            labels.append(_text(symbol, middle, 0))
            footnotes += [f"{symbol} {caption}"] if name else []
    if footnotes:
        labels.append(_text("<br>".join(footnotes), 1j * (drawing.bounds[1] - 0.05), -1j))
    return labels


def _plain(name: str) -> str:
    """A user's words, so that Plotly takes them for neither a tag nor a template's field."""
    return escape(shortened(name, _LONGEST_NAME), quote=False).replace("%", "&#37;")


def _narrow(name: str) -> list[str]:
    """A name in short lines, as every letter beside the drawing makes it smaller."""
    lines = textwrap.wrap(shortened(name, _LONGEST_NAME), 9, break_long_words=False)
    return [_plain(shortened(line, _LONGEST_WORD)) for line in lines]


def _text(text: str, anchor: complex, heading: complex) -> dict[str, Any]:
    """An annotation that grows from its anchor along ``heading``, in the colour of the page's text."""
    side = "left" if heading.real > 0.4 else "right" if heading.real < -0.4 else "center"
    return {
        "x": anchor.real,
        "y": anchor.imag,
        "text": f'<span style="fill:currentColor">{text}</span>',
        "xanchor": side,
        "yanchor": "bottom" if heading.imag > 0.4 else "top" if heading.imag < -0.4 else "middle",
        "align": side,
        "showarrow": False,
        "font": {"family": FONT, "size": 15, "color": NEUTRAL},
    }


def _hover(outline: Outline, j: int, names: Sequence[str] | None) -> str:
    """The set and its formula, in the little HTML that Plotly knows."""

    def below(indices: Iterable[int]) -> str:
        return f"<sub>{' '.join(outline.symbol(k) for k in sorted(indices))}</sub>"

    scheme = outline.scheme
    members = scheme.sets[j]
    total = f"<i>a</i><sup>({outline.set_ids[j] + 1})</sup>{below(scheme.kept[j])}"
    sign = f"∑{below(members)} " if members else ""
    formula = f"{sign}<i>x</i>{below(scheme.indices)} {outline.relations[j].symbol} {total}"
    lines = [f"<b>{outline.set_label(j)}</b>", f'<span style="font-size:22px">{formula}</span>']
    if names and members:
        lines.append("summed over")
        lines += [f"{outline.symbol(k)} {_plain(names[k - 1])}" for k in sorted(members)]
    return "<br>".join(lines)
