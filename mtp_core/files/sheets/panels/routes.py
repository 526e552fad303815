"""Which columns of a list of routes hold the costs, and which the labels."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, Cells, Ints
from mtp_core.files.sheets.cells.numbers import is_number
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, end_of, hint, role, words
from mtp_core.files.sheets.panels.panel import HEAD, Panel

_PRICED = COSTS - {Role.MEASURE}
_NOT_PER_UNIT = re.compile("(?i)total|fix|cent[er]{2}|km|mile")
"""Such a cost is what a plan pays, or is no cost of a unit on a route."""
_MONEY_PER = re.compile(r"(?i)(?:[$€£¥]|\b(?:eur|usd|gbp|chf))[ _]?(?:/|per|pro|par|por)")
_FREIGHT = re.compile("(?i)freight|f[lr]ete|tarif|тариф")
_LENGTH = re.compile("(?i)dist[aâ]n|entfernung|afstand|расстояние")
_UNLIKE = 5
_ROUTE_WORDS = frozenset({"route", "lane", "arc", "edge", "link", "units"})


def readings(panel: Panel) -> list[tuple[int, list[int]]]:
    """Each column that could be the costs, with the columns of their labels."""
    if len(panel.columns) > HEAD or ("\\" in panel.corner and not panel.roles):
        return []
    found = [
        (cost, _index_columns(panel, cost)) for cost in _cost_columns(panel) if not _is_grid(panel, cost)
    ]
    return [
        (cost, labels)
        for cost, labels in found
        if _is_called(panel, cost, labels) or _are_routes(panel, labels)
    ]


def said_of(panel: Panel, c: int) -> Role | None:
    """What a column's heading says, or some word of it suggests."""
    is_money = _MONEY_PER.search(panel.heading(c))
    return panel.role(c) or hint(panel.heading(c)) or (Role.COST if is_money else None)


def totals_role(panel: Panel, c: int) -> Role | None:
    """The kind of totals in a column. Its heading may say whose they are, as “Plant capacity” does."""
    if (said := panel.role(c)) or c in panel.labels:
        return said if said in TOTALS else None
    said = hint(panel.heading(c))
    if said in SIDES and len(panel.labels) > 1 and not panel.named({said}):
        return said
    # A truck's capacity limits no route, so a limit has to name a place or the route.
    owners = {word for label in panel.labels for word in words(panel.heading(label))} | _ROUTE_WORDS
    rest = " ".join(
        word for word in words(panel.heading(c).partition("(")[0]) if not (word in owners or end_of(word))
    )
    return said if said in TOTALS - {Role.TOTAL} and role(rest) is said else None


def keys_of(cells: Sequence[Cells]) -> Ints:
    """A number for each row, equal where all these columns are."""
    keys = np.zeros(cells[0].shape[0], np.intp)
    for column in cells:
        keys = np.unique(keys * len(column.grid.pool) + column.codes.ravel(), return_inverse=True)[1]
    return keys


def is_key(panel: Panel, columns: Sequence[int]) -> bool:
    """Whether these columns tell all rows apart."""
    return bool(columns) and int(keys_of([panel.column(c) for c in columns]).max()) == len(panel.rows) - 1


def _cost_columns(panel: Panel) -> list[int]:
    """The columns that are called costs or suggest it, else those, or the last, with no role."""
    first, *others = panel.columns.tolist()
    numbers = [first] * (first not in panel.labels)
    numbers += [c for c in others if c not in panel.labels or panel.role(c) in COSTS]
    numbers = [c for c in numbers if not _is_paid(panel, c)]
    for roles in (_PRICED, COSTS):
        found = panel.named(roles, numbers) or [c for c in numbers if said_of(panel, c) in roles]
        if found:
            return _foremost(panel, [c for c in found if not _NOT_PER_UNIT.search(panel.heading(c))] or found)
    free = [c for c in numbers if panel.role(c) is None and c not in panel.signs]
    is_totals = panel.says in TOTALS or (bool(panel.named(TOTALS)) and len(free) != 1)
    if is_totals or (len(free) == len(panel.numbers) and _spread(panel) <= _UNLIKE):
        return []  # Like columns with no known heading are the costs of several modes.
    return free if are_measures(panel) else free[-1:]


def _foremost(panel: Panel, columns: list[int]) -> list[int]:
    """The first alone if it is freight before a price, or either of those before a distance."""
    first, *others = (
        bool(_FREIGHT.search(name)) - bool(_LENGTH.search(name)) for name in map(panel.heading, columns)
    )
    are_measured = all(said_of(panel, c) is Role.MEASURE for c in columns)
    return columns[:1] if are_measured and all(first > other for other in others) else columns


def are_measures(panel: Panel) -> bool:
    """Whether each row is a route, with numbers so unlike that they cannot be the costs of several modes."""
    return _spread(panel) > _UNLIKE


