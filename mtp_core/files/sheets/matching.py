"""Which table holds the costs, and which index each column of the other tables belongs to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from mtp_core.errors import InputError
from mtp_core.files.sheets.table import LAYOUTS, Axis, Table
from mtp_core.files.sheets.vocabulary import COSTS, SUMMED, TOTALS, Role, hint, key_of, text_of
from mtp_core.words import listed, quoted

Key = Callable[[str], str]
Positions = NDArray[np.int64]

_ALL = frozenset({"all", "any"})
"""As good as ``*``, unless the costs have such a label."""
_ENDS = {Role.SUPPLY: ("from", "source", "origin"), Role.DEMAND: ("to", "destination")}


@dataclass(frozen=True)
class Labels:
    """The labels of one index, in the order in which the costs first use them."""

    costs: Table
    axis: Axis
    cells: tuple[str, ...]
    positions: dict[str, int]
    key: Key

    @classmethod
    def of(cls, costs: Table, axis: Axis, key: Key) -> "Labels":
        first: dict[str, str] = {}
        for cell in dict.fromkeys(axis.labels):
            first.setdefault(key(cell), cell)
        return cls(costs, axis, tuple(first.values()), {label: i for i, label in enumerate(first)}, key)

    @property
    def name(self) -> str:
        return text_of(self.axis.name) or self.axis.fallback

    def origin(self, i: int) -> str:
        """The label at this position, and where the costs first have it."""
        row = self.costs.rows[self.axis.labels.index(self.cells[i])]
        return (
            f"{self.name} {quoted(text_of(self.cells[i]))} (from {self.costs.sheet.name}, row {row})".strip()
        )

    def find(self, table: Table, axis: Axis) -> Positions:
        """The position of each label of a table's column; −1 where the row sums over this index."""
        found = {}
        for cell in dict.fromkeys(axis.labels):
            position = self.positions.get(self.key(cell), -1 if key_of(cell) in SUMMED | _ALL else None)
            if position is None:
                used = set(map(self.key, axis.labels))
                close = get_close_matches(
                    cell, [c for c in self.cells[:1000] if self.key(c) not in used], n=1
                )
                raise InputError(
                    f"{table.sheet.name}, row {table.rows[axis.labels.index(cell)]}: "
                    f"{quoted(text_of(cell))} matches no {self.name or 'label'} in the costs. "
                    + (f"Did you mean {quoted(close[0])}?" if close else "Correct it, or give it a cost.")
                )
            found[cell] = position
        return np.fromiter(map(found.__getitem__, axis.labels), np.int64, len(axis.labels))


def said_of(table: Table) -> Role | None:
    """What a table's heading or, failing that, its file or sheet name says that it holds."""
    return table.role or hint(table.sheet.tab or table.sheet.name)


def cost_table(tables: Sequence[Table], notes: list[str]) -> Table:
    """The table that is called costs, else the one with the most indices."""
    found = (
        [table for table in tables if table.role in COSTS - {Role.MEASURE}]
        or [table for table in tables if said_of(table) in COSTS]
        or [table for table in tables if hint(table.sheet.tab or table.sheet.name) in COSTS]
    )
    if not found:
        most = max((len(table.axes) for table in tables), default=0)
        found = [table for table in tables if len(table.axes) == most and table.role is None]
        if len(found) != 1:
            raise InputError(f"No table holds the costs: none has a column called “cost”. {LAYOUTS}")
        if found[0].heading:
            notes.append(
                f"{found[0].sheet.name}: the column {quoted(found[0].heading)} was read as the costs."
            )
    if len(found) > 1:
        raise InputError(
            f"There are costs both in {found[0].at(0)} and in {found[1].at(0)}. Give one problem at a time."
            if found[0].rows and found[1].rows
            else f"There are two tables of costs: {found[0].sheet.name} and {found[1].sheet.name}."
        )
    return found[0]


def is_related(table: Table, indices: Sequence[Labels]) -> bool:
    """Whether a table shares a name or a label with the costs."""
    return any(_is_known(axis, indices) for axis in table.axes)


def _is_known(axis: Axis, indices: Sequence[Labels]) -> bool:
    return any(
        (axis.name and key_of(axis.name) == key_of(index.axis.name)) or _overlap(axis, index)
        for index in indices
    )


def narrowed(table: Table, indices: Sequence[Labels], notes: list[str]) -> Table:
    """A table of totals in the role that its name gives it, without columns such as “manager”.

    Such a column matches no index, and the other columns tell the rows apart without it.
    """
    if said_of(table) not in TOTALS:
        return table
    table = replace(table, role=said_of(table))
    extras = [axis for axis in table.axes if axis.name and not _is_known(axis, indices)]
    axes = [axis for axis in table.axes if axis not in extras]
    if not extras or len(set(zip(*(axis.labels for axis in axes), strict=True))) < len(table.rows):
        return table
    notes += [f"{table.sheet.name}: skipped the column {quoted(axis.name)}." for axis in extras]
    return replace(table, axes=axes)


def match_axes(table: Table, indices: Sequence[Labels]) -> dict[int, Axis]:
    """A table's columns by the position of their index: found by name, else by their labels."""
    names = {_name_key(index.axis): k for k, index in enumerate(indices) if _name_key(index.axis)}
    matched = {names[_name_key(axis)]: axis for axis in table.axes if _name_key(axis) in names}
    for axis in table.axes:
        if _name_key(axis) not in names:
            free = [k for k in range(len(indices)) if k not in matched]
            matched[_by_labels(table, axis, indices, free)] = axis
    return matched


def _name_key(axis: Axis) -> str:
    return key_of(axis.name) or (axis.fallback and "\0" + axis.fallback)


def _overlap(axis: Axis, index: Labels) -> float:
    """The share of all labels, of the column and of the index, that both have."""
    labels = {index.key(cell) for cell in set(axis.labels) - SUMMED}
    return len(labels & index.positions.keys()) / len(labels | index.positions.keys())


def _by_labels(table: Table, axis: Axis, indices: Sequence[Labels], free: Sequence[int]) -> int:
    overlaps = {k: _overlap(axis, indices[k]) for k in free}
    best = [k for k in free if overlaps[k] == max(overlaps.values()) > 0]
    if len(best) == 1:
        return best[0]
    side = said_of(table)
    if side in _ENDS:
        if ends := [k for k in best if key_of(indices[k].axis.name) in _ENDS[side]]:
            return ends[0]
        if len(best) == len(indices) == 2 and not any(index.axis.name for index in indices):
            return best[side is Role.DEMAND]
    column = f"the column {quoted(axis.name)}" if axis.name else "a column with no heading"
    start = f"{table.sheet.name}, row {table.rows[0]}: {column}, with the label {quoted(axis.labels[0])},"
    names = [quoted(index.name) for index in indices if index.name]
    fix = (
        f"Head it as in the costs: {listed(names, 'or')}."
        if len(names) == len(indices)
        else "Name the indices in the corner of the costs, like “plant \\ market”, and use these names."
    )
    raise InputError(f"{start} {'fits several indices' if best else 'matches no index'} of the costs. {fix}")
