"""Reduce, solve what is left, carry the answer back and check it."""

import inspect
import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.problems.agreement import comparisons, describe
from mtp_core.problems.arrays import Array, frozen
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain, reduce_problem
from mtp_core.problems.reduction.steps import Potentials, Stage
from mtp_core.solver.check import is_conflict, is_plan, prove, violations
from mtp_core.solver.exact import collapse
from mtp_core.solver.linear.rounding import solve_leniently
from mtp_core.solver.program import Conflict, Optimum, Program, is_open_ended
from mtp_core.solver.reasons import explain
from mtp_core.solver.reasons.conflict import narrowed
from mtp_core.solver.reasons.repairs import repairs_for
from mtp_core.solver.solution import Progress, Reason, ReasonKind, Relaxation, Solution, SolverError, Status
from mtp_core.solver.subproblems import solve_in_batches
from mtp_core.solver.tolerances import COST_SHARE, FINER, amount_tolerance
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.solver.whole.optimum import has_no_whole_sum, solve_whole


def solve(
    problem: Problem, *, time_limit: float | None = None, progress: Callable[[Progress], None] | None = None
) -> Solution:
    """The best plan with its proof, or the reason that there is none.

    The problem is reduced by Theorems 2-5, and what is left is solved as a linear program, or by branch and
    bound for whole numbers. Plan and potentials are carried back and checked on the original problem.

    Parameters
    ----------
    problem : Problem
    time_limit : float, optional
        After so many seconds the answer is the best plan so far, if there is one, and a bound.
    progress : function, optional
        Is called with a `Progress` about five times a second, on this thread. What it raises stops the solve.

    Returns
    -------
    Solution
        Its ``status`` is ``optimal``, ``infeasible``, ``unbounded`` or ``time_limit``.

    Raises
    ------
    InputError
        If an argument is of the wrong kind, or the time limit is not above 0.
    SolverError
        Rather than give an answer that fails its check.

    Examples
    --------
    >>> from mtp_core import Margin, Problem
    >>> problem = Problem([[4, 6], [5, None]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])])
    >>> solution = solve(problem)
    >>> solution.objective, solution.x.tolist()
    (285.0, [[15.0, 25.0], [15.0, 0.0]])
    """
    if not isinstance(problem, Problem):
        raise InputError(
            f"solve needs a Problem, not {type(problem).__name__}. Use load or Problem.from_dict."
        )
    if progress is not None and not (callable(progress) and _takes_one_argument(progress)):
        raise InputError("“progress” must be a function that takes one Progress.")
    run = _Run(problem, Watch(_checked_limit(time_limit), progress, -1 if problem.maximize else 1))
    try:
        run.watch.check()
        return run.answer() if _has_short_steps(problem) else run.watch.call(run.answer)
    except TimeUp:
        return run.best_so_far()


def _has_short_steps(problem: Problem) -> bool:
    """Whether the work itself checks the time often enough. If not, a second thread has to do the work."""
    conditions = sum(margin.values.size for margin in problem.margins)
    return (
        not problem.integer
        and problem.cost.size <= 250_000
        and conditions <= 3000
        and len(problem.margins) <= 12
    )


def _takes_one_argument(function: Any) -> bool:
    try:
        inspect.signature(function).bind(None)
    except ValueError:  # some built-in functions do not tell
        return True
    except TypeError:
        return False
    return True


def _checked_limit(limit: object) -> float:
    if limit is None:
        return math.inf
    if (
        isinstance(limit, bool | np.timedelta64)
        or not isinstance(limit, Real)
        or limit <= 0
        or limit != limit
    ):
        raise InputError(f"The time limit is {shown(limit)}; it must be a number of seconds above 0.")
    return float(limit) if limit < 10**12 else math.inf


