"""What a solve gives: the answer, and the evidence for it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mtp_core.errors import InputError
from mtp_core.printing import printed
from mtp_core.problems.arrays import Array, Place, ReadOnly, frozen
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain
from mtp_core.problems.reduction.steps import Potentials
from mtp_core.problems.text.plan_table import plan_table
from mtp_core.problems.text.summary import plan_lines
from mtp_core.solver.exact import difference
from mtp_core.solver.program import Program
from mtp_core.solver.tolerances import COST_SHARE
from mtp_core.words import number

if TYPE_CHECKING:
    import pandas


class SolverError(RuntimeError):
    """No answer passed the checks. `solve` raises this rather than give a doubtful one.

    It is a RuntimeError, and its message is fit for a user.
    """

    def __str__(self) -> str:
        return (
            f"No answer could be verified, because {super().__str__()}. The numbers may differ too widely "
            "in size: forbid cells instead of giving them huge costs, or round the data."
        )


class Status(StrEnum):
    """How a solve ended. Each member equals its text.

    Examples
    --------
    >>> from mtp_core import generate, solve
    >>> solve(generate("1 2", [2, 3])).status == Status.OPTIMAL == "optimal"
    True
    """

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"


class ReasonKind(StrEnum):
    """The kind of a `Reason`. Each member equals its text.

    Examples
    --------
    >>> [str(kind) for kind in ReasonKind]
    ['disagreement', 'conflict', 'not_whole']
    """

    DISAGREEMENT = "disagreement"
    """Two margins break Theorem 1."""
    CONFLICT = "conflict"
    """A few totals cannot hold together, as a Farkas certificate shows."""
    NOT_WHOLE = "not_whole"
    """Plans exist, but none in whole numbers."""


class Total(NamedTuple):
    """One total that a `Reason` blames.

    Attributes
    ----------
    margin : int
        The position of its margin in ``problem.margins``, from 0.
    place : tuple of int
        Its position in that margin's ``values``.
    multiplier : float
        Its weight. The totals with a positive one ask for more than those with a negative one allow.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> unbalanced = Problem([[4, 6]], [Margin([2], [70]), Margin([1], [30, 25])])
    >>> solve(unbalanced).reason.totals[0]
    Total(margin=0, place=(0,), multiplier=1.0)
    """

    margin: int
    place: Place
    multiplier: float


@dataclass(frozen=True)
class Reason:
    """Why a problem has no plan.

    Unless whole numbers are at fault, the multipliers are a Farkas certificate: on every allowed cell those
    of its totals add up to at most 0, and yet Σ multiplier · total is above 0.

    Attributes
    ----------
    kind : ReasonKind
    totals : tuple of Total
        The totals to blame. ``NOT_WHOLE`` may name none.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> unbalanced = Problem([[4, 6]], [Margin([2], [70]), Margin([1], [30, 25])])
    >>> print(solve(unbalanced).reason.kind)
    disagreement
    """

    kind: ReasonKind
    totals: tuple[Total, ...] = ()


@dataclass(frozen=True)
class Repair:
    """A change that gives a plan to a problem that has none.

    Attributes
    ----------
    label : str
        What is changed. If there was no time to find that plan, it says in brackets what may still be wrong.
    problem : Problem
        The changed problem.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> unbalanced = Problem([[4, 6]], [Margin([2], [70]), Margin([1], [30, 25])])
    >>> repair = solve(unbalanced).repairs[0]
    >>> repair.label, solve(repair.problem).objective
    ('Allow a surplus', 270.0)
    """

    label: str
    problem: Problem = field(repr=False)


@dataclass(frozen=True)
class Proof:
    """What the check of a plan and its potentials found, on the original problem and without the solver.

    A plan is optimal if it meets the totals, no cell has a reduced cost that would better it, and its L
    equals Σ potential · total. The three shares below are 0 in exact arithmetic.

    Attributes
    ----------
    violation : float
        The most by which the plan misses a total, as a share of that total.
    reduced_cost : float
        The most by which a reduced cost or potential breaks optimality, as a share of the smallest cost.
    dual_objective : float
        Σ potential · total.
    gap : float
        The difference of L and ``dual_objective``, as a share of their terms.

    Examples
    --------
    >>> from mtp_core import generate, solve
    >>> solution = solve(generate("1 2", [2, 3]))
    >>> solution.proof.dual_objective == solution.objective
    True
    """

    violation: float
    reduced_cost: float
    dual_objective: float
    gap: float


@dataclass(frozen=True, eq=False)
class Relaxation(ReadOnly):
    """The optimum of a whole-number problem when fractions are allowed.

    Attributes
    ----------
    objective : float
    x : array

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> solution = solve(Problem([3], [Margin([1], 2.5, ">=")], integer=True))
    >>> solution.objective, solution.relaxation.objective
    (9.0, 7.5)
    """

    objective: float
    x: Array


@dataclass(frozen=True)
class Progress:
    """How far a solve is. `solve` hands it to its ``progress`` function.

    Attributes
    ----------
    phase : str
        What is being done, in words.
    seconds : float
        The time since the start.
    best, bound : float or None
        L of the best plan so far, and a value that no plan beats.

    Examples
    --------
    >>> from mtp_core import generate, solve
    >>> reports = []
    >>> solution = solve(generate("1 2", [2, 3]), progress=reports.append)
    >>> reports[0].phase
    'Reducing'
    """

    phase: str
    seconds: float
    best: float | None = None
    bound: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Solution(ReadOnly):
    """The answer to a problem, and the evidence for it. What does not apply is ``None`` or empty.

    Attributes
    ----------
    problem : Problem
    status : Status
    message : str
        One sentence on the outcome.
    notes : tuple of str
        Remarks, such as that the totals differ by rounding.
    objective : float or None
        L of the plan.
    x : array or None
        The plan, in the shape of the costs. At a time limit, the best one so far.
    bound : float or None
        No plan is better than this.
    potentials : tuple of arrays, or None
        The dual values: one array for each margin, in the shape of its values.
    proof : Proof or None
        The check that plan and potentials passed. For whole numbers, both are about ``relaxation``.
    relaxation : Relaxation or None
        For whole numbers, the optimum with fractions allowed.
    reason : Reason or None
        Why there is no plan.
    repairs : tuple of Repair
        Changes that would give one.

    Examples
    --------
    >>> from mtp_core import Margin, Problem, solve
    >>> unbalanced = Problem([[4, 6]], [Margin([2], [70]), Margin([1], [30, 25])])
    >>> solution = solve(unbalanced)
    >>> solution
    Solution: infeasible
    The totals by i1 (M₁) add up to 70, but the totals by i2 (M₂) add up to 55.
    Repairs:
      Allow a surplus
      Treat the totals by i2 as minimums
    >>> solve(solution.repairs[0].problem)
    Solution: optimal, L = 270
    No plan costs less.
    The plan uses 2 cells of 2:
      1, 1: 30
      1, 2: 25
    """

    status: Status
    message: str
    reduction: Chain
    """The solver's own steps, with the way back. The library's users have `reduce`."""
    objective: float | None = None
    x: Array | None = None
    notes: tuple[str, ...] = ()
    reduced_plan: Array | None = None
    """The same plan as ``x``, for ``reduction.end``."""
    potentials: Potentials | None = None
    layers: Array | None = None
    """The potentials without rounding, end to end, as rows that add up to them: no float holds 1e30 + 3."""
    proof: Proof | None = None
    relaxation: Relaxation | None = None
    bound: float | None = None
    reason: Reason | None = None
    repairs: tuple[Repair, ...] = ()

    @property
    def problem(self) -> Problem:
        """The problem that was solved."""
        return self.reduction.start.problem

    def reduced_costs(self) -> Array | None:
        """Each cell's cost less the potentials of its conditions.

        Returns
        -------
        array or None
            0 on the cells of the plan, elsewhere ≥ 0 (≤ 0 when maximising), and nan on forbidden cells.
            ``None`` if there are no potentials.

        Examples
        --------
        >>> from mtp_core import Margin, Problem, solve
        >>> solve(Problem([3, 5, None], [Margin([1], 10)])).reduced_costs().tolist()
        [0.0, 2.0, nan]
        """
        if self.layers is None:
            return None
        program, sign = Program.of(self.problem), -1 if self.problem.maximize else 1
        noise = COST_SHARE * program.grain
        reduced = difference(program.cost, sign * self.layers, program.spread, noise)
        reduced = np.select([reduced == np.inf, np.abs(reduced) > noise], [np.nan, sign * reduced])
        return frozen(reduced.reshape(self.problem.sizes))

    def to_frame(self) -> "pandas.DataFrame":
        """The plan as a table, with a row for each positive cell.

        Returns
        -------
        pandas.DataFrame
            The columns of the CSV plan: the labels of each index, as text, then ``amount``, ``cost`` and
            ``amount × cost``.

        Raises
        ------
        InputError
            If there is no plan.

        Examples
        --------
        >>> from mtp_core import Index, Margin, Problem, solve
        >>> problem = Problem([3, 2], [Margin([1], 10)], indices=[Index("route", ["road", "rail"])])
        >>> solve(problem).to_frame()
          route  amount  cost  amount × cost
        0  rail    10.0   2.0           20.0
        """
        import pandas  # slow to import

        if self.x is None:
            raise InputError(f"There is no plan to put in a table. {self.message}")
        headings, *rows = plan_table(self.problem, self.x)
        kinds = [str] * self.x.ndim + [float] * (len(headings) - self.x.ndim)
        frame = pandas.DataFrame(rows, columns=range(len(headings))).astype(dict(enumerate(kinds)))
        return frame.set_axis(headings, axis="columns")

    def __repr__(self) -> str:
        value = "" if self.objective is None else f", L = {number(self.objective)}"
        lines = [f"Solution: {self.status}{value}", self.message, *self.notes]
        if self.x is not None:
            lines += plan_lines(self.problem, self.x)
        if self.repairs:
            lines += ["Repairs:", *(f"  {repair.label}" for repair in self.repairs)]
        return printed(*lines)
