"""The textbook tableau: costs in a grid, with a supply column and a demand row."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.matrix import grid_table
from mtp_core.files.numbers import Notation, Unsaved, is_forbidden, is_number, is_value
from mtp_core.files.records import mostly_values, stray_cell
from mtp_core.files.sheet import HEAD, Row, Sheet, take_title
from mtp_core.files.table import LAYOUTS, Axis, Table
from mtp_core.files.vocabulary import COSTS, TOTALS, Role, hint, role
from mtp_core.words import quoted

_NAME_THEM = "head the last column “Supply” and start the last row with “Demand”"


def has_demand_row(sheet: Sheet) -> bool:
    """Whether a row below the first starts with a word like “Demand”, with a number right after it.

    That number must not be in the last column, where it would be the sum under a list of totals.
    """
    last = max(map(_end, sheet.rows[-3:]))
    for row in sheet.rows[1:][-HEAD:]:
        c = row.cells.index(row.filled[0])
        if role(row.cells[c]) in TOTALS and any(map(is_number, row.cells[c + 1 : last])):
            return True
    return False


def tableau_tables(sheet: Sheet, notes: list[str]) -> list[Table]:
    """The costs, the totals of the rows and the totals of the columns."""
    preamble, header, body = _parts(sheet)
    title = take_title(sheet, preamble, notes)
    squared = sheet.squared([header, *body] if header else body)
    header, body = (squared[0], squared[1:]) if header else (None, squared)
    headings = header.cells if header else ("",) * len(body[0].cells)

    label = _label_column(headings, body)
    first = 0 if label is None else label + 1
    side = first + _totals_position(headings[first:])
    bottom = body.pop(_totals_position(["" if label is None else row.cells[label] for row in body]))
    inner = [c for c in range(first, len(headings)) if c != side]
    if not body or not inner:
        raise InputError(f"{sheet.name} holds no costs. {LAYOUTS}")
    side_word, bottom_word = headings[side], "" if label is None else bottom.cells[label]
    _check_totals(sheet, body, bottom, side, inner, (side_word, bottom_word), notes)

    row_labels = _labels(["" if label is None else row.cells[label] for row in body])
    column_labels = _labels([headings[c] for c in inner])
    if header and "" in column_labels:
        raise InputError(
            f"{sheet.at(header)}: column {column_labels.index('') + 1} of the costs has no label."
        )
    corner = "" if label is None else headings[label]
    costs = grid_table(sheet, corner, body, [Axis("", row_labels)], inner, column_labels)
    names = ("source", "destination")
    if role(side_word) is Role.DEMAND or role(bottom_word) is Role.SUPPLY:
        names = names[::-1]
    down, across = (replace(axis, fallback=name) for axis, name in zip(costs.axes, names, strict=True))
    totals = Table(sheet, (), (), (), Role.TOTAL, in_tableau=True)
    return [
        replace(
            costs,
            axes=(down, across),
            role=Role.PROFIT if costs.role is Role.PROFIT else Role.COST,
            title=title,
            in_tableau=True,
        ),
        replace(
            totals,
            axes=[replace(down, labels=row_labels)],
            values=[row.cells[side] for row in body],
            rows=[row.number for row in body],
            heading=side_word,
        ),
        replace(
            totals,
            axes=[replace(across, labels=column_labels)],
            values=[bottom.cells[c] for c in inner],
            rows=[bottom.number] * len(inner),
            heading=bottom_word,
        ),
    ]


def _end(row: Row) -> int:
    """The position of the last filled cell."""
    return next(c for c in reversed(range(len(row.cells))) if row.cells[c])


def _parts(sheet: Sheet) -> tuple[Sequence[Row], Row | None, list[Row]]:
    """The rows above the tableau, its header if it has one, and its rows of numbers."""
    rows = sheet.rows
    ends = Counter(
        max(c for c, cell in enumerate(row.cells) if is_number(cell))
        for row in rows[:-1][:HEAD]
        if len(row.filled) > 1 and any(map(is_number, row.cells))
    )
    if not ends:
        raise InputError(f"{sheet.name} holds no table of numbers. {LAYOUTS}")
    last = max(ends, key=lambda c: (ends[c], c))
    named = [_end(row) for row in rows[:HEAD] if role(row.filled[-1]) in TOTALS]
    last = max([last, *named])

    def cell(row: Row, c: int) -> str:
        return row.cells[c] if c < len(row.cells) else ""

    start = next(
        (i for i, r in enumerate(rows) if is_number(cell(r, last)) and len(r.filled) > 1), len(rows) - 1
    )
    for row in rows[start:]:
        if _end(row) > last and not any(cell(above, _end(row)) for above in rows[:start]):
            raise stray_cell(sheet, row, row.filled[-1])
    used = [c for c in range(last) if any(cell(row, c) for row in rows[start:])]
    inner = [c for c in used if is_number(cell(rows[-1], c))] or used[-1:]
    # A row of words over the costs is the header. So is a row of numbers, if nothing says otherwise.
    over = [i for i in range(start) if sum(bool(cell(rows[i], c)) for c in inner) > len(inner) / 2]
    worded = [i for i in over if not all(is_value(cell(rows[i], c)) for c in inner)]
    if worded and len({cell(rows[worded[-1]], c) for c in inner}) == 1 < len(inner):
        worded.pop()  # One word merged across all columns.
    top = (
        worded[-1:]
        or over[:1]
        or [i for i in range(start) if role(cell(rows[i], last)) in TOTALS][-1:]
        or [None]
    )[0]
    if top is None:
        unfinished = start and any(is_number(cell(rows[start - 1], c)) for c in inner)
        return rows[: start - unfinished], None, list(rows[start - unfinished :])
    header = Row(rows[top].number, tuple(cell(rows[top], c) for c in range(max(last, _end(rows[top])) + 1)))
    if _lacks_corner(header, rows[start], last):
        header = Row(header.number, ("", *header.cells[:-1]))
    elif not header.cells[last] and top and role(word := cell(rows[top - 1], last)) in TOTALS:
        header = Row(header.number, (*header.cells[:last], word))
    if not worded and over and not _numbers_are_labels(header.cells, inner, last):
        return rows[:top], None, list(rows[top:])
    return rows[:top], header, list(rows[top + 1 :])


def _lacks_corner(header: Row, first: Row, last: int) -> bool:
    """Whether the header starts one column early, as R writes it and as text loses its leading tab."""
    short = bool(header.cells[0]) and _end(header) == last - 1
    return short and role(header.filled[-1]) in TOTALS and not is_value(first.cells[0])


def _numbers_are_labels(cells: Sequence[str], inner: Sequence[int], last: int) -> bool:
    """Whether a first row of numbers holds labels, rather than costs whose supply is missing or mistyped."""
    return _is_word(cells[last]) if cells[last] else inner[0] > 0 and _is_corner(cells[inner[0] - 1])


def _label_column(headings: Sequence[str], body: Sequence[Row]) -> int | None:
    """The column of row labels. A column of costs whose demand is missing must not pass for it."""
    bottom = next((row for row in body if role(row.filled[0]) in TOTALS), body[-1]).cells
    before = next((c for c, cell in enumerate(bottom) if is_number(cell)), 1)
    for c in reversed(range(max(before, 1))):
        cells = [row.cells[c] for row in body if row.cells is not bottom]
        if (
            not mostly_values(cells)
            or _is_word(bottom[c])
            or (any(headings[c + 1 : -1]) and _is_corner(headings[c]))
        ):
            return c
    return None


def _is_word(cell: str) -> bool:
    return role(cell) in TOTALS or not (is_forbidden(cell) or re.search("[0-9]", cell))


def _is_corner(cell: str) -> bool:
    """Whether a cell can only be the top left corner: blank, ``from/to`` or ``cost``."""
    return not cell or bool(re.search(r"[/\\]", cell)) or role(cell) in COSTS


def _totals_position(labels: Sequence[str]) -> int:
    """The totals come last, unless a single other line is called so."""
    named = [i for i, label in enumerate(labels) if role(label) in TOTALS]
    return named[0] if len(named) == 1 else len(labels) - 1


def _labels(cells: Sequence[str]) -> Sequence[str]:
    return cells if any(cells) else [str(i + 1) for i in range(len(cells))]


def _check_totals(
    sheet: Sheet,
    body: Sequence[Row],
    bottom: Row,
    side: int,
    inner: Sequence[int],
    headings: tuple[str, str],
    notes: list[str],
) -> None:
    """Make sure that the last row and column are totals. The corner is empty, or it is the grand total."""
    corner = bottom.cells[side]
    named = all(hint(heading) in TOTALS for heading in headings)
    if is_number(corner) and not isinstance(corner, Unsaved):
        lines = [row.cells[side] for row in body], [bottom.cells[c] for c in inner]
        if not any(_adds_up(line, corner) for line in lines):
            if not named:
                raise InputError(
                    f"{sheet.at(bottom)} ends with {quoted(corner)}, which is not the grand total, so the "
                    f"table seems to lack its supply column or demand row. If it has both, {_NAME_THEM}. "
                    + LAYOUTS
                )
            notes.append(
                f"{sheet.at(bottom)}: {quoted(corner)} is not the sum of either side and was skipped."
            )
    elif not named and any(headings) and corner and is_forbidden(corner) and corner.isalpha():
        raise InputError(f"{sheet.at(bottom)} looks like costs, not demands. If it is not, {_NAME_THEM}.")
    if any(heading and hint(heading) not in TOTALS for heading in headings):
        column, row = (f" ({quoted(heading)})" if heading else "" for heading in headings)
        notes.append(f"{sheet.name}: the last column{column} and the last row{row} were read as the totals.")


def _adds_up(cells: Sequence[str], total: str) -> bool:
    for sign in ".,":
        number = Notation(frozenset(sign)).number
        try:
            if math.isclose(sum(map(number, cells)), number(total), rel_tol=1e-6):
                return True
        except InputError:
            continue
    return False
