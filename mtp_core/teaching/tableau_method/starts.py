"""Three ways to a first plan, one allocation at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from mtp_core.figures.arrays.tableau_picture import Cell, Line
from mtp_core.teaching.tableau_method.board import Board
from mtp_core.teaching.tableau_method.exact import Exact, Price


class Start(StrEnum):
    NORTH_WEST = "North-west corner"
    LEAST_COST = "Least cost"
    VOGEL = "Vogel"


@dataclass(frozen=True)
class Allocation:
    """An amount put on a cell, the line that this closes, and what is then ``left`` of each total.

    In Vogel's start, ``penalties`` are those before the choice, and ``chosen`` has the largest.
    """

    cell: Cell
    amount: Exact
    closes: Line
    left: Mapping[Line, Exact]
    penalties: Mapping[Line, Price]
    chosen: Line | None


def lines_of(cell: Cell) -> tuple[Line, Line]:
    return (0, cell[0]), (1, cell[1])


def allocations(board: Board, start: Start) -> tuple[Allocation, ...]:
    """The m + n − 1 allocations of a start. Ties go to the first cell or line in reading order.

    Each closes one line only, even where it uses up both. The other line later gets a 0, which keeps the
    basic cells a spanning tree.
    """
    left = board.totals
    cells = list(board.costs)
    made = []
    while cells:
        penalties = penalties_of(board, cells) if start is Start.VOGEL else {}
        chosen = max(penalties, key=penalties.__getitem__, default=None)
        candidates = [cell for cell in cells if chosen is None or chosen in lines_of(cell)]
        cell = cells[0] if start is Start.NORTH_WEST else min(candidates, key=board.costs.__getitem__)
        row, column = lines_of(cell)
        amount = min(left[row], left[column])
        left = left | {row: left[row] - amount, column: left[column] - amount}
        last_row = cells[0][0] == cells[-1][0]
        closes = column if left[row] or last_row else row
        cells = [other for other in cells if closes not in lines_of(other)]
        made.append(Allocation(cell, amount, closes, left, penalties, chosen))
    return tuple(made)


def penalties_of(board: Board, cells: Sequence[Cell]) -> dict[Line, Price]:
    """The gap between the two best open cells of each line. None once a single line leaves no choice."""
    costs: dict[Line, list[Price]] = {}
    for cell in sorted(cells, key=board.costs.__getitem__):
        for line in lines_of(cell):
            costs.setdefault(line, []).append(board.costs[cell])
    if any(len(prices) < 2 for prices in costs.values()):
        return {}
    return {line: prices[1] - prices[0] for line, prices in sorted(costs.items())}
