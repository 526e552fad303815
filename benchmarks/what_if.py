"""Time the what-if answers on problems of about 1,000 cells, and print the tables of docs/what-if.md.

    python -m benchmarks.what_if                    # everything, in about two minutes
    python -m benchmarks.what_if classical planar   # only these rows

Times are CPU seconds. scipy's two LPs for each cell are timed on a sample of cells, which also checks ours.
"""

import argparse
import statistics
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import linprog

from benchmarks.solver import T2, print_header, print_line, random_problem, sizes_text, timed
from mtp_core.analysis.base import watched
from mtp_core.analysis.cell import cell_facts
from mtp_core.analysis.ranges import amount_ranges, cost_ranges, marginal_costs, other_optimum
from mtp_core.analysis.report import report
from mtp_core.analysis.tracing import cost_curve
from mtp_core.problems.arrays import Place
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.solver.solve import solve

TARGET = 20
SAMPLE = 25


def with_gaps(problem: Problem) -> Problem:
    """Every tenth cell forbidden, so that no formula gives the amounts."""
    closed = np.random.default_rng(0).random(problem.sizes) < 0.1
    return replace(problem, cost=np.where(closed, np.nan, problem.cost))


def assignment(problem: Problem) -> Problem:
    """All totals 1, and a free diagonal for the best plan: as degenerate as a problem gets."""
    margins = tuple(Margin(margin.sum_over, np.ones(margin.values.shape)) for margin in problem.margins)
    diagonal = np.ptp(np.indices(problem.sizes), axis=0) == 0
    return replace(problem, cost=np.where(diagonal, 0, problem.cost), margins=margins)


ROWS: dict[str, Callable[[], Problem]] = {
    "classical": lambda: random_problem("1 2", (25, 40)),
    "forbidden": lambda: with_gaps(random_problem("1 2", (25, 40))),
    "assignment": lambda: assignment(random_problem("1 2", (32, 32))),
    "axial": lambda: random_problem("12 13 23", (10,) * 3),
    "axial-assignment": lambda: assignment(random_problem("12 13 23", (10,) * 3)),
    "planar": lambda: random_problem("1 2 3", (10,) * 3),
    "path": lambda: random_problem("12 13 24", (5, 5, 6, 6)),
    "t2": lambda: random_problem(T2, (5, 5, 6, 6)),
    "t1": lambda: random_problem("1 2 3 4", (5, 5, 6, 6)),
    "subproblems": lambda: random_problem("3: 1 2", (5, 5, 40)),
}


def baseline(problem: Problem) -> float:
    """The time of two scipy LPs for each allowed cell, not counting the matrix."""
    flat = problem.to_scipy()
    matrix, totals = flat["A_eq"], flat["b_eq"]
    allowed = np.flatnonzero(~np.isnan(problem.cost.ravel()))
    matrix, ours, seconds = matrix[:, allowed], amount_ranges(problem), 0.0
    for n in np.random.default_rng(0).choice(allowed.size, SAMPLE, replace=False):
        for sign, extremes in zip((1, -1), ours, strict=True):
            weights = sign * (np.arange(allowed.size) == n)
            spent, result = timed(partial(linprog, weights, A_eq=matrix, b_eq=totals), 1)
            seconds += spent
            if abs(sign * result.fun - extremes.flat[allowed[n]]) > 1e-6:
                sys.exit(f"Cell {allowed[n]}: {extremes.flat[allowed[n]]} against {sign * result.fun}.")
    return seconds * allowed.size / SAMPLE


def ranges_row(name: str, solution: Solution) -> None:
    problem, theirs = solution.problem, baseline(solution.problem)

    def ratio(*works: Callable[[], object]) -> str:
        seconds = sum(timed(work, 3)[0] for work in works)
        return f"{seconds * 1e3:,.0f} ms, {theirs / seconds:,.0f}×" + ", **missed**" * (
            theirs < TARGET * seconds
        )

    print_line(
        name,
        f"`{problem.scheme}`",
        sizes_text(problem.sizes),
        f"{theirs:.0f} s",
        ratio(partial(amount_ranges, problem)),
        ratio(partial(cost_ranges, solution)),
        ratio(partial(marginal_costs, solution)),
        ratio(partial(report, solution)),
    )


def click_row(name: str, solution: Solution) -> None:
    """What a picked cell takes, beside the solve that any edit takes. The cells are some of the plan's."""
    assert solution.x is not None
    used = np.argwhere(solution.x).tolist()
    places = [tuple(place) for place in used[:: len(used) // 7]]

    def median(ask: Callable[..., object]) -> str:
        def once(place: Place) -> float:
            return timed(lambda: watched(partial(ask, solution, place)), 1)[0]

        return f"{statistics.median(map(once, places)) * 1e3:.0f} ms"

    whole = (
        f"{timed(work)[0] * 1e3:.0f} ms"
        for work in (partial(solve, solution.problem), partial(other_optimum, solution))
    )
    print_line(name, *whole, median(cell_facts), median(cost_curve))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
    names = parser.parse_args().rows or list(ROWS)
    if unknown := set(names) - ROWS.keys():
        parser.error(f"no such row: {', '.join(unknown)}")
    solutions = {name: solve(ROWS[name]()) for name in names}
    print_header(
        "row", "scheme", "sizes", "scipy", "amounts", "cost ranges", "marginal costs", "whole report"
    )
    for name, solution in solutions.items():
        ranges_row(name, solution)
    print_header("row", "solve", "only best plan?", "a cell's sentences", "its cost curve")
    for name, solution in solutions.items():
        click_row(name, solution)


if __name__ == "__main__":
    main()
