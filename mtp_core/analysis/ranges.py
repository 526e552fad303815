"""The library's what-if functions."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mtp_core.analysis import amounts, prices
from mtp_core.analysis.base import Base, Found, fill, watched
from mtp_core.analysis.ties import other_best_plan
from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.problems.arrays import Array, frozen
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.solver.solve import solve
from mtp_core.solver.watch import Watch

WHOLE_NUMBERS = (
    "In whole numbers there are no cost ranges or marginal costs. They come from potentials, which prove a "
    "plan best only if amounts may be split. In whole numbers L moves in jumps, so it has no rate."
)


def other_optimum(solution: Solution) -> Array | None:
    """Another plan with the same L, if there is one.

    The optimal plans are those that use only cells of reduced cost 0 and meet exactly each total whose
    potential is not 0. Such a cell outside the plan does not prove a tie: on a degenerate plan it may have
    no room to enter. So the set is searched. Every mixture of the two plans is optimal too, unless the
    problem asks for whole numbers.

    Parameters
    ----------
    solution : Solution
        An optimal solution, from `solve`.

    Returns
    -------
    ndarray or None
        A plan shaped like the costs, or ``None`` if ``solution.x`` is the only best one. It is in whole
        numbers if the problem asks for them.

    Raises
    ------
    InputError
        If the solution is not optimal.
    SolverError
        If the numbers differ too widely in size for an answer to be verified.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> totals = [Margin([2], [1, 1]), Margin([1], [1, 1])]
    >>> other_optimum(solve(Problem([[1, 2], [3, 1]], totals))) is None
    True
    >>> tied = solve(Problem([[1, 2], [3, 4]], totals))
    >>> (tied.x + other_optimum(tied)).tolist()
    [[1.0, 1.0], [1.0, 1.0]]
    """
    base = Base.of(solution)
    plan = watched(lambda watch: other_best_plan(base, watch))
    return None if plan is None else frozen(plan.reshape(solution.problem.sizes))


def cost_ranges(solution: Solution) -> tuple[Array, Array]:
    """For each cell, the costs at which this plan stays optimal while all other costs stay as they are.

    The plan is optimal as long as some potentials add up to the cost of every used cell, and to no more
    than that of any other (no less, when maximising). The range is taken over all such potentials. So it
    belongs to the plan: on a degenerate plan it is wider than the range of one basis, which Excel and most
    solvers report. At either end another plan ties.

    Parameters
    ----------
    solution : Solution
        An optimal solution of a problem that allows fractions.

    Returns
    -------
    low, high : ndarray
        Shaped like the costs. They hold costs, not changes of cost: ``-inf`` and ``inf`` for no limit, and
        ``nan`` for a forbidden cell.

    Raises
    ------
    InputError
        If the solution is not optimal, or its problem asks for whole numbers.
    SolverError
        If the numbers differ too widely in size for an answer to be verified.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> solution = solve(Problem([[4, 6], [5, 3]], [Margin([2], [40, 35]), Margin([1], [30, 45])]))
    >>> low, high = cost_ranges(solution)
    >>> low.tolist(), high.tolist()
    ([[-inf, 2.0], [1.0, -inf]], [[8.0, inf], [inf, 7.0]])
    """
    base, problem = _with_fractions(solution), solution.problem
    ends = as_costs(problem, _searched(base, prices.cost_limits, 2)).reshape(2, *problem.sizes)
    low, high = np.where(np.isnan(problem.cost), np.nan, ends)
    return frozen(low), frozen(high)


def amount_ranges(problem: Problem, optimal: bool = False) -> tuple[Array, Array]:
    """For each cell, the least and the most that it carries in any plan.

    Each is the optimum of x[cell] under the problem's conditions, in whole numbers if it asks for them. The
    extremes of different cells need not occur in the same plan. For a table of counts whose margins are
    published, these are the sharp bounds on its cells: where both are equal, the margins give the cell away.

    Parameters
    ----------
    problem : Problem
    optimal : bool
        Look only at the optimal plans. Otherwise the costs only say which cells are forbidden.

    Returns
    -------
    low, high : ndarray
        Shaped like the costs. ``high`` is ``inf`` where nothing limits a cell. Both are 0 on a forbidden one.

    Raises
    ------
    InputError
        If the problem has no plan or, with ``optimal``, no best one. The message gives the reason.
    SolverError
        If the numbers differ too widely in size for an answer to be verified.

    Examples
    --------
    >>> from mtp_core import Margin, Problem
    >>> problem = Problem([[4, 6], [5, 3]], [Margin([2], [40, 35]), Margin([1], [30, 45])])
    >>> low, high = amount_ranges(problem)
    >>> low.tolist(), high.tolist()
    ([[0.0, 10.0], [0.0, 5.0]], [[30.0, 40.0], [30.0, 35.0]])
    >>> amount_ranges(problem, optimal=True)[0].tolist()
    [[30.0, 10.0], [0.0, 35.0]]
    """
    if not isinstance(problem, Problem):
        raise InputError(f"amount_ranges needs a Problem, not {type(problem).__name__}.")
    if not isinstance(optimal, bool | np.bool_):
        raise InputError(f"“optimal” is {shown(optimal)}; it must be true or false.")
    solution = solve(problem if optimal else replace(problem, cost=problem.cost * 0))
    if solution.x is None and not optimal:
        raise InputError(f"There is no plan. {solution.message}")
    low, high = _searched(Base.of(solution), amounts.in_best_plans if optimal else amounts.in_any_plan, 2)
    return frozen(low.reshape(problem.sizes)), frozen(high.reshape(problem.sizes))


def marginal_costs(solution: Solution) -> Array:
    """For each cell, the rate at which L changes as all its totals rise together.

    Between equalities no total can move alone (Theorem 1), but the totals of one cell, one in each margin,
    can. The rate is the sum of their potentials. Where the plan is degenerate the potentials are not unique,
    and the rate upwards is their largest sum (the smallest, when maximising). It is at most the cell's own
    cost, and can be negative although all costs are positive: "more for less".

    Parameters
    ----------
    solution : Solution
        An optimal solution of a problem that allows fractions.

    Returns
    -------
    ndarray
        Shaped like the costs. A forbidden cell has a rate too, since other cells may carry the extra amount.
        Where they cannot, it is ``inf`` (``-inf`` when maximising).

    Raises
    ------
    InputError
        If the solution is not optimal, or its problem asks for whole numbers.
    SolverError
        If the numbers differ too widely in size for an answer to be verified.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> solution = solve(Problem([[1, 6], [5, 2]], [Margin([2], [40, 35]), Margin([1], [30, 45])]))
    >>> marginal_costs(solution).tolist()
    [[1.0, 6.0], [-3.0, 2.0]]
    """
    base = _with_fractions(solution)
    [rates] = as_costs(solution.problem, _searched(base, prices.rates, 1))
    return frozen(rates.reshape(solution.problem.sizes))


def as_costs(problem: Problem, values: Array) -> Array:
    """Lines of values of the program, which always minimises, in the problem's own terms, lowest first."""
    return 0.0 - values[::-1] if problem.maximize else values + 0.0


def _with_fractions(solution: Solution) -> Base:
    base = Base.of(solution)
    if base.whole:
        raise InputError(f"{WHOLE_NUMBERS} Solve it with integer=False to ask about the plan with fractions.")
    return base


def _searched(base: Base, search: Callable[[Base, Watch], Iterator[Found]], sides: int) -> Array:
    results = np.full((sides, base.plan.size), np.nan)
    watched(lambda watch: fill(results, base, search, "Searching", watch))
    return results
