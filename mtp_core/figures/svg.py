"""The parts of any SVG: the element itself, and text that is safe and measured."""

import re
from html import escape
from unicodedata import east_asian_width

from mtp_core.figures.palette import INK, PAPER

Box = tuple[float, float, float, float]
"""Left, top, width and height."""

SANS = "'Source Sans', 'Source Sans Pro', Helvetica, Arial, sans-serif"
SERIF = "'STIX Two Text', 'Times New Roman', Times, serif"

_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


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
