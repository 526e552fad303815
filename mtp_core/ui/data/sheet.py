"""The sheet itself, coloured as it was read. The visitor can point at ranges, or give columns their roles."""

from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files
from typing import Any

import numpy as np
import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.palette import set_colour
from mtp_core.figures.styles import STYLE
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.grid import NUMBER, Cells, Grid, Ints, column_name
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.marks import RANGES, Marks, address_of, ranges, sheet_name
from mtp_core.files.sheets.view import View
from mtp_core.ui.data.desk import Desk
from mtp_core.ui.data.marking import MOST_COLUMNS, ROLES, is_list, mark_range, ranges_shown, roles_shown
from mtp_core.ui.shared import parts
from mtp_core.words import shortened

_FOLDER = files("mtp_core.ui")
_STYLE = STYLE + _FOLDER.joinpath("data/sheet.css").read_text(encoding="utf-8")
_SCRIPT = _FOLDER.joinpath("data/sheet.js").read_text(encoding="utf-8")
_MOST_ROWS, _LAST = 150, 8
_MOST_TABS = 6
_BY_RANGES, _BY_COLUMNS = "Ranges", "Columns"
_HELP = {
    _BY_RANGES: "To change a range, pick it and point at the cells.",
    _BY_COLUMNS: "Say what each column of the list holds.",
    "model": "Read from the workbook's Solver model. Marks of your own would take its place.",
}


def show(desk: Desk, view: View) -> None:
    key = f"{id(desk.opened)} {desk.names}"
    with st.container(horizontal=True, vertical_alignment="center"):
        grid = _choose_grid(view, key)
        way = st.segmented_control(
            "Mark by",
            (_BY_RANGES, _BY_COLUMNS),
            default=_BY_COLUMNS if is_list(view) else _BY_RANGES,
            required=True,
            format_func=lambda way: f"Mark {way.lower()}",
            label_visibility="collapsed",
            key=f"way {key}",
        )
        if desk.marks != Marks():
            st.button("Undo my marks", icon=":material/restart_alt:", type="tertiary", on_click=desk.unmark)
    fields, roles = ranges_shown(desk, view), roles_shown(desk, view)

    def pointed() -> None:
        event = st.session_state["sheet"]["marked"]
        if event.get("field") in (*RANGES, "extra"):
            mark_range(desk, view, event["field"], str(event["range"])[:500])
        elif event.get("role") in ROLES:
            roles[view.grids.index(grid), int(event["column"])] = ROLES[event["role"]]
            desk.mark(
                columns=tuple((*place, role) for place, role in roles.items()),
                relations=(),
                choose="",
                **dict.fromkeys(RANGES, ""),
            )

    data = _cells(grid, [(kind, cells) for kind, cells in _painted(desk, view) if cells.grid is grid])
    data |= {"id": key, "round": desk.round, "colours": [set_colour(j) for j in range(10)]}
    data["help"] = _HELP["model" if view.is_model and view.parts else way]
    if way == _BY_RANGES:
        data |= {
            "fields": fields,
            "prefix": address_of(grid.block(0, 0), view.grids).removesuffix("A1"),
            "isOpen": not (isinstance(desk.outcome, Reading) or view.options),
        }
    else:
        names = {role: name for name, role in ROLES.items()}
        chosen = [names[roles.get((view.grids.index(grid), c), Role.REMARK)] for c, _ in data["columns"]]
        data |= {"roles": chosen, "choices": list(ROLES)}
    st.components.v2.component("sheet", css=_STYLE, js=_SCRIPT)(
        data=data, key="sheet", on_marked_change=pointed
    )


def _choose_grid(view: View, key: str) -> Grid:
    grids = [grid for grid in view.grids if grid.kinds.any()] or list(view.grids)
    shown = [cells.grid for kind, cells in view.parts if kind == "fault"] or [
        cells.grid for _, cells in view.parts
    ]
    first = grids.index(shown[0]) if shown and shown[0] in grids else 0
    if len(grids) == 1:
        return grids[0]
    names = [shortened(sheet_name(grid, view.grids), 30) for grid in grids]
    key = f"tab {key} {view.chosen or 0}"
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


def _painted(desk: Desk, view: View) -> Iterator[tuple[str, Cells]]:
    """Totals take the colours of their margins. Ranges that gave no marking yet are shown all the same."""
    blocks = view.marking.totals if view.marking else ()
    margins = {cells: j for j, block in enumerate(blocks) for cells in block.sources or (block.values,)}
    for kind, cells in view.parts:
        yield (f"totals {margins.get(cells, 0) % 10}" if kind == "totals" else kind), cells
    kinds = ("costs", "totals 0", "totals 1", "totals 2", "labels", "labels")
    for name, kind in zip(RANGES, kinds, strict=True) if not view.marking else ():
        with suppress(InputError):
            yield from ((kind, cells) for cells in ranges(getattr(desk.marks, name), name, view.grids))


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
    paint = np.zeros((max(grid.kinds.shape[0], 1), grid.kinds.shape[1]), np.int16)
    for i, (_, cells) in enumerate(painted, 1):
        paint[np.minimum(cells.rows, len(paint) - 1), np.minimum(cells.columns, paint.shape[1] - 1)] = i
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
    return f"{float(text):.8g}" if is_long_number else shortened(text, 60)
