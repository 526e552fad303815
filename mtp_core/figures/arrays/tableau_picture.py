"""The transportation tableau as SVG, drawn as textbooks do. Its ink is the colour of the text around it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from mtp_core.figures.palette import ACCENT, BAD, DEEP_ACCENT, FAINT, FONT, GOOD, NEUTRAL, PAPER, WARNING
from mtp_core.figures.svg import Box, escaped, text_width
from mtp_core.words import abbreviated

Cell = tuple[int, int]
"""A row and a column, counted from 0."""
Line = tuple[int, int]
"""A row ``(0, i)`` or a column ``(1, j)``."""

_HEIGHT = 58
_RIM_HEIGHT = 25
_CORNER_HEIGHT = 17
_RADIUS = 12
_LONGEST_LABEL = 14
_ZOOM = (0.7, 1.55)
"""A narrow screen scrolls rather than shrink the drawing below the first; the second suits a projector."""


@dataclass(frozen=True)
class Rim:
    """A column to the right of the cells and a row below them, with one number for each line."""

    right: str
    below: str
    values: Mapping[Line, str]
    marked: Line | None = None


@dataclass(frozen=True)
class Tableau:
    """What is written on the tableau at one moment.

    The signs along ``cycle`` alternate from +. While it is ``unfinished``, it does not lead back yet.
    """

    rows: Sequence[str]
    columns: Sequence[str]
    costs: Mapping[Cell, str]
    totals: Rim
    outer: Rim | None = None
    amounts: Mapping[Cell, str] = field(default_factory=dict)
    reduced: Mapping[Cell, str] = field(default_factory=dict)
    improving: frozenset[Cell] = frozenset()
    closed: frozenset[Line] = frozenset()
    focus: Cell | None = None
    cycle: Sequence[Cell] = ()
    unfinished: bool = False
    leaving: Cell | None = None


@dataclass(frozen=True)
class Grid:
    """The measures of a tableau. One grid for all steps keeps the cells still while the numbers change."""

    left: float
    top: float
    cell: float
    corner: float
    rim: float
    rims: int
    longest: int

    @classmethod
    def fitting(cls, tableaux: Sequence[Tableau], longest: int = _LONGEST_LABEL) -> "Grid":
        """The grid for all these tableaux, with labels cut to ``longest`` letters."""
        first = tableaux[0]
        rims = [text for t in tableaux for rim in (t.totals, t.outer) if rim for text in rim.values.values()]
        heads = _label_lines(first.columns, longest)
        corner = max(22, _width(list(first.costs.values()), 12) + 8)
        cell = max(
            60,
            corner + 26,
            _width([text for t in tableaux for text in t.amounts.values()], 14) + 34,
            _width([text for t in tableaux for text in t.reduced.values()], 12) + 14,
            _width([part for parts in heads for part in parts], 12) + 6,
            _width(rims, 13) + 8,
        )
        stubs = _label_lines(first.rows, longest)
        left = max(54, _width([part for parts in stubs for part in parts], 12) + 10)
        top, rim = 8 + 14 * max(map(len, heads)), max(44, _width(rims, 13) + 12)
        return cls(left, top, cell, corner, rim, 2 if any(t.outer for t in tableaux) else 1, longest)

    def widened(self, tableau: Tableau) -> "Grid":
        """With room for one more tableau of the same problem."""
        other = Grid.fitting([tableau], self.longest)
        return replace(self, cell=max(self.cell, other.cell), rim=max(self.rim, other.rim))

    def origin(self, cell: Cell) -> tuple[float, float]:
        return self.left + cell[1] * self.cell, self.top + cell[0] * _HEIGHT

    def centre(self, cell: Cell) -> tuple[float, float]:
        x, y = self.origin(cell)
        return x + self.cell / 2, y + _HEIGHT / 2 + 1

    def size(self, tableau: Tableau) -> tuple[float, float]:
        right, bottom = self.origin((len(tableau.rows), len(tableau.columns)))
        return right + self.rims * self.rim + 2, bottom + self.rims * _RIM_HEIGHT + 2

    def cell_box(self, cell: Cell) -> Box:
        return *self.origin(cell), self.cell, _HEIGHT

    def rim_box(self, tableau: Tableau, line: Line, position: int) -> Box:
        """Where a line's number stands in the inner rim (``position`` 0) or the outer one."""
        right, bottom = self.origin((len(tableau.rows), len(tableau.columns)))
        x, y = self.origin((line[1], line[1]))
        if line[0]:
            return x, bottom + position * _RIM_HEIGHT + 1, self.cell, _RIM_HEIGHT
        return right + position * self.rim, y + 1, self.rim, _HEIGHT


