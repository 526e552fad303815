"""Every cell that some textbook's reading of a start's rule allows next, where ``starts`` picks one.

Books differ on ties, on whether dummy cells count before the real ones are done, and on an amount that uses
up its row and its column at once: some close both, and some leave either open with nothing in it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product

import networkx as nx

from mtp_core.figures.arrays.tableau_picture import Cell, Line
from mtp_core.teaching.tableau_method.board import Amounts, Board
from mtp_core.teaching.tableau_method.exact import Exact, Price, written
from mtp_core.teaching.tableau_method.narration import Words
from mtp_core.teaching.tableau_method.potentials import graph_of
from mtp_core.teaching.tableau_method.starts import Start, lines_of, penalties_of

_MOST_MIXTURES = 3**5
"""Past five used-up pairs of lines at once, not every mixture of the ways to close them is tried."""


@dataclass(frozen=True)
class Choice:
    """A cell that the rule allows, and why."""

    cell: Cell
    reason: str


@dataclass(frozen=True)
class PartStart:
    """A start under way. ``amounts`` are in the order in which they were written."""

    board: Board
    rule: Start
    amounts: Amounts

    @cached_property
    def left(self) -> Mapping[Line, Exact]:
        left = self.board.totals
        for cell, amount in self.amounts.items():
            for line in lines_of(cell):
                left[line] -= amount
        return left

    @cached_property
    def live(self) -> frozenset[Line]:
        return frozenset(line for line, total in self.left.items() if total)

    @cached_property
    def groups(self) -> list[set[Line]]:
        """The lines that filled cells join. No group ever has two lines with something left."""
        graph = graph_of(self.amounts)
        graph.add_nodes_from(self.left)
        return list(nx.connected_components(graph))

    @property
    def missing(self) -> int:
        """How many cells are still to fill."""
        return len(self.groups) - 1

    @property
    def penalties(self) -> Mapping[Line, Price]:
        return penalties_of(self.board, self._cells(self.live))

    def room(self, cell: Cell) -> Exact:
        return min(self.left[line] for line in lines_of(cell))

    def with_cell(self, cell: Cell) -> "PartStart":
        return PartStart(self.board, self.rule, {**self.amounts, cell: self.room(cell)})

    def groups_of(self, cell: Cell) -> list[set[Line]]:
        return [group for group in self.groups if not group.isdisjoint(lines_of(cell))]

    def takes_zero(self, cell: Cell) -> bool:
        """Whether a 0 here joins a used-up group to another, so that no later amount can close a cycle."""
        groups = self.groups_of(cell)
        return len(groups) == 2 and any(group.isdisjoint(self.live) for group in groups)

    def choices(self) -> Iterator[Choice]:
        """The cells that may take a positive amount next, the plainest reading first. Some come twice."""
        for lines in self._readings():
            yield from (choice for choice in self._by_rule(lines) if self.room(choice.cell))

    def completions(self) -> Iterator[Amounts]:
        """Every plan that the ``choices`` lead to, without its zeros. Only small tableaux can afford this."""
        starts = [self]
        while starts:
            yield from (start.amounts for start in starts if not start.live)
            after = (start.with_cell(choice.cell) for start in starts for choice in start.choices())
            starts = list({frozenset(start.amounts.items()): start for start in after}.values())

    def why_not(self, cell: Cell) -> str:
        """Why an open cell is none of the ``choices``."""
        board, right = self.board, next(self.choices())
        name, words = board.cell_name(cell), Words.of(board)
        if self.rule is Start.NORTH_WEST:
            row, column = (written(self.left[line]) for line in lines_of(right.cell))
            return (
                f"{name} is not the open cell furthest north-west: {board.cell_name(right.cell)} comes "
                f"before it, with {row} left in its row and {column} in its column."
            )
        price = f"{name} has the {words.cost} {self._price(cell)}"
        if self.rule is Start.LEAST_COST:
            return f"{price}, but a cell at {self._price(right.cell)} is still open."
        penalties = self.penalties
        largest = max(penalties.values())
        for line in lines_of(cell):
            if penalties[line] == largest:
                best = min(
                    (c for c in self._cells(self.live) if line in lines_of(c)), key=board.costs.__getitem__
                )
                return (
                    f"The largest penalty, {largest}, is indeed in {board.line_name(line)}. "
                    f"But {price}, and that line has an open cell at {self._price(best)}."
                )
        row, column = (f"{penalties[line]} in {board.line_name(line)}" for line in lines_of(cell))
        return (
            f"The penalty, the gap between a line's two {words.best} open cells, is {row} and {column}. "
            f"The largest is {largest}."
        )

    def _readings(self) -> Iterator[frozenset[Line]]:
        """The sets of lines that may count as open. Only Vogel's choice depends on the used-up ones."""
        idle = [self._last_lines(group) for group in self.groups if group.isdisjoint(self.live)]
        mixtures: Iterator[tuple[Line | None, ...]] = iter([()])
        if self.rule is Start.VOGEL and idle:
            uniform = [tuple(lines[end] for lines in idle) for end in (-1, 0)]
            mixtures = chain(islice(product(*([None, *lines] for lines in idle)), _MOST_MIXTURES), uniform)
        for mixture in mixtures:
            lines = self.live.union(filter(None, mixture))
            yield lines
            if self.rule is not Start.NORTH_WEST and lines & self.board.dummies:
                yield lines - self.board.dummies

    def _last_lines(self, group: set[Line]) -> tuple[Line, ...]:
        last = next((cell for cell in reversed(list(self.amounts)) if lines_of(cell)[0] in group), None)
        return lines_of(last) if last else tuple(group)

    def _by_rule(self, lines: frozenset[Line]) -> list[Choice]:
        cells, words = self._cells(lines), Words.of(self.board)
        if self.rule is Start.NORTH_WEST:
            return [Choice(cell, "is the open cell furthest north-west") for cell in cells[:1]]
        if self.rule is Start.LEAST_COST:
            return [Choice(c, f"is a {words.best} open cell, at {self._price(c)}") for c in self._best(cells)]
        if not (penalties := penalties_of(self.board, cells)):
            ordered = sorted(cells, key=self.board.costs.__getitem__)
            return [Choice(cell, "is in the last open line, which needs no penalties") for cell in ordered]
        largest = max(penalties.values())
        return [
            Choice(
                cell, f"is {words.best} in {self.board.line_name(line)}, whose penalty {largest} is largest"
            )
            for line, penalty in penalties.items()
            if penalty == largest
            for cell in self._best([cell for cell in cells if line in lines_of(cell)])
        ]

    def _cells(self, lines: frozenset[Line]) -> list[Cell]:
        return [cell for cell in self.board.costs if lines.issuperset(lines_of(cell))]

    def _best(self, cells: list[Cell]) -> list[Cell]:
        least = min(map(self.board.costs.__getitem__, cells), default=None)
        return [cell for cell in cells if self.board.costs[cell] == least]

    def _price(self, cell: Cell) -> Price:
        return self.board.costs[cell] * self.board.sense
