"""The labels of each index, and the position that each value of a block has along it."""

from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Cells, Ints
from mtp_core.files.sheets.cells.vocabulary import SUMMED, gist, is_literal, key_of, owner_of, priced, text_of
from mtp_core.files.sheets.marking import Axis, Block, CellError
from mtp_core.problems.arrays import Array
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.words import counted, listed, quoted

Key = Callable[[str], str]

ALL = SUMMED | {"all", "any"}
"""Each of these makes its row a total over the index, unless the costs have such a label."""

_IN_ORDER = " If both lists are in the same order, mark these totals, and they are matched by position."


class Labels:
    """The labels of one index, in the order in which some blocks first use them."""

    def __init__(self, blocks: Sequence[Block], k: int, key: Key = key_of) -> None:
        self._spelled = key
        users = [(block, axis) for block in blocks for axis in block.axes if axis.index == k]
        self.block, self.axis = users[0]
        self.name = text_of(self.axis.name) or self.axis.fallback
        self.given = self.axis.labels is not None
        first: dict[str, str] = {}
        for _, axis in users:
            for cell in axis.labels.distinct if axis.labels and self.given else ():
                first.setdefault(key(cell), cell)
        if not self.given:
            size = len(users) if self.axis.fixed is not None else self.block.values.shape[self.axis.across]
            first = {str(i): str(i) for i in range(1, size + 1)}
        self.cells = list(first.values())
        self.positions = {label: i for i, label in enumerate(first)}

    @property
    def size(self) -> int:
        return len(self.cells)

    def key(self, cell: str) -> str:
        """The key of the label that a cell names, if need be in another spelling."""
        key = self._spelled(cell)
        if key in self.positions or is_literal(cell):
            return key
        return self._by_gist.get(gist(cell)) or self._by_gist.get(gist(owner_of(cell))) or key

    @cached_property
    def _by_gist(self) -> dict[str, str]:
        """Nothing if two labels have one gist, since spelling matters then."""
        found = {gist(priced(cell)[1]): key for cell, key in zip(self.cells, self.positions, strict=True)}
        return found if self.given and len(found) == self.size else {}

    def respelled(self, labels: Cells) -> Iterator[tuple[str, str]]:
        """Those of some labels that are its own in another spelling, each with that."""
        for cell in labels.distinct:
            if self._spelled(cell) not in self.positions and self.key(cell) in self.positions:
                yield cell, self.cells[self.positions[self.key(cell)]]

    def has(self, labels: Cells) -> bool:
        """Whether these are its labels, in any order."""
        return set(map(self.key, labels.distinct)) == self.positions.keys()

    def twins(self) -> tuple[int, ...]:
        """The positions of the first two labels that differ only in a stop at the end, if there are any."""
        for label, i in self.positions.items():
            if (bare := label.rstrip(".,;:")) != label and bare in self.positions:
                return i, self.positions[bare]
        return ()

    def origin(self, i: int) -> str:
        """The label at this position, and where it is first used."""
        label = f"{self.name} {quoted(text_of(self.cells[i]))}".strip()
        if self.axis.labels is None or self.cells[i] not in (texts := self.axis.labels.texts):
            return label
        row, _ = self.axis.labels.place(*divmod(texts.index(self.cells[i]), self.axis.labels.shape[1]))
        return f"{label} (from {self.block.values.grid.name}, row {row + 1})"

    def find(self, block: Block, axis: Axis) -> Ints:
        """The position of each value of a block, flat; −1 where it is a total over this index."""
        shape = block.values.shape
        if axis.fixed is not None:
            return np.full(block.values.size, axis.fixed)
        if axis.labels is None or (
            not self.given and shape[axis.across] == self.size and not self.has(axis.labels)
        ):
            if shape[axis.across] != self.size:
                where, count = f"{block.values.grid.name}, {block.values.address}", shape[axis.across]
                raise CellError(f"{where} has {counted(count, 'total')}, but the costs need {self.size:,}.")
            return np.broadcast_to(
                np.arange(self.size).reshape((1, -1) if axis.across else (-1, 1)), shape
            ).ravel()
        codes, inverse = np.unique(axis.labels.codes, return_inverse=True)
        cells = [axis.labels.grid.word(code) for code in codes.tolist()]
        found = np.array(
            [self.positions.get(self.key(cell), -1 if key_of(cell) in ALL else -2) for cell in cells], np.intp
        )
        positions = np.broadcast_to(found[inverse], shape).ravel()
        if (positions == -2).any():
            raise self._unknown(block, axis, int(np.argmax(positions == -2)), cells)
        return positions

    def _unknown(self, block: Block, axis: Axis, flat: int, cells: Sequence[str]) -> CellError:
        cell, used = block.text(flat, axis.labels), set(map(self.key, cells))
        close = get_close_matches(cell, [c for c in self.cells[:1000] if self.key(c) not in used], n=1)
        labels = axis.labels or block.values
        row, column = labels.place(*divmod(flat, block.values.shape[1]))
        return CellError(
            f"{labels.grid.name}, row {row + 1}: {quoted(text_of(cell))} matches no "
            f"{self.name or 'label'} in the costs. "
            + (
                f"Did you mean {quoted(close[0])}?{_IN_ORDER * (len(cells) == self.size)}"
                if close
                else "Correct it, or give it a cost."
            ),
            labels.grid.block(row, column),
        )


