"""Telling a table's columns of labels and of signs from its numbers, and lining up its headings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, SIGN, TEXT
from mtp_core.files.sheets.cells.numbers import is_counting, is_number
from mtp_core.files.sheets.cells.vocabulary import TOTALS, role
from mtp_core.files.sheets.panels.panel import CORNER, HEAD, Panel, ends_of, stem
from mtp_core.files.sheets.panels.routes import is_key
from mtp_core.limits import MAX_INDICES


def with_sides(panel: Panel) -> Panel:
    return _aligned(_with_numbered(_typed(panel)))


def _typed(panel: Panel) -> Panel:
    """The panel with its columns of labels and of signs picked out."""
    rows = ends_of(panel.rows)
    kinds = panel.grid.kinds[rows][:, panel.columns]
    texts, numbers, marks, signs = ((kinds == kind).sum(axis=0) for kind in (TEXT, NUMBER, MARK, SIGN))
    is_sign = signs > texts + numbers
    is_label = (texts > numbers + marks) | ((texts == marks) & (texts > 1) & (numbers == 0))  # X and Y.
    is_label &= ~is_sign
    if len(panel.columns) > 1 and not is_sign[0]:
        is_label[0] |= not kinds[:, 0].any() and panel.header is not None and len(rows) == 1
        is_label[0] |= texts[0] >= max(numbers[0], 1) or _heads_labels(
            panel, only_marks=marks[0] > 0 == numbers[0]
        )
    corners = [
        i for i, c in enumerate(panel.columns[:-1][:MAX_INDICES].tolist()) if " \\ " in panel.heading(c)
    ]
    is_label[: max(corners, default=-1) + 1] = True
    # Numbered rows may have a word for them all beside them, and a word such as “Demand” among them.
    for i in np.flatnonzero(texts[: min(4, len(texts) - 1)]).tolist():
        cells = panel.grid.block(rows, panel.columns[i]).texts
        if (is_label | (numbers == 0))[:i].all() and (TOTALS & set(map(role, cells)) or cells[-1] == "bj"):
            is_label[: i + 1] = True
    return replace(
        panel, labels=tuple(panel.columns[is_label].tolist()), signs=tuple(panel.columns[is_sign].tolist())
    )


def _with_numbered(panel: Panel) -> Panel:
    """Where words do not tell the rows apart, the first columns may, though some of them hold numbers."""
    if panel.header is None or not panel.labels or len(panel.numbers) < 3 or is_key(panel, panel.labels):
        return panel
    heads = panel.columns[: min(MAX_INDICES, len(panel.columns) - 2)].tolist()
    for count, c in enumerate(heads, 1):
        is_name = panel.role(c) is None and panel.heading(c) and not is_number(panel.heading(c))
        is_group = panel.column(c).kinds.all() and 2 * len(panel.column(c).distinct) <= len(panel.rows)
        if c not in panel.labels and not (is_name and is_group):
            break
        if c >= panel.labels[0] and is_key(panel, heads[:count]):
            return replace(panel, labels=tuple(sorted({*panel.labels, *heads[:count]})))
    return panel


def _heads_labels(panel: Panel, only_marks: bool) -> bool:
    """Whether the first heading shows that the numbers under it are labels."""
    corner, beside = (panel.heading(c) for c in panel.columns[:2])
    if not beside or role(corner) in TOTALS:
        return False
    if CORNER.search(corner) or len(panel.rows) == 1:
        return bool(CORNER.search(corner))
    cells = [cell for cell in panel.grid.block(panel.rows[:HEAD], panel.columns[0]).texts if cell.isdigit()]
    is_odd_one = (
        beside.isdigit() or bool(stem(beside)) or only_marks or (len(cells) > 2 and is_counting(cells))
    )
    return is_odd_one and not corner.isdigit() and not stem(corner)


def _aligned(panel: Panel) -> Panel:
    """The panel with each heading over its column. R leaves the corner out, and pasted text loses it."""
    first, last = panel.columns[[0, -1]].tolist()
    headings: Sequence[str] = [panel.heading(c) for c in ends_of(panel.columns)]
    if (
        panel.grid.delimiter == " "
        and first in panel.labels
        and stem(panel.heading(first))
        and not panel.heading(last)
    ):
        return replace(panel, shift=1)
    if first not in panel.labels or len(headings) < 3 or panel.heading(last) or CORNER.search(headings[0]):
        return panel
    is_series = bool(stem(headings[0])) and stem(headings[0]) == stem(headings[1])
    ends_with_totals = (
        role(headings[-2]) in TOTALS and len(headings) > 3 and (panel.column(last).kinds[:-1] == NUMBER).all()
    )
    return replace(panel, shift=1) if is_series or ends_with_totals else panel
