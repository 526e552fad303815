"""A round by hand: the potentials, an entering cell, its cycle, the amount, and the cell that leaves."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mtp_core.figures.arrays.tableau_picture import Cell, Line, Rim
from mtp_core.teaching.tableau_method.board import Amounts, Board
from mtp_core.teaching.tableau_method.by_hand.stage import Finished, Move, Reply, Stage
from mtp_core.teaching.tableau_method.exact import ZERO, Exact, Price, is_typed, typed_prices, written
from mtp_core.teaching.tableau_method.narration import Frame, Words, last_frame, plan_tableau, term
from mtp_core.teaching.tableau_method.potentials import Round, cycle_of, moved, round_of
from mtp_core.teaching.tableau_method.starts import lines_of
from mtp_core.words import counted


@dataclass(frozen=True)
class _InRound(Stage):
    """``known`` are the student's potentials, with the problem's own sign."""

    board: Board
    now: Round
    number: int
    known: Mapping[Line, Price]

    def _frame(self, title: str, prompt: str, **marks: Any) -> Frame:
        rim = Rim("u", "v", {line: str(price) for line, price in self.known.items()})
        tableau = replace(plan_tableau(self.board, self.now.amounts), outer=rim, **marks)
        value = str(self.board.value_of(self.now.amounts))
        return Frame(f"Round {self.number}: {title}", prompt, tableau, self.now.amounts, value)

    def _price(self, cell: Cell) -> Price:
        return self.board.costs[cell] * self.board.sense

    def _reduced(self, cell: Cell) -> Price:
        return self.now.reduced[cell] * self.board.sense


@dataclass(frozen=True)
class Pricing(_InRound):
    """The first potential is free, and the others may follow in any order."""

    @classmethod
    def of(cls, board: Board, amounts: Amounts, number: int = 1, *, stalled: bool = False) -> "Pricing":
        return cls(board, round_of(board, amounts, stalled=stalled), number, {})

    @property
    def frame(self) -> Frame:
        prompt = (
            f"Fill in the other boxes, so that u + v is the {Words.of(self.board).cost} of every filled cell."
            if self.known
            else "Give each row a potential u, and each column a v. Begin with 0 in any one of the boxes."
        )
        return self._frame("potentials", prompt)

    @property
    def blank_lines(self) -> Collection[Line]:
        return [line for line in self.board.totals if line not in self.known]

    def play(self, move: Move) -> Reply:
        line = move.line
        if line is None or line not in self.blank_lines or not move.text:
            return self.remind("The potentials come first. Type them in the boxes under u and beside v.")
        if not self.known:
            typed = typed_prices(move.text)[0]
            return self._with(line, typed, f"One potential is free: {self._name(line)} is {typed}.")
        right, links = self._value(line), self._links(line)
        if not is_typed(move.text, right):
            return self.refuse(self._why_not(line, typed_prices(move.text)[0]))
        lead = f"{self._name(line)} is"
        if not links:
            return self._with(line, right, f"{lead} {right}.")
        cell, other = links[0]
        sum_ = f"{self._price(cell)} − {term(self.known[other])} = {right}"
        return self._with(line, right, f"From {self.board.cell_name(cell)}, {lead} {sum_}.")

    def shown(self) -> Move:
        if not self.known:
            return Move(line=(0, 0), text="0")
        line = next(filter(self._links, self.blank_lines))
        return Move(line=line, text=str(self._value(line)))

    def _value(self, line: Line) -> Price:
        first, given = next(iter(self.known.items()))
        shift = given - self.now.potentials[first] * self.board.sense
        return self.now.potentials[line] * self.board.sense + shift * (1 if line[0] == first[0] else -1)

    def _links(self, line: Line) -> list[tuple[Cell, Line]]:
        """The filled cells of a line whose other potential is known, each with that other line."""
        crossed = ((cell, lines_of(cell)[1 - line[0]]) for cell in self.now.amounts if line in lines_of(cell))
        return [(cell, other) for cell, other in crossed if other in self.known]

    def _why_not(self, line: Line, typed: Price) -> str:
        if not (links := self._links(line)):
            nearer = next(filter(self._links, self.blank_lines))
            return (
                f"{typed} does not fit, and no filled cell ties {self.board.line_name(line)} to a known "
                f"potential yet. Find {self._name(nearer)} first."
            )
        cell, other = links[0]
        u, v = (self.known[other], typed) if line[0] else (typed, self.known[other])
        return (
            f"{self.board.cell_name(cell)} is filled, so u + v must be {self._price(cell)} there. "
            f"Yours gives {u} + {term(v)} = {u + v}."
        )

    def _with(self, line: Line, value: Price, text: str) -> Reply:
        after = replace(self, known={**self.known, line: value})
        stage = after if after.blank_lines else Entering(self.board, self.now, self.number, after.known)
        return Reply(stage, text, right=True)

    def _name(self, line: Line) -> str:
        return f"{'uv'[line[0]]} of {self.board.line_name(line)}"


@dataclass(frozen=True)
class Entering(_InRound):
    """Any improving cell may enter. The reduced costs of the cells ``tried`` stay written in."""

    tried: frozenset[Cell] = frozenset()

    @property
    def frame(self) -> Frame:
        words = Words.of(self.board)
        prompt = (
            f"Pick an empty cell whose {words.cost} less its two potentials, p − u − v, "
            f"is {words.improving}. If there is none, say so."
        )
        return self._frame(
            "which cell enters?", prompt, reduced={c: str(self._reduced(c)) for c in self.tried}
        )

    def play(self, move: Move) -> Reply:
        cell, words = move.cell, Words.of(self.board)
        if cell is None:
            return self._claim()
        name = self.board.cell_name(cell)
        if cell in self.now.amounts:
            return self.refuse(f"{name} is filled already, with {written(self.now.amounts[cell])}.")
        terms = (self._price(cell), *(self.known[line] for line in lines_of(cell)))
        text = f"{name} has p − u − v = {' − '.join(map(term, terms))} = {self._reduced(cell)}"
        if self.now.reduced[cell] >= ZERO:
            tried = replace(self, tried=self.tried | {cell})
            return tried.refuse(f"{text}. That is not {words.improving}, so it would not improve L.")
        cycle = cycle_of(self.now.amounts, cell)
        stage = Cycling(self.board, self.now, self.number, self.known, cycle)
        return Reply(stage, f"{text}, so it enters.", right=True)

    def shown(self) -> Move:
        return Move(self.now.pivot.cycle[0] if self.now.pivot else None)

    def _claim(self) -> Reply:
        words = Words.of(self.board)
        if improving := [cell for cell, price in self.now.reduced.items() if price < ZERO]:
            cell = min(improving, key=self.now.reduced.__getitem__)
            return self.refuse(
                f"p − u − v is still {words.improving} in {counted(len(improving), 'cell')}. "
                f"In {self.board.line_name(lines_of(cell)[0])} it reaches {self._reduced(cell)}."
            )
        own = {line: price * self.board.sense for line, price in self.known.items()}
        verdict = last_frame(self.board, replace(self.now, potentials=own), improved=self.number > 1)
        return Reply(Finished(verdict), "No cell improves the plan.", right=True)


@dataclass(frozen=True)
class Cycling(_InRound):
    """The first ``found`` corners of the cycle are marked. The student may go round either way."""

    cycle: tuple[Cell, ...]
    found: int = 1

    @property
    def frame(self) -> Frame:
        path = self.cycle[: self.found]
        prompt = (
            f"Pick the next corner of the cycle: a filled cell in the {self._direction} of "
            f"{self.board.cell_name(path[-1])}, from which the way leads on and back to θ."
        )
        return self._frame("the cycle", prompt, focus=path[0], cycle=path, unfinished=True)

    def play(self, move: Move) -> Reply:
        cycle, cell = self.cycle, move.cell
        if cell is None or cell == cycle[self.found - 1]:
            return self.remind("Pick the next corner.")
        if self.found == 1 and cell == cycle[-1]:
            cycle = (cycle[0], *cycle[:0:-1])
        if cell != cycle[self.found]:
            return self.refuse(self._why_not(cell))
        text = f"{self.board.cell_name(cell)} {'loses' if self.found % 2 else 'gains'} θ."
        if self.found + 1 < len(cycle):
            return Reply(replace(self, cycle=cycle, found=self.found + 1), text, right=True)
        stage = Moving(self.board, self.now, self.number, self.known, cycle)
        return Reply(stage, f"{text} That closes the cycle.", right=True)

    def shown(self) -> Move:
        return Move(self.cycle[self.found])

    @property
    def _direction(self) -> str:
        if self.found == 1:
            return "row or column"
        return "row" if self.cycle[self.found][0] == self.cycle[self.found - 1][0] else "column"

    def _why_not(self, cell: Cell) -> str:
        last, name = self.cycle[self.found - 1], self.board.cell_name(cell)
        shared = [line for line in lines_of(cell) if line in lines_of(last)]
        if cell in self.cycle[: self.found]:
            return f"{name} is on the way already, and the cycle needs another corner before it closes."
        if cell not in self.now.amounts:
            return f"{name} is empty. The cycle turns only at filled cells."
        if not shared or ("row", "column")[shared[0][0]] not in self._direction:
            return (
                f"{name} is not in the {self._direction} of {self.board.cell_name(last)}. "
                "The cycle runs along rows and columns in turn."
            )
        onward = lines_of(cell)[1 - shared[0][0]]
        return (
            f"{name} is a dead end: if its {written(self.now.amounts[cell])} changed, no way through filled "
            f"cells in {self.board.line_name(onward)} would lead back to θ. The cycle may jump over cells."
        )


@dataclass(frozen=True)
class Moving(_InRound):
    """The amount θ is asked for, and then, if several cells are ``emptied``, which of them leaves."""

    cycle: tuple[Cell, ...]
    emptied: tuple[Cell, ...] = ()

    @property
    def frame(self) -> Frame:
        marks = {"focus": self.cycle[0], "cycle": self.cycle}
        if self.emptied:
            prompt = "Several − cells run empty. Pick the one that leaves; the rest stay filled with 0."
            return self._frame("which cell leaves?", prompt, **marks)
        prompt = "The + cells gain θ, and the − cells lose it. Type the most that can move."
        return self._frame("the amount", prompt, **marks)

    @property
    def asking(self) -> Cell | None:
        return None if self.emptied else self.cycle[0]

    def play(self, move: Move) -> Reply:
        if self.emptied:
            return self._leave(move.cell) if move.cell else self.remind("Pick the cell that leaves.")
        if not move.text:
            return self.remind("Type θ in the cell that enters.")
        emptied = tuple(sorted(cell for cell in self.cycle[1::2] if self.now.amounts[cell] == self._theta))
        if not is_typed(move.text, Price(0, self._theta)):
            return self.refuse(self._why_not(typed_prices(move.text)[0], emptied[0]))
        if len(emptied) > 1:
            return Reply(replace(self, emptied=emptied), f"{self._minimum}.", right=True)
        return self._leave(emptied[0])

    def shown(self) -> Move:
        return Move(self.emptied[0]) if self.emptied else Move(self.cycle[0], text=written(self._theta))

    @property
    def _theta(self) -> Exact:
        return min(self.now.amounts[cell] for cell in self.cycle[1::2])

    @property
    def _held(self) -> str:
        return ", ".join(written(self.now.amounts[cell]) for cell in self.cycle[1::2])

    @property
    def _minimum(self) -> str:
        return f"θ = min({self._held}) = {written(self._theta)}"

    def _why_not(self, typed: Price, least: Cell) -> str:
        if typed > (theta := Price(0, self._theta)):
            return f"{typed} is too much: {self.board.cell_name(least)} would hold {theta} − {typed} < 0."
        return f"{typed} is too little. The − cells hold {self._held}, and θ is as much as empties one."

    def _leave(self, cell: Cell) -> Reply:
        board, amounts, name = self.board, self.now.amounts, self.board.cell_name(cell)
        if cell not in self.cycle[1::2]:
            return self.refuse(f"{name} is no − cell, so it does not run empty.")
        if rest := amounts[cell] - self._theta:
            return self.refuse(
                f"{name} keeps {written(amounts[cell])} − {written(self._theta)} = {written(rest)}."
            )
        after = moved(amounts, self.cycle, cell)
        text = (
            f"{self._minimum}, and {name} leaves. L = {board.value_of(amounts)} + {written(self._theta)} × "
            f"{term(self._reduced(self.cycle[0]))} = {board.value_of(after)}."
        )
        return Reply(Pricing.of(board, after, self.number + 1, stalled=not self._theta), text, right=True)
