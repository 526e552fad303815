"""Exercises in the tableau method: build a start by a rule, and improve a plan to the optimum."""

from collections.abc import Iterator

import networkx as nx

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Tableau, tableau_svg
from mtp_core.problems.dice import Dice
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.teaching.exercises.exercise import Exercise, Field, Mark
from mtp_core.teaching.tableau_method.board import Amounts, Board, board_of
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.teaching.tableau_method.choices import PartStart
from mtp_core.teaching.tableau_method.exact import ZERO, exact, is_typed, written
from mtp_core.teaching.tableau_method.narration import plan_tableau, priced_tableau
from mtp_core.teaching.tableau_method.potentials import Working, graph_of, round_of, work
from mtp_core.teaching.tableau_method.starts import Start, allocations, lines_of
from mtp_core.teaching.typed import table_cells, table_text, typed_numbers
from mtp_core.words import listed

_INDICES = Index("mill", ["North", "East", "South"]), Index("town", ["Ayr", "Ely", "Hull", "York"])
_RULES = {
    Start.NORTH_WEST: (
        "the north-west corner rule",
        "Take the open cell at the top left, whatever it costs.",
    ),
    Start.LEAST_COST: ("the least-cost rule", "Take the cheapest open cell of the whole tableau."),
    Start.VOGEL: (
        "Vogel's rule",
        "A line's penalty is the gap between its two cheapest open cells. Take the cheapest cell of the line "
        "with the largest penalty.",
    ),
}
_SETTING = "Three mills supply four towns. The corner of each cell holds the cost of one unit."


def random_problem(dice: Dice) -> Problem:
    """Three mills and four towns, with totals in fives."""
    units = dice.integer(16, 28)
    totals = []
    for index in _INDICES:
        shares = dice.integers(0, index.size - 1, [units - index.size]).tolist()
        totals.append([5 + 5 * shares.count(k) for k in range(index.size)])
    cost = dice.integers(2, 15, [index.size for index in _INDICES])
    return Problem(cost, [Margin([2], totals[0]), Margin([1], totals[1])], indices=_INDICES)


def picture(tableau: Tableau) -> str:
    return f'<div class="mtp-tableau">{tableau_svg(tableau)}</div>'


def build_start(rule: Start, dice: Dice) -> Exercise:
    board = board_of(random_problem(dice))
    while not _tells_apart(board, rule):
        board = board_of(random_problem(dice))
    start, (name, hint) = _usual_start(board, rule), _RULES[rule]

    def judge(text: str, value: str) -> Mark:
        plan = _typed_plan(board, text, value)
        fault = _broken_total(board, plan) or _departure(PartStart(board, rule, {}), plan)[1]
        return _mark(board, plan, value, fault, f"This is a start by {name}.")

    return Exercise(
        f"{_SETTING} Build a first plan by {name}."
        + " Break ties as you like." * (rule is not Start.NORTH_WEST),
        picture(plan_tableau(board, {})),
        _fields(board),
        f"{hint} Put on it all that its row and its column have left, close the line that is used up, "
        "and begin again.",
        _answer(board, start),
        tuple(_start_in_words(board, rule)),
        judge,
        Attempt.at(board, rule, {}, start_only=True),
        picture(plan_tableau(board, start)),
    )


def improve_plan(dice: Dice) -> Exercise:
    rule = dice.choice([Start.NORTH_WEST, Start.LEAST_COST])
    working = work(board_of(random_problem(dice)), rule)
    while len(working.rounds) != 3 or not all(all(now.amounts.values()) for now in working.rounds):
        working = work(board_of(random_problem(dice)), rule)
    board, start, last = working.board, working.rounds[0].amounts, working.rounds[-1]

    def judge(text: str, value: str) -> Mark:
        plan = _typed_plan(board, text, value)
        fault = _broken_total(board, plan) or _improvement(working, plan)
        return _mark(board, plan, value, fault, "No plan costs less.")

    return Exercise(
        f"{_SETTING} The circles hold a first plan, which costs L = {board.value_of(start)}. "
        "Improve it by the method of potentials until it is optimal.",
        picture(plan_tableau(board, start)),
        _fields(board),
        "Find u and v with u + v = the cost p in every filled cell. An empty cell with a negative p − u − v "
        "enters: move as much as you can round its cycle. Begin again, until no such cell is left.",
        _answer(board, last.amounts),
        tuple(_rounds_in_words(working)),
        judge,
        Attempt.at(board, rule, start),
        picture(priced_tableau(board, last)),
    )


def _usual_start(board: Board, rule: Start) -> Amounts:
    return {made.cell: made.amount for made in allocations(board, rule)}


def _tells_apart(board: Board, rule: Start) -> bool:
    """Whether the start by this rule needs no 0, and neither other rule gives it."""
    starts = {other: _usual_start(board, other) for other in Start}
    return all(starts[rule].values()) and list(starts.values()).count(starts[rule]) == 1


def _fields(board: Board) -> tuple[Field, ...]:
    return Field("Plan", rows=board.rows, columns=board.columns), Field("Its cost L", example="a number")


