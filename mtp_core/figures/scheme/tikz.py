"""Drawings, matrices and plates as TikZ, in a file that compiles alone and can also be ``\\input``."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from mtp_core.figures.palette import SET_COLOURS, set_colour
from mtp_core.figures.scheme.drawing import UNIT, name_spot, set_legend
from mtp_core.figures.scheme.geometry import POINT_RADIUS, Drawing, Point, draw
from mtp_core.figures.scheme.incidence import tiled_as_matrix
from mtp_core.figures.scheme.layout import Place
from mtp_core.figures.svg import text_width
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.words import shortened

_SCHEME_UNIT, _PLATE_UNIT = 2.0, 1.15
"""Centimetres to one unit of a drawing. Four tiles of a plate fit the text of an A4 page."""
_TILE = 3.0
_LETTERS = 22
"""About so many fit in a line of a caption."""

_HEAD = r"""% Made with MTP Explorer. Compile this file, or \input it in a document that loads tikz.
% pdfLaTeX prints ? for letters that are not Latin. XeLaTeX and LuaLaTeX print what their font has.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\mtpshow{\usebox0}%
\else
  \documentclass{article}
  \usepackage{tikz}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
  \hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset
  \def\mtpshow{\pdfpagewidth=\dimexpr\wd0+8pt\relax \pdfpageheight=\dimexpr\ht0+\dp0+8pt\relax
    \shipout\box0 \end{document}}
  \begin{document}
