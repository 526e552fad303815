"""A tableau as an SVG file for a slide: with a heading, its words and a legend, and needing nothing else."""

import textwrap
from collections.abc import Iterator, Sequence
from html import escape

from mtp_core.figures.arrays.tableau_picture import Grid, Tableau, marks
from mtp_core.figures.palette import (
    ACCENT,
    BAD,
    FAINT,
    FONT,
    GOOD,
    INK,
    NEUTRAL,
    PAPER,
    PLAN_SCALE,
    WARNING,
)

_EDGE = 16
_LINE = 17
_NARROWEST = 420
_LETTER = 0.54


def tableau_slide(tableau: Tableau, grid: Grid, heading: str, words: Sequence[str], cost: str) -> str:
    """The file's text. ``words`` are paragraphs under the heading; ``cost`` is "cost" or "profit"."""
    drawn_width, drawn_height = grid.size(tableau)
    width = max(drawn_width, _NARROWEST)
    parts, y = [], float(_EDGE)
    for text, size, weight in ((heading, 16, 700), *((text, 12, 400) for text in words)):
        for line in textwrap.wrap(text, int(width / (size * _LETTER))):
            y += size * 1.35
            parts.append(f'<text y="{y:g}" font-size="{size}" font-weight="{weight}">{escape(line)}</text>')
        y += 4
    parts.append(f'<g transform="translate(0 {y + 8:g})">{marks(tableau, grid)}</g>')
    y += drawn_height + 14
    for sample, meaning in _legend(tableau, cost):
        y += _LINE
        parts.append(
            f'<g transform="translate(12 {y - 4:g})" font-size="11">{sample}'
            f'<text x="20" y="4">{escape(meaning)}</text></g>'
        )
    width, height = width + 2 * _EDGE, y + _EDGE
    # Slide programs know no currentColor.
    body = "".join(parts).replace('="currentColor"', f'="{INK}"')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{2 * width:g}" '
        f'height="{2 * height:g}" font-family="{escape(FONT)}" fill="{INK}"><title>{escape(heading)}</title>'
        f'<rect width="{width:g}" height="{height:g}" fill="{PAPER}"/>'
        f'<g transform="translate({_EDGE} 0)">{body}</g></svg>\n'
    )


def _legend(tableau: Tableau, cost: str) -> Iterator[tuple[str, str]]:
    """A sample and the meaning of each mark that this tableau has."""
    square = '<rect x="-7" y="-7" width="14" height="14"'
    outer = tableau.outer.right if tableau.outer else ""
    entries = [
        (True, f'<path d="M-7 -7v12h14" fill="none" stroke="{NEUTRAL}"/>', f"the {cost} p of one unit"),
        (tableau.amounts, f'<circle r="7" fill="{PLAN_SCALE[-1]}"/>', "the amount in a filled cell"),
        (tableau.focus, f'{square} fill="{ACCENT}" fill-opacity="0.16" stroke="{ACCENT}"/>', "the new cell"),
        (tableau.closed, f'{square} fill="{FAINT}"/>', "a closed row or column"),
        (outer == "penalty", _sign("gap", WARNING), "penalty: between the two best open cells of a line"),
        (outer == "u", _sign("u, v", WARNING), "potentials: u + v = p in every filled cell"),
        (tableau.reduced, _sign("0", NEUTRAL), f"lower left: the reduced {cost} p − u − v"),
        (tableau.improving, _sign("red", BAD), "a cell that would improve the plan"),
        (tableau.cycle, _sign("+", GOOD), "gains θ, the amount moved round the cycle"),
        (tableau.cycle, _sign("−", BAD), "loses θ"),
        (tableau.leaving, f'<circle r="7" fill="none" stroke="{BAD}" stroke-dasharray="3 2"/>', "leaves"),
    ]
    return ((sample, meaning) for shown, sample, meaning in entries if shown)


def _sign(text: str, ink: str) -> str:
    return f'<text y="4" text-anchor="middle" font-weight="700" fill="{ink}">{text}</text>'
