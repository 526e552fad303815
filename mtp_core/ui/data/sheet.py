"""The sheet itself, coloured as it was read. The visitor can point at ranges, or give columns their roles."""

from importlib.resources import files
from typing import Any

import numpy as np
import streamlit as st

from mtp_core.figures.palette import set_colour
from mtp_core.figures.styles import STYLE
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.grid import NUMBER, Cells, Grid, Ints, column_name
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.marks import Marks, address_of, sheet_name
from mtp_core.files.sheets.view import View
from mtp_core.ui.data import marking
from mtp_core.ui.data.desk import Desk
from mtp_core.ui.data.marking import COLOURS, MOST_COLUMNS, ROLES
from mtp_core.ui.shared import parts
from mtp_core.words import shortened

_FOLDER = files("mtp_core.ui")
_STYLE = STYLE + _FOLDER.joinpath("data/sheet.css").read_text(encoding="utf-8")
_SCRIPT = _FOLDER.joinpath("data/sheet.js").read_text(encoding="utf-8")
_MOST_ROWS, _LAST = 150, 8
_MOST_TABS = 6
_BY_RANGES, _BY_COLUMNS = "Ranges", "Columns"
_HELP = {
    _BY_RANGES: "To correct it, pick Costs, Supply or Demand.",
    "unread": "Pick Costs, Supply or Demand to say where they are.",
    _BY_COLUMNS: "Say what each column of the list holds.",
    "model": "Read from the workbook's Solver model. Marks of your own would take its place.",
}


def show(desk: Desk, view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        grid = _choose_grid(view, f"tab {desk.chosen_in}")
        way = st.segmented_control(
            "Mark by",
            (_BY_RANGES, _BY_COLUMNS),
            default=_BY_COLUMNS if marking.is_list(view) else _BY_RANGES,
            required=True,
            format_func=lambda way: f"Mark {way.lower()}",
            label_visibility="collapsed",
            key=f"way {desk.chosen_in}",
        )
        st.button(
            "Undo my marks",
            icon=":material/restart_alt:",
            type="tertiary",
            key="unmark",
            on_click=desk.unmark,
            disabled=desk.marks == Marks(),
        )
    fields, roles = marking.ranges_shown(desk, view), marking.roles_shown(desk, view)

    def pointed() -> None:
        event = st.session_state["sheet"]["marked"]
        if event.get("field") in fields:
            marking.mark_range(desk, view, fields, event["field"], str(event["range"])[:500])
        elif event.get("role") in ROLES:
            roles[view.grids.index(grid), int(event["column"])] = ROLES[event["role"]]
            marking.mark_column(desk, roles)

    data = _cells(grid, [(kind, cells) for kind, cells in marking.painted(desk, view) if cells.grid is grid])
    data |= {
        "id": desk.opened_in,
        "round": desk.round,
        "prefix": address_of(grid.block(0, 0), view.grids).removesuffix("A1"),
        "colours": [set_colour(j) for j in range(COLOURS)],
        "help": _help(desk, view, way),
    }
    if way == _BY_RANGES:
        data |= {"fields": fields, "next": _next_field(desk, view, fields)}
    else:
        names = {role: name for name, role in ROLES.items()}
        chosen = [names[roles.get((view.grids.index(grid), c), Role.REMARK)] for c, _ in data["columns"]]
        data |= {"roles": chosen, "choices": list(ROLES)}
    st.components.v2.component("sheet", css=_STYLE, js=_SCRIPT)(
        data=data, key="sheet", on_marked_change=pointed
    )


def _help(desk: Desk, view: View, way: str) -> str:
    if view.is_model and view.parts:
        return _HELP["model"]
    return _HELP["unread" if way == _BY_RANGES and not isinstance(desk.outcome, Reading) else way]


def _next_field(desk: Desk, view: View, fields: dict[str, str]) -> str | None:
    """The range that is ready to be marked: the first one lacking, or the costs of a guess that failed."""
    if isinstance(desk.outcome, Reading) or view.options:
        return None
    lacking = (name for name in ("costs", "supply", "demand") if not fields[name])
    return next(lacking, None if desk.marks.places_cells else "costs")


def _choose_grid(view: View, key: str) -> Grid:
    """At first it is the sheet with the fault, or else with the costs, or else with the most numbers."""
    grids = [grid for grid in view.grids if grid.kinds.any()] or list(view.grids)
    if len(grids) == 1:
        return grids[0]
    names = [shortened(sheet_name(grid, view.grids), 30) for grid in grids]
    parts_first = sorted(view.parts, key=lambda part: (part[0] != "fault", part[0] != "costs"))
    shown = [cells.grid for _, cells in parts_first if cells.grid in grids]
    first = grids.index(shown[0] if shown else max(grids, key=lambda g: np.count_nonzero(g.kinds == NUMBER)))
    if len(grids) > _MOST_TABS:
        return grids[
            st.selectbox(
                "Sheet",
                range(len(grids)),
                first,
                names.__getitem__,
                key=key,
                label_visibility="collapsed",
                width=220,
            )
        ]
    chosen = st.pills(
        "Sheet",
        range(len(grids)),
        default=first,
        required=True,
        format_func=lambda i: parts.plain(names[i]),
        key=key,
        label_visibility="collapsed",
    )
    return grids[chosen]


def _window(filled: Ints, most: int, wanted: list[int]) -> Ints:
    """The first and the last of many rows or columns, and those at which a range starts or ends."""
    size = int(filled[-1]) + 1 if filled.size else 1
    if size <= most:
        return np.arange(size)
    near = np.add.outer(np.array(wanted[:40], np.intp), [-1, 0, 1]).ravel()
    return np.unique(
        np.concatenate([filled[: most - _LAST], filled[-_LAST:], near[(near >= 0) & (near < size)]])
    )


def _cells(grid: Grid, painted: list[tuple[str, Cells]]) -> dict[str, Any]:
    corners = [cells.bounds for _, cells in sorted(painted, key=lambda part: part[0] != "fault")]
    rows = _window(
        np.flatnonzero(grid.kinds.any(axis=1)), _MOST_ROWS, [r for box in corners for r in box[::2]]
    )
    columns = _window(
        np.flatnonzero(grid.kinds.any(axis=0)), MOST_COLUMNS, [c for box in corners for c in box[1::2]]
    )
    # A Solver model's empty cells may lie beyond the grid. They all fall on a further row and column.
    height, width = grid.kinds.shape
    paint = np.zeros((height + 1, width + 1), np.int32)
    for i, (_, cells) in enumerate(painted, 1):
        paint[np.minimum(cells.rows, height), np.minimum(cells.columns, width)] = i
    return {
        "rows": rows.tolist(),
        "columns": [[c, column_name(c)] for c in columns.tolist()],
        "texts": [[_shown(grid, r, c) for c in columns.tolist()] for r in rows.tolist()],
        "paint": paint[np.ix_(rows, columns)].tolist(),
        "kinds": ["", *(kind for kind, _ in painted)],
    }


def _shown(grid: Grid, row: int, column: int) -> str:
    text = grid.text(row, column)
    is_long_number = (
        len(text) > 12
        and grid.kinds[row, column] == NUMBER
        and isinstance(grid.pool[grid.codes[row, column]], float)
    )
    return f"{float(text):.8g}" if is_long_number else shortened(text, 160)
