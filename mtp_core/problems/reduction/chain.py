"""The chain of steps from a problem to its non-reducible form, and back."""

from collections.abc import Sequence
from dataclasses import dataclass

from mtp_core.printing import first_lines, printed
from mtp_core.problems.agreement import Comparison, compare
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.steps import STEPS, Potentials, ProblemStep, Stage
from mtp_core.schemes.outline import Move
from mtp_core.schemes.theorems import reduce_scheme


@dataclass(frozen=True, eq=False)
class Contradiction:
    """A move of Theorem 2 that is not made: the margin to drop disagrees with the smaller set's."""

    move: Move
    comparison: Comparison


@dataclass(frozen=True, eq=False, repr=False)
class Chain:
    """The steps from ``start`` to ``end``. A contradiction stops them early, and refers to ``end``."""

    start: Stage
    steps: tuple[ProblemStep, ...]
    contradiction: Contradiction | None = None

    def __repr__(self) -> str:
        steps = (f"Theorem {step.move.theorem} → {step.after.outline.scheme}" for step in self.steps)
        return printed(f"Reduction of {self.start.outline.scheme}", *first_lines(steps, len(self.steps), 8))

    @property
    def end(self) -> Stage:
        return self.steps[-1].after if self.steps else self.start

    def plans_back(self, plan: Array) -> list[Array]:
        """A plan of ``end`` at every stage, from ``start`` to ``end``."""
        plans = [plan]
        for step in reversed(self.steps):
            plans.append(step.plan_back(plans[-1]))
        return plans[::-1]

    def potentials_back(self, potentials: Potentials) -> Potentials:
        """Potentials of ``end`` as potentials of the original conditions."""
        for step in reversed(self.steps):
            potentials = step.potentials_back(potentials)
        return potentials


def reduce_problem(problem: Problem, choices: Sequence[int] = ()) -> Chain:
    """Apply the theorems in ``choices``, then Theorems 2, 3, 5 and 4 until none applies."""
    start = stage = Stage(problem, problem.outline)
    steps: list[ProblemStep] = []
    for planned in reduce_scheme(start.outline, choices):
        move = planned.move
        if move.theorem == 2 and not (comparison := compare(stage.problem, *move.sets)).holds:
            return Chain(start, tuple(steps), Contradiction(move, comparison))
        steps.append(STEPS[move.theorem](move, stage))
        stage = steps[-1].after
    return Chain(start, tuple(steps))
