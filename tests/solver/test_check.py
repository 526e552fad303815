"""The checks must refuse wrong answers."""

import numpy as np
import pytest

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.solver.check import is_conflict, prove
from mtp_core.solver.program import Conflict, Optimum, Program
from mtp_core.solver.solution import SolverError

PROGRAM = Program.of(Problem([[4, 6], [5, None]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])]))
PLAN, POTENTIALS = [15, 25, 15, 0], [-1, 0, 5, 7]


def proof_of(plan, potentials):
    return prove(PROGRAM, Optimum(np.reshape(plan, (2, 2, 1)) * 1.0, np.array([potentials], float)), 1)


def test_the_true_optimum_passes():
    assert proof_of(PLAN, POTENTIALS).dual_objective == 285


@pytest.mark.parametrize(
    ("plan", "potentials", "fault"),
    [
        ([15, 25, 15.001, 0], POTENTIALS, "misses a total"),
        ([30, 10, 0, 15], POTENTIALS, "misses a total"),
        ([-1, 25, 31, 0], POTENTIALS, "misses a total"),
        ([np.nan, 25, 15, 0], POTENTIALS, "misses a total"),
        ([14, 25, 16, 0], POTENTIALS, "reduced costs"),
        ([0, 25, 30, 0], [0, 0, 5, 6], "reduced costs"),
        (PLAN, [0, 1, 4, 6], "reduced costs"),
        (PLAN, [-1, 0, 5, 6], "reduced costs"),
        (PLAN, [-1, 0, 5, np.nan], "reduced costs"),
    ],
)
def test_a_wrong_plan_or_wrong_potentials_are_refused(plan, potentials, fault):
    with pytest.raises(SolverError, match=f"No answer could be verified, because .*{fault}"):
        proof_of(plan, potentials)


@pytest.mark.parametrize("multipliers", [[-1, 0, 0, 1], [0, -0.5, 1, 0], [1, 1, -1, -1], [0, 0, 0, 0]])
def test_a_problem_with_a_plan_has_no_certificate(multipliers):
    assert not is_conflict(PROGRAM, Conflict(np.array(multipliers, float)))
