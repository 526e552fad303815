"""The solid as SVG that needs no script, style sheet or font file."""

import math
from collections.abc import Callable
from copy import copy

from mtp_core.figures.palette import BAD, NEUTRAL, set_colour
from mtp_core.figures.picture import Picture, widest
from mtp_core.figures.scheme.drawing import set_legend
from mtp_core.figures.solid.arrangement import COLUMN, LAYER, ROW, Condition, Tile, arrange
from mtp_core.figures.solid.geometry import HEIGHT, LABEL_SIZE, SLANT, THICKNESS, Label, lay_out
from mtp_core.figures.solid.sentences import omissions
from mtp_core.figures.svg import SANS, escaped
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording
from mtp_core.schemes.scheme import Relation
from mtp_core.words import compact

_NUMBER_SIZE = 15
_SEAM = 0.8
_LABEL_STYLES = {
    "value": "",
    "layer": f' font-weight="700" font-size="{LABEL_SIZE + 1}"',
    "name": ' font-style="italic" opacity="0.72"',
}


def solid_svg(problem: Problem, plan: Array | None = None, *, wording: Wording = ()) -> str:
    """The costs, or a ``plan``, with the totals round them: a file with a title and a legend."""
    solid = Solid(problem, plan)
    legend = [(NEUTRAL, solid.key), *set_legend(problem, wording)]
    if note := omissions(problem, solid.arrangement):
        legend.append(("", note))
    title = problem.title or solid.title
    return Picture.around(solid.body(), solid.geometry.box, title, legend, SANS).file(title)


class Solid:
    """The tiles of a problem in their places. The window on a large one holds the condition ``including``."""

    def __init__(self, problem: Problem, plan: Array | None, including: Condition | None = None) -> None:
        self.problem, self.plan = problem, plan
        self.arrangement = arrange(problem, including)
        self.costs = {tile: self._cost(tile) for tile in self.arrangement.tiles if tile.margin is None}
        self.numbers = {tile: self._number(tile) for tile in self.arrangement.tiles}
        texts = {*self.costs.values(), *self.numbers.values()}
        self._widest = widest(texts, _NUMBER_SIZE, bold=True)
        self.geometry = lay_out(problem, self.arrangement, self._widest)
        self._prices = "profits" if problem.maximize else "costs"
        self.title = f"The {self._prices if plan is None else 'plan'} and the totals"

    def upright(self) -> "Solid":
        """The same with a row of solids one under another, for a narrow screen."""
        twin = copy(self)
        twin.geometry = lay_out(self.problem, self.arrangement, self._widest, upright=True)
        return twin

    @property
    def key(self) -> str:
        """What the grey cells hold."""
        key = f"The {self._prices} for one unit" if self.plan is None else "The amounts of the plan (· is 0)"
        return key + "; × is a forbidden cell" * ("×" in self.costs.values())

    def _cost(self, cell: Tile) -> str:
        cost = float(self.problem.cost[cell.place])
        return "×" if math.isnan(cost) else compact(cost)

    def _number(self, tile: Tile) -> str:
        if tile.margin is not None:
            margin = self.problem.margins[tile.margin]
            sign = "" if margin.relation is Relation.EQUAL else f"{margin.relation.symbol}\N{THIN SPACE}"
            return sign + compact(float(margin.values[tile.place]))
        if self.plan is None or self.costs[tile] == "×":
            return self.costs[tile]
        return compact(amount) if (amount := float(self.plan[tile.place])) else "·"

    def body(self, attributes: Callable[[Tile], str] = lambda tile: "") -> str:
        """All marks. ``attributes`` gives further ones for the group of each tile."""
        front, right = (max(cell.stops[d] for cell in self.costs) for d in (ROW, COLUMN))
        parts = []
        for tile in self.arrangement.tiles:
            faces = self._faces(front=tile.stops[ROW] >= front, right=tile.stops[COLUMN] >= right)
            parts.append(self._tile(tile, faces, attributes(tile)))
        labels = "".join(_label(label) for label in self.geometry.labels if label.words)
        return f'<g font-size="{_NUMBER_SIZE}">{"".join(parts)}</g><g font-size="{LABEL_SIZE}">{labels}</g>'

    def _tile(self, tile: Tile, faces: tuple[str, str], attributes: str) -> str:
        x, y = self.geometry.corners[tile]
        (top, sides), number = faces, self.numbers[tile]
        colour, style = NEUTRAL, f' fill="{BAD}"' * (number == "×")
        if tile.margin is not None:
            colour, style = set_colour(tile.margin), ' font-weight="700"'
        return (
            f'<g transform="translate({x:.1f} {y:.1f})"{attributes}>{self._thread(tile)}'
            f'<path class="top" d="{top}" fill="{colour}" fill-opacity="0.2"/>'
            + f'<path class="side" d="{sides}" fill="{colour}" fill-opacity="0.5"/>' * bool(sides)
            + f'<text x="{(self.geometry.width - SLANT) / 2:g}" y="19"{style}>{number}</text></g>'
        )

    def _faces(self, *, front: bool, right: bool) -> tuple[str, str]:
        """The outline of a tile's top, and of the sides that show at the edge of its layer."""
        width, depth = self.geometry.width - 2 * _SEAM, HEIGHT - 2 * _SEAM
        slant = SLANT * depth / HEIGHT
        top = f"M0 {_SEAM}h{width:g}l{-slant:.1f} {depth:g}h{-width:g}z"
        sides = f"M{-slant:.1f} {HEIGHT - _SEAM}h{width:g}v{THICKNESS}h{-width:g}z" * front
        sides += f"M{width:g} {_SEAM}v{THICKNESS}l{-slant:.1f} {depth:g}v{-THICKNESS}z" * right
        return top, sides

    def _thread(self, total: Tile) -> str:
        """The line down a pillar to its total, which shows when that is lit."""
        if [d for d, stop in enumerate(total.stops) if stop.total] != [LAYER] or total.margin is None:
            return ""
        corners = self.geometry.corners
        floors = sorted(
            {
                y - corners[total][1]
                for tile, (_, y) in corners.items()
                if tile.margin is None and total.adds(tile)
            }
        )
        x = (self.geometry.width - SLANT) / 2
        line = "".join(
            f"M{x:g} {y + HEIGHT:.1f}V{end:.1f}" for y, end in zip(floors, [*floors[1:], 0], strict=True)
        )
        return (
            f'<path class="thread" d="{line}" stroke="{set_colour(total.margin)}" stroke-width="2.5" '
            'stroke-dasharray="3 4" opacity="0"/>'
        )


def _label(label: Label) -> str:
    style = _LABEL_STYLES[label.kind]
    if label.margin is not None:
        style = f' font-weight="700" fill="{set_colour(label.margin)}"'
    return (
        f'<text x="{label.x:.1f}" y="{label.y:.1f}" text-anchor="{label.anchor}"{style}>'
        f"{escaped(label.words)}</text>"
    )
