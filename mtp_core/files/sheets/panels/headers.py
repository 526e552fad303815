"""Telling the captions and the header of a table from its body. The header may be missing, or be numbers."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mtp_core.files.sheets.cells.grid import EMPTY, MARK, NUMBER, TEXT, Cells, Flags, Grid, Ints, Kinds
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, Role, role
from mtp_core.files.sheets.panels.panel import CORNER, HEAD, Panel, ends_of, stem
from mtp_core.files.sheets.panels.sides import with_sides

_UNIT = re.compile(
    r"[(\[].*[)\]]|.{1,8}(?:/| per ).{1,8}|(?:in )?(?:[$€£¥]|t|kg|km|h|days|tons?|tonnes|units?|eur|usd|pcs)",
    re.IGNORECASE,
)


def panel_of(grid: Grid, rows: Ints, columns: Ints) -> Panel | None:
    """What these rows and columns hold, or ``None`` if it is no table."""
    kinds = grid.kinds[rows][:, columns]
    data = (kinds == NUMBER).any(axis=1)
    if not data.any():
        return None
    first = int(data.argmax())
    top = _header(grid, rows, ends_of(columns), first)
    start = first - _is_unpriced(kinds[:first], kinds[first]) if top is None else top + 1
    header = None if top is None else int(rows[top])
    body = rows[start:][~_asides(grid, header, rows[start:], columns)]
    if not body.size:
        return None
    used = grid.kinds[body if header is None else np.append(body, header)][:, columns].any(axis=0)
    captions = tuple(rows[: start if top is None else top][:HEAD].tolist())
    return with_sides(Panel(grid, captions, header, body, columns[used], ()))


def _is_unpriced(above: Kinds, first: Kinds) -> bool:
    """Whether the row above the first number belongs to the body, with forbidden routes alone."""
    return len(above) > 0 and len(first) > 1 and MARK in above[-1] and TEXT not in above[-1][first == NUMBER]


def _header(grid: Grid, rows: Ints, columns: Ints, first: int) -> int | None:
    """The position of the header. ``first`` is that of the first row with a number."""
    sample = grid.kinds[ends_of(rows[first:])][:, columns]
    numeric = 2 * np.isin(sample, (NUMBER, MARK)).sum(axis=0) > (sample == TEXT).sum(axis=0)
    lines = [grid.block(row, columns) for row in rows[: min(first, HEAD) + 1]]
    for i, line in enumerate(lines):
        if "\\" in line.texts[0][1:-1] and np.count_nonzero(line.kinds) > 1:
            return i
    if 0 < first <= HEAD and lines[first - 1].texts in (["x"], ["", "x"]):  # So R heads a list.
        return first - 1
    worded = [i for i, line in enumerate(lines[:first]) if _covers(line, numeric)]
    worded[1:] = [i for i in worded[1:] if not all(map(_UNIT.fullmatch, _over(lines[i], numeric)))]
    side = grid.block(rows[first + 1 :][:HEAD], columns[0])
    if side.size and first < HEAD and _is_number_header(lines[first], numeric, side, bool(worded)):
        return first
    if not worded and _names_groups(grid.block(rows[first:][:HEAD], columns[:HEAD])):
        return first
    roles = [set(map(role, _over(line, numeric))) for line in lines[:first]]
    widest = max((np.count_nonzero(lines[i].kinds) for i in worded), default=0)
    lists = [i for i in worded if roles[i] & COSTS or (roles[i] & TOTALS and numeric.sum() == 1)]
    lists = [i for i in lists if np.count_nonzero(lines[i].kinds) == widest]
    lists = [i for i in lists if grid.delimiter or not _is_merged(_over(lines[i], numeric))]
    named = [
        i for i, found in enumerate(roles) if found & TOTALS and (len(columns) == 1 or not lines[i].texts[0])
    ]
    full = [i for i, line in enumerate(lines[:first]) if _is_full(line)]
    return max(lists or worded or named or full, default=None)


def _names_groups(table: Cells) -> bool:
    """Whether its first row names two columns whose other labels all recur, as in ``mill, town, 2024``."""
    if min(table.shape) < 4 or (table.kinds[0, :2] != TEXT).any() or not table.kinds[:, :2].all():
        return False
    names, labels = table.codes[0], table.codes[1:, :2].T
    are_groups = all(2 * len(set(column)) <= len(column) for column in labels.tolist())
    return are_groups and not np.isin(names[:2], labels).any() and len(set(names.tolist())) == len(names)


def _is_merged(headings: Sequence[str]) -> bool:
    """Whether a heading of costs spans several columns, which the next row then names."""
    return any(a == b and role(a) in COSTS for a, b in pairwise(headings))


def _is_full(line: Cells) -> bool:
    """Whether each column has a word of its own, even one like a unit. Row numbers may have none."""
    words = line.texts[int(line.kinds[0, 0] == EMPTY) :]
    is_worded = (line.kinds[0, -len(words) :] == TEXT).all() and not _UNIT.fullmatch(
        words[0] if words else ""
    )
    return bool(is_worded) and len(set(words)) == len(words) > 1 and line.grid.delimiter != " "


def _over(line: Cells, numeric: Flags) -> list[str]:
    """The cells of a row that stand over numbers."""
    return [cell for cell, is_number in zip(line.texts, numeric, strict=False) if is_number and cell]


def _covers(line: Cells, numeric: Flags) -> bool:
    """Whether a row has different words over most columns of numbers, and they are no units."""
    over, kinds = _over(line, numeric), line.kinds[0]
    is_title = np.count_nonzero(kinds) == 1 < len(kinds) and kinds[0] > 0
    if (
        is_title
        or TEXT not in kinds[numeric]
        or (all(map(_UNIT.fullmatch, over)) and len(set(over)) < len(over) + 2 * (len(over) < 2))
    ):
        return False
    is_cornered = role(line.texts[0]) is Role.PROFIT  # The totals beside a lone column need no heading.
    is_wide = 2 * len(over) + is_cornered > numeric.sum() or any(role(cell) in COSTS for cell in over)
    return bool(is_wide and len(set(over)) >= min(len(over), 2))


def _is_number_header(line: Cells, numeric: Flags, side: Cells, has_rival: bool) -> bool:
    """Whether a row with numbers in it is a header, such as ``, 1, 2, 3, Supply``."""
    kinds, cells = line.kinds[0], line.texts
    digits = _over(line, kinds == NUMBER)
    words = _over(line, numeric & (kinds == TEXT) & (np.arange(len(cells)) > 0))
    if has_rival and not (is_counting(digits) and (not cells[0] or kinds[-1] == TEXT)):
        return False
    if any(role(word) in TOTALS | COSTS or word == "ai" for word in words) or len(words) > len(digits):
        return True
    if len(set(digits)) < len(digits) or not np.trim_zeros(kinds[1:], "b").all():
        return False
    corner = cells[0]
    is_corner = bool(CORNER.search(corner)) or role(corner) in COSTS
    if (side.kinds == TEXT).mean() > 0.5:
        labels = side.kinds if cells[-1] else side.kinds[:-1]  # A tableau's last row needs none.
        are_lines = len(set(map(role, side.texts)) & TOTALS) > 1 or (bool(corner) and not labels.all())
        heads_series = not stem(corner) and bool(stem(side.texts[0])) and is_counting(digits)
        return (is_corner and not are_lines) or heads_series
    lacks_total = not cells[-1] or (kinds[-1] == TEXT and not re.search(r"\d", cells[-1]))
    if kinds[0] == NUMBER:
        return bool(words) and lacks_total and _are_serial(digits)
    is_numbered = is_counting(digits) or cells == ["", "0"]  # So pandas heads a list.
    both_count = is_numbered and is_counting([cell for cell in side.texts if cell.isdigit()])
    return side.kinds[0, 0] == NUMBER and (kinds[0] == TEXT or (is_corner and (both_count or lacks_total)))


def _are_serial(digits: Sequence[str]) -> bool:
    """Whether they count from 0 or 1, or are three or more in a row, as 201, 202, 203 are."""
    numbers = [int(cell) for cell in digits if cell.isdecimal() and len(cell) < 10]
    return is_counting(digits) or (len(numbers) == len(digits) > 2 and set(np.diff(numbers)) == {1})


def _asides(grid: Grid, header: int | None, body: Ints, columns: Ints) -> Flags:
    """Which rows of the body are a repeated header, a line of text, or units."""
    kinds = grid.kinds[body][:, columns]
    numeric = (kinds == NUMBER).any(axis=0)
    aside, has_labels = np.zeros(len(body), bool), not numeric[0]
    wordy = (kinds == TEXT).any(axis=1) & ~np.isin(kinds, (NUMBER, MARK)).any(axis=1)
    wordy[:1] = [NUMBER not in line and (TEXT in line or not line[0]) for line in kinds[:1]]
    for i in np.flatnonzero(wordy)[:5000].tolist():
        line = grid.block(body[i], columns[:HEAD])
        over, text = _over(line, numeric), next(filter(None, line.texts), "")
        is_repeat = header is not None and line.texts == grid.block(header, columns[:HEAD]).texts
        units = [cell for cell in over if cell != "-"]
        is_units = (
            i == 0
            and bool(units or (over and has_labels and not line.texts[0]))
            and all(map(_UNIT.fullmatch, units))
        )
        is_text = np.count_nonzero(kinds[i]) == 1 and (
            len(columns) > 2 or len(text.split()) > 3 or text[:1] == "#"
        )
        aside[i] = is_repeat or is_units or is_text
    return aside
