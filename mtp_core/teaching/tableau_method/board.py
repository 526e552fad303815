"""A two-index problem brought to a balanced tableau, whatever its relations.

An amount that counts for a row's total but for no column's goes to a dummy column. It stands for the best
thing that the relations allow: to stay unused (rows ≤), or to go as an extra to the row's best cell
(columns ≥). A dummy row does the same for the columns.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from mtp_core.errors import InputError
from mtp_core.figures.arrays.tableau_picture import Cell, Line
from mtp_core.problems.agreement import ROUNDING
from mtp_core.problems.index import Index
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.schemes.theorems import reduced
from mtp_core.schemes.verdicts import is_classical
from mtp_core.teaching.tableau_method.exact import ZERO, Exact, M, Price, exact, written

MAX_SIDE = 12
"""The most rows, and the most columns, of a problem that is shown on a tableau."""

DUMMY = "dummy"

Amounts = Mapping[Cell, Exact]
"""The basic cells with their amounts, some of which may be 0."""


@dataclass(frozen=True)
class Board:
    """Rows and columns whose totals balance. ``notes`` say what was done to get there.

    ``costs`` are always minimised: for a problem that maximises they are the profits times ``sense``, −1.
    ``extras`` gives the real cell behind each dummy cell that stands for one. ``names`` are those of
    the two indices, and ``dummies`` the lines that were added.
    """

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    supply: tuple[Exact, ...]
    demand: tuple[Exact, ...]
    costs: Mapping[Cell, Price]
    sense: int
    extras: Mapping[Cell, Cell]
    notes: tuple[str, ...]
    names: tuple[str, str]
    dummies: frozenset[Line]

    @property
    def totals(self) -> dict[Line, Exact]:
        sides = enumerate((self.supply, self.demand))
        return {(axis, i): total for axis, side in sides for i, total in enumerate(side)}

    def value_of(self, amounts: Amounts) -> Price:
        """L, with the problem's own sign."""
        return sum((self.costs[cell] * amount for cell, amount in amounts.items()), ZERO) * self.sense

    def cell_name(self, cell: Cell) -> str:
        return f"{self.rows[cell[0]]} → {self.columns[cell[1]]}"

    def line_name(self, line: Line) -> str:
        axis, i = line
        return f"column {self.columns[i]}" if axis else f"row {self.rows[i]}"


def tableau_sizes(problem: Problem) -> tuple[int, int]:
    """The rows and columns of a problem that reduces to ``1 2``, found without reducing its numbers."""
    origins = reduced(problem.outline).origins
    rows, columns = (math.prod(problem.sizes[k - 1] for k in origin) for origin in origins)
    return rows, columns


def check_size(problem: Problem) -> None:
    """Refuse a tableau that nobody could read."""
    rows, columns = tableau_sizes(problem)
    if max(rows, columns) > MAX_SIDE:
        raise InputError(
            f"This tableau would have {rows:,} × {columns:,} cells, too many to follow by hand. "
            f"The method is shown for up to {MAX_SIDE} rows and {MAX_SIDE} columns."
        )


