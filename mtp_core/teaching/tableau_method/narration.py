"""The working as a sequence of pictures, each with the sentences that a lecturer would say to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from mtp_core.figures.arrays.tableau_picture import Cell, Line, Rim, Tableau
from mtp_core.problems.agreement import ROUNDING
from mtp_core.teaching.tableau_method.board import Amounts, Board
from mtp_core.teaching.tableau_method.exact import ZERO, Exact, Price, written
from mtp_core.teaching.tableau_method.potentials import Pivot, Round, Working
from mtp_core.teaching.tableau_method.starts import Allocation, Start, lines_of
from mtp_core.words import listed


@dataclass(frozen=True)
class Frame:
    """One step. ``value`` is L, once there is a whole plan. All text is plain."""

    title: str
    text: str
    tableau: Tableau
    amounts: Amounts
    value: str = ""

    @property
    def heading(self) -> str:
        return self.title + (f" · L = {self.value}" if self.value else "")


def frames(working: Working) -> tuple[Frame, ...]:
    """The empty tableau, each allocation, three frames for each pivot, and the verdict."""
    board = working.board
    blank = plan_tableau(board, {})
    opening = (
        f"Rows and columns both add up to {written(sum(board.supply))}. "
        f"The corner of each cell holds its {Words.of(board).cost} p. {' '.join(board.notes)}"
    )
    result = [Frame("The tableau", opening.strip(), blank, {}), *_start_frames(working, blank)]
    for number, (now, then) in enumerate(pairwise(working.rounds), 1):
        result += _pivot_frames(board, blank, now, then, f"Round {number}")
    last = last_frame(board, working.rounds[-1], improved=len(working.rounds) > 1)
    return (*result, replace(last, text=f"{Words.of(board).potentials} {last.text}"))


def plan_tableau(board: Board, amounts: Amounts) -> Tableau:
    """Costs, totals and amounts, with no working."""
    totals = Rim("supply", "demand", {line: written(total) for line, total in board.totals.items()})
    return Tableau(board.rows, board.columns, _prices(board, board.costs), totals, amounts=_amounts(amounts))


@dataclass(frozen=True)
class Words:
    """What differs between minimising and maximising."""

    cost: str
    best: str
    improving: str

    @classmethod
    def of(cls, board: Board) -> "Words":
        return cls("cost", "cheapest", "negative") if board.sense > 0 else cls("profit", "best", "positive")

    @property
    def potentials(self) -> str:
        return (
            "Put u = 0 in the first row, and make u + v = p in every filled cell. "
            f"An empty cell then shows its reduced {self.cost} p − u − v."
        )


def _start_frames(working: Working, blank: Tableau) -> Iterator[Frame]:
    board, count = working.board, len(working.allocations)
    amounts: dict[Cell, Exact] = {}
    closed: frozenset[Line] = frozenset()
    for number, step in enumerate(working.allocations, 1):
        amounts[step.cell] = step.amount
        penalties = {line: str(price) for line, price in step.penalties.items()}
        tableau = replace(
            blank,
            amounts=_amounts(amounts),
            totals=Rim("left", "left", {line: written(total) for line, total in step.left.items()}),
            outer=Rim("penalty", "penalty", penalties, step.chosen) if penalties else None,
            closed=closed,
            focus=step.cell,
        )
        closed |= {step.closes}
        text = f"{_choice(working, step)} {_filling(board, step, last=number == count)}"
        value = str(board.value_of(amounts)) if number == count else ""
        yield Frame(f"Start: allocation {number} of {count}", text, tableau, dict(amounts), value)


def _choice(working: Working, step: Allocation) -> str:
    board = working.board
    cell, best = board.cell_name(step.cell), Words.of(board).best
    if working.start is Start.NORTH_WEST:
        return f"The open cell furthest north-west is {cell}."
    price = board.costs[step.cell] * board.sense
    if step.chosen is None:
        lead = "One line is left, so no penalties are needed. " if working.start is Start.VOGEL else ""
        return f"{lead}The {best} open cell is {cell}, at {price}."
    return (
        f"A line's penalty is the gap between its two {best} open cells. The largest, "
        f"{step.penalties[step.chosen]}, is in {board.line_name(step.chosen)}, whose {best} cell is {cell}."
    )


def _filling(board: Board, step: Allocation, *, last: bool) -> str:
    lead = f"It takes {written(step.amount)}"
    if not step.amount:
        lead += " and still counts as filled"
    if last:
        return f"{lead}, which completes the first plan."
    text = f"{lead}, which closes {board.line_name(step.closes)}."
    [other] = set(lines_of(step.cell)) - {step.closes}
    if step.amount and not step.left[other]:
        text += (
            f" It uses up {board.line_name(other)} too, but only one line closes at a time: "
            "a cell will be filled with 0 (degeneracy)."
        )
    return text


def priced_tableau(board: Board, now: Round) -> Tableau:
    """A plan with its potentials and reduced costs."""
    return replace(
        plan_tableau(board, now.amounts),
        outer=Rim("u", "v", _prices(board, now.potentials)),
        reduced=_prices(board, now.reduced),
        improving=frozenset(cell for cell, price in now.reduced.items() if price < ZERO),
    )


def _pivot_frames(board: Board, blank: Tableau, now: Round, then: Round, name: str) -> Iterator[Frame]:
    pivot, words = now.pivot, Words.of(board)
    assert pivot is not None
    entering = pivot.cycle[0]
    before, after = board.value_of(now.amounts), board.value_of(then.amounts)
    priced = replace(priced_tableau(board, now), focus=entering)
    terms = (board.costs[entering], *(now.potentials[line] for line in lines_of(entering)))
    change = now.reduced[entering] * board.sense
    rule = (
        f"The last round moved nothing, so to rule out going in circles the first {words.improving} one"
        if pivot.cautious
        else f"The most {words.improving}"
    )
    text = (
        f"{words.potentials} {rule} enters: {board.cell_name(entering)}, with "
        f"{' − '.join(term(price * board.sense) for price in terms)} = {change}."
    )
    yield Frame(f"{name}: potentials", text, priced, now.amounts, str(before))

    plan = replace(blank, amounts=priced.amounts, focus=entering)
    cycle = replace(plan, cycle=pivot.cycle, leaving=pivot.leaving)
    yield Frame(f"{name}: the cycle", _cycle_text(board, now, pivot), cycle, now.amounts, str(before))

    text = f"L = {before} + {written(pivot.amount)} × {term(change)} = {after}."
    if not pivot.amount:
        text += " The plan is the same, but other cells count as filled, so the potentials will differ."
    elif not all(then.amounts.get(cell, 1) for cell in pivot.cycle):
        text += " Several cells ran empty. Only one leaves; the rest stay filled with 0 (degeneracy)."
    moved = f"The + cells gain {written(pivot.amount)} and the − cells lose as much. {text}"
    new = replace(plan, amounts=_amounts(then.amounts))
    yield Frame(f"{name}: the new plan", moved, new, then.amounts, str(after))


def _cycle_text(board: Board, now: Round, pivot: Pivot) -> str:
    losers = ", ".join(written(now.amounts[cell]) for cell in pivot.cycle[1::2])
    return (
        f"One cycle leads from {board.cell_name(pivot.cycle[0])} back to it, turning only at filled cells. "
        f"Alternate signs keep every total. The − cells can give θ = min({losers}) = "
        f"{written(pivot.amount)}, and {board.cell_name(pivot.leaving)} leaves."
    )


def last_frame(board: Board, last: Round, *, improved: bool) -> Frame:
    """The verdict on a round in which no cell improves."""
    value = board.value_of(last.amounts)
    words, tableau = Words.of(board), priced_tableau(board, last)
    lead = f"No reduced {words.cost} p − u − v is {words.improving}"
    if value.big:
        stuck = value.big * board.sense
        text = f"{lead}, yet {written(stuck)} still lies on forbidden cells. No plan can do without them."
        if stuck <= ROUNDING * sum(board.supply):
            text += " So small an amount may be only rounding in the totals."
        return Frame("No plan", text, tableau, last.amounts, str(value))
    text = f"{lead}, so {'this plan is' if improved else 'the start is already'} optimal."
    if all(last.amounts.values()) and any(
        price == ZERO and not board.costs[cell].big for cell, price in last.reduced.items()
    ):
        text += f" A reduced {words.cost} of 0 shows that another filling of the tableau is just as good."
    if extras := [
        f"{written(amount)} more on {board.cell_name(board.extras[cell])}"
        for cell, amount in last.amounts.items()
        if amount and cell in board.extras
    ]:
        text += f" The dummy cells stand for {listed(extras)}."
    return Frame("Optimal", text, tableau, last.amounts, str(value))


def _prices(board: Board, prices: Mapping[Cell | Line, Price]) -> dict[Cell | Line, str]:
    return {key: str(price * board.sense) for key, price in prices.items()}


def _amounts(amounts: Amounts) -> dict[Cell, str]:
    return {cell: written(amount) for cell, amount in amounts.items()}


def term(price: Price) -> str:
    """A price as it stands in a sum: in brackets where it has a sign."""
    return f"({price})" if price < ZERO or (price.big and price.plain) else str(price)
