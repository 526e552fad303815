"""Time ``solve`` against scipy on the flat problem, and print the tables of docs/performance.md.

    python -m benchmarks.solver                  # everything; the baselines take a few minutes
    python -m benchmarks.solver classical scale  # only these rows

Times are CPU seconds of the whole process, so other work on the machine disturbs them little.
"""

import argparse
import math
import multiprocessing
import os
import resource
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import LinearConstraint, linprog, milp

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve

T = TypeVar("T")

T2 = "12 13 14 23 24 34"
REPEATS = 7


class Row(NamedTuple):
    scheme: str
    sizes: tuple[int, ...]
    target: float
    remark: str = ""


ROWS = {
    "axial": Row("12 13 23", (100,) * 3, 100),
    "axial4": Row("123 124 134 234", (24,) * 4, 100),
    "distances": Row("12 13 23", (60,) * 3, 25, "squared distances"),
    "reducible": Row("15 235 1235", (20, 20, 10, 6, 10), 50, "reducible"),
    "fork": Row("12 13 234", (20,) * 4, 20),
    "classical": Row("1 2", (500,) * 2, 25),
    "path": Row("12 13 24", (16,) * 4, 3),
    "planar": Row("1 2 3", (30,) * 3, 1),
    "cycle": Row("12 13 24 34", (16,) * 4, 1),
    "t2": Row(T2, (14,) * 4, 1, "T₂"),
    "subproblems": Row("3: 1 2", (3, 3, 10_000), 1, "10,000 subproblems"),
}
CLASSROOM = [
    ("1 2", (4, 5)),
    ("1 2", (25, 40)),
    ("12 13 23", (10,) * 3),
    ("1 2 3", (10,) * 3),
    ("12 13 24", (5, 5, 6, 6)),
    (T2, (5, 5, 6, 6)),
    ("15 235 1235", (4, 4, 4, 3, 5)),
    ("1 2 3 4", (5, 5, 6, 6)),
]
SCALE_SIDES = (100, 147, 216)


def random_problem(scheme: str, sizes: Sequence[int], *, distances: bool = False) -> Problem:
    """Margins of a random array of 0-9. Costs are 1-999, or summed squared distances of random points."""
    rng = np.random.default_rng(0)
    hidden = rng.integers(0, 10, sizes)
    margins = [Margin(m, hidden.sum(axis=tuple(k - 1 for k in m))) for m in Scheme.parse(scheme).sets]
    del hidden
    if not distances:
        return Problem(rng.integers(1, 1000, sizes), margins)
    points = np.ix_(*(rng.random(size) + 1j * rng.random(size) for size in sizes))
    return Problem(sum(abs(a - b) ** 2 for a, b in combinations(points, 2)), margins)


