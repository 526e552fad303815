"""Somebody's own JSON or Python, with names such as ``costs`` and ``supply``: a grid for each name."""

import ast
import json
import re
import warnings
from typing import Any

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cell, Grid, coded
from mtp_core.files.sheets.cells.vocabulary import TOTALS, Role, hint
from mtp_core.words import quoted

_LONGEST = 2_000_000
_LONGEST_PROGRAM = 200_000
_MAXIMISES = re.compile(
    r"^(?!from |import )[^#\n]*?(?:LpMaximize|GRB\.MAXIMIZE|sense ?= ?[\w.]*maximize)", re.MULTILINE
)
_DICT = re.compile(r"""=\s*\{\s*(?:\(\s*)?(?:"[^"\n]*"|'[^'\n]*'|\d+)\s*[:,]""")


def json_grids(name: str, text: str, max_cells: int) -> list[Grid]:
    """Nothing unless it is an object with two keys for totals, or several lists and none of our keys."""
    try:
        data = json.loads(text, parse_int=float) if len(text) < _LONGEST else None
    except (ValueError, RecursionError):
        return []
    if not isinstance(data, dict) or "constraints" in data:
        return []
    objects = [value for value in data.values() if isinstance(value, list | dict)]
    data = objects[0] if len(objects) == 1 and isinstance(objects[0], dict) else data  # {"problem": {…}}
    tables = {key: _rows(value) for key, value in data.items() if isinstance(value, list | dict) and value}
    is_foreign = len(tables) > 1 + ("cost" in data) and not {"format", "indices"} & data.keys()
    if sum(hint(key) in TOTALS for key in tables) < 2 and not is_foreign:
        return []
    return [Grid(name, key, *coded(name, [rows], max_cells)) for key, rows in tables.items()]


def python_grids(name: str, text: str, max_cells: int) -> list[Grid]:
    """Nothing unless the text is Python with dictionaries, and names two lists of totals. It is not run."""
    if len(text) > _LONGEST_PROGRAM or not _DICT.search(text):
        return []
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
    assigned = [
        (target.id, _written_out(value))
        for node in nodes
        if isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name)
        if isinstance(value := _unwrapped(node.value), ast.Dict | ast.List | ast.DictComp | ast.ListComp)
    ]
    tables = [(key, rows) for key, rows in assigned if rows]
    if sum(hint(key) in TOTALS for key, _ in tables) < 2:
        return []
    costs = [(key, rows) for key, rows in assigned if hint(key) in (Role.COST, Role.PROFIT)]
    if costs and all(rows is None for _, rows in costs):
        raise InputError(f"{name} works out {quoted(costs[0][0])}, and is not run. Write out its numbers.")
    if _MAXIMISES.search(text):
        tables.append(("settings", [["objective", "maximise"]]))
    return [Grid(name, key, *coded(name, [rows], max_cells)) for key, rows in tables]


def _written_out(node: ast.expr) -> list[list[Cell]] | None:
    """The rows of a list or dictionary with numbers in it. ``None`` if only running it would tell."""
    try:
        rows = _rows(value) if (value := ast.literal_eval(node)) else []
    except (ValueError, TypeError, RecursionError, OverflowError):
        return None
    return rows if any(isinstance(cell, float) for row in rows for cell in row) else []


def _unwrapped(node: ast.expr) -> ast.expr:
    """What ``np.array(…)`` holds."""
    is_array = isinstance(node, ast.Call) and ast.unparse(node.func).endswith("array")
    return node.args[0] if is_array and isinstance(node, ast.Call) and node.args else node


def _rows(table: list[Any] | dict[Any, Any]) -> list[list[Cell]]:
    """An entry is a row. The keys of the table are labels, and those of its entries are headings."""
    while isinstance(table, dict) and all(map(_is_nested, table.values())):
        table = {
            (*_parts(key), inner): value for key, entry in table.items() for inner, value in entry.items()
        }
    entries = list(map(_spread, table.values() if isinstance(table, dict) else table))
    keys = table if isinstance(table, dict) else [()] * len(table)
    sides: list[list[object]] = [list(map(str, _parts(key))) for key in keys]
    header = list(dict.fromkeys(key for entry in entries if isinstance(entry, dict) for key in entry))
    rows: list[list[object]] = [[*[""] * len(sides[0]), *map(str, header)]] if header else []
    for side, entry in zip(sides, entries, strict=True):
        cells = [entry.get(key) for key in header] if isinstance(entry, dict) else entry
        rows.append(side + (list(cells) if isinstance(cells, list | tuple) else [cells]))
    return [[_cell(value) for value in row] for row in rows]


def _spread(entry: object) -> object:
    """A record with each item of a list under a key of its own: “cost 1”, “cost 2”."""
    if not isinstance(entry, dict):
        return entry
    lists = {key: value for key, value in entry.items() if isinstance(value, list)}
    items = {f"{key} {i}": item for key, value in lists.items() for i, item in enumerate(value, 1)}
    return {key: value for key, value in entry.items() if key not in lists} | items


def _is_nested(entry: object) -> bool:
    return (
        isinstance(entry, dict) and bool(entry) and all(isinstance(value, dict) for value in entry.values())
    )


def _parts(key: object) -> tuple[object, ...]:
    return key if isinstance(key, tuple) else (key,)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < float("inf"):
        return float(value)
    return "null" if value is None else "a list" if isinstance(value, list | dict) else str(value)