def board_of(problem: Problem) -> Board:
    """The tableau of a problem with the scheme ``1 2``. An InputError says why there is none."""
    if not is_classical(problem.scheme):
        raise InputError(f"A tableau needs the scheme 1 2, not {problem.scheme.sorted()}.")
    check_size(problem)
    notes: list[str] = []
    sense = -1 if problem.maximize else 1
    costs = {
        (i, j): M if math.isnan(cost) else Price(0, exact(cost) * sense)
        for i, row in enumerate(problem.cost.tolist())
        for j, cost in enumerate(row)
    }
    if M in costs.values():
        notes.append(f"A forbidden cell gets the value {M * sense}, where M is larger than any number.")
    rows, columns = (_Side.of(problem, axis, notes) for axis in (0, 1))
    if rows.relation is columns.relation is Relation.AT_LEAST and min(costs.values()) < ZERO:
        raise InputError(
            "All totals are lower limits and a cell improves L with every unit, so no plan is the best "
            "and there is no tableau."
        )
    labels, totals = [rows.labels, columns.labels], [rows.totals, columns.totals]
    extras: dict[Cell, Cell] = {}
    real = dict(costs)
    for side, other, total in _dummies(rows, columns, notes):
        labels[other.axis], totals[other.axis] = [*other.labels, DUMMY], [*other.totals, total]
        notes.append(_dummy_note(side, other, total))
        for i in range(side.index.size):
            line = [side.cell(i, j) for j in range(other.index.size)]
            cell, best = side.cell(i, len(line)), min(line, key=real.__getitem__)
            costs[cell] = ZERO
            if other.relation is Relation.AT_LEAST and (not side.may_keep or real[best] < ZERO):
                costs[cell], extras[cell] = real[best], best
    costs.setdefault((len(labels[0]) - 1, len(labels[1]) - 1), ZERO)
    return Board(
        tuple(labels[0]),
        tuple(labels[1]),
        tuple(totals[0]),
        tuple(totals[1]),
        dict(sorted(costs.items())),
        sense,
        extras,
        tuple(dict.fromkeys(notes)),
        (rows.index.name, columns.index.name),
        frozenset((axis, size) for axis, size in enumerate(problem.sizes) if len(labels[axis]) > size),
    )


@dataclass(frozen=True)
class _Side:
    """The rows (``axis`` 0) or the columns of the problem."""

    axis: int
    index: Index
    relation: Relation
    totals: list[Exact]

    @classmethod
    def of(cls, problem: Problem, axis: int, notes: list[str]) -> "_Side":
        [margin] = (margin for margin in problem.margins if axis not in margin.axes)
        totals = [exact(total) for total in margin.values.tolist()]
        if problem.integer and (broken := [total for total in totals if total % 1]):
            if margin.relation is Relation.EQUAL:
                raise InputError(f"Whole numbers cannot add up to {written(broken[0])}: there is no plan.")
            notes.append("For whole numbers, upper limits are rounded down and lower limits up.")
            totals = [math.floor(t) if margin.relation is Relation.AT_MOST else math.ceil(t) for t in totals]
        return cls(axis, problem.indices[axis], margin.relation, totals)

    @property
    def labels(self) -> Sequence[str]:
        return self.index.labels

    @property
    def word(self) -> str:
        return ("row", "column")[self.axis]

    @property
    def may_keep(self) -> bool:
        return self.relation is Relation.AT_MOST

    def cell(self, own: int, other: int) -> Cell:
        return (other, own) if self.axis else (own, other)


def _dummies(rows: _Side, columns: _Side, notes: list[str]) -> list[tuple[_Side, _Side, Exact]]:
    """For each dummy: the side whose spare amounts it takes, the side that it joins, and its total.

    A difference that is only rounding needs no dummy: the largest total absorbs it.
    """
    if rows.relation is columns.relation is not Relation.EQUAL:
        return [(rows, columns, sum(rows.totals)), (columns, rows, sum(columns.totals))]
    smaller, larger = sorted((rows, columns), key=lambda side: sum(side.totals))
    gap = sum(larger.totals) - sum(smaller.totals)
    if not gap:
        return []
    if larger.may_keep or smaller.relation is Relation.AT_LEAST:
        return [(larger, smaller, gap)]
    if gap > exact(ROUNDING) * sum(larger.totals):
        raise InputError(
            f"The totals by {larger.index.name} need {written(sum(larger.totals))}, but those by "
            f"{smaller.index.name} allow only {written(sum(smaller.totals))}. There is no plan to start from."
        )
    larger.totals[larger.totals.index(max(larger.totals))] -= gap
    notes.append(f"The totals differ by {written(gap)}, which is rounding: the largest total gives it up.")
    return []


def _dummy_note(side: _Side, other: _Side, total: Exact) -> str:
    lead = f"A dummy {other.word} of {written(total)}"
    if other.relation is not Relation.AT_LEAST:
        return f"{lead} takes, at the value 0, what each {side.word} leaves unused."
    extra = (
        f"{lead} takes what goes beyond the {other.word}s' lower limits. "
        f"In each {side.word} it stands for the best cell"
    )
    return extra + (", or for leaving the amount unused if that is better." if side.may_keep else ".")
