"""The whole working of a problem as pictures: for the page, for slides and for the handout."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Grid, tableau_svg
from mtp_core.figures.arrays.tableau_slide import tableau_slide
from mtp_core.problems.agreement import describe
from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain
from mtp_core.schemes.verdicts import is_classical
from mtp_core.teaching.tableau_method.board import Board, board_of
from mtp_core.teaching.tableau_method.narration import Frame, Words, frames
from mtp_core.teaching.tableau_method.potentials import work
from mtp_core.teaching.tableau_method.starts import Start

_LONGEST_ON_A_SLIDE = 60


@dataclass(frozen=True)
class Walkthrough:
    """Every step on one tableau. ``part`` names the subproblem, if Theorem 3 made several."""

    board: Board
    frames: tuple[Frame, ...]
    grid: Grid
    title: str
    part: str

    def inline(self, step: int) -> str:
        """A step's tableau alone, as SVG for a page."""
        return tableau_svg(self.frames[step].tableau, self.grid)

    def slide(self, step: int) -> str:
        """A step as an SVG file, with whole labels, its words and a legend."""
        frame, (down, across) = self.frames[step], self.board.names
        about = ", ".join(filter(None, (self.title, self.part)))
        return tableau_slide(
            frame.tableau,
            Grid.fitting([frame.tableau for frame in self.frames], _LONGEST_ON_A_SLIDE),
            frame.heading,
            f"{about}{'. ' * bool(about)}Rows: {down}. Columns: {across}. {frame.text}",
            Words.of(self.board).cost,
        )


def walkthrough(reduction: Chain, start: Start, place: Place = (), title: str = "") -> Walkthrough:
    """The working of the subproblem at ``place``. An InputError says why there is none."""
    end = reduction.end
    if reduction.contradiction:
        reason = describe(end.problem, reduction.contradiction.comparison, end.outline.set_ids)
        raise InputError(f"{reason} There is no plan.")
    if not is_classical(end.outline.scheme):
        raise InputError(f"A tableau needs the scheme 1 2, not {end.outline.scheme.sorted()}.")
    split = zip(end.problem.indices[2:], place, strict=True)
    part = ", ".join(f"{index.name} {index.labels[i]}" for index, i in split)
    return _walkthrough(end.subproblem(place), start, title, part)


def walkthroughs(reduction: Chain, start: Start = Start.VOGEL) -> Iterator[Walkthrough]:
    """The working of each subproblem in turn. An InputError says why one has none."""
    return (walkthrough(reduction, start, place) for place in np.ndindex(reduction.end.problem.sizes[2:]))


@lru_cache(maxsize=32)
def _walkthrough(problem: Problem, start: Start, title: str, part: str) -> Walkthrough:
    board = board_of(problem)
    steps = frames(work(board, start))
    return Walkthrough(board, steps, Grid.fitting([step.tableau for step in steps]), title, part)