def _answer(board: Board, amounts: Amounts) -> tuple[str, str]:
    rows = ([str(amounts.get((i, j), 0)) for j in range(len(board.columns))] for i in range(len(board.rows)))
    return table_text(rows), str(board.value_of(amounts).plain)


def _typed_plan(board: Board, text: str, value: str) -> Amounts:
    """The cells that are not 0. Both blanks are read first, so that an error tells nothing about the plan."""
    typed_numbers(value)
    cells = table_cells(text)
    if [len(row) for row in cells] != [len(board.columns)] * len(board.rows):
        raise InputError(f"The plan needs {len(board.rows)} rows of {len(board.columns)} amounts.")
    plan = {}
    for i, j in board.costs:
        try:
            plan[i, j] = 0 if cells[i][j] in "-–−ε" else exact(typed_numbers(cells[i][j])[0])
        except InputError as error:
            raise InputError(f"{board.cell_name((i, j))}: {error}") from None
    return {cell: amount for cell, amount in plan.items() if amount}


def _broken_total(board: Board, plan: Amounts) -> str:
    for cell, amount in plan.items():
        if amount < 0:
            return f"{board.cell_name(cell)} holds {written(amount)}, but no amount may be negative."
    for line, total in board.totals.items():
        if (found := sum(amount for cell, amount in plan.items() if line in lines_of(cell))) != total:
            return f"Your amounts in {board.line_name(line)} add up to {written(found)}, not {total}."
    return ""


def _departure(start: PartStart, plan: Amounts) -> tuple[int, str]:
    """How far the rule can follow a plan under any ties, and where it then parts from it, if it does."""
    if not start.live:
        return len(start.board.costs), ""
    choices = {choice.cell: choice for choice in reversed(list(start.choices()))}
    if kept := [cell for cell in choices if plan.get(cell) == start.room(cell)]:
        return max(_departure(start.with_cell(cell), plan) for cell in kept)
    board, choice = start.board, next(start.choices())
    after = f"After {listed(map(board.cell_name, start.amounts))}, " if start.amounts else "At first "
    return len(start.amounts), (
        f"{after}{board.cell_name(choice.cell)} {choice.reason}. It takes {start.room(choice.cell)}, "
        f"and you have {written(plan.get(choice.cell, 0))} there."
    )


def _improvement(working: Working, plan: Amounts) -> str:
    board, value = working.board, working.board.value_of(plan)
    if value == working.value:
        return ""
    text = f"Your plan meets every total and costs {value}, but it is not optimal."
    if len(plan) == len(board.totals) - 1 and nx.is_tree(graph_of(plan)):
        now = round_of(board, plan)
        cell = min(now.reduced, key=now.reduced.__getitem__)
        return f"{text} With its potentials, {board.cell_name(cell)} has p − u − v = {now.reduced[cell]}."
    return f"{text} The method keeps {len(board.totals) - 1} cells filled, which close no cycle."


def _mark(board: Board, plan: Amounts, value: str, fault: str, praise: str) -> Mark:
    if fault:
        return Mark(False, fault)
    if not is_typed(value, board.value_of(plan)):
        return Mark(False, f"The plan is right, but L is not {value}. It is {_products(board, plan)}.")
    return Mark(True, f"{praise} {_cost_sum(board, plan)}")


def _products(board: Board, plan: Amounts) -> str:
    return " + ".join(f"{written(plan[cell])} × {board.costs[cell]}" for cell in sorted(plan))


def _cost_sum(board: Board, plan: Amounts) -> str:
    return f"L = {_products(board, plan)} = {board.value_of(plan)}."


def _start_in_words(board: Board, rule: Start) -> Iterator[str]:
    """The usual start, and for whoever marks on paper what the others cost."""
    start = blank = PartStart(board, rule, {})
    for cell, amount in _usual_start(board, rule).items():
        reason = next(choice.reason for choice in start.choices() if choice.cell == cell)
        yield f"{board.cell_name(cell)} {reason}. It takes {amount}."
        start = start.with_cell(cell)
    yield _cost_sum(board, start.amounts)
    if others := sorted({board.value_of(plan) for plan in blank.completions() if plan != start.amounts}):
        yield f"Other ties give a start that is right too, with L = {listed(others, 'or')}."


def _rounds_in_words(working: Working) -> Iterator[str]:
    board = working.board
    for number, now in enumerate(working.rounds, 1):
        u, v = (", ".join(str(now.potentials[k]) for k in board.totals if k[0] == axis) for axis in (0, 1))
        lead = f"Round {number}: u = ({u}) and v = ({v})."
        if not (pivot := now.pivot):
            ties = " One is 0, so another plan is right too." * (ZERO in now.reduced.values())
            yield f"{lead} No p − u − v is negative, so the plan is optimal.{ties}"
            return
        gaining, losing = (listed(map(board.cell_name, pivot.cycle[k::2])) for k in (0, 1))
        yield (
            f"{lead} {board.cell_name(pivot.cycle[0])} enters, with p − u − v = "
            f"{now.reduced[pivot.cycle[0]]}. Round its cycle, {gaining} gain {pivot.amount}, "
            f"and {losing} lose as much. Now L = {board.value_of(working.rounds[number].amounts)}."
        )
