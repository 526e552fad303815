"""Many schemes in one SVG."""

import textwrap
from collections.abc import Sequence

from mtp_core.figures.picture import Picture
from mtp_core.figures.scheme.drawing import KEY, drawing_svg
from mtp_core.figures.scheme.incidence import incidence_svg, tiled_as_matrix
from mtp_core.figures.svg import escaped
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme

_TILE = 300
_PITCH = 320
_LINE = 24
_LETTERS = 30
_MATRIX_KEY = "In a matrix, a column is a set. Its beads are the indices that it sums over."


def tile_svg(scheme: Scheme) -> str:
    """A scheme among many, as wide as its place: the drawing, or the matrix where that is too crowded."""
    outline = Outline.of(scheme)
    if tiled_as_matrix(scheme):
        return incidence_svg(outline, inline=True)
    return drawing_svg(outline, inline=True, tile=True)


def plate_svg(schemes: Sequence[Scheme], captions: Sequence[str] | None = None, *, columns: int = 4) -> str:
    """Tiles in rows, each above its caption, which is the scheme's text unless given."""
    columns = min(columns, len(schemes))
    wrapped = [textwrap.wrap(caption, _LETTERS) for caption in captions or map(str, schemes)]
    height = _TILE + 20 + _LINE * max(map(len, wrapped))
    tiles = []
    for n, (scheme, lines) in enumerate(zip(schemes, wrapped, strict=True)):
        x, y = (n % columns + 0.5) * _PITCH, n // columns * height
        place = f'x="{x - _TILE / 2:g}" y="{y}" width="{_TILE}" height="{_TILE}"'
        tiles.append("<g>" + tile_svg(scheme).replace('width="100%"', place, 1) + "</g>")
        tiles += (
            f'<text x="{x:g}" y="{y + _TILE + _LINE * k}" font-size="20" word-spacing="3">'
            f"{escaped(line)}</text>"
            for k, line in enumerate(lines, 1)
        )
    box = (0, 0, columns * _PITCH, -(-len(schemes) // columns) * height)
    keys = sorted({_MATRIX_KEY if tiled_as_matrix(scheme) else KEY for scheme in schemes})
    title = f"A plate of {len(schemes)} schemes"
    return Picture.around("".join(tiles), box, title, [("", key) for key in keys]).file("")