def tableau_svg(tableau: Tableau, grid: Grid | None = None) -> str:
    """One line of SVG that scales with its container. Labels are escaped."""
    grid = grid or Grid.fitting([tableau])
    width, height = grid.size(tableau)
    style = f"display:block;overflow:visible;width:100%;{width_limits(width)};font-family:{escaped(FONT)}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="tableau" viewBox="0 0 {width:g} {height:g}" '
        f'role="img" aria-label="Transportation tableau" style="{style}">{marks(tableau, grid)}</svg>'
    )


def width_limits(width: float) -> str:
    """As CSS, how far a drawing of this width may shrink and grow."""
    return f"min-width:{width * _ZOOM[0]:.0f}px;max-width:{width * _ZOOM[1]:.0f}px"


def marks(tableau: Tableau, grid: Grid) -> str:
    """The shapes and texts of the picture, without the element round them."""
    right, bottom = grid.origin((len(tableau.rows), len(tableau.columns)))
    parts = [
        *_labels(tableau, grid),
        *(part for cell in tableau.costs for part in _cell(tableau, grid, cell)),
        _box(grid.left, grid.top, right - grid.left, bottom - grid.top, 'fill="none" stroke="currentColor"'),
        *_rim(tableau, grid, tableau.totals, 0, "currentColor"),
        *(_rim(tableau, grid, tableau.outer, 1, WARNING) if tableau.outer else ()),
        *_cycle(tableau, grid),
        *(_amount(tableau, grid, cell) for cell in tableau.amounts),
    ]
    return "".join(parts)


def _labels(tableau: Tableau, grid: Grid) -> Iterator[str]:
    stubs, heads = (_label_lines(labels, grid.longest) for labels in (tableau.rows, tableau.columns))
    for i, (label, parts) in enumerate(zip(tableau.rows, stubs, strict=True)):
        for k, part in enumerate(parts):
            y = grid.centre((i, 0))[1] + 14 * (k - (len(parts) - 1) / 2)
            yield _text(grid.left - 6, y, part, 12, anchor="end", bold=True, hover=label)
    for j, (label, parts) in enumerate(zip(tableau.columns, heads, strict=True)):
        for k, part in enumerate(reversed(parts)):
            yield _text(grid.centre((0, j))[0], grid.top - 11 - 14 * k, part, 12, bold=True, hover=label)


def _cell(tableau: Tableau, grid: Grid, cell: Cell) -> Iterator[str]:
    x, y = grid.origin(cell)
    closed = {(0, cell[0]), (1, cell[1])} & tableau.closed
    rule = f'stroke="{NEUTRAL}" stroke-width="0.6"'
    yield _box(x, y, grid.cell, _HEIGHT, f'fill="{FAINT if closed else "none"}" {rule}')
    if cell == tableau.focus:
        yield _box(x, y, grid.cell, _HEIGHT, f'fill="{ACCENT}" fill-opacity="0.16" stroke="{ACCENT}"')
    corner = x + grid.cell - grid.corner
    yield f'<path d="M{corner:g} {y:g}v{_CORNER_HEIGHT}h{grid.corner:g}" fill="none" {rule}/>'
    ink = NEUTRAL if closed else "currentColor"
    yield _text(corner + grid.corner / 2, y + _CORNER_HEIGHT / 2, tableau.costs[cell], 12, ink)
    if cell in tableau.reduced:
        improving = cell in tableau.improving
        ink = BAD if improving else NEUTRAL
        yield _text(x + 5, y + _HEIGHT - 10, tableau.reduced[cell], 12, ink, anchor="start", bold=improving)


