"""Grids with labels along the top: costs or totals with one index running across the columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mtp_core.files.sheets.sheet import Row, Sheet
from mtp_core.files.sheets.table import Axis, Table
from mtp_core.files.sheets.vocabulary import COSTS, TOTALS, hint, is_literal, role


def corner_names(corner: str) -> tuple[str, str]:
    """The names of the row and the column index that a corner like ``mill \\ town`` gives."""
    if "\\" not in corner and (hint(corner) in COSTS | TOTALS or re.search("[$€£¥]", corner)):
        return "", ""
    parts = [corner] if is_literal(corner) else [part.strip() for part in re.split(r"[\\/]", corner)]
    if len(parts) == 2 and parts[0].casefold() != parts[1].casefold():
        return parts[0], parts[1]
    return corner, ""


def grid_table(
    sheet: Sheet,
    corner: str,
    body: Sequence[Row],
    down: Sequence[Axis],
    columns: Sequence[int],
    labels: Sequence[str],
) -> Table:
    """The cells of these rows and columns, one by one. ``corner`` heads the last of the axes ``down``."""
    row_name, column_name = corner_names(corner)
    axes = [replace(axis, labels=[label for label in axis.labels for _ in columns]) for axis in down]
    if axes:
        axes[-1] = replace(axes[-1], name=row_name)
    says = None if "\\" in corner else role(corner) or hint(corner)
    return Table(
        sheet,
        [*axes, Axis(column_name if axes else row_name, list(labels) * len(body))],
        [row.cells[c] for row in body for c in columns],
        [row.number for row in body for _ in columns],
        says if says in COSTS | TOTALS else None,
        heading=corner if says else "",
    )
