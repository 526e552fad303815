"""Problems and plans as the content of a file."""

import json
from typing import TYPE_CHECKING

from mtp_core.errors import InputError
from mtp_core.problems.problem import Problem

if TYPE_CHECKING:
    from mtp_core.solver.solution import Solution

PROBLEM_SUFFIXES = (".xlsx", ".csv", ".json", ".mps", ".lp")
PLAN_SUFFIXES = (".xlsx", ".csv", ".json")


def problem_file(problem: Problem, suffix: str) -> bytes:
    """The problem in the format that the suffix names."""
    if suffix != ".json":
        raise InputError(f"Cannot write {suffix}.")
    return json.dumps(problem.to_dict()).encode()


def plan_file(problem: Problem, solution: "Solution", suffix: str) -> bytes:
    """The plan in the format that the suffix names."""
    raise InputError(f"Cannot write {suffix}.")
