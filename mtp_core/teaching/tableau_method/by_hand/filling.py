"""Building a start by hand: a cell, then its amount."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from mtp_core.figures.arrays.tableau_picture import Cell, Rim
from mtp_core.teaching.tableau_method.by_hand.improving import Pricing
from mtp_core.teaching.tableau_method.by_hand.stage import Finished, Move, Reply, Stage
from mtp_core.teaching.tableau_method.choices import PartStart
from mtp_core.teaching.tableau_method.exact import Price, is_typed, typed_prices, written
from mtp_core.teaching.tableau_method.narration import Frame, Words, plan_tableau
from mtp_core.teaching.tableau_method.potentials import cycle_of
from mtp_core.teaching.tableau_method.starts import Start, allocations, lines_of
from mtp_core.words import counted, listed


@dataclass(frozen=True)
class Filling(Stage):
    """``only`` ends the try with the start. A ``helped`` student sees Vogel's penalties."""

    start: PartStart
    only: bool = False
    chosen: Cell | None = None
    helped: bool = False

    @property
    def frame(self) -> Frame:
        start = self.start
        penalties = start.penalties if self.helped and start.rule is Start.VOGEL else {}
        plan = plan_tableau(start.board, start.amounts)
        left = Rim("left", "left", {line: written(total) for line, total in start.left.items()})
        tableau = replace(
            plan,
            totals=left if start.amounts else plan.totals,
            outer=Rim("penalty", "penalty", {k: str(v) for k, v in penalties.items()}) if penalties else None,
            closed=frozenset(start.left) - start.live if start.live else frozenset(),
            focus=self.chosen,
        )
        done = len(start.amounts)
        return Frame(
            f"Start: cell {done + 1} of {done + start.missing}", self._prompt(), tableau, start.amounts
        )

    @property
    def asking(self) -> Cell | None:
        return self.chosen

    @property
    def blank_cells(self) -> Collection[Cell]:
        return [cell for cell in self.start.board.costs if cell not in self.start.amounts]

    def play(self, move: Move) -> Reply:
        if move.cell is None:
            return self.remind("The start comes first. Pick a cell.")
        reply = self._choose(move.cell)
        if reply.right and move.text:
            return replace(self, chosen=move.cell)._fill(move.cell, move.text, reply.text)
        return reply

    def shown(self) -> Move:
        cell = self.chosen or self._usual_cell()
        return Move(cell, text=written(self.start.room(cell)))

    def _usual_cell(self) -> Cell:
        """The cell of the method as it is shown, for as long as the student has kept to that."""
        start = self.start
        *before, usual = (
            made.cell for made in allocations(start.board, start.rule)[: len(start.amounts) + 1]
        )
        if before == list(start.amounts):
            return usual
        if start.live:
            return next(start.choices()).cell
        return min(filter(start.takes_zero, start.board.costs), key=start.board.costs.__getitem__)

    def _prompt(self) -> str:
        start, best = self.start, Words.of(self.start.board).best
        if self.chosen:
            return f"How much goes on {start.board.cell_name(self.chosen)}? Type it in the cell."
        if not start.live:
            return (
                f"Every total is met, but the potentials need {counted(start.missing, 'more filled cell')} "
                "(degeneracy). Put a 0 in a cell that closes no cycle with the filled ones."
            )
        return {
            Start.NORTH_WEST: "Pick the open cell furthest north-west, at the top left.",
            Start.LEAST_COST: f"Pick the {best} open cell.",
            Start.VOGEL: f"Find the row or column with the largest gap between its two {best} open cells, "
            f"and pick its {best} cell.",
        }[start.rule]

    def _choose(self, cell: Cell) -> Reply:
        start, name = self.start, self.start.board.cell_name(cell)
        chosen, refused = replace(self, chosen=cell), replace(self, chosen=None)
        if cell in start.amounts:
            return refused.refuse(f"{name} already holds {written(start.amounts[cell])}.")
        if start.room(cell):
            if choice := next((choice for choice in start.choices() if choice.cell == cell), None):
                return Reply(chosen, f"{name} {choice.reason}.", right=True)
            return replace(refused, helped=True).refuse(start.why_not(cell))
        if start.takes_zero(cell):
            text = f"{name} has no room, but this start is degenerate, and a 0 there closes no cycle."
            return Reply(chosen, text, right=True)
        return refused.refuse(self._no_room(cell))

    def _no_room(self, cell: Cell) -> str:
        start, board = self.start, self.start.board
        spent = next(line for line in lines_of(cell) if not start.left[line])
        text = f"Nothing is left in {board.line_name(spent)}: its {written(board.totals[spent])} is used up."
        if all(group & start.live for group in start.groups):
            return text
        if len(start.groups_of(cell)) == 2:
            return f"{text} A 0 here could close a cycle later. It can wait until every total is met."
        others = listed(map(board.cell_name, cycle_of(start.amounts, cell)[1:]))
        return f"A 0 on {board.cell_name(cell)} would close a cycle with {others}."

    def _fill(self, cell: Cell, text: str, reason: str) -> Reply:
        start, board = self.start, self.start.board
        room, (row, column) = start.room(cell), (written(start.left[line]) for line in lines_of(cell))
        if not is_typed(text, Price(0, room)):
            typed = typed_prices(text)[0]
            fault = "too much" if typed > Price(0, room) else "too little: a cell takes all that it can"
            return self.refuse(f"{typed} is {fault}. The row has {row} left, and the column {column}.")
        after = start.with_cell(cell)
        said = f"{reason} It takes min({row}, {column}) = {written(room)}."
        if after.missing:
            return Reply(Filling(after, self.only), said, right=True)
        if not self.only:
            return Reply(Pricing.of(board, after.amounts), f"{said} The start is complete.", right=True)
        plan, value = plan_tableau(board, after.amounts), str(board.value_of(after.amounts))
        end = Frame("The start is complete", "Every total is met.", plan, after.amounts, value)
        return Reply(Finished(end), said, right=True)
