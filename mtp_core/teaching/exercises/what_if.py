"""What a final tableau tells: the range of a cost, the cost of one more unit, and whether the plan is unique.

No plan here is degenerate, so its potentials are the only ones, and what they say holds for the plan itself.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from mtp_core.figures.arrays.tableau_picture import Cell
from mtp_core.problems.dice import Dice
from mtp_core.teaching.exercises.exercise import Exercise, Field, Mark
from mtp_core.teaching.exercises.on_tableaux import picture, random_problem
from mtp_core.teaching.tableau_method.board import Board, board_of
from mtp_core.teaching.tableau_method.exact import ZERO, Price, is_typed
from mtp_core.teaching.tableau_method.narration import priced_tableau, term
from mtp_core.teaching.tableau_method.potentials import Round, cycle_of, round_of, work
from mtp_core.teaching.tableau_method.starts import Start, lines_of
from mtp_core.teaching.typed import typed_numbers

_SETTING = "This tableau is optimal: costs p in the corners, amounts in the circles, potentials u and v."
_NO_LIMIT = ("none", "no", "nolimit", "unlimited", "inf", "infinity", "infinite", "∞", "")


@dataclass(frozen=True)
class _Final:
    board: Board
    now: Round

    def picture(self, focus: Cell | None = None) -> str:
        return picture(replace(priced_tableau(self.board, self.now), reduced={}, focus=focus))

    def potentials(self, cell: Cell) -> tuple[Price, Price]:
        row, column = lines_of(cell)
        return self.now.potentials[row], self.now.potentials[column]

    def reduced_sum(self, cell: Cell) -> str:
        terms = " − ".join(map(term, (self.board.costs[cell], *self.potentials(cell))))
        return f"{self.board.cell_name(cell)} has p − u − v = {terms} = {self.now.reduced[cell]}"


def ask(question: Callable[[Dice, _Final], Exercise], dice: Dice) -> Exercise:
    """One of the ``QUESTIONS``, about a new tableau."""
    while True:
        working = work(board_of(random_problem(dice)), Start.VOGEL)
        now = working.rounds[-1]
        if all(now.amounts.values()) and ZERO not in now.reduced.values():
            return question(dice, _Final(working.board, now))


def _cost_range(dice: Dice, final: _Final) -> Exercise:
    board, now = final.board, final.now
    cell = dice.choice(sorted(dice.choice([now.amounts, now.reduced])))
    name, cost = board.cell_name(cell), board.costs[cell]
    sides = [_limit(final, cell, sign) for sign in (-1, 1)]

    def judge(*texts: str) -> Mark:
        hits = [_is_limit(text, limit) for text, (limit, _) in zip(texts, sides, strict=True)]
        for hit, text, word, (limit, why) in zip(hits, texts, ("lowest", "highest"), sides, strict=True):
            if not hit:
                change = limit and _is_limit(text, max(limit - cost, cost - limit))
                slip = " That is the change, not the cost itself." if change else ""
                return Mark(False, f"The {word} cost is not {text}.{slip} {why}")
        return Mark(True, " ".join(why for _, why in sides))

    return Exercise(
        f"{_SETTING} The cost of {name}, now {cost}, may change, even to below 0. "
        "Between which costs does this plan stay optimal?",
        final.picture(cell),
        tuple(Field(f"{word} cost", example="a number, or none") for word in ("Lowest", "Highest")),
        "The plan stays optimal while no p − u − v is negative. An empty cell's cost changes its own alone. "
        "A filled cell's cost moves potentials: call the change d, and find them again.",
        tuple(str(limit or "none") for limit, _ in sides),
        tuple(why for _, why in sides),
        judge,
    )


def _limit(final: _Final, cell: Cell, sign: int) -> tuple[Price | None, str]:
    """The cost up to which (``sign`` 1) or down to which the plan stays optimal, and why."""
    board, now = final.board, final.now
    cost, move = board.costs[cell], "rises" if sign > 0 else "falls"
    # A rise makes the cycles cheaper that take from the cell, and a fall those that add to it.
    cheaper = [other for other in now.reduced if cell in cycle_of(now.amounts, other)[sign > 0 :: 2]]
    if not cheaper:
        return None, f"As the cost {move}, no empty cell's p − u − v goes down, so there is no limit."
    first = min(cheaper, key=now.reduced.__getitem__)
    limit = cost + now.reduced[first] * sign
    return limit, (
        f"{final.reduced_sum(first)}. That goes down as the cost {move}, and is the first to reach 0: "
        f"at {cost} {'+' if sign > 0 else '−'} {now.reduced[first]} = {limit}."
    )


def _is_limit(text: str, limit: Price | None) -> bool:
    if "".join(text.lower().split()).lstrip("+-−–") in _NO_LIMIT:
        return limit is None
    readings = typed_numbers(text)
    return limit is not None and limit.plain in readings


def _marginal_cost(dice: Dice, final: _Final) -> Exercise:
    board, cell = final.board, dice.choice(sorted(final.now.reduced))
    (u, v), mill, town = final.potentials(cell), board.rows[cell[0]], board.columns[cell[1]]
    why = f"L changes by u of {mill} plus v of {town}: {u} + {term(v)} = {u + v}."
    detour = f"The unit need not go on {board.cell_name(cell)}: amounts shift among the filled cells."
    if u + v < ZERO:
        detour += " Here more is carried for less."
    slips = [
        (board.costs[cell], f"That is the cell's own cost. {detour}"),
        (
            final.now.reduced[cell],
            "That is p − u − v, the cost of a unit forced on the cell.",
        ),
        (ZERO - u - v, "The sign is wrong. Add the potentials as they stand."),
        (u, f"That is u of {mill} alone, but {town}'s total rises too."),
        (v, f"That is v of {town} alone, but {mill}'s total rises too."),
        (
            final.board.value_of(final.now.amounts) + u + v,
            "That is the new L. The change alone is asked for.",
        ),
    ]

    def judge(text: str) -> Mark:
        if is_typed(text, u + v):
            return Mark(True, f"{why} {detour}")
        other = f"L does not change by {text}. Each total has a price: its potential, here {u} and {v}."
        return Mark(False, next((slip for value, slip in slips if is_typed(text, value)), other))

    return Exercise(
        f"{_SETTING} Now {mill} supplies one unit more, and {town} needs one more. "
        "By how much does the cost of the best plan change?",
        final.picture(),
        (Field("Change in L", example="a number, negative for a fall"),),
        "L is the sum of each total times its potential, and one unit more changes no potential.",
        (str(u + v),),
        (why, detour),
        judge,
    )


def _uniqueness(dice: Dice, final: _Final) -> Exercise:
    board, now = final.board, final.now
    tying = [cell for cell in sorted(now.reduced) if board.costs[cell] > now.reduced[cell]]
    if dice.integer(0, 1) and tying:
        cell = dice.choice(tying)
        board = replace(board, costs={**board.costs, cell: board.costs[cell] - now.reduced[cell]})
        final = _Final(board, now := round_of(board, now.amounts))
    first = min(now.reduced, key=now.reduced.__getitem__)
    least, theta = now.reduced[first], min(now.amounts[c] for c in cycle_of(now.amounts, first)[1::2])
    unique, why = "yes", "Every empty cell would raise L, so this plan is the only optimal one."
    if least == ZERO:
        unique, why = "no", f"So up to {theta} can move round its cycle at no cost: there are other optima."
    found = f"{final.reduced_sum(first)}, the least of all empty cells."

    def judge(text: str, verdict: str) -> Mark:
        if not is_typed(text, least):
            slip = " Filled cells have 0 by design: leave them out." * is_typed(text, ZERO)
            return Mark(
                False, f"The least is not {text}.{slip} Look at {board.line_name(lines_of(first)[0])}."
            )
        return Mark(verdict == unique, f"{found} {why}")

    return Exercise(
        f"{_SETTING} Find the least p − u − v among the empty cells. Is this plan the only optimal one?",
        final.picture(),
        (Field("Least p − u − v", example="a number"), Field("The only optimal plan", ("yes", "no"))),
        "p − u − v is what L gains for each unit that moves round an empty cell's cycle.",
        (str(least), unique),
        (found, why),
        judge,
    )


QUESTIONS = _cost_range, _marginal_cost, _uniqueness
