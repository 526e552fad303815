"""A flat linear program: what every kind of model is read into."""

import math
from dataclasses import dataclass, field

from mtp_core.errors import InputError
from mtp_core.limits import MAX_CELLS

INFINITY = 1e20
"""Solvers take a bound from here on for no bound."""


@dataclass(slots=True)
class Row:
    """``low ≤ Σ factor · unknown ≤ high``, with the unknowns by their positions."""

    name: str
    terms: dict[int, float] = field(default_factory=dict)
    low: float = -math.inf
    high: float = math.inf
    stated: tuple[int, int] | None = None
    """In our own files: the number of its margin, and the kept indices as bits."""

    def compare(self, relation: str, total: float) -> "Row":
        """Set the limit that ``<=``, ``=`` or ``>=`` and a right-hand side mean."""
        if relation != "<=":
            self.low = total
        if relation != ">=":
            self.high = total
        return self


@dataclass
class Program:
    """Unknowns with costs and bounds, and rows. Unless listed, a cost is 0 and the bounds are 0 and ∞."""

    max_cells: int = MAX_CELLS
    positions: dict[str, int] = field(default_factory=dict)
    costs: dict[int, float] = field(default_factory=dict)
    lower: dict[int, float] = field(default_factory=dict)
    upper: dict[int, float] = field(default_factory=dict)
    whole: set[int] = field(default_factory=set)
    rows: list[Row] = field(default_factory=list)
    constant: float = 0.0
    maximize: bool = False
    notes: list[str] = field(default_factory=list)

    def unknown(self, name: str) -> int:
        """The position of the unknown of this name, which is added if it is new."""
        position = self.positions.setdefault(name, len(self.positions))
        if position >= self.max_cells:
            raise InputError(f"The model has more than {self.max_cells:,} unknowns, which is the limit.")
        return position

    def bound(self, unknown: int, relation: str, value: float) -> None:
        value = value if abs(value) < INFINITY else math.copysign(math.inf, value)
        if relation != "<=":
            self.lower[unknown] = value
        if relation != ">=":
            self.upper[unknown] = value

    def bounds(self, unknown: int) -> tuple[float, float]:
        return self.lower.get(unknown, 0.0), self.upper.get(unknown, math.inf)

    def negate(self) -> None:
        """Turn the objective and its sense round, which keeps the best plan."""
        self.maximize, self.constant = not self.maximize, -self.constant
        self.costs = {unknown: -cost for unknown, cost in self.costs.items()}

    def leave_out(self, unknowns: set[int]) -> None:
        """Hold these unknowns at 0 by taking them out of the rows. One that may be negative stays."""
        gone = {unknown for unknown in unknowns if self.bounds(unknown)[0] == 0}
        for row in self.rows if gone else []:
            row.terms = {unknown: factor for unknown, factor in row.terms.items() if unknown not in gone}

    def make_binary(self, unknown: int) -> None:
        self.whole.add(unknown)
        self.lower[unknown] = max(self.lower.get(unknown, 0), 0)
        self.upper[unknown] = min(self.upper.get(unknown, 1), 1)


def rounded(value: float) -> float:
    """A computed number without its float noise: the 15 digits that a spreadsheet shows."""
    return value if value % 1 == 0 else float(f"{value:.15g}")
