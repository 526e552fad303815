"""The part of a reduction's numbers that is shown, addressed by the indices of the original problem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from mtp_core.figures.arrays.tables import Window
from mtp_core.figures.player.arrangement import Levels
from mtp_core.figures.player.sprites import NARROW, At, Screen
from mtp_core.problems.arrays import Place
from mtp_core.problems.index import default_name
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.decoding import encode
from mtp_core.problems.reduction.steps import ProblemStep, Stage, TakeBest
from mtp_core.schemes.outline import Origin, origin_symbol
from mtp_core.words import abbreviated, shortened


@dataclass(frozen=True)
class View:
    """A ``window`` on the original problem, for one screen."""

    problem: Problem
    window: Window
    screen: Screen

    def places(self, levels: Sequence[Origin]) -> Iterator[dict[int, int]]:
        """Every shown combination of these indices' values. A merged index's first member runs fastest."""
        numbers = [k for level in levels for k in reversed(level)]
        for positions in product(*(self.window[k - 1] for k in numbers)):
            yield dict(zip(numbers, positions, strict=True))

    def position(self, level: Origin, at: At) -> int:
        """The position along an index that may be merged."""
        if len(level) == 1:
            return at[level[0]]
        return encode([at[k] + 1 for k in level], [self.problem.sizes[k - 1] for k in level]) - 1

    def place(self, levels: Sequence[Origin], at: At) -> Place:
        return tuple(self.position(level, at) for level in levels)

    def first_cell(self, at: At) -> Place:
        """The first shown cell with these values, which identifies a heading wherever its block goes."""
        return tuple(at.get(k, shown[0]) for k, shown in enumerate(self.window, 1))

    def original(self, steps: Sequence[ProblemStep], at: At) -> dict[int, int]:
        """The cell that the one ``at`` stands for after these steps: Theorem 5's choices are filled in."""
        whole = dict(at)
        for step in reversed(steps):
            if isinstance(step, TakeBest):
                best = step.best[self.place(levels_of(step.after), whole)]
                numbers = [k for i in step.move.indices for k in reversed(step.before.outline.origins[i - 1])]
                positions = np.unravel_index(best, [self.problem.sizes[k - 1] for k in numbers])
                whole.update(zip(numbers, map(int, positions), strict=True))
        return whole

    def label(self, k: int, position: int) -> str:
        """One value of an original index. A bare number says which index it belongs to."""
        index, longest = self.problem.indices[k - 1], 9 if self.screen is NARROW else 13
        shown = list(dict.fromkeys([position, *self.window[k - 1]]))
        text = abbreviated([" ".join(index.labels[i].split()) for i in shown], longest)[0]
        if not text.isdigit():
            return text
        if index.name == default_name(k):
            return f"{origin_symbol((k,))}={text}"
        return f"{shortened(' '.join(index.name.split()), longest - 3)} {text}"

    def name(self, levels: Sequence[Origin], at: At, joint: str = " ") -> str:
        """``Delft café``."""
        return joint.join(self.label(k, at[k]) for level in levels for k in level)

    def stacked(self, levels: Sequence[Origin], at: At) -> str:
        """The name as a column's heading: on one line if those of all its neighbours are short."""
        short = self.screen is not NARROW and all(
            len(self.name(levels, p)) <= 13 for p in self.places(levels)
        )
        return self.name(levels, at, " " if short else "\n")


def levels_of(stage: Stage) -> Levels:
    """The axes of a stage's arrays."""
    return stage.outline.origins + stage.outline.split


def kept_levels(stage: Stage, j: int) -> Levels:
    """The axes of the margin at position ``j``."""
    levels = levels_of(stage)
    return tuple(levels[k - 1] for k in stage.problem.margins[j].kept(len(levels)))
