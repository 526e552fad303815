"""Two puzzles that are transportation problems: all totals are 1, and the amounts are whole."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import plain_lists
from mtp_core.teaching.examples.example import Example, example

_CLUES = ("...3", ".4..", "..2.", "1...")


def _sudoku_costs() -> Array:
    """By digit, row, column, band and stack, as in the atlas. A clue forbids its cell's other digits."""
    cost = np.zeros((4, 2, 2, 2, 2))
    for down, across in np.ndindex(4, 4):
        if (clue := _CLUES[down][across]) != ".":
            cost[np.arange(1, 5) != int(clue), down % 2, across % 2, down // 2, across // 2] = np.nan
    return cost


def _card_costs() -> Array:
    """The top row is dealt: its places forbid all other cards."""
    cost = np.zeros((4, 4, 4, 4))
    cost[0] = np.nan
    cost[0, range(4), range(4), range(4)] = 0
    return cost


def _whole(puzzle: Example) -> Example:
    return replace(puzzle, problem=replace(puzzle.problem, integer=True))


SUDOKU = _whole(
    example(
        "sudoku",
        "A small Sudoku",
        "five indices",
        "Write 1 to 4 once in each row, column and box. An amount of 1 puts a digit in a cell, "
        "a clue forbids the other digits there, and nothing has a cost.",
        "The rows come in two bands and the columns in two stacks, so a cell takes four indices. "
        "The Solve page shows the one plan as a filled square.",
        {
            "digit": "1 2 3 4",
            "row": "upper lower",
            "column": "first second",
            "band": "top bottom",
            "stack": "left right",
        },
        plain_lists(_sudoku_costs()),
        Margin([1], np.ones((2, 2, 2, 2))),
        *(Margin(members, np.ones((4, 2, 2))) for members in ([2, 3], [2, 4], [3, 5])),
        wording={
            "the digits in each cell": "The {band} {stack} box has {total} digit "
            "in its {row} row and {column} column",
            "each digit in each box": "The {band} {stack} box has the digit {digit} in {total} cell",
            "each digit in each column": "The {column} column on the {stack} has the digit {digit} "
            "in {total} cell",
            "each digit in each row": "The {row} row at the {band} has the digit {digit} in {total} cell",
        },
    )
)

CARDS = _whole(
    example(
        "latin-squares",
        "Sixteen cards in a square",
        "orthogonal Latin squares",
        "Lay out the aces, kings, queens and jacks so that each row and each column has every face "
        "and every suit. The top row is dealt, and nothing has a cost.",
        "The faces form one Latin square and the suits another, and no pair comes twice: they are "
        "orthogonal. That is T₂ with four indices. With 2 or 6 of everything there is no plan.",
        {"row": "1 2 3 4", "column": "1 2 3 4", "face": "A K Q J", "suit": "♠ ♥ ♦ ♣"},
        plain_lists(_card_costs()),
        *(Margin(members, np.ones((4, 4))) for members in combinations(range(1, 5), 2)),
        wording={
            "the places of each card": "The card {face}{suit} lies in {total} place",
            "each suit in each column": "Column {column} has {total} card of {suit}",
            "each face in each column": "Column {column} has {total} {face}",
            "each suit in each row": "Row {row} has {total} card of {suit}",
            "each face in each row": "Row {row} has {total} {face}",
            "the cards in each place": "Row {row} has {total} card in column {column}",
        },
    )
)

PUZZLES = (SUDOKU, CARDS)