def _rim(tableau: Tableau, grid: Grid, rim: Rim, position: int, ink: str) -> Iterator[str]:
    right, bottom = grid.origin((len(tableau.rows), len(tableau.columns)))
    x, y = right + (position + 0.5) * grid.rim, bottom + (position + 0.5) * _RIM_HEIGHT + 1
    size = 14 if len(rim.right) == 1 else 11
    yield _text(x, grid.top - 11, rim.right, size, ink if position else NEUTRAL)
    yield _text(grid.left - 6, y, rim.below, size, ink if position else NEUTRAL, anchor="end")
    for line, value in rim.values.items():
        left, top, width, height = grid.rim_box(tableau, line, position)
        place = left + width / 2, top + height / 2
        if line == rim.marked:
            yield _pill(*place, value, f'fill="none" stroke="{ink}" stroke-width="1.5"', 11)
        yield _text(*place, value, 13, NEUTRAL if line in tableau.closed else ink, bold=True)


def _cycle(tableau: Tableau, grid: Grid) -> Iterator[str]:
    if not tableau.cycle:
        return
    points = " ".join("{:g},{:g}".format(*grid.centre(cell)) for cell in tableau.cycle)
    shape = "polyline" if tableau.unfinished else "polygon"
    yield f'<{shape} points="{points}" fill="none" stroke="{WARNING}" stroke-width="2.2"/>'
    x, y = grid.centre(tableau.cycle[0])
    yield _pill(x, y, "θ", f'fill="{WARNING}"')
    yield _text(x, y, "θ", 14, PAPER, bold=True)
    for position, cell in enumerate(tableau.cycle):
        x, y = grid.origin(cell)
        sign, ink = ("−", BAD) if position % 2 else ("+", GOOD)
        yield f'<circle cx="{x + 11:g}" cy="{y + 11:g}" r="7.5" fill="{ink}"/>'
        yield _text(x + 11, y + 10.5, sign, 14, PAPER, bold=True)


def _amount(tableau: Tableau, grid: Grid, cell: Cell) -> str:
    x, y = grid.centre(cell)
    amount = tableau.amounts[cell]
    ring = f'fill="none" stroke="{BAD}" stroke-width="1.8" stroke-dasharray="3 2"'
    return (
        (_pill(x, y, amount, ring, _RADIUS + 3) if cell == tableau.leaving else "")
        + _pill(x, y, amount, f'fill="{ACCENT if cell == tableau.focus else DEEP_ACCENT}"')
        + _text(x, y, amount, 14, PAPER, bold=True)
    )


def _label_lines(labels: Sequence[str], longest: int) -> list[list[str]]:
    """The parts of each merged label, one under the other, cut to fit."""
    parts = [" ".join(label.split()).split(" · ", 2) for label in labels]
    short = iter(abbreviated([part for lines in parts for part in lines], longest))
    return [[next(short) for _ in lines] for lines in parts]


def _width(texts: Sequence[str], size: int) -> int:
    return round(max((text_width(text, size) for text in texts), default=0))


def _box(x: float, y: float, width: float, height: float, paint: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" {paint}/>'


def _pill(x: float, y: float, text: str, paint: str, radius: int = _RADIUS) -> str:
    half = radius + max(0, _width([text], 14) / 2 - 8)
    return _box(x - half, y - radius, 2 * half, 2 * radius, f'rx="{radius}" {paint}')


def _text(
    x: float,
    y: float,
    text: str,
    size: int,
    ink: str = "currentColor",
    *,
    anchor: str = "middle",
    bold: bool = False,
    hover: str = "",
) -> str:
    title = f"<title>{escaped(' '.join(hover.split()))}</title>" if "…" in text else ""
    return (
        f'<text x="{x:g}" y="{y + 0.34 * size:g}" font-size="{size}" font-weight="{600 if bold else 400}" '
        f'text-anchor="{anchor}" fill="{ink}">{escaped(text)}{title}</text>'
    )
