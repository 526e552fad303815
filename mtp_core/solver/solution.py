"""What a solve gives: the answer, and the evidence for it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from mtp_core.problems.arrays import Array, Place, frozen
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import Reduction
from mtp_core.problems.steps import Potentials
from mtp_core.solver.exact import difference
from mtp_core.solver.program import Program
from mtp_core.solver.tolerances import COST_SHARE


class SolverError(RuntimeError):
    """No answer passed the checks. The message is fit for a user."""

    def __str__(self) -> str:
        return (
            f"No answer could be verified, because {super().__str__()}. The numbers may differ too widely "
            "in size: forbid cells instead of giving them huge costs, or round the data."
        )


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"


class ReasonKind(StrEnum):
    """Why there is no plan."""

    DISAGREEMENT = "disagreement"
    """Two margins break Theorem 1."""
    CONFLICT = "conflict"
    """A few totals cannot hold together, as a Farkas certificate shows."""
    NOT_WHOLE = "not_whole"
    """Plans exist, but none in whole numbers."""


class Total(NamedTuple):
    """One total of the margin at position ``margin`` (from 0), and its weight in a reason.

    Totals with a positive multiplier ask for more than those with a negative one allow.
    """

    margin: int
    place: Place
    multiplier: float


@dataclass(frozen=True)
class Reason:
    """Why there is no plan, and the totals to blame. ``NOT_WHOLE`` may name none."""

    kind: ReasonKind
    totals: tuple[Total, ...] = ()


@dataclass(frozen=True)
class Repair:
    """A changed problem that is rid of the reason, and the words for its button."""

    label: str
    problem: Problem


@dataclass(frozen=True)
class Proof:
    """What the check of a plan and its potentials found, on the original problem and without the solver.

    ``violation`` is the most by which the plan misses a total, as a share of that total. ``reduced_cost``
    is the most by which a reduced cost or potential breaks optimality, as a share of the smallest cost.
    ``gap`` is the difference of L and ``dual_objective`` (Σ potential · total), as a share of their terms.
    All three shares are 0 in exact arithmetic.
    """

    violation: float
    reduced_cost: float
    dual_objective: float
    gap: float


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The optimum of a whole-number problem when fractions are allowed."""

    objective: float
    x: Array


@dataclass(frozen=True)
class Progress:
    """How far a solve is: ``best`` is L of the best plan so far, and no plan beats ``bound``."""

    phase: str
    seconds: float
    best: float | None = None
    bound: float | None = None


@dataclass(frozen=True, eq=False)
class Solution:
    """The answer to a problem. What does not apply to its status is ``None`` or empty.

    ``x`` is the plan, ``objective`` its L, and ``reduced_plan`` the same plan for ``reduction.end``.
    No plan beats ``bound``. ``potentials`` (one array for each margin) and ``proof`` show that ``x`` is
    optimal; for whole numbers they show it of ``relaxation``. ``layers`` holds the same potentials without
    rounding, end to end, as rows that add up to them: one float cannot hold 1e30 + 3.
    """

    status: Status
    message: str
    reduction: Reduction = field(repr=False)
    objective: float | None = None
    x: Array | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()
    reduced_plan: Array | None = field(default=None, repr=False)
    potentials: Potentials | None = field(default=None, repr=False)
    layers: Array | None = field(default=None, repr=False)
    proof: Proof | None = None
    relaxation: Relaxation | None = field(default=None, repr=False)
    bound: float | None = None
    reason: Reason | None = field(default=None, repr=False)
    repairs: tuple[Repair, ...] = field(default=(), repr=False)

    @property
    def problem(self) -> Problem:
        return self.reduction.start.problem

    def reduced_costs(self) -> Array | None:
        """Each cell's cost less the potentials of its conditions; nan where it is forbidden.

        It is 0 on the cells of the plan, and elsewhere ≥ 0 (≤ 0 when maximising).
        """
        if self.layers is None:
            return None
        program, sign = Program.of(self.problem), -1 if self.problem.maximize else 1
        noise = COST_SHARE * program.grain
        reduced = difference(program.cost, sign * self.layers, program.spread, noise)
        reduced = np.select([reduced == np.inf, np.abs(reduced) > noise], [np.nan, sign * reduced])
        return frozen(reduced.reshape(self.problem.sizes))
