"""Lines of totals whose labels match no index, or that have none, and so are placed by their length."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.building.labels import Labels, sizes_of
from mtp_core.files.sheets.cells.grid import NUMBER, Cells
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, end_of, fold, hint, priced, side_of
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import HEAD, Panel, stem
from mtp_core.files.sheets.totals.columns import NOT_TOTALS, block_of, value_columns, with_relations
from mtp_core.words import counted, quoted

LOOSE = -1
"""In place of an index, for an axis that is not placed yet."""


def lines_in(panel: Panel, indices: Sequence[Labels]) -> Iterator[Block]:
    """Its rows if they are few or are called totals, and else its columns."""
    panel = _without_zero(panel, indices)
    leads = [hint(panel.lead(row)) for row in panel.rows[:HEAD].tolist()]
    columns = value_columns(panel, [])
    is_headed = bool(panel.named(TOTALS, columns))
    are_called = any(lead in TOTALS for lead in leads) and len(set(leads)) == len(panel.rows)
    are_two = len(panel.rows) == 2 < len(panel.numbers) and panel.header is None and not panel.labels
    if not is_headed and (len(panel.rows) == 1 or are_called or are_two):
        for row, lead in zip(panel.rows.tolist(), leads, strict=True):
            line = trimmed(panel.grid.block(row, panel.numbers).turned)
            if lead not in NOT_TOTALS and line.size:
                labels = panel.headings(line.columns.ravel())
                block = block_of(panel, line, [Axis(LOOSE, labels and labels.turned)], panel.lead(row))
                yield with_relations(panel, block, []) if panel.values.size == 1 else block
    elif len(columns) == 1 or is_headed:
        yield from (_column(panel, c, columns) for c in columns if NUMBER in panel.column(c).kinds)


def _column(panel: Panel, c: int, values: Sequence[int]) -> Block:
    panel = replace(panel, rows=trimmed(panel.column(c)).rows.ravel())
    side = [s for s in panel.side if panel.role(s) is not Role.REMARK]
    side = side or [s for s in panel.numbers[:1].tolist() if s < c and s not in values]
    axis = Axis(LOOSE, panel.column(side[-1]), panel.heading(side[-1])) if side else Axis(LOOSE)
    return with_relations(
        panel, block_of(panel, panel.column(c), [axis], panel.heading(c), panel.role(c)), [c]
    )


def trimmed(column: Cells) -> Cells:
    """A column up to its last number, but for a sum after a gap. Shorter lists are padded with blanks."""
    filled = np.flatnonzero(column.kinds.ravel() == NUMBER)
    values = column.estimates.ravel()[filled]
    steps = np.diff((column.rows + column.columns).ravel()[filled])
    if len(filled) > 2 and steps[-1] > steps[:-1].max() and values[-1] == values[:-1].sum():
        filled = filled[:-1]
    return column.only(np.arange(filled[-1] + 1 if filled.size else 0))


def _without_zero(panel: Panel, indices: Sequence[Labels]) -> Panel:
    """pandas numbers nameless columns from 0. If it did so for the costs, a 0 over a list is its heading."""
    is_pandas = any(index.given and index.cells[0] == "0" and is_counting(index.cells) for index in indices)
    is_bare = panel.header is None and len(panel.columns) == 1 and panel.grid.line(panel.rows[0]) == ["0"]
    fits = any(index.size == len(panel.rows) - 1 for index in indices)
    return replace(panel, rows=panel.rows[1:]) if is_pandas and is_bare and fits else panel


def placed(
    block: Block, costs: Block, indices: Sequence[Labels], covered: set[int], is_apart: bool
) -> Block | None:
    """The line at the index that has its length. One number with a sheet to itself is the grand total."""
    if len(block.axes) > 1:
        return None
    labels = block.axes[0].labels
    fitting = [
        k for k, index in enumerate(indices) if index.size == block.values.size and _is_alike(labels, index)
    ]
    is_grand = not labels and (bool(block.signs) and (block.values.size == 1 or not fitting))
    is_lone = not labels and block.values.size == 1 and is_apart
    if is_grand or (
        is_lone and (block.role is Role.TOTAL or ((block.role or len(indices) == 1) and not fitting))
    ):
        return replace(block, axes=())
    free = [k for k in fitting if k not in covered] or (fitting if block.role else [])
    free = _by_side(block, costs, indices) if len(free) == len(indices) == 2 else free
    if len(free) != 1:
        return None
    index = indices[free[0]]
    is_by_label = not index.given or (labels and set(labels.texts) == set(index.cells))
    return replace(
        block, axes=(replace(block.axes[0], index=free[0], labels=labels if is_by_label else None),)
    )


def _is_alike(labels: Cells | None, index: Labels) -> bool:
    """Whether a line's labels may be those of the index in another spelling, as “to Ayr” is of “Ayr”."""
    if labels is None or not index.given or not labels.kinds.any() or is_counting(labels.texts):
        return True
    if set(labels.texts) == set(index.cells):
        return True
    if any(priced(cell)[0] for cell in labels.texts):
        return False
    pairs = [(fold(a), fold(b)) for a, b in zip(labels.texts, index.cells, strict=True)]
    return all(
        a and (a in b or b in a or re.findall(r"\d+", a) == re.findall(r"\d+", b) != []) for a, b in pairs
    )


def _by_side(block: Block, costs: Block, indices: Sequence[Labels]) -> list[int]:
    """Of two indices with one length: rows for supply and columns for demand, unless their names say not."""
    line = block.values
    said = Role.SUPPLY if block.role is Role.CAPACITY else block.role
    side = said if said in SIDES else side_of(block.heading or line.grid.title)
    if side is None:
        is_beside = line.grid is costs.values.grid and np.array_equal(line.rows, costs.values.rows)
        return [0] if is_beside else [0, 1]
    firsts = [index.cells[0] for index in indices]
    is_turned = list(map(end_of, firsts)) == [Role.DEMAND, Role.SUPPLY] or list(map(stem, firsts)) == [
        "d",
        "s",
    ]
    named = [k for k, index in enumerate(indices) if end_of(index.axis.name) is side]
    return named[:1] or [int((side is Role.DEMAND) != is_turned)]


def misfit(block: Block, indices: Sequence[Labels]) -> str:
    """Why a block could not be placed."""
    axis = next(axis for axis in block.axes if axis.index == LOOSE)
    start, count = f"{block.values.grid.name}, row {block.row(0)}", block.values.size
    if axis.labels and axis.labels.kinds.any():
        column = f"the column {quoted(axis.name)}" if axis.name else "a list"
        label = quoted(axis.labels.texts[0])
        return f"{start}: {column}, with the label {label}, matches no index of the costs."
    if sum(index.size == count for index in indices) > 1:
        return f"{start}: these {count} numbers have no labels, and fit several indices of the costs."
    return f"{start}: {counted(count, 'total')} with no label, but the costs are {sizes_of(indices)}."