class _Run:
    """One solve. ``known`` collects what belongs in the answer, however the solve ends."""

    original: Program
    """The problem as it was given, which every answer is checked against."""

    def __init__(self, problem: Problem, watch: Watch) -> None:
        self.problem, self.watch = problem, watch
        self.known = Solution(Status.TIME_LIMIT, "", Chain(Stage(problem, problem.outline), ()))
        self.totals_differ = False

    def answer(self) -> Solution:
        problem, watch = self.problem, self.watch
        reduction = reduce_problem(problem)
        self.known = replace(self.known, reduction=reduction)
        for comparison in comparisons(problem):
            if not comparison.holds:
                return self._infeasible(
                    describe(problem, comparison), explain.disagreement(problem, comparison)
                )
            self.totals_differ |= bool(comparison.excess.max() > 1e-14)
            watch.check()

        watch.begin("Solving")
        self.original = program = Program.of(problem)
        if reduction.steps:
            watch.check()
            program = Program.of(reduction.end.problem, reduction.end.outline.scheme.s)
            program = replace(program, grain=min(program.grain, self.original.grain))
        if endless := is_open_ended(problem):
            program = program.without_costs()

        def solve_batch(batch: Program) -> Optimum | Conflict:
            return solve_leniently(batch, watch, offer=batch is program and not (problem.integer or endless))

        found = solve_in_batches(program, solve_batch, watch)
        if isinstance(found, Conflict):
            return self._conflict(program, found)
        if endless:
            self._checked_plan(found.plan)
            return replace(self.known, status=Status.UNBOUNDED, message=explain.unbounded_message(problem))
        plan = self._proved(found)
        if problem.integer:
            return self._in_whole_numbers(program, found, plan)
        return self._optimal(found.plan, plan)

    def best_so_far(self) -> Solution:
        if self.known.status is Status.INFEASIBLE:  # only the search for repairs was cut short
            return self.known
        watch, value, least = self.watch, None, self.watch.bound
        reduced = watch.plan() if watch.plan else None
        if reduced is not None and is_plan(self.original, plan := self._plan_back(reduced)):
            value = self._take_plan(reduced, plan)
            least = min(least, watch.sign * value)
        bound = watch.signed(least)
        return replace(
            self.known, message=explain.time_limit_message(self.problem, value, bound), bound=bound
        )

    def _proved(self, optimum: Optimum) -> Array:
        """Carry the optimum back and check it. Gives its plan of the original problem."""
        plan = self._plan_back(optimum.plan)
        layers = np.array([self._rows_back(layer) for layer in optimum.layers])
        proof = prove(self.original, Optimum(plan, layers), self.watch.sign)
        layers = frozen(self.watch.sign * layers + 0.0)
        potentials = _by_margin(self.problem, collapse(layers, COST_SHARE * self.original.grain / FINER))
        self.known = replace(
            self.known, potentials=tuple(map(frozen, potentials)), layers=layers, proof=proof
        )
        return plan

    def _in_whole_numbers(self, program: Program, fractional: Optimum, plan: Array) -> Solution:
        x = frozen(plan.reshape(self.problem.sizes))
        self.known = replace(self.known, relaxation=Relaxation(self.problem.value_of(x), x))
        self.watch.begin("Searching whole numbers")
        whole = solve_whole(program, fractional, self.watch)
        if whole is not None:
            return self._optimal(whole, self._checked_plan(whole))
        fractions = has_no_whole_sum(self.original).astype(float)
        reason = Reason(ReasonKind.NOT_WHOLE, explain.weighted_totals(_by_margin(self.problem, fractions)))
        return self._infeasible(explain.not_whole_message(self.problem, reason.totals), reason)

    def _optimal(self, reduced: Array, plan: Array) -> Solution:
        value = self._take_plan(reduced, plan)
        fractional = self.known.relaxation.objective if self.known.relaxation else None
        message = explain.optimal_message(self.problem, value, fractional, bool(self.known.notes))
        return replace(self.known, status=Status.OPTIMAL, message=message, bound=value)

    def _conflict(self, program: Program, conflict: Conflict) -> Solution:
        self.watch.begin("Looking for the reason")
        multipliers = self._rows_back(narrowed(program, conflict, self.watch).multipliers)
        if not is_conflict(self.original, Conflict(multipliers)):
            raise SolverError("neither a plan nor a proof that there is none was found")
        totals = explain.weighted_totals(_by_margin(self.problem, multipliers))
        return self._infeasible(
            explain.conflict_message(self.problem, totals), Reason(ReasonKind.CONFLICT, totals)
        )

    def _infeasible(self, message: str, reason: Reason) -> Solution:
        self.known = replace(self.known, status=Status.INFEASIBLE, message=message, reason=reason)
        self.watch.begin("Looking for a repair")
        for repair in repairs_for(self.problem, reason, self.watch):
            self.known = replace(self.known, repairs=(*self.known.repairs, repair))
        return self.known

    def _take_plan(self, reduced: Array, plan: Array) -> float:
        """Make a checked plan part of the answer. Gives its L."""
        problem, proof, x = self.problem, self.known.proof, frozen(plan.reshape(self.problem.sizes))
        exact = proof and not proof.violation and not problem.integer
        notes = () if exact else self._rounding_notes(plan)
        reduced = frozen(reduced.reshape(self.known.reduction.end.problem.sizes))
        value = problem.value_of(x) + 0.0
        self.known = replace(self.known, objective=value, x=x, reduced_plan=reduced, notes=notes)
        return value

    def _rounding_notes(self, plan: Array) -> tuple[str, ...]:
        problem, totals = self.problem, self.original.totals
        missed = violations(self.original, self.original.plan_sums(plan))
        noise = np.maximum(0.01 if problem.integer else 3 * amount_tolerance(totals), 1e-13 * totals)
        if not (missed * totals > (0 if self.totals_differ else noise)).any():
            return ()
        return (explain.rounding_note(problem, plan.reshape(problem.sizes), _by_margin(problem, missed)),)

    def _checked_plan(self, reduced: Array) -> Array:
        plan = self._plan_back(reduced)
        if not is_plan(self.original, plan):
            raise SolverError("the plan that was found misses a total")
        return plan

    def _plan_back(self, reduced: Array) -> Array:
        reduction = self.known.reduction
        plan = reduction.plans_back(reduced.reshape(reduction.end.problem.sizes))[0]
        return np.ascontiguousarray(plan).reshape(self.original.cost.shape)

    def _rows_back(self, values: Array) -> Array:
        reduction = self.known.reduction
        carried = reduction.potentials_back(_by_margin(reduction.end.problem, values))
        return np.concatenate([np.ravel(part) for part in carried])


def _by_margin(problem: Problem, values: Array) -> Potentials:
    """One value for each condition, as one array for each margin."""
    parts = np.split(values, np.cumsum([margin.values.size for margin in problem.margins])[:-1])
    return tuple(part.reshape(m.values.shape) for part, m in zip(parts, problem.margins, strict=True))
