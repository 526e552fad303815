"""Somebody's own JSON or Python, with names such as ``costs`` and ``supply``: a grid for each name."""

import ast
import json
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from typing import Any

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cell, Grid, check_extent, coded
from mtp_core.files.sheets.cells.vocabulary import TOTALS, Role, hint, role
from mtp_core.words import listed, quoted

_Table = list[Any] | dict[Any, Any]

_LONGEST = 2_000_000
_LONGEST_PROGRAM = 200_000
_MOST_TABLES = 200
_MAXIMISE = re.compile(r"(?i)(?:Lp)?maximi[sz]e")
_SENSE_KEYS = ("objective", "sense", "goal", "type")
_PRICED = (Role.COST, Role.PROFIT)
_WRITTEN = ast.Dict | ast.List | ast.DictComp | ast.ListComp | ast.Constant
_JOINT = re.compile(r"[ _]to[ _]|[-=>→|,;:_/ ]+")
_DICT = re.compile(r"""=\s*\{\s*(?:\(\s*)?(?:"[^"\n]*"|'[^'\n]*'|\d+)\s*[:,]""")


def json_grids(name: str, text: str, max_cells: int, notes: list[str]) -> list[Grid]:
    """Nothing unless it is an object with two keys for totals, or several lists and none of our keys."""
    try:
        data = json.loads(text, parse_int=float) if len(text) < _LONGEST else None
    except (ValueError, RecursionError):
        return []
    if not isinstance(data, dict) or "constraints" in data:
        return []
    maximize = _says_maximise(data)
    objects = [value for value in data.values() if isinstance(value, list | dict)]
    data = objects[0] if len(objects) == 1 and isinstance(objects[0], dict) else data  # {"problem": {…}}
    tables = [(key, value) for key, value in data.items() if isinstance(value, list | dict) and value]
    is_foreign = len(tables) > 1 + ("cost" in data) and not {"format", "indices"} & data.keys()
    if sum(hint(key) in TOTALS for key, _ in tables) < 2 and not is_foreign:
        return []
    notes += _skipped(name, data.items(), tables)
    return _grids(name, _in_order(tables, data.values()), maximize or _says_maximise(data), max_cells)


def python_grids(name: str, text: str, max_cells: int, notes: list[str]) -> list[Grid]:
    """Nothing unless the text is Python with dictionaries, and names two lists of totals. It is not run."""
    if len(text) > _LONGEST_PROGRAM or not _DICT.search(text):
        return []
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
    assigned = [
        (target.id, _literal(value))
        for node in nodes
        if isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name)
        if isinstance(value := _unwrapped(node.value), _WRITTEN)
    ]
    tables = [
        (key, value) for key, value in assigned if isinstance(value, list | dict) and _has_number(value)
    ]
    if sum(hint(key) in TOTALS for key, _ in tables) < 2:
        return []
    costs = [key for key, value in assigned if role(key) in _PRICED and value in (..., [], {})]
    if costs and not any(hint(key) in _PRICED for key, _ in tables):
        raise InputError(f"{name} works out {quoted(costs[0])}, and is not run. Write out its numbers.")
    notes += _skipped(name, assigned, tables)
    tables = _in_order(tables, (value for _, value in assigned))
    maximize = any(map(_maximises, nodes)) or _passes_maximise(nodes)
    if not maximize and _calls_maximise(nodes):
        maximize = not any(hint(key) is Role.COST for key, _ in tables)  # Else it may be price less cost.
        notes += [f"{name} maximises something, but its costs were minimised."] * (not maximize)
    return _grids(name, tables, maximize, max_cells)


def _says_maximise(data: dict[str, Any]) -> bool:
    senses = [str(value).lower() for key, value in data.items() if key.lower() in _SENSE_KEYS]
    is_on = any(_MAXIMISE.fullmatch(key) and value is True for key, value in data.items())
    inner = [data.get(key) for key in ("objective", "options", "settings")]
    is_on = is_on or any(_says_maximise(value) for value in inner if isinstance(value, dict))
    return is_on or any(re.fullmatch(r"max(?:imi[sz]\w+)?", sense) for sense in senses)


def _maximises(node: ast.AST) -> bool:
    """Whether ``LpMaximize``, ``GRB.MAXIMIZE`` or ``sense=maximize`` is passed or assigned."""
    if isinstance(node, ast.keyword) and node.arg == "sense":
        return bool(_MAXIMISE.fullmatch(ast.unparse(node.value).rpartition(".")[2]))
    if isinstance(node, ast.Assign) and re.search(
        "(?i)sense|direction|goal|obj|type", ast.unparse(node.targets[0])
    ):
        return _is_maximise(node.value)
    return isinstance(node, ast.Call) and any(map(_is_maximise, node.args))


def _calls_maximise(nodes: Sequence[ast.AST]) -> bool:
    """Whether it calls ``Maximize`` and never ``Minimize``."""
    functions = (node.func for node in nodes if isinstance(node, ast.Call))
    names = {str(getattr(f, "attr", None) or getattr(f, "id", "")).lower() for f in functions}
    return bool(names & {"maximize", "setmaximization"}) and not names & {"minimize", "setminimization"}


def _passes_maximise(nodes: Sequence[ast.AST]) -> bool:
    """Whether a variable that holds such a constant is an argument of some call."""
    assigned = (node for node in nodes if isinstance(node, ast.Assign) and _is_maximise(node.value))
    names = {getattr(node.targets[0], "id", None) for node in assigned}
    calls = (node for node in nodes if isinstance(node, ast.Call))
    passed = (value for call in calls for value in (*call.args, *(word.value for word in call.keywords)))
    return any(isinstance(value, ast.Name) and value.id in names for value in passed)


