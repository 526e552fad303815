"""A scheme as its incidence matrix, which stays legible when the drawing is crowded."""

from collections.abc import Sequence

from mtp_core.figures.palette import FAINT, set_colour
from mtp_core.figures.scheme.drawing import symbol_svg
from mtp_core.figures.scheme.geometry import is_crowded
from mtp_core.figures.svg import document, escaped
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.words import shortened

_PITCH = 28
_MOST_COLUMNS = 15
_LONGEST_NAME = 12
_LAST_ALL_DRAWN = 5


def tiled_as_matrix(scheme: Scheme) -> bool:
    """Whether a plate shows the matrix in place of the drawing."""
    return scheme.s > _LAST_ALL_DRAWN and is_crowded(scheme)


def incidence_svg(
    outline: Outline,
    *,
    names: Sequence[str] | None = None,
    highlight: int | None = None,
    inline: bool = False,
) -> str:
    """A row for each index and a column for each set, with a bead where the set sums over the index.

    Many sets wrap into bands. The arguments are those of the drawing.
    """
    scheme = outline.scheme
    bands = -(-len(scheme.sets) // _MOST_COLUMNS)
    columns = -(-len(scheme.sets) // bands)
    captions = [shortened(name, _LONGEST_NAME) for name in names or [""] * scheme.s]
    indent = 30 + 8 * max(map(len, outline.origins), default=0) + 9 * max(map(len, captions), default=0)
    band_height = (scheme.s + 1) * _PITCH + 12
    parts = []
    for band in range(bands):
        body = "".join(
            symbol_svg(origin, indent - 12 - 4 * len(origin), k * _PITCH + 20, 20)
            + f'<text x="2" y="{k * _PITCH + 20}" font-size="15" text-anchor="start">'
            + f"{escaped(caption)}</text>"
            for k, (origin, caption) in enumerate(zip(outline.origins, captions, strict=True), 1)
        )
        for n, j in enumerate(range(len(scheme.sets))[band * columns :][:columns]):
            body += _column(outline, j, indent + (n + 0.5) * _PITCH, dimmed=highlight not in (None, j))
        parts.append(f'<g transform="translate(0 {band * band_height})">{body}</g>')
    box = (0, 0, indent + columns * _PITCH + 2, bands * band_height - 10)
    return document("".join(parts), box, f"The incidence matrix of {scheme.sorted()}", inline=inline)


def _column(outline: Outline, j: int, x: float, *, dimmed: bool) -> str:
    members, colour = outline.scheme.sets[j], set_colour(outline.set_ids[j])
    heights = {k: (k + 0.5) * _PITCH for k in range(1, outline.scheme.s + 1)}
    body = "".join(
        f'<circle cx="{x}" cy="{y}" r="9"/>'
        if k in members
        else f'<circle cx="{x}" cy="{y}" r="5" fill="{FAINT}"/>'
        for k, y in heights.items()
    )
    if members:
        bar = f"M{x} {heights[min(members)]}V{heights[max(members)]}"
        body += f'<path d="{bar}" stroke="{colour}" stroke-width="3"/>'
    number = str(outline.set_ids[j] + 1)
    return (
        f'<g data-set="{j}" fill="{colour}" opacity="{0.25 if dimmed else 1}">'
        f"<title>{outline.set_label(j)}</title>"
        f'<text x="{x}" y="17" font-size="{16 - 1.6 * len(number)}" font-weight="bold">M'
        f'<tspan dy="3" font-size="{12.5 - 1.2 * len(number)}">{number}</tspan></text>{body}</g>'
    )
