"""One student's try at a tableau, with its history."""

from dataclasses import dataclass, replace

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Grid
from mtp_core.teaching.tableau_method.board import Amounts, Board
from mtp_core.teaching.tableau_method.by_hand.filling import Filling
from mtp_core.teaching.tableau_method.by_hand.improving import Entering, Pricing
from mtp_core.teaching.tableau_method.by_hand.stage import Finished, Move, Stage
from mtp_core.teaching.tableau_method.choices import PartStart
from mtp_core.teaching.tableau_method.starts import Start


@dataclass(frozen=True)
class Attempt:
    """``stages`` has one entry for each right move. ``said`` and ``right`` are the answer to the last move.

    ``helped`` counts the moves that were shown, and ``slips`` the wrong ones. The ``grid`` never
    shrinks, so that the cells stay in place.
    """

    stages: tuple[Stage, ...]
    grid: Grid
    said: str = ""
    right: bool | None = None
    slips: int = 0
    helped: int = 0

    @classmethod
    def at(cls, board: Board, rule: Start, amounts: Amounts, *, start_only: bool = False) -> "Attempt":
        """A try that goes on from these amounts: none, part of a start by the rule, or a whole plan."""
        start = PartStart(board, rule, amounts)
        stage = Filling(start, start_only) if start.missing else Pricing.of(board, amounts)
        return cls((stage,), replace(Grid.fitting([stage.tableau]), rims=2))

    @property
    def stage(self) -> Stage:
        return self.stages[-1]

    @property
    def finished(self) -> bool:
        return isinstance(self.stage, Finished)

    @property
    def may_claim(self) -> bool:
        """Whether it is the moment to say that no cell improves the plan."""
        return isinstance(self.stage, Entering)

    def play(self, move: Move) -> "Attempt":
        try:
            reply = self.stage.play(move)
        except InputError as error:
            return replace(self, said=str(error), right=None)
        earlier = self.stages if reply.right and reply.stage != self.stage else self.stages[:-1]
        slips = self.slips + (reply.right is False)
        grid = self.grid.widened(reply.stage.tableau)
        return Attempt((*earlier, reply.stage), grid, reply.text, reply.right, slips, self.helped)

    def show_next(self) -> "Attempt":
        return replace(self.play(self.stage.shown()), right=None, helped=self.helped + 1)

    def undo(self) -> "Attempt":
        return replace(self, stages=self.stages[:-1] or self.stages, said="", right=None)