def _spread(panel: Panel) -> float:
    """How many times larger one column's numbers are than another's. Nan unless each row is a route."""
    if len(panel.side) < 2 or panel.header is None or not 1 < len(panel.numbers) < HEAD:
        return np.nan
    numbers = np.abs(panel.grid.block(panel.rows[:HEAD], panel.numbers).estimates).T
    sizes = [np.median(column[~np.isnan(column)]) if np.isfinite(column).any() else 0 for column in numbers]
    return float(max(sizes) / min(sizes)) if min(sizes) > 0 and is_key(panel, panel.side) else np.nan


def _is_paid(panel: Panel, c: int) -> bool:
    """Whether a column is another one times the amounts of a plan."""
    others = [k for k in panel.numbers.tolist() if k != c]
    plans = [k for k in others if said_of(panel, k) in (Role.PLAN, Role.TOTAL)]
    if not plans or panel.roles or panel.role(c) in _PRICED:
        return False
    values = {k: np.nan_to_num(panel.grid.block(panel.rows[:HEAD], k).estimates) for k in (c, *others)}
    return any(
        np.allclose(values[c], values[plan] * values[k], atol=0.01) and not np.allclose(values[c], values[k])
        for plan in plans
        for k in others
        if k != plan
    )


def _is_grid(panel: Panel, cost: int) -> bool:
    """Whether the headings are labels, of which one only happens to be a word like “Price”."""
    if panel.roles:
        return False
    if any(is_number(panel.heading(c)) for c in panel.numbers.tolist()):
        return True
    if not panel.is_cornerless or len(panel.labels) > 1:
        return False
    if any(role(panel.lead(row)) in SIDES for row in panel.rows[-2:].tolist()):
        return True
    places = [c for c in panel.numbers.tolist() if c != cost and panel.role(c) is None]
    has_row_numbers = len(places) > 1 and panel.column(panel.side[0]).kinds[0, 0] == NUMBER
    return not has_row_numbers and (bool(places) or panel.role(cost) not in COSTS)


def _is_called(panel: Panel, cost: int, labels: Sequence[int]) -> bool:
    """Whether its heading says that a column is the costs, or else the name of a list of words."""
    is_by_name = panel.says in COSTS and set(labels) <= set(panel.labels)
    return bool(labels) and (said_of(panel, cost) in COSTS or is_by_name)


def _are_routes(panel: Panel, columns: Sequence[int]) -> bool:
    """Whether these are labels of several indices: words, or numbers that only together tell rows apart."""
    if len(columns) < 2 or set(columns) <= set(panel.labels):
        return len(columns) > 1
    return is_key(panel, columns) and not any(is_key(panel, [c]) for c in columns)


def _index_columns(panel: Panel, cost: int) -> list[int]:
    """All but the totals, remarks, row numbers and further measures."""
    columns = [c for c in panel.columns.tolist() if c != cost and _may_be_index(panel, c)]
    has_measures = are_measures(panel)
    for c in sorted(set(columns) - set(panel.roles), key=lambda c: (said_of(panel, c) is None, c)):
        rest = [other for other in columns if other != c]
        if rest and (_is_counter(panel, c, len(rest)) or _is_measure(panel, c, rest, has_measures)):
            columns = rest
    if len(columns) == 1 and not panel.roles and not is_key(panel, columns):
        # Labels that are numbers, under a name such as “Cost centre”.
        firsts = [c for c in panel.columns[:2].tolist() if c < cost and not _is_aside(panel, c)]
        firsts = [c for c in firsts if panel.role(c) is not Role.COUNTER]
        return firsts if columns[0] in firsts and is_key(panel, firsts) else columns
    return columns


def _is_aside(panel: Panel, c: int) -> bool:
    return panel.role(c) in (Role.REMARK, Role.RELATION, Role.CONSTRAINT) or c in panel.signs


def _may_be_index(panel: Panel, c: int) -> bool:
    said, cells = panel.role(c), panel.column(c)
    if said is Role.INDEX or (said in {None, Role.MEASURE, Role.PLAN, *SIDES} and "*" in cells.distinct):
        return True
    if _is_aside(panel, c) or not cells.kinds.any():
        return False
    is_stray = not panel.heading(c) and any(panel.heading(left) for left in panel.columns[panel.columns < c])
    is_value = c not in panel.labels and (totals_role(panel, c) or said_of(panel, c) in _PRICED)
    return not (is_stray or is_value)


def _is_counter(panel: Panel, c: int, others: int) -> bool:
    """Whether a column only numbers or names the rows."""
    return panel.may_count(c) and (others > 1 or panel.column(c).kinds[0, 0] == NUMBER) and is_key(panel, [c])


def _is_measure(panel: Panel, c: int, rest: Sequence[int], has_measures: bool) -> bool:
    """Whether a column is a distance, say, beside the cost, or the amounts of a plan."""
    is_called = said_of(panel, c) in (Role.MEASURE, Role.PLAN) or (has_measures and c > panel.columns[1])
    if not is_called or c in panel.labels or "*" in panel.column(c).distinct:
        return False
    return is_key(replace(panel, rows=panel.rows[panel.column(c).kinds.ravel() > 0]), rest)
