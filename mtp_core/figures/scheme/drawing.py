"""Drawings as SVG that needs no script, style sheet or font file."""

from collections.abc import Iterable, Sequence

from mtp_core.figures.palette import set_colour
from mtp_core.figures.picture import Picture, widest
from mtp_core.figures.scheme.geometry import LABEL_SIZE, POINT_RADIUS, Drawing, Point, Shape, draw
from mtp_core.figures.scheme.layout import Place
from mtp_core.figures.svg import SANS, Box, document, escaped
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording, margin_phrase
from mtp_core.schemes.outline import Origin, Outline, origin_symbol
from mtp_core.words import listed, shortened

UNIT = 100
"""SVG units to one unit of a drawing."""

KEY = "A point is an index. A circle or an arrow marks what a total adds up over."

_TILE = 300
_NAME_SIZE = 19
_LONGEST_NAME = 14
_LONGEST_NAME_IN_A_FILE = 30
_MOST_NAMES = 6
"""With more indices than this, a name would stand as near another point as its own."""
_MOST_ENTRIES = 24


def drawing_svg(
    outline: Outline,
    *,
    names: Sequence[str] = (),
    highlight: int | None = None,
    inline: bool = False,
    tile: bool = False,
) -> str:
    """One drawing. ``inline`` is for use in a page: it takes the text's colour and its container's width.

    ``names`` has one for each index, and all sets but the one at position ``highlight`` are dimmed.
    A ``tile`` is a square of the same scale for every scheme; otherwise the picture is cut to its content.
    """
    drawing = draw(outline)
    body, box = _named(drawing, names, highlight)
    title = f"The scheme {outline.scheme.sorted()}"
    return document(body, _box(drawing, tile) if tile else box, title, inline=inline)


def scheme_file(subject: Problem | Outline, wording: Wording = ()) -> str:
    """The drawing as a file that explains itself: with a title, a problem's names, and a legend."""
    problem = subject if isinstance(subject, Problem) else None
    outline = subject.outline if isinstance(subject, Problem) else subject
    scheme = outline.scheme
    legend = set_legend(subject, wording)
    legend.append(("", KEY))
    title = f"Scheme {shortened(str(scheme.sorted()), 36)}".replace(" ", "\N{NO-BREAK SPACE}")
    if problem and problem.title:
        title = f"{shortened(problem.title, 120)}: {title.lower()}"
    body, box = _named(draw(outline), problem.given_names if problem else (), None, _LONGEST_NAME_IN_A_FILE)
    return Picture.around(body, box, title, legend).file(title)


def set_legend(subject: Problem | Outline, wording: Wording = ()) -> list[tuple[str, str]]:
    """For each set its colour, what it gives, and what it adds up over."""
    outline = subject.outline if isinstance(subject, Problem) else subject
    entries = []
    for j, members in enumerate(outline.scheme.sets[:_MOST_ENTRIES]):
        given, names = "totals", [outline.symbol(k) for k in sorted(members)]
        if isinstance(subject, Problem):
            given = margin_phrase(subject, j, wording)
            names = [subject.indices[k - 1].name for k in sorted(members)]
        over = f"; added up over {listed(names)}" if names else ""
        words = f"{outline.set_label(j)}: {given}{outline.relations[j].remark}{over}"
        entries.append((set_colour(outline.set_ids[j]), shortened(words, 300)))
    more = len(outline.set_ids) - len(entries)
    return entries + [("", f"And {more} more.")] * (more > 0)


def shape_svg(shape: Shape, pen: float, attributes: str = "") -> str:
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
        f'stroke-linejoin="round"{attributes}>{"".join(parts)}</g>'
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


def _box(drawing: Drawing, tile: bool) -> Box:
    """The left and top edge, the width and the height of a drawing's view."""
    left, bottom, right, top = (UNIT * edge for edge in drawing.bounds)
    if not tile:
        return left - 4, -top - 4, right - left + 8, top - bottom + 8
    side = max(_TILE, top - bottom, -2 * left, 2 * right)
    return -side / 2, -(top + bottom + side) / 2, side, side


def _marks(drawing: Drawing, highlight: int | None = None) -> str:
    shapes = "".join(
        shape_svg(shape, drawing.pen, f' data-set="{j}"' + ' opacity="0.2"' * (highlight not in (None, j)))
        for j, shape in enumerate(drawing.shapes)
    )
    return shapes + "".join(map(point_svg, drawing.points))


def _named(
    drawing: Drawing, names: Sequence[str], highlight: int | None, longest: int = _LONGEST_NAME
) -> tuple[str, Box]:
    """The marks with a name by each symbol. A name that would run into the drawing stands below it."""
    left, top, width, height = _box(drawing, tile=False)
    right, bottom = left + width, top + height
    spots, notes = [], []
    for point, name in zip(drawing.points, names, strict=False):
        words = shortened(name, longest)
        if words and (spot := name_spot(point, widest([words], _NAME_SIZE, bold=True), len(drawing.points))):
            spots.append((*spot, words))
        elif words:
            notes.append(f"{point.symbol} {words}")
    floor = max([bottom, *(y + 6 for _, y, _ in spots)])
    lines = [",  ".join(notes[n : n + 2]) for n in range(0, len(notes), 2)]
    spots += [(0, floor + 22 * n, line) for n, line in enumerate(lines, 1)]
    body = _marks(drawing, highlight)
    for x, y, words in spots:
        half = widest([words], _NAME_SIZE, bold=True) / 2
        left, right = min(left, x - half), max(right, x + half)
        top, bottom = min(top, y - _NAME_SIZE), max(bottom, y + 6)
        body += (
            f'<text x="{x:.1f}" y="{y:.1f}" font-size="{_NAME_SIZE}" font-weight="600" '
            f'font-family="{SANS}">{escaped(words)}</text>'
        )
    return body, (left, top, right - left, bottom - top)


def name_spot(point: Point, width: float, s: int) -> Place | None:
    """The middle of a name's baseline: beyond its symbol, as seen from its point."""
    spot, label = complex(*point.place), complex(*point.label)
    heading = (label - spot) / abs(label - spot)
    if s > _MOST_NAMES or (s > 2 and (heading.conjugate() * spot).real <= 0.45):
        return None
    x, y = UNIT * label.real, -UNIT * label.imag
    if abs(heading.real) > 0.4:
        x += max(width / 2 - 14, 0) * (1 if heading.real > 0 else -1)
    return x, y - 19 if heading.imag > 0.3 else y + 29


def _centre(place: Place) -> str:
    return f'cx="{UNIT * place[0]:.1f}" cy="{-UNIT * place[1]:.1f}"'


def _coordinates(places: Iterable[Place]) -> str:
    return " ".join(f"{UNIT * x:.1f},{-UNIT * y:.1f}" for x, y in places)
