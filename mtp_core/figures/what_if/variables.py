"""The numbers of a cell that can move: what each is called, its curve, and the problem after a move."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mtp_core.analysis.curve import Curve
from mtp_core.analysis.tracing import cost_curve, totals_curve
from mtp_core.figures.what_if import sentences
from mtp_core.figures.what_if.sentences import cell_name, cost_word, figure, signed, total_name, total_place
from mtp_core.problems.arrays import Place
from mtp_core.problems.edits.entries import with_costs, with_totals
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import capitalised
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.solution import Solution
from mtp_core.solver.watch import Watch
from mtp_core.words import compact

COST, ALL_TOTALS = -2, -1
"""Keys of variables. That of a single total is the position of its margin."""


@dataclass(frozen=True)
class Variable:
    """The cost of a cell or, if there are ``margins``, what is added to its totals in those."""

    problem: Problem
    place: Place
    margins: Sequence[int] = ()

    @property
    def name(self) -> str:
        if len(self.margins) == 1:
            return total_name(self.problem, self.margins[0], self.place)
        cell = cell_name(self.problem, self.place)
        return f"each total of {cell}" if self.margins else f"the {cost_word(self.problem)} of {cell}"

    @property
    def label(self) -> str:
        if len(self.margins) == 1:
            return (
                f"{capitalised(self.name)} alone" if len(self.problem.margins) > 1 else capitalised(self.name)
            )
        return "All its totals together" if self.margins else f"Its {cost_word(self.problem)}"

    @property
    def axis_title(self) -> str:
        return f"added to {self.name}" if len(self.margins) > 1 else self.name

    @property
    def usual(self) -> float:
        """The usual size of such a number in the problem."""
        values = self.problem.margins[self.margins[0]].values if self.margins else self.problem.cost
        sizes = np.abs(values[np.nan_to_num(values) != 0])
        return float(np.quantile(sizes, 0.25, method="lower")) if sizes.size else 1.0

    def shown(self, at: float) -> float:
        """The number that a reader sees for a point of the curve. A single total is shown whole."""
        return at + self._total(self.margins[0]) if len(self.margins) == 1 else at

    def written(self, at: float) -> str:
        return signed(at) if len(self.margins) > 1 else figure(self.shown(at))

    def condition(self, at: float) -> str:
        if len(self.margins) > 1:
            totals = sentences.totals_name(self.problem, self.place)
            return f"If {totals} {'rise' if at > 0 else 'fall'} by {figure(abs(at))}"
        forbidden = not self.margins and math.isnan(self.problem.cost[self.place])
        return f"If {'it is allowed and ' * forbidden}{self.name} is {self.written(at)}"

    def slope_words(self, slope: float) -> str:
        return (
            f"{'+' * (slope > 0)}{compact(slope)} a\N{NBSP}unit"
            if self.margins
            else f"carries {compact(slope)}"
        )

    def curve(self, solution: Solution, watch: Watch) -> Curve:
        if self.margins:
            return totals_curve(solution, self.place, self.margins, watch)
        return cost_curve(solution, self.place, watch)

    def changed(self, at: float) -> Problem:
        """The problem at a point of the curve."""
        problem = self.problem if self.margins else with_costs(self.problem, {self.place: _typed(at)})
        for j in self.margins:
            total = max(_typed(self._total(j) + at), 0.0)
            problem = with_totals(problem, j, {total_place(problem, j, self.place): total})
        return problem

    def _total(self, j: int) -> float:
        return float(self.problem.margins[j].values[total_place(self.problem, j, self.place)])


def variables(problem: Problem, place: Place) -> dict[int, Variable]:
    """All that can move, by key. An equality cannot move alone beside another (Theorem 1)."""
    margins = range(len(problem.margins))
    equal = [j for j in margins if problem.margins[j].relation is Relation.EQUAL]
    alone = [j for j in margins if len(margins) > 1 and (j not in equal or len(equal) == 1)]
    together = {COST: Variable(problem, place), ALL_TOTALS: Variable(problem, place, margins)}
    return together | {j: Variable(problem, place, [j]) for j in alone}


def _typed(value: float) -> float:
    """The number without float noise, as somebody would have typed it."""
    return value if value.is_integer() else float(f"{value:.13g}")
