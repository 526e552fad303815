"""The parts of any SVG: the element itself, and text that is safe and measured."""

import re
import textwrap
from collections.abc import Sequence
from html import escape
from unicodedata import east_asian_width

from mtp_core.figures.palette import INK, PAPER

Box = tuple[float, float, float, float]
"""Left, top, width and height."""

Entry = tuple[str, str]
"""A line of a legend: the colour of its swatch ("" for none), and its words."""

SANS = "'Source Sans', 'Source Sans Pro', Helvetica, Arial, sans-serif"
SERIF = "'STIX Two Text', 'Times New Roman', Times, serif"

_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
_PAD = 16
_NARROWEST = 420


def escaped(words: str) -> str:
    """A user's words for text or an attribute. XML cannot hold control characters at all."""
    return escape(_NOT_XML.sub(" ", words))


def text_width(words: str, size: float) -> float:
    """A generous estimate for the longest line, as the reader's font is not known."""
    return size * max(sum(map(_share, line)) for line in words.split("\n"))


def _share(letter: str) -> float:
    if letter in "mwMW@%…→" or east_asian_width(letter) in "WF":
        return 1
    if letter in " .,:;'iljtfr":
        return 0.33
    return (0.68 if letter.isupper() else 0.57) + 0.08 * (not letter.isascii() and letter.isalpha())


def document(body: str, box: Box, title: str, *, inline: bool, font: str = SERIF) -> str:
    """The ``<svg>`` element round a body. An ``inline`` one takes its page's colour and width."""
    size = (
        'width="100%"' if inline else f'width="{box[2]:.0f}" height="{box[3]:.0f}" style="background:{PAPER}"'
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{" ".join(f"{edge:.1f}" for edge in box)}" {size} '
        f'role="img" aria-label="{escaped(title)}" fill="{"currentColor" if inline else INK}" '
        f'font-family="{font}" text-anchor="middle">{body}</svg>'
    )


def captioned(
    body: str, box: Box, title: str, legend: Sequence[Entry], *, paper: bool = True
) -> tuple[str, Box]:
    """A body with a title above it and a legend below, on white ``paper``, and the box round it all."""
    width = max(box[2], _NARROWEST)
    left = box[0] - (width - box[2]) / 2
    heading = _wrapped(title, width, 19)
    top = box[1] - 24 * len(heading) - 10 * bool(heading)
    parts = [
        f'<text x="{left:.1f}" y="{top + 24 * n + 17:.1f}" font-size="19" font-weight="700">{line}</text>'
        for n, line in enumerate(heading)
    ]
    y = box[1] + box[3] + 8
    for colour, words in legend:
        x = left + 20 * bool(colour)
        if colour:
            parts.append(
                f'<rect x="{left:.1f}" y="{y + 8:.1f}" width="13" height="13" rx="3" fill="{colour}"/>'
            )
        for line in _wrapped(words, width - 20, 14):
            y += 19
            parts.append(f'<text x="{x:.1f}" y="{y:.1f}" font-size="14">{line}</text>')
        y += 3
    whole = (left - _PAD, top - _PAD, width + 2 * _PAD, y - top + 2 * _PAD)
    sheet = '<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{paper}"/>'.format(
        *whole, paper=PAPER
    )
    return f'{sheet * paper}{body}<g font-family="{SANS}" text-anchor="start">{"".join(parts)}</g>', whole


def _wrapped(words: str, width: float, size: float) -> list[str]:
    letters = int(width * len(words) / text_width(words, size)) if words else 1
    return [escaped(line) for line in textwrap.wrap(words, letters)]
