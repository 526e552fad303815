"""The textbook tableau: costs in a grid, with a supply column and a demand row."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.matrix import grid_table
from mtp_core.files.sheets.numbers import Notation, Unsaved, is_forbidden, is_number
from mtp_core.files.sheets.sheet import Row, Sheet, take_title
from mtp_core.files.sheets.table import LAYOUTS, Axis, Table
from mtp_core.files.sheets.tableau_parts import label_column, labels_first, split_rows, take_signs
from mtp_core.files.sheets.vocabulary import TOTALS, Role, hint, role
from mtp_core.words import quoted

_NAME_THEM = "head the last column “Supply” and start the last row with “Demand”"


def tableau_tables(sheet: Sheet, alone: bool, notes: list[str]) -> list[Table]:
    """The costs, the totals of the rows and the totals of the columns.

    Beside other tables, a grid whose “Total” column only adds up its rows is just that grid.
    """
    sheet, row_signs, column_signs = take_signs(labels_first(sheet))
    preamble, header, body = split_rows(sheet, notes)
    title = take_title(sheet, preamble, notes)
    squared = sheet.squared([header, *body] if header else body)
    header, body = (squared[0], squared[1:]) if header else (None, squared)
    headings = header.cells if header else ("",) * len(body[0].cells)

    label = label_column(headings, body)
    first = 0 if label is None else label + 1
    side = first + _totals_position(sheet, headings[first:])
    bottom = body.pop(_totals_position(sheet, ["" if label is None else row.cells[label] for row in body]))
    inner = [c for c in range(first, len(headings)) if c != side]
    if not body or not inner:
        raise InputError(f"{sheet.name} holds no costs. {LAYOUTS}")
    if column_signs and len(column_signs) != len(inner):
        raise InputError(f"{sheet.at(bottom)}: give a relation for each of these totals, or for none.")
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
    if (
        not alone
        and role(side_word) is Role.TOTAL
        and all(_adds_up([r.cells[c] for c in inner], r.cells[side]) for r in body)
    ):
        return [costs]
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
            relations=[row_signs[row.number] for row in body] if row_signs else None,
        ),
        replace(
            totals,
            axes=[replace(across, labels=column_labels)],
            values=[bottom.cells[c] for c in inner],
            rows=[bottom.number] * len(inner),
            heading=bottom_word,
            relations=column_signs or None,
        ),
    ]


def _totals_position(sheet: Sheet, labels: Sequence[str]) -> int:
    """The totals come last, unless a single other line is called so."""
    named = [i for i, label in enumerate(labels) if role(label) in TOTALS]
    if len(named) > 1 and {role(label) for label in labels[-2:]} <= {Role.SUPPLY, Role.DEMAND, Role.TOTAL}:
        raise InputError(
            f"{sheet.name}: both {quoted(labels[-2])} and {quoted(labels[-1])} look like totals. Remove one."
        )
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