def labels_of(costs: Sequence[Block], totals: Sequence[Block] = (), key: Key = key_of) -> list[Labels]:
    """The costs give the labels. An index on which they do not depend has those of the totals."""
    priced = len(costs[0].axes)
    count = max(axis.index + 1 for block in (*costs, *totals) for axis in block.axes)
    return [Labels(costs if k < priced else totals, k, key) for k in range(count)]


def sizes_of(indices: Sequence[Labels]) -> str:
    return " by ".join(str(index.size) for index in indices)


def lookalikes(indices: Sequence[Labels], totals: Sequence[Block]) -> Iterator[str]:
    """Notes on labels that differ and were taken for one, and on those that hardly do and were not."""
    for axis in (axis for block in totals for axis in block.axes):
        if axis.labels and (pair := next(indices[axis.index].respelled(axis.labels), None)):
            written, meant = map(quoted, pair)
            yield f"{axis.labels.grid.name}: {written} was taken for {meant}, and similar labels likewise."
    for index in indices:
        if twins := index.twins():
            yield f"Two labels are nearly the same, and were kept apart: {listed(map(index.origin, twins))}."


def check_twins(indices: Sequence[Labels], cost: Array) -> None:
    """Labels that hardly differ, and share out the routes between them, are one label mistyped."""
    for k, index in enumerate(indices):
        if (twins := index.twins()) and not np.isfinite(cost.take(twins, k)).all(axis=k).any():
            both = listed(map(index.origin, twins))
            raise InputError(f"Two labels are nearly the same: {both}. Spell them alike, or less alike.")


def named_indices(indices: Sequence[Labels], totals: Sequence[Block]) -> list[Index]:
    """The indices of the problem. The totals give the names and labels that the costs lack."""
    names = [text_of(index.axis.name) for index in indices]
    result = []
    for k, index in enumerate(indices):
        axes = [axis for block in totals for axis in block.axes if axis.index == k]
        for name in (*(text_of(axis.name) for axis in axes), index.name, default_name(k + 1)):
            names[k] = names[k] or (name if name not in names else "")
        lists = (axis.labels.distinct for axis in axes if axis.labels and not index.given)
        other = next((cells for cells in lists if len(set(map(text_of, cells)) - {""}) == index.size), [])
        cells = other if other and set(other) != set(index.cells) else index.cells
        is_numbered = not index.given and cells is index.cells
        result.append(
            numbered_index(names[k], index.size) if is_numbered else Index(names[k], map(text_of, cells))
        )
    return result
