"""Rows such as ``objective, maximise`` above or below a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, fold, role, text_of

SETTINGS = ("title", "objective", "whole numbers")
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}
_SENSE = re.compile(r"(min|max)(?:imi[sz]e|imum|imi[sz]ation)?(?: (?:the )?(?:total )?(\w+))?\.?")
_HEAD = 60


@dataclass
class Settings:
    """What the files state, and the rows in which each grid does."""

    title: str | None = None
    maximize: bool | None = None
    integer: bool = False
    rows: dict[Grid, list[int]] = field(default_factory=dict)

    def take(self, key: str, answer: str) -> bool:
        sense = _SENSE.fullmatch(fold(answer))
        if key == "title" and role(answer) not in COSTS | TOTALS:
            self.title = text_of(answer)
        elif key == "objective" and sense and (not sense[2] or role(sense[2]) in COSTS):
            self.maximize = sense[1] == "max"
        elif key == "whole numbers" and fold(answer) in _ANSWERS:
            self.integer = _ANSWERS[fold(answer)]
        else:
            return False
        return True


def settings_in(grids: Sequence[Grid]) -> Settings:
    settings = Settings()
    for grid in grids:
        filled = np.flatnonzero(grid.kinds.any(axis=1))
        settings.rows[grid] = []
        for row in sorted({*filled[:_HEAD].tolist(), *filled[-len(SETTINGS) :].tolist()}):
            cells = grid.line(row)
            cells = cells if len(cells) > 1 else [part.strip() for part in cells[0].split(":", 1)]
            if len(cells) == 2 and settings.take(fold(cells[0]).rstrip(":"), cells[1]):
                settings.rows[grid].append(row)
    return settings
