"""Telling which layout a sheet has."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.matrix import corner_names, grid_table
from mtp_core.files.sheets.numbers import is_number, is_value
from mtp_core.files.sheets.records import cost_column, find_header, mostly_values, record_tables, stray_cell
from mtp_core.files.sheets.sheet import (
    HEAD,
    Row,
    Sheet,
    blocks,
    columns_of,
    side_by_side,
    take_title,
    without_footer,
)
from mtp_core.files.sheets.table import LAYOUTS, Axis, Table
from mtp_core.files.sheets.tableau import tableau_tables
from mtp_core.files.sheets.tableau_parts import has_demand_row, without_workings
from mtp_core.files.sheets.vocabulary import COSTS, TOTALS, Role, fold, key_of, role

_ASIDES = frozenset({"readme", "read me", "about", "info", "instructions", "plan", "solution", "result"})


def tables_in(sheets: Sequence[Sheet], notes: list[str]) -> list[Table]:
    """All the costs and totals that the sheets hold."""
    wanted = []
    for sheet in sheets:
        if len(sheets) > 1 and sheet.tab is not None and _is_aside(sheet, sheets):
            if sheet.rows:
                notes.append(f"{sheet.name} was skipped: it holds no costs or totals.")
        else:
            parts = [part for block in blocks(sheet) for part in side_by_side(block)]
            wanted += [without_footer(without_workings(part, notes), notes) for part in parts]
    for sheet in wanted:
        if not sheet.rows:
            raise InputError(f"{sheet.name} holds no table. {LAYOUTS}")
    return [table for sheet in wanted for table in _tables(sheet, len(wanted) == 1, notes)]


def _is_aside(sheet: Sheet, sheets: Sequence[Sheet]) -> bool:
    """Whether a worksheet has no table, or is named for notes or results beside one that is not."""

    def named_so(other: Sheet) -> bool:
        return fold(other.tab or "") in _ASIDES or role(other.tab or "") is Role.REMARK

    if named_so(sheet) and any(other.rows and not named_so(other) for other in sheets):
        return True
    head = sheet.rows[:HEAD]
    if len(head) > 1 and role(sheet.tab or "") in COSTS | TOTALS:
        return False
    headed = any(row.is_header for row in head[:-1] if len(row.filled) > 1 or len(head) == 2)
    return not headed and not any(is_number(cell) for row in head for cell in row.cells)


def _tables(sheet: Sheet, alone: bool, notes: list[str]) -> list[Table]:
    start = find_header(sheet)
    if start is not None and _has_cost_column(sheet, start):
        return record_tables(sheet, start, notes)
    if not alone and _is_plain_costs(sheet):
        return _unmarked(sheet, notes)
    if alone or has_demand_row(sheet):
        return tableau_tables(sheet, alone, notes)
    if start is not None and any(
        role(cell) in TOTALS for cell in sheet.rows[start].cells[1:] or sheet.rows[start].cells
    ):
        return record_tables(sheet, start, notes)
    return _unmarked(sheet, notes)


def _is_plain_costs(sheet: Sheet) -> bool:
    """Whether a sheet is called “costs” and is no tableau, so that “Max” or “Stock” in it is a label."""
    name = sheet.tab or sheet.name.rpartition(".")[0]
    marks = {role(cell) for row in (*sheet.rows[:HEAD], sheet.rows[-1]) for cell in row.cells}
    return role(name) in COSTS and marks.isdisjoint({Role.DEMAND, Role.TOTAL})


def _has_cost_column(sheet: Sheet, start: int) -> bool:
    """Whether the header names a column of costs. “Cost” in the corner of a grid does not."""
    header, *rows = sheet.squared(sheet.rows[start : start + HEAD])
    columns = columns_of(rows)
    cost = cost_column(header.cells, columns)
    if cost is None or (role(header.cells[cost]) not in (Role.COST, Role.PROFIT) and has_demand_row(sheet)):
        return False
    return cost > 0 or (any(columns[0]) and not any(role(cell) in TOTALS for cell in columns[0]))


def _unmarked(sheet: Sheet, notes: list[str]) -> list[Table]:
    """One of several tables, with no known word over its values: a list or a grid, by its shape."""
    widths = Counter(len(row.filled) for row in sheet.rows[-HEAD:])
    least = min(max(widths, key=lambda width: (widths[width], width)) - 1, len(sheet.rows[-1].filled))
    start = next(i for i, row in enumerate(sheet.rows) if len(row.filled) >= max(least, min(2, max(widths))))
    header, *body = sheet.squared(sheet.rows[start:])
    if len(header.cells) == 2 and not body and role(header.cells[0]) in TOTALS:
        return [Table(sheet, (), header.cells[1:], [header.number], role(header.cells[0]), header.cells[0])]
    columns = columns_of(body)
    texts = [c for c, cells in enumerate(columns) if not mostly_values(cells)]
    first = max(texts, default=0) + 1
    corner = header.cells[first - 1]
    if len(body) == 1 and all(map(is_number, body[0].cells[1:])) and len(columns) > 1 and "\\" not in corner:
        lead = body[0].cells[0]
        labelled = len(columns) > 2 or not any(role(cell) or is_value(cell) for cell in header.cells)
        if role(lead) in TOTALS or (labelled and is_number(lead)):
            first = 0 if is_number(lead) else 1
            table = grid_table(
                sheet, corner if first else "", body, [], range(first, len(columns)), header.cells[first:]
            )
            return [replace(table, role=role(lead) or table.role, heading=lead if first else "")]
    if not (body and _is_grid(header, body, first)):
        if role(header.cells[0]) in TOTALS and columns and mostly_values(columns[0]):
            return record_tables(sheet, start, notes)
        return record_tables(sheet, start, notes, headed=not is_value(header.filled[-1]))
    for c in range(first, len(columns)):
        if not header.cells[c]:
            row = next(row for row in body if row.cells[c])
            raise stray_cell(sheet, row, row.cells[c])
    down = [Axis(header.cells[c], columns[c]) for c in range(first)]
    table = grid_table(sheet, corner, body, down, range(first, len(columns)), header.cells[first:])
    return [replace(table, title=take_title(sheet, sheet.rows[:start], notes))]


def _is_grid(header: Row, body: Sequence[Row], first: int) -> bool:
    """Whether the headings from position ``first`` on are the labels of an index."""
    across, corner = header.cells[first:], header.cells[first - 1]
    if across and all(corner_names(corner)):
        return True
    distinct = len({tuple(map(key_of, row.cells[:first])) for row in body}) == len(body)
    return (
        len(across) > 1
        and not any(role(cell) is Role.RELATION for cell in across)
        and (distinct or not corner)
    )
