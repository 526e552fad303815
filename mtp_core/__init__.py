"""Multi-index transportation problems, after Verkhovskii (1963).

The names below are the library's public interface. Its modules are not.
"""

from mtp_core.errors import InputError, InputWarning
from mtp_core.files.load import load
from mtp_core.problems.generate import generate
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solution import Solution, SolverError, Status
from mtp_core.solver.solve import solve

__version__ = "0.1.0"

__all__ = [
    "Index",
    "InputError",
    "InputWarning",
    "Margin",
    "Problem",
    "Scheme",
    "Solution",
    "SolverError",
    "Status",
    "generate",
    "load",
    "solve",
]