def _is_maximise(node: ast.expr) -> bool:
    """Whether it is a library's constant, and no switch such as ``maximize`` or ``args.maximize``."""
    if isinstance(node, ast.Attribute):
        is_constant = not node.attr.islower() or ast.unparse(node.value).endswith(("xp", "pyo", "sense"))
        return bool(_MAXIMISE.fullmatch(node.attr)) and is_constant
    return getattr(node, "id", "") in ("LpMaximize", "MAXIMIZE")


def _grids(name: str, tables: Sequence[tuple[str, _Table]], maximize: bool, max_cells: int) -> list[Grid]:
    if len(tables) > _MOST_TABLES:
        raise InputError(f"{name} has {len(tables):,} lists; the limit is {_MOST_TABLES}.")
    known = {label for _, table in tables for label in _labels(table)}
    tables = [(key, _by_routes(table, known)) for key, table in tables]
    tables = [*tables, *[("settings", [["objective", "maximise"]])] * maximize]
    return [Grid(name, key, *coded(name, [_rows(name, table)], max_cells)) for key, table in tables]


def _labels(table: _Table) -> list[str]:
    """Its keys, its items, and the words in its records."""
    records = (item.values() if isinstance(item, dict) else [item] for item in table)
    return [value for record in records for value in record if isinstance(value, str)]


def _by_routes(table: _Table, known: Set[str]) -> _Table:
    """JSON has no tuples for keys, so a route is written ``"Ayr => Bath"``, with labels of other tables."""
    if not isinstance(table, dict) or not all(isinstance(key, str) for key in table):
        return table
    routes = [_route(re.sub("[][()'\"]", "", key[:200]), known) for key in table]
    is_split = len(set(routes)) == len(table) and len(set(map(len, routes))) == 1 and routes[0]
    return dict(zip(routes, table.values(), strict=True)) if is_split else table


def _route(key: str, known: Set[str], most: int = 4) -> tuple[str, ...]:
    """The two to ``most`` known labels that a key joins, if it does."""
    for joint in _JOINT.finditer(key) if most > 1 else ():
        first, rest = key[: joint.start()], key[joint.end() :]
        if first in known and (others := (rest,) if rest in known else _route(rest, known, most - 1)):
            return (first, *others)
    return ()


def _skipped(
    name: str, values: Iterable[tuple[str, object]], tables: Sequence[tuple[str, _Table]]
) -> list[str]:
    """A note on what may be a rate, a limit or a list of closed routes. A size or a start at 0 is none."""
    read, sizes = {key for key, _ in tables}, {0, *(len(table) for _, table in tables)}
    keys = [
        quoted(key)
        for key, value in values
        if (isinstance(_cell(value), float) and value not in sizes)
        or (key not in read and isinstance(value, list) and any(isinstance(item, tuple) for item in value))
    ]
    return [f"{name}: skipped {listed(keys[:5])}."] if keys else []


def _in_order(tables: Sequence[tuple[str, _Table]], values: Iterable[object]) -> list[tuple[str, _Table]]:
    """Each dictionary in the order of the list that names its keys, which bare rows of costs follow."""
    lists = [value for value in values if isinstance(value, list) and set(map(type, value)) == {str}]
    ways = Counter(map(frozenset, set(map(tuple, lists))))  # Lists that differ in order say nothing.
    orders = {frozenset(labels): labels for labels in lists if ways[frozenset(labels)] == 1}
    return [
        (
            key,
            {k: table[k] for k in orders.get(frozenset(table), table)} if isinstance(table, dict) else table,
        )
        for key, table in tables
    ]


def _literal(node: ast.expr) -> object:
    """What it spells, or ``...`` if only running it would tell."""
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError, RecursionError):
        return ...


def _has_number(value: object) -> bool:
    if isinstance(value, list | tuple | dict):
        return any(map(_has_number, value.values() if isinstance(value, dict) else value))
    return isinstance(_cell(value), float)


def _unwrapped(node: ast.expr) -> ast.expr:
    """What ``np.array(…)`` holds."""
    is_array = isinstance(node, ast.Call) and ast.unparse(node.func).endswith("array")
    return node.args[0] if is_array and isinstance(node, ast.Call) and node.args else node


def _rows(name: str, table: _Table) -> list[list[Cell]]:
    """An entry is a row. The keys of the table are labels, and those of its entries are headings."""
    if isinstance(table, list) and all(
        isinstance(block, list) and block and _are_lists(block) for block in table
    ):
        table = {
            (f"block {i}", f"line {j}"): _spread({"place": line})
            for i, block in enumerate(table, 1)
            for j, line in enumerate(block, 1)
        }
    while isinstance(table, dict) and all(map(_is_nested, table.values())):
        table = {
            (*_parts(key), inner): value for key, entry in table.items() for inner, value in entry.items()
        }
    entries = list(map(_spread, table.values() if isinstance(table, dict) else table))
    keys = table if isinstance(table, dict) else [()] * len(table)
    sides: list[list[object]] = [list(map(str, _parts(key))) for key in keys]
    header = list(dict.fromkeys(key for entry in entries if isinstance(entry, dict) for key in entry))
    filled = sum(len(entry) for entry in entries if isinstance(entry, dict))
    check_extent(name, len(entries), len(header), filled, _LONGEST)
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


def _are_lists(entries: list[Any]) -> bool:
    return all(isinstance(entry, list) for entry in entries)


def _is_nested(entry: object) -> bool:
    return (
        isinstance(entry, dict) and bool(entry) and all(isinstance(value, dict) for value in entry.values())
    )


def _parts(key: object) -> tuple[object, ...]:
    return key if isinstance(key, tuple) else (key,)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308:
        return float(value)
    return "null" if value is None else "a list" if isinstance(value, list | dict) else str(value)
