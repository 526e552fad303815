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
    value: str = ""


def frames(working: Working) -> tuple[Frame, ...]:
    """The empty tableau, each allocation, three frames for each pivot, and the verdict."""
    board = working.board
    blank = plan_tableau(board, {})
    opening = (
        f"Rows and columns both add up to {written(sum(board.supply))}. "
        f"The corner of each cell holds its {_Words.of(board).cost} p. {' '.join(board.notes)}"
    )
    result = [Frame("The tableau", opening.strip(), blank), *_start_frames(working, blank)]
    for number, (now, then) in enumerate(pairwise(working.rounds), 1):
        result += _pivot_frames(board, blank, now, then, f"Round {number}")
    return (*result, _last_frame(working, blank))


def plan_tableau(board: Board, amounts: Amounts) -> Tableau:
    """Costs, totals and amounts, with no working."""
    totals = Rim("supply", "demand", {line: written(total) for line, total in board.totals.items()})
    return Tableau(board.rows, board.columns, _prices(board, board.costs), totals, amounts=_amounts(amounts))


@dataclass(frozen=True)
class _Words:
    cost: str
    best: str
    improving: str

    @classmethod
    def of(cls, board: Board) -> "_Words":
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
        yield Frame(f"Start: allocation {number} of {count}", text, tableau, value)


def _choice(working: Working, step: Allocation) -> str:
    board = working.board
    cell, best = _cell_name(board, step.cell), _Words.of(board).best
    if working.start is Start.NORTH_WEST:
        return f"The open cell furthest north-west is {cell}."
    price = board.costs[step.cell] * board.sense
    if step.chosen is None:
        lead = "One line is left, so no penalties are needed. " if working.start is Start.VOGEL else ""
        return f"{lead}The {best} open cell is {cell}, at {price}."
    return (
        f"A line's penalty is the gap between its two {best} open cells. The largest, "
        f"{step.penalties[step.chosen]}, is in {_line_name(board, step.chosen)}, whose {best} cell is {cell}."
    )


def _filling(board: Board, step: Allocation, *, last: bool) -> str:
    lead = f"It takes {written(step.amount)}"
    if not step.amount:
        lead += " and still counts as filled"
    if last:
        return f"{lead}, which completes the first plan."
    text = f"{lead}, which closes {_line_name(board, step.closes)}."
    [other] = set(lines_of(step.cell)) - {step.closes}
    if step.amount and not step.left[other]:
        text += (
            f" It uses up {_line_name(board, other)} too, but only one line closes at a time: "
            "a cell will be filled with 0 (degeneracy)."
        )
    return text


def _priced(board: Board, blank: Tableau, now: Round) -> Tableau:
    return replace(
        blank,
        amounts=_amounts(now.amounts),
        outer=Rim("u", "v", _prices(board, now.potentials)),
        reduced=_prices(board, now.reduced),
        improving=frozenset(cell for cell, price in now.reduced.items() if price < ZERO),
    )


def _pivot_frames(board: Board, blank: Tableau, now: Round, then: Round, name: str) -> Iterator[Frame]:
    pivot, words = now.pivot, _Words.of(board)
    assert pivot is not None
    entering = pivot.cycle[0]
    before, after = board.value_of(now.amounts), board.value_of(then.amounts)
    priced = replace(_priced(board, blank, now), focus=entering)
    terms = (board.costs[entering], *(now.potentials[line] for line in lines_of(entering)))
    change = now.reduced[entering] * board.sense
    rule = (
        f"The last round moved nothing, so to rule out going in circles the first {words.improving} one"
        if pivot.cautious
        else f"The most {words.improving}"
    )
    text = (
        f"{words.potentials} {rule} enters: {_cell_name(board, entering)}, with "
        f"{' − '.join(_term(term * board.sense) for term in terms)} = {change}."
    )
    yield Frame(f"{name}: potentials", text, priced, str(before))

    plan = replace(blank, amounts=priced.amounts, focus=entering)
    cycle = replace(plan, cycle=pivot.cycle, leaving=pivot.leaving)
    yield Frame(f"{name}: the cycle", _cycle_text(board, now, pivot), cycle, str(before))

    text = f"L = {before} + {written(pivot.amount)} × {_term(change)} = {after}."
    if not pivot.amount:
        text += " The plan is the same, but other cells count as filled, so the potentials will differ."
    elif not all(then.amounts.get(cell, 1) for cell in pivot.cycle):
        text += " Several cells ran empty. Only one leaves; the rest stay filled with 0 (degeneracy)."
    moved = f"The + cells gain {written(pivot.amount)} and the − cells lose as much. {text}"
    yield Frame(f"{name}: the new plan", moved, replace(plan, amounts=_amounts(then.amounts)), str(after))


def _cycle_text(board: Board, now: Round, pivot: Pivot) -> str:
    losers = ", ".join(written(now.amounts[cell]) for cell in pivot.cycle[1::2])
    return (
        f"One cycle leads from {_cell_name(board, pivot.cycle[0])} back to it, turning only at filled cells. "
        f"Alternate signs keep every total. The − cells can give θ = min({losers}) = "
        f"{written(pivot.amount)}, and {_cell_name(board, pivot.leaving)} leaves."
    )


def _last_frame(working: Working, blank: Tableau) -> Frame:
    board, last = working.board, working.rounds[-1]
    words, tableau = _Words.of(board), _priced(board, blank, last)
    lead = f"{words.potentials} None is {words.improving}"
    if working.value.big:
        stuck = working.value.big * board.sense
        text = f"{lead}, yet {written(stuck)} still lies on forbidden cells. No plan can do without them."
        if stuck <= ROUNDING * sum(board.supply):
            text += " So small an amount may be only rounding in the totals."
        return Frame("No plan", text, tableau, str(working.value))
    text = f"{lead}, so {'this plan is' if working.rounds[1:] else 'the start is already'} optimal."
    if all(last.amounts.values()) and any(
        price == ZERO and not board.costs[cell].big for cell, price in last.reduced.items()
    ):
        text += f" A reduced {words.cost} of 0 shows that another filling of the tableau is just as good."
    if extras := [
        f"{written(amount)} more on {_cell_name(board, board.extras[cell])}"
        for cell, amount in last.amounts.items()
        if amount and cell in board.extras
    ]:
        text += f" The dummy cells stand for {listed(extras)}."
    return Frame("Optimal", text, tableau, str(working.value))


def _prices(board: Board, prices: Mapping[Cell | Line, Price]) -> dict[Cell | Line, str]:
    return {key: str(price * board.sense) for key, price in prices.items()}


def _amounts(amounts: Amounts) -> dict[Cell, str]:
    return {cell: written(amount) for cell, amount in amounts.items()}


def _term(price: Price) -> str:
    return f"({price})" if price < ZERO or (price.big and price.plain) else str(price)


def _cell_name(board: Board, cell: Cell) -> str:
    return f"{board.rows[cell[0]]} → {board.columns[cell[1]]}"


def _line_name(board: Board, line: Line) -> str:
    axis, i = line
    return f"column {board.columns[i]}" if axis else f"row {board.rows[i]}"
