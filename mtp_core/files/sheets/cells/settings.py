"""Rows such as ``objective, maximise`` above or below a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, fold, role, text_of, words

SETTINGS = ("title", "objective", "whole numbers")
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}
_SENSE = re.compile(r"(min|max)(?:imi[sz]\w*|imier\w*|imum|imal)?\b\W*(.*)")
_GAINS = frozenset(
    {"margin", "benefit", "score", "value", "utility", "return", "income", "sales", "yield", "sum"}
)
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
        if key == "title" and (is_one_cell or len(words(answer)) > 3 or role(answer) not in COSTS | TOTALS):
            self.title = text_of(answer)
        elif key == "objective" and sense and _is_the_sum(sense[2]):
            self.maximize = sense[1] == "max"
        elif key == "whole numbers" and fold(answer) in _ANSWERS:
            self.integer = _ANSWERS[fold(answer)]
        else:
            return False
        return True


def _is_the_sum(goal: str) -> bool:
    """“Maximise net profit” and “max z” set the sense. “Maximise use of trucks” does not."""
    *others, last = words(re.sub(r"\(\S*\)| per \w+", "", goal)) or ["z"]
    is_short = len(others) < 3 and not {"at", "least", "lowest"} & set(others)
    return is_short and (role(last) in COSTS or last in _GAINS or (len(last) == 1 and not others))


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
