"""Tables with one value in each row: the long table, and the lists of costs or totals of split files."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import is_missing, is_number, is_value
from mtp_core.files.sheets.sheet import HEAD, Row, Sheet, columns_of, take_title
from mtp_core.files.sheets.table import Axis, Table
from mtp_core.files.sheets.vocabulary import COSTS, SUMMED, TOTALS, Role, are_signs, hint, key_of, role
from mtp_core.words import quoted

Column = tuple[str, ...]


def find_header(sheet: Sheet) -> int | None:
    """The position of the row that names a column of costs or totals, and is about as wide as the table."""
    head = sheet.rows[:HEAD]
    found = [i for i, row in enumerate(head) if row.is_header or _hints_cost(row)]
    if not found:
        return None
    best = max(found, key=lambda i: (len(head[i].filled), head[i].is_header))
    while (
        best + 1 in found
        and len(head[best + 1].filled) == len(head[best].filled)
        and head[best + 1].is_header
    ):
        best += 1  # The row before was a title with a comma in it.
    below = sheet.rows[best + 1 : best + HEAD]
    if not below:
        return None
    [(usual, _)] = Counter(len(row.filled) for row in below).most_common(1)
    width = len(head[best].filled)
    unnamed = width > 1 or not head[best].cells[0]
    header_follows = len(below[0].filled) > width and not any(map(is_value, below[0].filled))
    return None if header_follows or width + unnamed < usual else best


def _hints_cost(row: Row) -> bool:
    return (
        len(row.filled) > 1
        and any(hint(c) in COSTS for c in row.cells)
        and not any(map(is_number, row.cells))
    )


def mostly_values(cells: Iterable[str]) -> bool:
    """Whether a column holds numbers rather than labels, allowing for typing errors."""
    filled = [cell for cell in cells if cell][:HEAD]
    return 2 * sum(map(is_value, filled)) >= len(filled)


def cost_column(header: Column, columns: Sequence[Column]) -> int | None:
    """The column of costs: one that is called so, else one whose heading suggests it."""
    for reads, roles in ((role, COSTS - {Role.MEASURE}), (hint, COSTS - {Role.MEASURE}), (role, COSTS)):
        found = [c for c, name in enumerate(header) if reads(name) in roles and mostly_values(columns[c])]
        if found:
            return found[-1] if reads is hint else found[0]
    return None


def record_tables(sheet: Sheet, start: int, notes: list[str], *, headed: bool = True) -> list[Table]:
    """The costs and totals of the table that starts at this position."""
    rows = sheet.squared(sheet.rows[start:])
    top = rows[0] if headed else Row(rows[0].number, ("",) * len(rows[0].cells))
    header = top.cells
    rows = [
        row for above, row in pairwise([top, *rows]) if row.cells != header and not _is_caption(above, row)
    ]
    if not rows:
        raise InputError(f"{sheet.at(top)} is a header with no rows below it.")
    columns = columns_of(rows)
    _check_header(sheet, top, rows)

    cost = cost_column(header, columns)
    totals = [c for c, name in enumerate(header) if role(name) in TOTALS and mostly_values(columns[c])]
    special = {Role.RELATION if are_signs(columns[c]) else role(name): c for c, name in enumerate(header)}
    relation, constraint = special.get(Role.RELATION), special.get(Role.CONSTRAINT)
    rest = [c for c in range(len(header)) if c not in (cost, *totals, relation, constraint)]
    _check_one_cost(sheet, top, cost, [c for c in rest if mostly_values(columns[c])])
    rest = _without_extras(sheet, header, columns, rest, notes)
    if cost is None and not totals:
        if not rest:
            raise InputError(f"{sheet.at(top)}: no column holds costs or totals.")
        totals = [rest.pop()]

    whole = Table(
        sheet,
        [Axis(header[c], columns[c]) for c in rest],
        (),
        [row.number for row in rows],
        None,
        title=take_title(sheet, sheet.rows[:start], notes),
        relations=None if relation is None else columns[relation],
        constraints=None if constraint is None else columns[constraint],
    )
    tables = [
        replace(whole, values=columns[c], heading=header[c], role=role(header[c]) or hint(header[c]))
        for c in ([] if cost is None else [cost]) + totals
    ]
    return tables if len(tables) == 1 else _share_rows(tables, has_cost=cost is not None)


def _is_caption(above: Row, row: Row) -> bool:
    """Whether a row only announces a section, as “Supplies” does after an empty row."""
    return row.number > above.number + 1 and len(row.filled) == 1 and role(row.filled[0]) in COSTS | TOTALS


def _check_header(sheet: Sheet, top: Row, rows: Sequence[Row]) -> None:
    names = Counter(key_of(name) for name in top.filled)
    for c, name in enumerate(top.cells):
        if names[key_of(name)] > 1:
            raise InputError(f"{sheet.at(top)}: two columns are called {quoted(name)}.")
        if not name and any(top.cells[:c]):
            stray = next((row for row in rows if is_number(row.cells[c])), None)
            if stray is not None:
                raise stray_cell(sheet, stray, stray.cells[c])


def stray_cell(sheet: Sheet, row: Row, cell: str) -> InputError:
    cause = (
        " If it is part of a number with a comma, put that number in double quotes." if sheet.commas else ""
    )
    return InputError(f"{sheet.at(row)}: {quoted(cell)} stands in a column with no heading.{cause}")


def _check_one_cost(sheet: Sheet, top: Row, cost: int | None, numeric: Sequence[int]) -> None:
    for c in numeric:
        if cost is not None and role(top.cells[c]) in COSTS - {Role.MEASURE}:
            raise InputError(
                f"{sheet.at(top)}: both {quoted(top.cells[cost])} and {quoted(top.cells[c])} could be the "
                "costs. Remove one of them."
            )


def _without_extras(
    sheet: Sheet, header: Column, columns: Sequence[Column], rest: Sequence[int], notes: list[str]
) -> list[int]:
    """The index columns among the ``rest``: all but remarks, row numbers and a second measure."""

    def is_extra(c: int) -> bool:
        meaning, cells = role(header[c]), columns[c]
        if meaning is Role.REMARK or (not header[c] and any(header[:c])) or not any(cells):
            return True
        if meaning is Role.MEASURE and mostly_values(cells) and "*" not in cells:
            return True
        counts = meaning is Role.COUNTER or header[c] == "#" or (not header[c] and any(header))
        return counts and len(rest) > 1 and all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)

    extras = [c for c in rest if is_extra(c)]
    for c in extras:
        if any(columns[c]):
            name = f"the column {quoted(header[c])}" if header[c] else "a column with no heading"
            notes.append(f"{sheet.name}: skipped {name}.")
    return [c for c in rest if c not in extras]


def _share_rows(tables: Sequence[Table], has_cost: bool) -> list[Table]:
    """Of a table with several columns of values, give each column the rows that are meant for it."""
    first, totals = tables[0], tables[has_cost:]
    places = range(len(first.rows))
    summed = {i for axis in first.axes for i in places if axis.labels[i] in SUMMED}
    given = [[i for i in places if not is_missing(table.values[i])] for table in totals]
    with_total = {i for rows in given for i in rows}
    # A row of totals that lacks its number stays with the totals, so that it is reported as missing.
    lacking = {i for i in (summed if has_cost else places) if i not in with_total}
    result = []
    if has_cost:
        alone = {i for i in with_total if not first.values[i]}
        # Where a route's own total (a capacity) has a row to itself, that row says nothing of the cost.
        priced = {i for i in places if not is_missing(first.values[i])}
        result.append(first.only([i for i in places if i in priced or not (i in summed or i in alone)]))
    given[0] = sorted({*given[0], *lacking})
    for table, rows in zip(totals, given, strict=True):
        on_routes = has_cost and len(table.axes) > 1 and any(first.values[i] for i in rows)
        if on_routes and table.role in (Role.SUPPLY, Role.DEMAND) and summed.isdisjoint(rows):
            result.append(_once_each(table.only(rows)))
        elif rows:
            result.append(table.only(rows))
    return result


def _once_each(table: Table) -> Table:
    """Supplies or demands that are repeated beside each route, as totals by the index that they follow."""
    followed = [
        axis
        for axis in table.axes
        if len(set(zip(map(key_of, axis.labels), table.values, strict=True)))
        == len(set(map(key_of, axis.labels)))
    ]
    if len(followed) != 1:
        raise InputError(
            f"{table.at(0)}: {quoted(table.heading)} stands beside a route, and its numbers do not tell to "
            "which index it belongs. Give it rows of its own, with * for the other indices."
        )
    rows = {key_of(label): i for i, label in enumerate(followed[0].labels)}
    return replace(table, axes=followed).only(sorted(rows.values()))