def timed(work: Callable[[], T], repeats: int = REPEATS) -> tuple[float, T]:
    """The median CPU time, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), result


def baseline(problem: Problem, objective: float | None) -> tuple[float, str]:
    """The time of scipy's faster method, not counting the matrix. The second may stop once it has lost.

    Both get a time limit, which favours scipy: without one, `highs-ipm` is many times slower on some rows.
    """
    flat = partial(linprog, **problem.to_scipy())
    fastest, limit = (math.inf, ""), 60.0
    for method in ("highs-ipm", "highs"):
        seconds = 0.0
        while seconds < fastest[0]:
            start = time.monotonic()
            seconds, result = timed(partial(flat, method=method, options={"time_limit": limit}), 1)
            limit = 2 * (time.monotonic() - start)
            if result.success:
                require_equal(objective, result.fun)
                fastest = min(fastest, (seconds, method))
                break
            if result.status != 1:
                sys.exit(f"scipy failed: {result.message}")
    return fastest


def require_equal(ours: float | None, theirs: float) -> None:
    if ours is None or not math.isclose(ours, theirs, rel_tol=1e-9):
        sys.exit(f"The optima differ: {ours} against {theirs}.")


def print_line(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names: str) -> None:
    print()
    print_line(*names)
    print_line(*["---"] * len(names))


def sizes_text(sizes: Sequence[int]) -> str:
    return "×".join(f"{size:,}" for size in sizes)


def speed_row(name: str) -> None:
    row = ROWS[name]
    problem = random_problem(row.scheme, row.sizes, distances=name == "distances")
    ours, solution = timed(lambda: solve(problem))
    theirs, method = baseline(problem, solution.objective)
    print_line(
        name,
        f"`{row.scheme}`" + (f", {row.remark}" if row.remark else ""),
        sizes_text(row.sizes),
        f"{ours * 1e3:,.0f} ms",
        f"{theirs:.1f} s ({method})",
        f"{theirs / ours:.1f}×",
        f"{row.target}×" + ("" if theirs / ours >= row.target else ", **missed**"),
    )


def against_pot() -> None:
    """The two-index problem, against a network simplex method that is written for it alone."""
    import ot  # takes seconds to import

    print_header("`1 2`", "costs", "solve", "POT's `emd`", "ratio")
    for side, distances in ((500, False), (1400, False), (1400, True)):
        problem = random_problem("1 2", (side, side), distances=distances)
        columns, rows = (margin.values.copy() for margin in problem.margins)
        ours, solution = timed(partial(solve, problem), 3)
        theirs, plan = timed(partial(ot.emd, rows, columns, problem.cost.copy(), numItermax=10**8), 3)
        require_equal(solution.objective, problem.value_of(plan))
        print_peer(problem, "squared distances" if distances else "random", ours, theirs)


def against_milp() -> None:
    """Axial assignments in whole numbers, where the time goes into HiGHS's search for both of us."""
    print_header("`12 13 23`, all totals 1", "costs", "solve", "scipy's `milp`", "ratio")
    for side in (12, 16, 20):
        margins = [Margin(m, np.ones(side)) for m in Scheme.parse("12 13 23").sets]
        ours = theirs = 0.0
        for seed in range(3):
            cost = np.random.default_rng(seed).integers(1, 1000, (side,) * 3)
            problem = Problem(cost, margins, integer=True)
            flat = problem.to_scipy()
            conditions = LinearConstraint(flat["A_eq"], flat["b_eq"], flat["b_eq"])
            search = partial(
                milp, flat["c"], constraints=conditions, integrality=1, options={"mip_rel_gap": 0}
            )
            (our_time, solution), (their_time, result) = timed(partial(solve, problem), 1), timed(search, 1)
            require_equal(solution.objective, result.fun)
            ours, theirs = ours + our_time / 3, theirs + their_time / 3
        print_peer(problem, "random, mean of 3", ours, theirs)


def print_peer(problem: Problem, costs: str, ours: float, theirs: float) -> None:
    times = (f"{seconds * 1e3:,.0f} ms" for seconds in (ours, theirs))
    ratio = f"{theirs / ours:.1f}× faster" if theirs >= ours else f"**{ours / theirs:.1f}× slower**"
    print_line(sizes_text(problem.sizes), costs, *times, ratio)


def classroom() -> None:
    print_header("scheme", "sizes", "solve", "under 20 ms")
    for scheme, sizes in CLASSROOM:
        problem = random_problem(scheme, sizes)
        seconds, _ = timed(partial(solve, problem), 21)
        print_line(
            f"`{scheme}`", sizes_text(sizes), f"{seconds * 1e3:.1f} ms", "yes" if seconds < 0.02 else "**no**"
        )


def time_and_memory(side: int) -> tuple[float, int]:
    problem = random_problem("12 13 23", (side,) * 3)
    seconds, _ = timed(lambda: solve(problem).objective, 3)
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def scale() -> None:
    print_header("cells of `12 13 23`", "solve", "for a million cells", "peak memory of the process")
    for side in SCALE_SIDES:
        # A child of the fork server does not inherit this process's peak.
        with multiprocessing.get_context("forkserver").Pool(1) as fresh:
            seconds, peak = fresh.apply(time_and_memory, (side,))
        print_line(
            f"{side**3:,}", f"{seconds:.2f} s", f"{seconds / side**3 * 1e6:.2f} s", f"{peak / 1e6:.0f} MB"
        )


def main() -> None:
    others = {"pot": against_pot, "whole": against_milp, "classroom": classroom, "scale": scale}
    known = [*ROWS, *others]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", nargs="*", help=" ".join(known))
    chosen = parser.parse_args().rows or known
    if unknown := set(chosen).difference(known):
        parser.error(f"no such row: {', '.join(unknown)}")
    if rows := [name for name in ROWS if name in chosen]:
        print_header("row", "scheme", "sizes", "solve", "scipy", "ratio", "target")
        for name in rows:
            speed_row(name)
    for name, measure in others.items():
        if name in chosen:
            measure()
    print(f"\nLoad average over the last five minutes: {os.getloadavg()[1]:.1f} on {os.cpu_count()} cores.")


if __name__ == "__main__":
    main()
