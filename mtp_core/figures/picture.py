"""A picture with its legend, for a page or as a file with a title."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mtp_core.figures.palette import INK, PAPER
from mtp_core.figures.svg import SANS, SERIF, Box, document, escaped, text_width
from mtp_core.words import abbreviated, shortened

SLIDE = (1200, 540)
"""The room for a picture in a file: with its title and legend, it fills a slide of 1280 × 720."""
TEXT = "currentColor"
BOLD = 1.22
"""How much wider bold text may be."""
QUIET = 0.68
"""The opacity of words that only explain others."""

_KEY_SIZE = 14
_KEY_LINE = 22
_PAD = 20
_TITLE_SIZE = 22
_TITLE_LINE = 28
_NARROWEST_FILE = 560


@dataclass(frozen=True)
class Label:
    """One line of text, with its middle at the height ``y``. A ``slanted`` one rises at 45° from there."""

    x: float
    y: float
    text: str
    size: float
    anchor: str = "middle"
    bold: bool = False
    ink: str = TEXT
    opacity: float = 1
    slanted: bool = False

    @property
    def svg(self) -> str:
        extras = (
            ' font-weight="bold"' * self.bold
            + f' opacity="{self.opacity}"' * (self.opacity < 1)
            + f' fill="{self.ink}"' * (self.ink != TEXT)
            + f' transform="rotate(-45 {self.x:.1f} {self.y:.1f})"' * self.slanted
        )
        return (
            f'<text x="{self.x:.1f}" y="{self.y + 0.35 * self.size:.1f}" font-size="{self.size:g}" '
            f'text-anchor="{self.anchor}"{extras}>{escaped(self.text)}</text>'
        )


@dataclass(frozen=True)
class Entry:
    """An entry of a legend: words after a sample, which is SVG that is ``width`` wide and 16 high."""

    words: str
    sample: str = ""
    width: float = 0


@dataclass(frozen=True)
class Picture:
    """SVG elements in a box whose top left corner is at 0, with what they show in words and their legend."""

    body: str
    width: float
    height: float
    description: str
    key: Sequence[Entry] = ()

    @classmethod
    def around(
        cls, body: str, view: Box, description: str, legend: Iterable[tuple[str, str]], font: str = SERIF
    ) -> "Picture":
        """A body that was made for `document`. A line of the ``legend`` has a colour, or "", and words."""
        left, top, width, height = view
        room = max(width, _NARROWEST_FILE)
        place = f"translate({(room - width) / 2 - left:.1f} {-top:.1f})"
        key = [
            Entry(words, box(0, 1, 14, 14, colour, 'rx="3"'), 14) if colour else Entry(words)
            for colour, words in legend
        ]
        body = f'<g transform="{place}" font-family="{font}" text-anchor="middle">{body}</g>'
        return cls(body, room, height, description, key)

    def inline(self, width: float) -> str:
        """For a page with so much room, in the page's font and colour."""
        body, height = self._with_legend(width)
        width = max(width, self.width)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" '
            f'width="{width:.0f}" height="{height:.0f}" role="img" aria-label="{escaped(self.description)}" '
            f'fill="{TEXT}" style="display:block;overflow:visible">{body}</svg>'
        )

    def file(self, title: str) -> str:
        """On white under a title, in need of no script, style sheet or font file."""
        title = shortened(title, 160)
        inner = max(self.width, _NARROWEST_FILE, min(widest([title], _TITLE_SIZE, bold=True), 760))
        lines = _wrapped(title, _TITLE_SIZE * BOLD, inner)
        body, below = self._with_legend(inner)
        top = _PAD + _TITLE_LINE * len(lines) + 12 * bool(lines)
        width, height = inner + 2 * _PAD, top + below + _PAD
        heading = "".join(
            Label(_PAD, _PAD + 12 + _TITLE_LINE * n, line, _TITLE_SIZE, "start", bold=True).svg
            for n, line in enumerate(lines)
        )
        sheet = (
            f"<title>{escaped(self.description)}</title>{box(0, 0, width, height, PAPER)}{heading}"
            f'<g transform="translate({_PAD} {top})">{body}</g>'
        )
        # Not every slide program knows currentColor.
        sheet = sheet.replace(f'="{TEXT}"', f'="{INK}"')
        return document(sheet, (0, 0, width, height), self.description, inline=False, font=SANS)

    def _with_legend(self, width: float) -> tuple[str, float]:
        legend, height = _legend(self.key, width)
        return f'{self.body}<g transform="translate(0 {self.height:.0f})">{legend}</g>', self.height + height


def box(x: float, y: float, width: float, height: float, fill: str, more: str = "") -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" {more}/>'


def widest(texts: Iterable[str], size: float, *, bold: bool = False) -> float:
    """About the width of the widest text, and rather more than less."""
    return max((text_width(text, size) for text in texts), default=0) * (BOLD if bold else 1)


def fitted(labels: Sequence[str], size: float, room: float) -> list[str]:
    """The labels, cut until they fit the room: at the end, if their first letters tell them apart."""
    distinct = len({label[:3] for label in labels}) == len(set(labels))
    for longest in range(40, 3, -1):
        cut = [shortened(label, longest) for label in labels] if distinct else abbreviated(labels, longest)
        if widest(cut, size) <= room:
            break
    return cut


def _legend(entries: Sequence[Entry], width: float) -> tuple[str, float]:
    """The entries in lines of this width, and their height."""
    parts, x, y = [], 0.0, 8
    for entry in entries:
        indent = entry.width + 6 * bool(entry.sample)
        length = widest([entry.words], _KEY_SIZE)
        if x and x + indent + length > width:
            x, y = 0, y + _KEY_LINE
        parts.append(f'<g transform="translate({x:.1f} {y + 3})">{entry.sample}</g>')
        for n, line in enumerate(_wrapped(entry.words, _KEY_SIZE, width - indent)):
            y += _KEY_LINE * bool(n)
            parts.append(Label(x + indent, y + 11, line, _KEY_SIZE, "start", opacity=0.85).svg)
        x += indent + length + 20
    return "".join(parts), y + _KEY_LINE if entries else 0


def _wrapped(words: str, size: float, room: float) -> list[str]:
    length = text_width(words, size)
    if length <= room:
        return [words] * bool(words)
    return textwrap.wrap(words, max(8, int(0.95 * len(words) * room / length)))
