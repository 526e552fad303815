"""A list of nodes, which holds the supplies of one index and the demands of the other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.grid import Flags
from mtp_core.files.sheets.cells.vocabulary import SIDES, Role, end_of, hint
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.totals.columns import UnclearError, block_of, value_columns, with_relations
from mtp_core.words import quoted


def node_totals(panel: Panel, c: int, indices: Sequence[Labels]) -> list[Block]:
    """The supplies and the demands by the labels in a column; nothing if this is no list of nodes."""
    order = _ends(indices)
    if not order or Role.RELATION in panel.roles.values():
        return []
    cells, columns = panel.column(c).texts, value_columns(panel, [c])
    members = [np.array([index.key(cell) in index.positions for cell in cells]) for index in indices]
    first, second = (members[k] for k in order)
    sides = _sides(panel, columns, [first, second]) if columns and first.any() and second.any() else []
    if not sides:
        return []
    spare = ~(sides[0][1] | sides[1][1])
    if (through := first & second & spare).any() and (first != second).any():
        raise UnclearError(
            f"{panel.grid.name}: goods both reach and leave {quoted(cells[int(through.argmax())])}. That is "
            "a transshipment problem. Here each route has to lead from a source to a destination."
        )
    blocks = []
    for side, (column, rows), preferred in zip(
        (Role.SUPPLY, Role.DEMAND), sides, (order, order[::-1]), strict=True
    ):
        k = max(preferred, key=[(member & rows).sum() for member in members].__getitem__)
        said = panel.role(column) if len(columns) > 1 else side
        block = block_of(panel, panel.column(column), [Axis(k, panel.column(c))], panel.heading(column), said)
        block = with_relations(panel, block, [c]).only(rows | (members[k] & (spare | (len(columns) > 1))))
        blocks.append(replace(block, negated=block.values.are_negative))
    return blocks


def _ends(indices: Sequence[Labels]) -> list[int]:
    """The index that routes start from, and the one they lead to. Among more than two, names must tell."""
    said = [end_of(index.axis.name) for index in indices]
    if len(said) == 2:
        return [1, 0] if said[0] is Role.DEMAND or said[1] is Role.SUPPLY else [0, 1]
    sides = Role.SUPPLY, Role.DEMAND
    return [said.index(side) for side in sides] if all(said.count(side) == 1 for side in sides) else []


def _sides(panel: Panel, columns: Sequence[int], members: Sequence[Flags]) -> list[tuple[int, Flags]]:
    """The column and the rows of each side: by two headings, by a column of types, or by the labels."""
    named = [
        panel.named({Role.SUPPLY}, columns) or panel.named({Role.CAPACITY}, columns),
        panel.named({Role.DEMAND}, columns),
    ]
    if all(named):
        return [(c, np.nan_to_num(panel.column(c).estimates.ravel()) != 0) for c, *_ in named]
    if len(columns) > 1:
        return []
    for c in panel.labels:
        said = [hint(cell) if hint(cell) in SIDES else end_of(cell) for cell in panel.column(c).texts]
        if set(said) == SIDES and len(panel.column(c).distinct) == 2:
            return [
                (columns[0], np.array([found is side for found in said]))
                for side in (Role.SUPPLY, Role.DEMAND)
            ]
    is_signed = (panel.column(columns[0]).estimates < 0).any()
    if (members[0] & members[1]).any() or (panel.role(columns[0]) in SIDES and not is_signed):
        return []
    return [(columns[0], ~members[1]), (columns[0], members[1])]
