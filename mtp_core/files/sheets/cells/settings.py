"""Rows such as ``objective, maximise`` above or below a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, fold, role, text_of

SETTINGS = ("title", "objective", "whole numbers")
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}
_SENSE = re.compile(r"(min|max)(\w*)\W*(.*)")
_OTHER_SENSE = re.compile(r"\b(?:min|max|least|lowest|highest)")
_HEAD = 60


@dataclass
class Settings:
    """What the files state, and the rows in which each grid does."""

    title: str | None = None
    maximize: bool | None = None
    integer: bool = False
    rows: dict[Grid, list[int]] = field(default_factory=dict)

    def take(self, key: str, answer: str, is_one_cell: bool) -> bool:
        sense = _SENSE.fullmatch(fold(answer))
        if key == "title" and (is_one_cell or role(answer) not in COSTS | TOTALS):
            self.title = text_of(answer)
        elif key == "objective" and sense and _is_plain(sense[2], sense[3]):
            self.maximize = sense[1] == "max"
        elif key == "whole numbers" and fold(answer) in _ANSWERS:
            self.integer = _ANSWERS[fold(answer)]
        else:
            return False
        return True


def _is_plain(ending: str, rest: str) -> bool:
    """“Maximise net profit” sets the sense. “Maximum use of trucks at least cost” does not."""
    is_adjective = ending in ("imum", "imal")
    return (
        not rest
        or role(rest) in COSTS
        or not (is_adjective or _OTHER_SENSE.search(rest) or len(rest.split()) > 3)
    )


def settings_in(grids: Sequence[Grid]) -> Settings:
    settings = Settings()
    for grid in grids:
        filled = np.flatnonzero(grid.kinds.any(axis=1))
        settings.rows[grid] = []
        for row in sorted({*filled[:_HEAD].tolist(), *filled[-len(SETTINGS) :].tolist()}):
            cells = grid.line(row)
            if is_one_cell := len(cells) == 1:
                cells = [part.strip() for part in cells[0].split(":", 1)]
            if len(cells) == 2 and settings.take(fold(cells[0]).rstrip(":"), cells[1], is_one_cell):
                settings.rows[grid].append(row)
    return settings
