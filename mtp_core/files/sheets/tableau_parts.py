"""Finding the header and the row labels of a tableau, which may have either, both or neither.

Totals are never optional. So a first row with no supply is the header, and a first column with no demand
holds labels, provided that something else about it shows that it is not costs with a missing total.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import is_forbidden, is_number, is_value
from mtp_core.files.sheets.records import mostly_values, stray_cell
from mtp_core.files.sheets.sheet import HEAD, Row, Sheet, columns_of, note_skipped
from mtp_core.files.sheets.table import LAYOUTS
from mtp_core.files.sheets.vocabulary import COSTS, TOTALS, Role, are_signs, relation_of, role


def has_demand_row(sheet: Sheet) -> bool:
    """Whether a row starts with a word like “Demand” and goes on with numbers.

    A number in the last column does not count: there it is the sum under a list of totals.
    """
    if len(sheet.rows) < 3:
        return False
    last = max(map(_end, sheet.rows[-3:]))
    for row in sheet.rows[1:][-HEAD:]:
        c = row.cells.index(row.filled[0])
        if role(row.cells[c]) in TOTALS and any(map(is_number, row.cells[c + 1 : last])):
            return True
    return False


def without_workings(sheet: Sheet, notes: list[str]) -> Sheet:
    """A tableau without what follows its demand row after an empty row: an answer, a plan, a sum."""
    rows = sheet.rows
    for i in range(max(len(rows) - HEAD, 2), len(rows) - 1):
        above, row, below = rows[i - 1 : i + 2]
        if (
            above.number + 1 == row.number < below.number - 1
            and role(row.filled[0]) is Role.DEMAND
            and is_number(above.filled[-1])
            and len(row.filled) > 2
            and all(map(is_number, row.filled[1:]))
            and not any(len(other.filled) > 2 and other.is_header for other in rows[i + 1 :])
        ):
            note_skipped(sheet, rows[i + 1 :], notes)
            return replace(sheet, rows=rows[: i + 1])
    return sheet


def labels_first(sheet: Sheet) -> Sheet:
    """A tableau written from right to left, with its column of labels moved to the front."""
    bottom = sheet.rows[-1]
    if role(bottom.filled[-1]) is not Role.DEMAND or not is_number(bottom.filled[0]):
        return sheet
    c = _end(bottom)
    if mostly_values(cell for row in sheet.rows[:-1] for cell in row.cells[c : c + 1]):
        return sheet
    rows = [Row(n, (*(cells[c : c + 1] or [""]), *cells[:c], *cells[c + 1 :])) for n, cells in sheet.rows]
    return replace(sheet, rows=rows)


def take_signs(sheet: Sheet) -> tuple[Sheet, dict[int, str], list[str]]:
    """The tableau without its relations, those of its rows by row number, and those of its columns."""
    across = next((row for row in sheet.rows if are_signs(row.cells)), None)
    rows = [row for row in sheet.rows if row is not across]
    rows = sheet.squared(rows) if rows else rows
    down = {}
    for c, cells in enumerate(columns_of(rows)):
        if are_signs(cells):
            down = {row.number: row.cells[c] for row in rows}
            rows = [Row(row.number, row.cells[:c] + row.cells[c + 1 :]) for row in rows]
            break
    rest = replace(sheet, rows=[row for row in rows if any(row.cells)])
    return rest, down, [cell for cell in across.cells if relation_of(cell)] if across else []


def split_rows(sheet: Sheet, notes: list[str]) -> tuple[list[Row], Row | None, list[Row]]:
    """The rows above the tableau, its header if it has one, and its rows of numbers."""
    rows = sheet.squared(sheet.rows)
    last = _last_column(sheet, rows)
    with_supply = (i for i, row in enumerate(rows) if is_number(row.cells[last]))
    start = next(with_supply, len(rows) - 1)
    inner = [c for c in range(last) if is_number(rows[-1].cells[c])] or [max(last - 1, 0)]
    top, headed = _top(rows[:start], inner, last)
    for row in rows[top:]:
        for cell in filter(None, row.cells[last + 1 :]):
            if is_number(cell):
                raise stray_cell(sheet, row, cell)
            notes.append(f"{sheet.name}: skipped the text to the right of the totals.")
    table = [Row(row.number, row.cells[: last + 1]) for row in rows[top:] if any(row.cells[: last + 1])]
    if not headed:
        return rows[:top], None, table
    number, cells = table[0]
    if not cells[last]:
        if cells[0] and role(cells[last - 1]) in TOTALS and not is_value(rows[start].cells[0]):
            cells = ("", *cells[:last])  # No corner: R leaves it out, and pasted text loses its first tab.
        elif top and role(rows[top - 1].cells[last]) in TOTALS:
            cells = (*cells[:last], rows[top - 1].cells[last])
    return rows[:top], Row(number, cells), table[1:]


def label_column(headings: Sequence[str], body: Sequence[Row]) -> int | None:
    """The position of the row labels."""
    bottom = next((row for row in body if role(row.filled[0]) in TOTALS), body[-1]).cells
    before = next((c for c, cell in enumerate(bottom) if is_number(cell)), 1)
    for c in reversed(range(max(before, 1))):
        if (
            not mostly_values(row.cells[c] for row in body if row.cells is not bottom)
            or _is_word(bottom[c])
            or (any(headings[c + 1 : -1]) and _is_corner(headings[c]))
            or (_is_word(headings[c]) and is_number(headings[min(c + 1, len(headings) - 1)]))
        ):
            return c
    return None


def _end(row: Row) -> int:
    """The position of the last filled cell."""
    return next(c for c in reversed(range(len(row.cells))) if row.cells[c])


def _last_column(sheet: Sheet, rows: Sequence[Row]) -> int:
    """Where most rows have their last number, or further right if a word like “Supply” stands there."""
    ends = Counter(
        max(c for c, cell in enumerate(row.cells) if is_number(cell))
        for row in rows[:-1][:HEAD]
        if any(map(is_number, row.cells[1:]))
    )
    if not ends:
        raise InputError(f"{sheet.name} holds no table of numbers. {LAYOUTS}")
    named = [_end(row) for row in rows[:HEAD] if role(row.filled[-1]) in TOTALS]
    return max([max(ends, key=lambda c: (ends[c], c in named, c)), *named])


def _top(above: Sequence[Row], inner: Sequence[int], last: int) -> tuple[int, bool]:
    """Where the tableau starts among the rows above its first supply, and whether it starts with a header."""
    tops = [[row.cells[c] for c in inner] for row in above]
    # A row must cover most columns of costs, and not with one merged word, to be their header.
    covering = [
        i
        for i, cells in enumerate(tops)
        if 2 * sum(map(bool, cells)) > len(cells)
        and (len(set(cells)) > 1 or len(cells) == 1 or is_value(cells[0]))
    ]
    if worded := [i for i in covering if not all(map(is_value, tops[i]))]:
        return worded[-1], True
    if covering:
        cells = above[covering[0]].cells
        if cells[last]:
            return covering[0], _is_word(cells[last])
        return covering[0], inner[0] > 0 and _is_corner(cells[inner[0] - 1])
    if named := [i for i, row in enumerate(above) if role(row.cells[last]) in TOTALS]:
        return named[-1], True
    unfinished = bool(tops) and any(map(is_number, tops[-1])) and all(map(is_value, tops[-1]))
    return len(above) - unfinished, False


def _is_word(cell: str) -> bool:
    return role(cell) in TOTALS or not (is_forbidden(cell) or re.search("[0-9]", cell))


def _is_corner(cell: str) -> bool:
    """Whether a cell can only be the top left corner: blank, ``from/to`` or ``cost``."""
    return not cell or bool(re.search(r"[/\\]", cell)) or role(cell) in COSTS
