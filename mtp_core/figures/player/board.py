"""What the picture of one stage shows: its cells and totals, and the room that they need."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from mtp_core.figures.palette import set_colour
from mtp_core.figures.player.arrangement import Arrangement, Levels
from mtp_core.figures.player.sprites import (
    NUMBER_SIZE,
    ROW,
    At,
    Sprite,
    text_width,
    written,
)
from mtp_core.figures.player.view import View, kept_levels, levels_of
from mtp_core.problems.reduction.steps import ProblemStep, Stage
from mtp_core.schemes.outline import Origin, origin_symbol
from mtp_core.schemes.scheme import Relation
from mtp_core.schemes.verdicts import is_classical

_NARROWEST = 36


@dataclass(frozen=True)
class Board:
    """A ``stage`` that ``steps`` led to, with the margins of the set ids ``sets``, the nearest first."""

    view: View
    stage: Stage
    steps: Sequence[ProblemStep]
    arrangement: Arrangement
    sets: Sequence[int]

    def column_width(self, room: float) -> float:
        """What the cells, their headings and the totals beneath them need. An amount needs ``room``."""
        view, across = self.view, self.arrangement.across
        cells = [self.cell(at) for at in view.places(levels_of(self.stage))]
        needs = [text_width(cell.text, NUMBER_SIZE) + text_width(cell.note, 12) + 12 for cell in cells]
        needs += [room + text_width(cell.note, 10) for cell in cells]
        for depth, level in enumerate(across):
            columns = len(list(view.places(across[depth + 1 :])))
            needs += [(text_width(view.stacked([level], at)) + 6) / columns for at in view.places([level])]
            needs += [text_width(self.number(level, at)) + 6 for at in view.places([level]) if len(level) > 1]
        needs += [self.total_widths[j] for j in self.margins() if self.is_below(j)]
        return max(_NARROWEST, *needs)

    def cell(self, at: At) -> Sprite:
        """A cost, with the names of what Theorem 5 has chosen for it."""
        whole = self.view.original(self.steps, at)
        cost = float(self.stage.problem.cost[self.view.place(levels_of(self.stage), at)])
        if math.isnan(cost):
            return Sprite(0, 0, 0, ROW, "×", "cell forbidden", at=whole, value=cost)
        chosen = self.view.name([(k,) for k in sorted(whole) if k not in at], whole)
        return Sprite(0, 0, 0, ROW, written(cost), "cell", note=chosen, at=whole, value=cost)

    def total(self, j: int, at: At) -> Sprite:
        margin = self.stage.problem.margins[j]
        value = float(margin.values[self.view.place(kept_levels(self.stage, j), at)])
        text = (
            written(value) if margin.relation is Relation.EQUAL else margin.relation.symbol + written(value)
        )
        return Sprite(
            0, 0, 0, ROW, text, "total", set_colour(self.stage.outline.set_ids[j]), at=at, value=value
        )

    @cached_property
    def total_widths(self) -> dict[int, float]:
        """What each margin's totals need, in all subproblems alike."""
        return {j: self._total_width(j) for j in self.margins()}

    def _total_width(self, j: int) -> float:
        places = self.view.places(kept_levels(self.stage, j))
        return max(_NARROWEST, *(text_width(self.total(j, at).text, NUMBER_SIZE) + 12 for at in places))

    def number(self, level: Origin, at: At) -> str:
        """``l₂₃ = 4``."""
        return f"{origin_symbol(level)} = {self.view.position(level, at) + 1}"

    def margin_title(self, j: int) -> str:
        if is_classical(self.stage.outline.scheme):
            return "Demand" if self.is_below(j) else "Supply"
        return self.stage.outline.set_name(j)

    def margins(self) -> list[int]:
        ids = self.stage.outline.set_ids
        return [ids.index(set_id) for set_id in self.sets if set_id in ids]

    def kept(self, j: int, levels: Levels) -> Levels:
        return tuple(level for level in levels if level in kept_levels(self.stage, j))

    def is_below(self, j: int) -> bool:
        """Whether a margin sums downwards, and so stands under the cells. The others stand on the right."""
        down, across = self.arrangement.down, self.arrangement.across
        columns = across[: len(across) - len(self.arrangement.lines)][-1:]
        return self.kept(j, down) != down and (bool(self.kept(j, columns)) or not self.kept(j, down[-1:]))
