"""A file or worksheet as rows of text, and the settings and remarks around its table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import is_number, is_value
from mtp_core.files.sheets.vocabulary import COSTS, TOTALS, fold, role, text_of
from mtp_core.words import counted, quoted

HEAD = 60
"""A table starts within this many filled rows."""

SETTINGS = {"title": "title", "objective": "maximize", "whole numbers": "integer"}
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}
_MAX_PADDING = 20_000_000


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_header(self) -> bool:
        """Whether it names a cost or a total, and holds no number."""
        return not any(map(is_number, self.cells)) and any(role(c) in COSTS | TOTALS for c in self.cells)


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. ``name`` is for messages; ``tab`` is set for the sheet of a workbook."""

    name: str
    rows: Sequence[Row]
    commas: bool = False
    tab: str | None = None

    def at(self, row: Row) -> str:
        return f"{self.name}, row {row.number}"

    def squared(self, rows: Sequence[Row]) -> list[Row]:
        """These rows at one length, without the columns that are empty in all of them."""
        width = max(len(row.cells) for row in rows)
        if width * len(rows) - sum(len(row.cells) for row in rows) > _MAX_PADDING:
            longest = max(rows, key=lambda row: len(row.cells))
            raise InputError(f"{self.at(longest)} has {width:,} cells, far more than the other rows.")
        rows = [
            r if len(r.cells) == width else Row(r.number, (*r.cells, *[""] * (width - len(r.cells))))
            for r in rows
        ]
        used = [c for c in range(width) if any(row.cells[c] for row in rows)]
        if len(used) == width:
            return rows
        return [Row(row.number, tuple(row.cells[c] for c in used)) for row in rows]


def columns_of(rows: Sequence[Row]) -> list[tuple[str, ...]]:
    """The columns of rows that have one length."""
    return [tuple(row.cells[c] for row in rows) for c in range(len(rows[0].cells) if rows else 0)]


def clean(cell: str) -> str:
    """A cell without the space and invisible characters around it, or Excel's ``="007"`` wrapping."""
    cell = cell.strip()
    if not cell.isascii():
        cell = cell.strip("\ufeff\u200b\u200e\u200f\u2060").strip()
    return cell[2:-1].strip() if cell[:2] == '="' and cell[-1] == '"' else cell


def take_settings(sheet: Sheet, settings: dict[str, str | bool]) -> Sheet:
    """Move rows such as ``objective, maximise`` from the sheet into ``settings``, as arguments of Problem."""
    taken = set()
    for row in (*sheet.rows[:HEAD], *sheet.rows[-len(SETTINGS) :]):
        cells = row.filled if len(row.filled) > 1 else [part.strip() for part in row.filled[0].split(":", 1)]
        key = SETTINGS.get(fold(cells[0]).rstrip(":"))
        if key is None or len(cells) != 2 or row.is_header:
            continue
        answer = fold(cells[1])
        if key == "title":
            settings[key] = text_of(cells[1])
        elif key == "maximize" and answer.startswith(("min", "max")):
            settings[key] = answer.startswith("max")
        elif key == "integer" and answer in _ANSWERS:
            settings[key] = _ANSWERS[answer]
        else:
            continue
        taken.add(row.number)
    return replace(sheet, rows=[row for row in sheet.rows if row.number not in taken])


def blocks(sheet: Sheet) -> Iterator[Sheet]:
    """The tables that stand one below the other. Each starts with a header, after an empty row."""
    rows = [row for row in sheet.rows if not _is_comment(row)]
    start, data, gap = 0, 0, False
    for i, (above, row) in enumerate(pairwise(rows), 1):
        gap = row.number > above.number + 1 or (gap and len(above.filled) == 1)
        if data < 2:
            data += any(map(is_number, above.cells))
        if gap and data == 2 and len(row.filled) > 1 and row.is_header and _has_header(rows[start:i], row):
            yield replace(sheet, rows=rows[start:i])
            start, data = i, 0
    yield replace(sheet, rows=rows[start:])


def side_by_side(sheet: Sheet) -> list[Sheet]:
    """The tables that stand beside each other: empty columns part them, and their headers share a name."""
    header = next((row for row in sheet.rows[:HEAD] if len(row.filled) > 3 and row.is_header), None)
    if header is None or len(set(map(fold, header.filled))) == len(header.filled):
        return [sheet]
    rows = [row for row in sheet.rows if row.number >= header.number]
    used = {c for row in rows for c, cell in enumerate(row.cells) if cell}
    starts = sorted(c for c in used if c - 1 not in used)
    spans = [slice(*ends) for ends in pairwise([*starts, None])]
    if not all(Row(header.number, header.cells[span]).is_header for span in spans):
        return [sheet]
    return [
        replace(sheet, rows=[Row(row.number, row.cells[span]) for row in sheet.rows if any(row.cells[span])])
        for span in spans
    ]


def _has_header(rows: Sequence[Row], following: Row) -> bool:
    """Whether these rows are a table of their own, rather than a preamble or a page of the same table."""
    head = rows[:HEAD]
    return following.cells not in (row.cells for row in head) and any(
        len(row.filled) > 1
        and not any(map(is_number, row.cells))
        and len(below.filled) > 1
        and (row.is_header or len(row.filled) < len(below.filled) or len(row.filled) > 2)
        for row, below in pairwise(head)
    )


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first[:1] == "#" and len(row.filled) == 1 and bool(re.match(r"#+(\s|$)", first))


def without_footer(sheet: Sheet, notes: list[str]) -> Sheet:
    """The sheet without the lines of text below its table."""
    end = len(sheet.rows)
    while end and _is_remark(sheet.rows[end - 1], sheet.rows[max(end - HEAD, 0) : end - 1]):
        end -= 1
    note_skipped(sheet, sheet.rows[end:], notes)
    return replace(sheet, rows=sheet.rows[:end])


def _is_remark(row: Row, above: Sequence[Row]) -> bool:
    """Whether a row is a line of text, rather than a label that lacks its number."""
    text, *others = row.filled
    is_sentence = len(text.split()) > 3 or ": " in text
    if (
        (others and not is_sentence)
        or any(map(is_value, row.filled))
        or role(text) in TOTALS
        or any(text in other.cells for other in above)
    ):
        return False
    in_list = bool(above) and above[-1].number + 1 == row.number and len(above[-1].filled) == 2
    return is_sentence or not in_list


def take_title(sheet: Sheet, preamble: Sequence[Row], notes: list[str]) -> str:
    """The first line above a table, if it stands alone. Other lines there are skipped."""
    titled = bool(preamble) and len(preamble[0].filled) == 1
    note_skipped(sheet, preamble[titled:], notes)
    return text_of(preamble[0].filled[0]) if titled else ""


def note_skipped(sheet: Sheet, rows: Sequence[Row], notes: list[str]) -> None:
    if rows:
        more = f" and {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        notes.append(
            f"{sheet.at(rows[0])}: skipped {quoted(' '.join(rows[0].filled))}{more}, outside the table."
        )
