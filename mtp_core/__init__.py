"""Multi-index transportation problems, after Verkhovskii (1963).

The names below are the library's public interface. Its modules are not.
"""

from mtp_core.analysis.ranges import amount_ranges, cost_ranges, marginal_costs, other_optimum
from mtp_core.errors import InputError, InputWarning
from mtp_core.files.load import load
from mtp_core.problems.generate import generate
from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.public import Reduction, Step, reduce
from mtp_core.schemes.census import Entry
from mtp_core.schemes.census_list import Census, census
from mtp_core.schemes.scheme import Relation, Scheme
from mtp_core.solver.solution import (
    Progress,
    Proof,
    Reason,
    ReasonKind,
    Relaxation,
    Repair,
    Solution,
    SolverError,
    Status,
    Total,
)
from mtp_core.solver.solve import solve
from mtp_core.teaching.drawing.figure import Figure, draw

__version__ = "0.1.0"

__all__ = [
    "Census",
    "Entry",
    "Figure",
    "Index",
    "InputError",
    "InputWarning",
    "Margin",
    "Problem",
    "Progress",
    "Proof",
    "Reason",
    "ReasonKind",
    "Reduction",
    "Relation",
    "Relaxation",
    "Repair",
    "Scheme",
    "Solution",
    "SolverError",
    "Status",
    "Step",
    "Total",
    "amount_ranges",
    "census",
    "cost_ranges",
    "draw",
    "generate",
    "load",
    "marginal_costs",
    "other_optimum",
    "reduce",
    "solve",
]
