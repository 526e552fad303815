"""The sheets as they were read, for showing them, and the refusal that carries them."""

from dataclasses import dataclass, replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cells, Grid
from mtp_core.files.sheets.marking import Marking


@dataclass(frozen=True)
class View:
    """``parts`` say what some cells are: costs, totals, labels, relations, unknowns, or the fault.

    ``options`` describe the problems to choose from, and ``chosen`` is the position of the one that was read.
    ``extras`` are further costs that were left out, and that the user may have counted: each name and range.
    """

    grids: tuple[Grid, ...]
    parts: tuple[tuple[str, Cells], ...] = ()
    marking: Marking | None = None
    options: tuple[str, ...] = ()
    chosen: int | None = None
    is_model: bool = False
    extras: tuple[tuple[str, str], ...] = ()

    def of(self, marking: Marking) -> "View":
        return replace(self, marking=marking, parts=tuple(marking.parts()))


class UnreadError(InputError):
    """Sheets that gave no problem. The message is the ``cause``, and then the flags that would help."""

    def __init__(self, cause: str, flags: str = "", view: View | None = None) -> None:
        super().__init__(f"{cause} {flags}".strip())
        self.cause, self.view = cause, view
