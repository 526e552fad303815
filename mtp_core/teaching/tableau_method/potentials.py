"""The method of potentials: from a first plan to the best one, a cycle at a time."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from mtp_core.figures.arrays.tableau_picture import Cell, Line
from mtp_core.teaching.tableau_method.board import Amounts, Board
from mtp_core.teaching.tableau_method.exact import ZERO, Exact, Price
from mtp_core.teaching.tableau_method.starts import Allocation, Start, allocations, lines_of


@dataclass(frozen=True)
class Pivot:
    """An amount moved round a cycle. The cycle begins at the entering cell, and its signs alternate from +.

    ``cautious`` marks an entering cell that is the first that improves, where a later one improves more.
    """

    cycle: tuple[Cell, ...]
    amount: Exact
    leaving: Cell
    cautious: bool


@dataclass(frozen=True)
class Round:
    """A plan, its potentials, the reduced costs of its empty cells, and the pivot if one improves it."""

    amounts: Amounts
    potentials: Mapping[Line, Price]
    reduced: Mapping[Cell, Price]
    pivot: Pivot | None


@dataclass(frozen=True)
class Working:
    """The whole solution by hand."""

    board: Board
    start: Start
    allocations: tuple[Allocation, ...]
    rounds: tuple[Round, ...]

    @property
    def value(self) -> Price:
        """The last L. It still holds M exactly when the problem has no plan."""
        return self.board.value_of(self.rounds[-1].amounts)


def work(board: Board, start: Start) -> Working:
    """Solve a tableau.

    The most negative reduced cost enters. After a pivot that moved nothing the first negative one does,
    and the first of the cells that run empty always leaves. That is Bland's rule, so no basis comes back.
    """
    made = allocations(board, start)
    rounds = [round_of(board, {step.cell: step.amount for step in made})]
    while pivot := rounds[-1].pivot:
        amounts = moved(rounds[-1].amounts, pivot.cycle, pivot.leaving)
        rounds.append(round_of(board, amounts, stalled=not pivot.amount))
    return Working(board, start, made, tuple(rounds))


def graph_of(cells: Iterable[Cell]) -> nx.Graph:
    """Rows and columns as nodes, joined by these cells."""
    return nx.Graph((*lines_of(cell), {"cell": cell}) for cell in cells)


def cycle_of(filled: Iterable[Cell], entering: Cell) -> tuple[Cell, ...]:
    """The corners of the one cycle through an empty cell: that cell, then the one in its row, and so on."""
    tree = graph_of(filled)
    path = nx.shortest_path(tree, *lines_of(entering))
    return (entering, *(tree[a][b]["cell"] for a, b in pairwise(path)))


def moved(amounts: Amounts, cycle: Sequence[Cell], leaving: Cell) -> Amounts:
    """The plan after all that the ``leaving`` cell holds has gone round the cycle."""
    theta, new = amounts[leaving], dict(amounts)
    for position, cell in enumerate(cycle):
        new[cell] = new.get(cell, 0) + (-theta if position % 2 else theta)
    del new[leaving]
    return new


def round_of(board: Board, amounts: Amounts, *, stalled: bool = False) -> Round:
    """Price a plan whose filled cells are a tree. It is ``stalled`` if the last pivot moved nothing."""
    tree = graph_of(amounts)
    potentials = {(0, 0): ZERO}
    for known, new in nx.bfs_edges(tree, (0, 0)):
        potentials[new] = board.costs[tree[known][new]["cell"]] - potentials[known]
    reduced = {
        (i, j): cost - potentials[0, i] - potentials[1, j]
        for (i, j), cost in board.costs.items()
        if (i, j) not in amounts
    }
    improving = [cell for cell, price in reduced.items() if price < ZERO]
    if not improving:
        return Round(amounts, potentials, reduced, None)
    steepest = min(improving, key=reduced.__getitem__)
    entering = improving[0] if stalled else steepest
    cycle = cycle_of(amounts, entering)
    amount, leaving = min((amounts[cell], cell) for cell in cycle[1::2])
    return Round(amounts, potentials, reduced, Pivot(cycle, amount, leaving, entering != steepest))
