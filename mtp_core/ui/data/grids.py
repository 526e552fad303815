"""An editable grid over a window of the costs or of a margin."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.palette import set_colour
from mtp_core.figures.styles import STYLE
from mtp_core.files.load import read
from mtp_core.files.models.writing import exact
from mtp_core.files.sheets.cells.numbers import cost_of, total_of
from mtp_core.files.sheets.cells.pasting import pasted_block
from mtp_core.problems.arrays import Place
from mtp_core.problems.edits.entries import with_costs, with_totals
from mtp_core.problems.problem import Problem
from mtp_core.ui.data.edits import bound
from mtp_core.ui.shared import parts, settings, state
from mtp_core.words import counted, quoted

_FOLDER = files("mtp_core.ui")
_STYLE = STYLE + _FOLDER.joinpath("data/grid.css").read_text(encoding="utf-8")
_SCRIPT = _FOLDER.joinpath("data/grid.js").read_text(encoding="utf-8")
_FORBIDDEN = "×"

Cell = tuple[int, int]
Log = Sequence[Mapping[str, Any]]
"""What was typed or pasted into a grid, in order. See ``grid.js``."""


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


def width(problem: Problem, grid: Grid) -> int:
    """The pixels that a grid would like to have. It shrinks to fit a phone."""
    columns = zip(grid.columns, *_texts(problem, grid), strict=True)
    return sum(
        max(60, 18 + 8 * min(max(len(text or "") for text in texts), 22))
        for texts in ([grid.corner, *grid.rows], *columns)
    )


def show(problem: Problem, grid: Grid) -> None:
    """Cells hold text, so that ``M``, ``4,5`` and ``$12`` can be typed or pasted."""
    binding = bound(grid.name, lambda now, reported: _edited(now, grid, reported["log"]))
    log = st.session_state.get(binding["key"], {}).get("log") or []
    entered, refusal = _entered(grid, log)
    faults = _parsed(problem, grid, entered)[1]
    texts = _texts(problem, grid)
    for r, c in faults:
        texts[r][c] = entered[r, c]
    data = {
        "corner": grid.corner,
        "rows": list(grid.rows),
        "columns": list(grid.columns),
        "texts": texts,
        "colours": [[_colour(entry) for entry in row] for row in grid.entries],
        "faults": list(faults),
        "seen": len(log),
    }
    component = st.components.v2.component("grid", css=_STYLE, js=_SCRIPT)
    component(data=data, key=binding["key"], on_log_change=binding["on_change"])
    if refusal:
        _refuse(refusal, log[-1]["text"], binding["key"])
    elif faults:
        first, *rest = faults.values()
        more = f" {counted(len(rest), 'more cell')} also kept the old number." * bool(rest)
        st.error(parts.plain(first + more), icon=":material/error:")


def _refuse(cause: str, text: str, key: str) -> None:
    """A block that does not fit may be a whole problem."""
    st.error(parts.plain(f"Nothing was pasted. {cause}"), icon=":material/error:")
    with suppress(InputError):
        whole = read(
            [("The pasted text", text.encode(errors="replace"))], max_cells=settings.MAX_CELLS
        ).problem
        st.button(
            "Open it as a new problem",
            key=f"whole {key}",
            on_click=partial(state.replace, whole, "reading a pasted table", own=True),
        )


def _colour(entry: Entry | None) -> str:
    return "" if entry is None or entry.margin is None else set_colour(entry.margin)


def _texts(problem: Problem, grid: Grid) -> list[list[str | None]]:
    def text(entry: Entry) -> str:
        values = problem.cost if entry.margin is None else problem.margins[entry.margin].values
        value = float(values[entry.place])
        return _FORBIDDEN if math.isnan(value) else exact(value)

    return [[text(entry) if entry else None for entry in row] for row in grid.entries]


def _edited(problem: Problem, grid: Grid, log: Log) -> Problem:
    changes: dict[int | None, dict[Place, float]] = defaultdict(dict)
    for entry, value in _parsed(problem, grid, _entered(grid, log)[0])[0].items():
        changes[entry.margin][entry.place] = value
    for j, values in changes.items():
        problem = with_costs(problem, values) if j is None else with_totals(problem, j, values)
    return problem


def _entered(grid: Grid, log: Log) -> tuple[dict[Cell, str], str]:
    """The latest text for each cell, and why the last entry was refused if it was."""
    texts: dict[Cell, str] = {}
    refusal = ""
    for item in log:
        (r, c), text, refusal = item["at"], item["text"], ""
        try:
            texts |= pasted_block(text, grid.rows, grid.columns, (r, c)) if item["block"] else {(r, c): text}
        except InputError as error:
            refusal = str(error)
    return texts, refusal


def _parsed(
    problem: Problem, grid: Grid, texts: Mapping[Cell, str]
) -> tuple[dict[Entry, float], dict[Cell, str]]:
    """The good entries, and a message for each bad one. A bad entry stays in the grid to be corrected."""
    values, faults = {}, {}
    for (r, c), text in texts.items():
        if entry := grid.entries[r][c]:
            try:
                values[entry] = _value(problem, entry, text.strip())
            except InputError as error:
                faults[r, c] = (
                    f"{quoted(grid.rows[r])}, {quoted(grid.columns[c])} keeps its old number: {error}"
                )
    return values, faults


def _value(problem: Problem, entry: Entry, text: str) -> float:
    # The grid shows decimal points. But 1,234 or 1.200 may come from a sheet that marks thousands so.
    sign = "" if "," in text or text.endswith("0") else "."
    return cost_of(text, sign, problem.maximize) if entry.margin is None else total_of(text, sign)
