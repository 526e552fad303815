"""The method of potentials: from a first plan to the best one, a cycle at a time."""

from collections.abc import Mapping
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
    rounds = [_round(board, {step.cell: step.amount for step in made}, stalled=False)]
    while pivot := rounds[-1].pivot:
        amounts = dict(rounds[-1].amounts)
        for position, cell in enumerate(pivot.cycle):
            amounts[cell] = amounts.get(cell, 0) + (-pivot.amount if position % 2 else pivot.amount)
        del amounts[pivot.leaving]
        rounds.append(_round(board, amounts, stalled=not pivot.amount))
    return Working(board, start, made, tuple(rounds))


def _round(board: Board, amounts: Amounts, *, stalled: bool) -> Round:
    tree = nx.Graph()
    tree.add_edges_from((*lines_of(cell), {"cell": cell}) for cell in amounts)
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
    path = nx.shortest_path(tree, *lines_of(entering))
    cycle = (entering, *(tree[a][b]["cell"] for a, b in pairwise(path)))
    amount, leaving = min((amounts[cell], cell) for cell in cycle[1::2])
    return Round(amounts, potentials, reduced, Pivot(cycle, amount, leaving, entering != steepest))
