"""An editable grid over a window of the costs or of a margin."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from mtp_core.errors import InputError
from mtp_core.files.models.writing import exact
from mtp_core.files.sheets.numbers import Notation, is_forbidden
from mtp_core.problems.arrays import Place
from mtp_core.problems.editing import with_costs, with_totals
from mtp_core.problems.problem import Problem
from mtp_core.ui.data.edits import bound
from mtp_core.ui.shared import parts
from mtp_core.words import counted, quoted, shortened

_ROW_HEIGHT = 35
_ROWS_IN_SIGHT = 11
_FORBIDDEN = "×"
_ICON_ROOM = "    "
"""Streamlit puts a pencil of about this width before each heading."""


class Entry(NamedTuple):
    """A total of the margin at position ``margin``, or a cost if that is ``None``."""

    margin: int | None
    place: Place


@dataclass(frozen=True)
class Grid:
    """Which number stands in which cell. ``name`` tells it from every other grid and window."""

    name: str
    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    entries: Sequence[Sequence[Entry | None]]


def _texts(problem: Problem, grid: Grid) -> list[list[str]]:
    def text(entry: Entry | None) -> str:
        if entry is None:
            return ""
        values = problem.cost if entry.margin is None else problem.margins[entry.margin].values
        value = float(values[entry.place])
        return _FORBIDDEN if math.isnan(value) else exact(value)

    return [[text(entry) for entry in row] for row in grid.entries]


def _pixels(texts: Sequence[str], least: int) -> int:
    return max(least, 22 + 7 * min(max(map(len, texts)), 24))


def widths(problem: Problem, grid: Grid) -> list[int]:
    """The width of each column in pixels, the labels first."""
    headings = [f"{_ICON_ROOM}{label}" for label in grid.columns]
    columns = zip(headings, *_texts(problem, grid), strict=True)
    return [_pixels([grid.corner, *grid.rows], 50), *(_pixels(column, 54) for column in columns)]


def show(problem: Problem, grid: Grid, pixels: Sequence[int]) -> None:
    """Cells hold text, so that ``M``, ``4,5`` and ``$12`` can be typed or pasted."""
    # The columns are numbered, because a label may be any text.
    keys = [str(c) for c in range(len(grid.columns))]
    table = pd.DataFrame(_texts(problem, grid), columns=keys, dtype=object)
    table.insert(0, "label", list(grid.rows))
    config = {
        "label": st.column_config.TextColumn(
            grid.corner, width=pixels[0], disabled=True, pinned=len(keys) > 4
        )
    }
    for key, label, width in zip(keys, grid.columns, pixels[1:], strict=True):
        config[key] = st.column_config.TextColumn(shortened(label, 60), width=width, alignment="right")
    binding = bound(grid.name, lambda now, edits: _edited(now, grid, edits))
    st.data_editor(
        table,
        column_config=config,
        hide_index=True,
        placeholder="",
        height=_ROW_HEIGHT * (min(len(grid.rows), _ROWS_IN_SIGHT) + 1) + 2,
        **binding,
    )
    if faults := _entered(problem, grid, st.session_state[binding["key"]])[1]:
        more = (
            f" {counted(len(faults) - 1, 'more cell')} also kept the old number." if len(faults) > 1 else ""
        )
        st.error(parts.plain(faults[0] + more), icon=":material/error:")


def _edited(problem: Problem, grid: Grid, edits: Mapping[str, Any]) -> Problem:
    changes: dict[int | None, dict[Place, float]] = defaultdict(dict)
    for entry, value in _entered(problem, grid, edits)[0].items():
        changes[entry.margin][entry.place] = value
    for j, values in changes.items():
        problem = with_costs(problem, values) if j is None else with_totals(problem, j, values)
    return problem


def _entered(problem: Problem, grid: Grid, edits: Mapping[str, Any]) -> tuple[dict[Entry, float], list[str]]:
    """The good entries, and a message for each bad one. A bad entry stays in the grid to be corrected."""
    values, faults = {}, []
    for r, row in edits["edited_rows"].items():
        for c, text in row.items():
            if entry := grid.entries[int(r)][int(c)]:
                try:
                    values[entry] = _value(problem, entry, (text or "").strip())
                except InputError as error:
                    place = f"{quoted(grid.rows[int(r)])}, {quoted(grid.columns[int(c)])}"
                    faults.append(f"{place} keeps its old number: {error}")
    return values, faults


def _value(problem: Problem, entry: Entry, text: str) -> float:
    if entry.margin is None and is_forbidden(text, problem.maximize):
        return math.nan
    # The grid shows decimal points. But 1,234 or 1.200 may come from a sheet that marks thousands so.
    notation = Notation(frozenset("" if "," in text or text.endswith("0") else "."))
    return notation.number(text) if entry.margin is None else notation.total(text)
