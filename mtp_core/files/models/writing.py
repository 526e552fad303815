"""The linear program in the MPS and LP formats of other solvers.

Cell (1, 2, 3) is the variable ``x_1_2_3``, and the total of margin 2 at (1, 3) the row ``M2_1_3``.
Comments list the labels behind these numbers. A forbidden cell is fixed at 0.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from mtp_core.files.models.legend import legend_lines
from mtp_core.files.models.program import INFINITY
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation

_ROW_TYPES = {Relation.EQUAL: "E", Relation.AT_MOST: "L", Relation.AT_LEAST: "G"}
_TERMS_PER_LINE = 4


def exact(value: float) -> str:
    """The shortest text that reads back as this very number."""
    return repr(value + 0.0).removesuffix(".0")


def model_note(problem: Problem, suffix: str) -> str:
    """What the user must know to get our optimum from another solver, if anything."""
    notes = []
    if suffix == ".mps" and problem.maximize:
        notes.append(
            "MPS has no way to maximise that all solvers read, so the costs are negated. The plan is the "
            "same, and the maximum is the solver's minimum with its sign changed. An LP file keeps the signs."
        )
    if any(
        (np.abs(values) >= INFINITY).any() for values in (problem.cost, *(m.values for m in problem.margins))
    ):
        notes.append(
            f"Other solvers may take numbers from {INFINITY:g} on for infinite, and this problem has some."
        )
    return " ".join(notes)


def mps_lines(problem: Problem) -> Iterator[str]:
    """Free MPS. It has no way to maximise that all solvers read, so then the costs are negated."""
    yield from legend_lines(problem, "*", negated=problem.maximize)
    yield "NAME mtp FREE"  # Without the last word, CBC takes short names for fixed columns.
    sign = -1 if problem.maximize else 1
    yield from ["ROWS", " N  L"]
    yield from (f" {_ROW_TYPES[relation]}  {row}" for row, relation, _, _ in _conditions(problem))
    yield "COLUMNS"
    yield from ["    MARKER 'MARKER' 'INTORG'"] if problem.integer else []
    kept = [margin.kept(problem.scheme.s) for margin in problem.margins]
    for cell, column, cost in _variables(problem):
        yield f"    {column} L {exact(0 if math.isnan(cost) else sign * cost)}"
        for j, indices in enumerate(kept, 1):
            yield f"    {column} {_name(f'M{j}', (cell[k - 1] for k in indices))} 1"
    yield from ["    MARKER 'MARKER' 'INTEND'"] if problem.integer else []
    yield "RHS"
    yield from (f"    RHS {row} {exact(total)}" for row, _, total, _ in _conditions(problem))
    yield "BOUNDS"
    for _, column, cost in _variables(problem):
        if math.isnan(cost):
            yield f" FX BND {column} 0"
        elif problem.integer:  # Some solvers take a whole variable without a bound to be 0 or 1.
            yield f" PL BND {column}"
    yield "ENDATA"


def lp_lines(problem: Problem) -> Iterator[str]:
    """CPLEX LP."""
    yield from legend_lines(problem, "\\")
    yield from ["Maximize" if problem.maximize else "Minimize", " L:"]
    yield from _wrapped(
        f"{'-' if cost < 0 else '+'} {exact(0 if math.isnan(cost) else abs(cost))} {column}"
        for _, column, cost in _variables(problem)
    )
    yield "Subject To"
    for row, relation, total, cells in _conditions(problem):
        yield f" {row}:"
        yield from _wrapped(f"+ {_name('x', cell)}" for cell in cells)
        yield f"   {relation} {exact(total)}"
    yield "Bounds"
    yield from (f" {column} = 0" for _, column, cost in _variables(problem) if math.isnan(cost))
    if problem.integer:
        yield "General"
        yield from _wrapped(column for _, column, _ in _variables(problem))
    yield "End"


def _name(stem: str, place: Iterable[int]) -> str:
    return stem + "".join(f"_{i + 1}" for i in place)


def _variables(problem: Problem) -> Iterator[tuple[tuple[int, ...], str, float]]:
    for cell, cost in zip(np.ndindex(problem.sizes), problem.cost.flat, strict=True):
        yield cell, _name("x", cell), float(cost)


def _conditions(problem: Problem) -> Iterator[tuple[str, Relation, float, Iterable[tuple[int, ...]]]]:
    """Each condition's name, relation, total and cells."""
    for j, margin in enumerate(problem.margins, 1):
        for place, total in np.ndenumerate(margin.values):
            yield (
                _name(f"M{j}", place),
                margin.relation,
                float(total),
                _cells(problem, margin.sum_over, place),
            )


def _cells(problem: Problem, summed: tuple[int, ...], place: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    fixed = iter(place)
    yield from product(*(range(n) if k in summed else [next(fixed)] for k, n in enumerate(problem.sizes, 1)))


def _wrapped(terms: Iterable[str]) -> Iterator[str]:
    texts = list(terms)
    return ("   " + " ".join(texts[i : i + _TERMS_PER_LINE]) for i in range(0, len(texts), _TERMS_PER_LINE))
