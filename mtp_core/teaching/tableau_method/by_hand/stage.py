"""What a student can do on a tableau, and what each stage of the method answers."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass

from mtp_core.figures.arrays.tableau_picture import Cell, Line, Tableau
from mtp_core.teaching.tableau_method.narration import Frame


@dataclass(frozen=True)
class Move:
    """A click on a cell, or a number typed in a cell or as a line's potential.

    With neither a cell nor a line, it is the claim that no cell improves the plan.
    """

    cell: Cell | None = None
    line: Line | None = None
    text: str = ""


@dataclass(frozen=True)
class Reply:
    """Where a move leads, and the words for it. ``right`` is None for a move that does nothing."""

    stage: "Stage"
    text: str
    right: bool | None


class Stage(ABC):
    """One moment of the method, waiting for one kind of move. Stages never change."""

    @property
    @abstractmethod
    def frame(self) -> Frame:
        """The tableau, with words that ask for the move."""

    @abstractmethod
    def play(self, move: Move) -> Reply:
        """Check a move. An InputError means that its text is no number."""

    @abstractmethod
    def shown(self) -> Move:
        """A right move."""

    @property
    def tableau(self) -> Tableau:
        return self.frame.tableau

    @property
    def asking(self) -> Cell | None:
        """The cell that waits for a number."""
        return None

    @property
    def blank_cells(self) -> Collection[Cell]:
        """The cells in which a number can be typed."""
        return [self.asking] if self.asking else []

    @property
    def blank_lines(self) -> Collection[Line]:
        """The lines whose potential can be typed."""
        return ()

    def refuse(self, text: str) -> Reply:
        return Reply(self, text, right=False)

    def remind(self, text: str) -> Reply:
        return Reply(self, text, right=None)


@dataclass(frozen=True)
class Finished(Stage):
    verdict: Frame

    @property
    def frame(self) -> Frame:
        return self.verdict

    def play(self, move: Move) -> Reply:
        return self.remind("")

    def shown(self) -> Move:
        return Move()
