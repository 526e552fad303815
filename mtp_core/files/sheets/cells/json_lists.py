"""Somebody's own JSON, with keys such as ``costs``, ``supply`` and ``demand``: a grid for each key."""

import json
from typing import Any

from mtp_core.files.sheets.cells.grid import Cell, Grid, coded
from mtp_core.files.sheets.cells.vocabulary import TOTALS, hint

_LONGEST = 2_000_000


def json_grids(name: str, text: str, max_cells: int) -> list[Grid]:
    """Nothing unless the text is an object with two keys for totals, or three lists and none of our keys."""
    try:
        data = json.loads(text, parse_int=float) if len(text) < _LONGEST else None
    except (ValueError, RecursionError):
        return []
    if not isinstance(data, dict) or "constraints" in data:
        return []
    objects = [value for value in data.values() if isinstance(value, list | dict)]
    data = objects[0] if len(objects) == 1 and isinstance(objects[0], dict) else data  # {"problem": {…}}
    tables = {key: _rows(value) for key, value in data.items() if isinstance(value, list | dict) and value}
    is_foreign = len(tables) > 2 and not {"format", "indices"} & data.keys()
    if sum(hint(key) in TOTALS for key in tables) < 2 and not is_foreign:
        return []
    return [Grid(name, key, *coded(name, [rows], max_cells)) for key, rows in tables.items()]


def _rows(table: list[Any] | dict[str, Any]) -> list[list[Cell]]:
    """An entry is a row. The keys of the table are labels, and those of its entries are headings."""
    entries = list(table.values()) if isinstance(table, dict) else table
    sides = [[key] for key in table] if isinstance(table, dict) else [[]] * len(table)
    header = list(dict.fromkeys(key for entry in entries if isinstance(entry, dict) for key in entry))
    rows = [[""] * len(sides[0]) + header] if header else []
    for side, entry in zip(sides, entries, strict=True):
        cells = [entry.get(key) for key in header] if isinstance(entry, dict) else entry
        rows.append(side + (cells if isinstance(cells, list) else [cells]))
    return [[_cell(value) for value in row] for row in rows]


def _cell(value: object) -> Cell:
    if isinstance(value, float) and abs(value) < float("inf"):
        return value
    return "null" if value is None else "a list" if isinstance(value, list | dict) else str(value)
