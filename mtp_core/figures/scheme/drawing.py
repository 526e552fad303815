"""Drawings and plates as SVG that needs no script, style sheet or font file."""

from collections.abc import Iterable, Sequence
from html import escape

from mtp_core.figures.palette import INK, PAPER, set_colour
from mtp_core.figures.scheme.geometry import LABEL_SIZE, POINT_RADIUS, Drawing, Point, Shape, draw
from mtp_core.figures.scheme.layout import Place
from mtp_core.schemes.outline import Origin, Outline, origin_symbol
from mtp_core.schemes.scheme import Scheme

UNIT = 100
"""SVG units to one unit of a drawing."""

SERIF = "'STIX Two Text', 'Times New Roman', Times, serif"
_TILE = 300
_CAPTION = 44


def drawing_svg(outline: Outline, *, inline: bool = False, tile: bool = False) -> str:
    """One drawing. ``inline`` is for use in a page: it takes the text's colour and its container's width.

    A ``tile`` is a square of the same scale for every scheme; otherwise the picture is cut to its content.
    """
    drawing = draw(outline)
    return document(_marks(drawing), _box(drawing, tile), f"The scheme {outline.scheme}", inline=inline)


def plate_svg(schemes: Sequence[Scheme], captions: Sequence[str] | None = None, *, columns: int = 4) -> str:
    """Drawings in rows, each above its caption, which is the scheme's text unless given."""
    columns = min(columns, len(schemes))
    tiles = []
    for n, (scheme, caption) in enumerate(zip(schemes, captions or map(str, schemes), strict=True)):
        drawing = draw(Outline.of(scheme))
        row, column = divmod(n, columns)
        x, y = (column + 0.5) * (_TILE + 20), row * (_TILE + _CAPTION)
        left, top, side, _ = _box(drawing, tile=True)
        place = (
            f"translate({x - _TILE / 2:g} {y}) scale({_TILE / side:.3f}) translate({-left:.1f} {-top:.1f})"
        )
        tiles.append(
            f'<g transform="{place}">{_marks(drawing)}</g>'
            f'<text x="{x:g}" y="{y + _TILE + 22}" font-size="{min(21, 620 / max(len(caption), 1)):.1f}" '
            f'word-spacing="3">{escape(caption)}</text>'
        )
    box = (0, 0, columns * (_TILE + 20), -(-len(schemes) // columns) * (_TILE + _CAPTION))
    return document("".join(tiles), box, f"A plate of {len(schemes)} schemes", inline=False)


def shape_svg(shape: Shape, pen: float) -> str:
    """One set in its colour, in SVG units with y downwards."""
    colour = set_colour(shape.set_id)
    parts = [f'<polyline points="{_coordinates(shape.stroke)}"/>'] if shape.stroke else []
    for ring in shape.marks + shape.circles:
        parts.append(f'<circle {_centre(ring.centre)} r="{UNIT * ring.radius:.1f}"/>')
    parts += [
        f'<polygon points="{_coordinates(head)}" fill="{colour}" stroke-width="1"/>' for head in shape.heads
    ]
    return (
        f'<g fill="none" stroke="{colour}" stroke-width="{UNIT * pen:.1f}" stroke-linecap="round" '
        f'stroke-linejoin="round">{"".join(parts)}</g>'
    )


def point_svg(point: Point) -> str:
    """One index with its label, in the inherited fill colour."""
    size = UNIT * LABEL_SIZE
    label = symbol_svg(point.origin, UNIT * point.label[0], size * 0.22 - UNIT * point.label[1], size)
    return f'<circle {_centre(point.place)} r="{UNIT * POINT_RADIUS:.1f}"/>{label}'


def symbol_svg(origin: Origin, x: float, y: float, size: float) -> str:
    """An index's symbol, centred on ``x`` with its baseline at ``y``."""
    digits = "".join(map(str, origin))
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.1f}" text-anchor="middle">'
        f'<tspan font-style="italic">{origin_symbol(origin)[0]}</tspan>'
        f'<tspan dy="{size * 0.19:.1f}" font-size="{size * 0.74:.1f}">{digits}</tspan></text>'
    )


def _box(drawing: Drawing, tile: bool) -> tuple[float, float, float, float]:
    """The left and top edge, the width and the height of a drawing's view."""
    left, bottom, right, top = (UNIT * edge for edge in drawing.bounds)
    if not tile:
        return left - 4, -top - 4, right - left + 8, top - bottom + 8
    side = max(_TILE, top - bottom, -2 * left, 2 * right)
    return -side / 2, -(top + bottom + side) / 2, side, side


def _marks(drawing: Drawing) -> str:
    shapes = "".join(shape_svg(shape, drawing.pen) for shape in drawing.shapes)
    return shapes + "".join(map(point_svg, drawing.points))


def document(body: str, box: tuple[float, float, float, float], title: str, *, inline: bool) -> str:
    """The ``<svg>`` element round a body, with the view ``box``: left, top, width, height."""
    size = (
        'width="100%"' if inline else f'width="{box[2]:.0f}" height="{box[3]:.0f}" style="background:{PAPER}"'
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{" ".join(f"{edge:.1f}" for edge in box)}" {size} '
        f'role="img" aria-label="{escape(title)}" fill="{"currentColor" if inline else INK}" '
        f'font-family="{SERIF}" text-anchor="middle">{body}</svg>'
    )


def _centre(place: Place) -> str:
    return f'cx="{UNIT * place[0]:.1f}" cy="{-UNIT * place[1]:.1f}"'


def _coordinates(places: Iterable[Place]) -> str:
    return " ".join(f"{UNIT * x:.1f},{-UNIT * y:.1f}" for x, y in places)
