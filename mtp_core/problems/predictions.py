"""Theorems 6-8: changes to a problem whose effect on the optimum is known in advance."""

from dataclasses import dataclass, replace

import numpy as np

from mtp_core.errors import InputError
from mtp_core.problems.agreement import ROUNDING
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number


@dataclass(frozen=True, eq=False)
class Change:
    """A changed problem, and what its theorem predicts.

    The optimal plan is multiplied by ``plan_factor``, and the optimum becomes ``factor`` · L + ``shift``.
    ``off`` says why the theorem promises nothing for this problem; it is empty where the theorem holds.
    """

    theorem: int
    problem: Problem
    c: float
    plan_factor: float = 1.0
    factor: float = 1.0
    shift: float = 0.0
    off: str = ""
    condition: tuple[int, Place] | None = None

    @property
    def total(self) -> float:
        """The total of the ``condition`` (a margin's position, and a place in it) that Theorem 8 changes."""
        return (
            float(self.problem.margins[self.condition[0]].values[self.condition[1]])
            if self.condition
            else 0.0
        )

    def predicted_objective(self, objective: float) -> float:
        return self.factor * objective + self.shift

    def predicted_plan(self, plan: Array) -> Array:
        return self.plan_factor * plan

    def confirmed(self, plan: Array, optimum: float) -> bool:
        """Whether the plan predicted from ``plan`` is allowed and reaches the changed problem's ``optimum``.

        With ties a solver may return another plan, so the plans themselves are not compared.
        """
        predicted = self.predicted_plan(plan)
        if self.problem.integer and not np.allclose(predicted, np.round(predicted), rtol=0, atol=1e-9):
            return False
        size = float(np.nansum(np.abs(self.problem.cost) * predicted))
        return abs(self.problem.value_of(predicted) - optimum) <= ROUNDING * size


def scale_margins(problem: Problem, c: float) -> Change:
    """Theorem 6: with all margins times c > 0, the optimal plan is c times the old one."""
    _check_positive(6, c)
    margins = tuple(Margin(m.sum_over, c * m.values, m.relation) for m in problem.margins)
    off = "The plan must be in whole numbers, and scaling changes which plans those are." * problem.integer
    return Change(6, replace(problem, margins=margins), c, plan_factor=c, factor=c, off=off)


def scale_costs(problem: Problem, c: float) -> Change:
    """Theorem 7: with all costs times c > 0, the plan stays and L is multiplied by c."""
    _check_positive(7, c)
    return Change(7, replace(problem, cost=c * problem.cost), c, factor=c)


def shift_condition(problem: Problem, j: int, place: Place, c: float) -> Change:
    """Theorem 8: with c added to the costs of one condition, the plan stays and L grows by c times its total.

    The condition is the one at ``place`` in the margin at position ``j``.
    """
    margin = problem.margins[j]
    added = np.zeros(margin.values.shape)
    added[place] = c
    off = ""
    if margin.relation is not Relation.EQUAL:
        off = (
            f"The condition is an inequality ({margin.relation.symbol}), "
            "so the amount that pays the extra c is not fixed."
        )
    changed = replace(problem, cost=problem.cost + margin.spread(added))
    return Change(8, changed, c, shift=c * float(margin.values[place]), off=off, condition=(j, place))


def _check_positive(theorem: int, c: float) -> None:
    if not c > 0:
        raise InputError(f"Theorem {theorem} needs c > 0, but c is {number(c)}.")