\fi
\sbox0{%
\ifdefined\Umathchar\def\mtpletter#1{#1}\else\def\mtpletter#1{?}\fontencoding{T1}\selectfont\fi
"""
_COMMANDS = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{sign: rf"\textsubscript{{{n}}}" for n, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", '"': r"\textquotedbl{}", "`": r"\textasciigrave{}"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "∅": r"$\emptyset$", "−": "$-$", "→": r"$\to$"},
}
_LATIN = re.compile("(?![ĦħĸĿŀŉŦŧſ])[ -~¡-ſȘșȚț‘’“”„–—…€]")


def scheme_tikz(subject: Problem | Outline, wording: Wording = ()) -> str:
    """The drawing, with a problem's names and a legend."""
    outline = subject.outline if isinstance(subject, Problem) else subject
    drawing = draw(outline)
    lines, legend = list(_marks(drawing, _SCHEME_UNIT, r"\large")), set_legend(subject, wording)
    names = subject.given_names if isinstance(subject, Problem) else ()
    for point, name in zip(drawing.points, (shortened(name, 30) for name in names), strict=False):
        if name and (spot := name_spot(point, text_width(name, 19), len(drawing.points))):
            lines.append(rf"\node[anchor=base] at {_at((spot[0] / UNIT, -spot[1] / UNIT))} {{{tex(name)}}};")
        elif name:
            legend.append(("", f"{point.symbol}: {name}"))
    entries = [
        rf"\hangindent=1em\textcolor{{{_colour(colour)}}}{{\rule{{1.4ex}}{{1.4ex}}}} " * bool(colour)
        + tex(words)
        for colour, words in legend
    ]
    lines.append(
        r"\node[anchor=north, align=flush left, text width=12cm, font=\footnotesize, inner ysep=3mm] "
        r"at (0,0 |- current bounding box.south) {" + "\\par\n  ".join(entries) + "};"
    )
    return _file(lines, _SCHEME_UNIT)


def matrix_tikz(scheme: Scheme) -> str:
    """The incidence matrix."""
    return _file(list(_beads(scheme, 0.25, _SCHEME_UNIT)), _SCHEME_UNIT)


def plate_tikz(schemes: Sequence[Scheme], captions: Sequence[str] | None = None, *, columns: int = 4) -> str:
    """Tiles in rows, each above its caption, which is the scheme's text unless given."""
    texts = captions or [str(scheme) for scheme in schemes]
    height = _TILE + 0.5 + 0.3 * -(-max(map(len, texts)) // _LETTERS)
    lines = []
    for n, (scheme, caption) in enumerate(zip(schemes, texts, strict=True)):
        x, y = n % columns * (_TILE + 0.2), -(n // columns) * height
        if tiled_as_matrix(scheme):
            scale, middle = 1.0, 0.0
            marks = _beads(scheme, min(0.36, (_TILE - 0.4) / len(scheme.sets)), _PLATE_UNIT)
        else:
            drawing = draw(Outline.of(scheme))
            left, bottom, right, top = drawing.bounds
            scale, middle = _TILE / max(_TILE, top - bottom, -2 * left, 2 * right), (top + bottom) / 2
            marks = _marks(drawing, _PLATE_UNIT * scale, r"\footnotesize")
        lines += [
            rf"\begin{{scope}}[shift={{{_at((x, y - scale * middle))}}}, scale={scale:.3f}]",
            *(f"  {line}" for line in marks),
            r"\end{scope}",
            rf"\node[anchor=north, align=flush center, text width={_TILE * _PLATE_UNIT:.2f}cm, "
            rf"inner sep=0pt, font=\footnotesize] at {_at((x, y - _TILE / 2))} {{{tex(caption)}}};",
        ]
    return _file(lines, _PLATE_UNIT)


def tex(words: str) -> str:
    """A user's words as LaTeX that prints them, and does nothing else.

    >>> print(tex("R&D -- 5%"))
    R\\&D -{}- 5\\%
    """
    letters = (c if c.isprintable() else " " for c in unicodedata.normalize("NFC", words))
    text = "".join(_COMMANDS.get(c) or (c if _LATIN.match(c) else rf"\mtpletter{{{c}}}") for c in letters)
    return re.sub(r"([-,'])(?=\1)", r"\1{}", text)


def _marks(drawing: Drawing, unit: float, size: str) -> Iterator[str]:
    for shape in drawing.shapes:
        colour = _colour(set_colour(shape.set_id))
        pen = rf"\draw[{colour}, line width={10 * unit * drawing.pen:.2f}mm]"
        if shape.stroke:
            yield f"{pen} {_path(shape.stroke)};"
        yield from (
            f"{pen} {_at(r.centre)} circle[radius={r.radius:g}];" for r in shape.marks + shape.circles
        )
        yield from (rf"\fill[{colour}] {_path(head)} -- cycle;" for head in shape.heads)
    for point in drawing.points:
        yield rf"\fill {_at(point.place)} circle[radius={POINT_RADIUS}];"
        yield rf"\node[font={size}, inner sep=1pt] at {_at(point.label)} {{{_symbol(point)}}};"


def _beads(scheme: Scheme, pitch: float, unit: float) -> Iterator[str]:
    """The matrix round the origin, with its columns so far apart."""
    left = 0.15 - pitch * len(scheme.sets) / 2
    heights = {k: max(pitch, 0.36 / unit) * ((scheme.s + 1) / 2 - k) for k in range(1, scheme.s + 1)}
    for k, y in heights.items():
        yield rf"\node[anchor=east, font=\footnotesize, inner sep=1pt] at {_at((left, y))} {{$i_{k}$}};"
    for j, members in enumerate(scheme.sets):
        x, colour = left + (j + 0.5) * pitch, _colour(set_colour(j))
        for k, y in heights.items():
            ink, radius = (colour, 0.34) if k in members else ("black!15", 0.18)
            yield rf"\fill[{ink}] {_at((x, y))} circle[radius={radius * pitch:.3f}];"
        if members:
            yield rf"\draw[{colour}, thick] {_path((x, heights[end(members)]) for end in (min, max))};"


def _symbol(point: Point) -> str:
    return f"${point.symbol[0]}_{{{''.join(map(str, point.origin))}}}$"


def _colour(colour: str) -> str:
    return f"mtpset{SET_COLOURS.index(colour) + 1}"


def _at(place: Place) -> str:
    return f"({place[0]:.3f},{place[1]:.3f})"


def _path(places: Iterable[Place]) -> str:
    return " -- ".join(map(_at, places))


def _file(lines: Sequence[str], unit: float) -> str:
    body = "\n".join(lines)
    colours = "".join(
        f"\\definecolor{{{_colour(colour)}}}{{HTML}}{{{colour[1:].upper()}}}\n"
        for colour in SET_COLOURS
        if re.search(rf"{_colour(colour)}\b", body)
    )
    return (
        f"{_HEAD}\\begin{{tikzpicture}}[x={unit}cm, y={unit}cm, line cap=round, line join=round]\n"
        f"{colours}{body}\n\\end{{tikzpicture}}}}%\n\\mtpshow\n"
    )
