"""The program that Solver keeps in a sheet's hidden names. OpenSolver and LibreOffice use the same ones."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from mtp_core.errors import InputError
from mtp_core.files.models.excel.book import Address, Book, Range
from mtp_core.files.models.excel.calculation import Calculation
from mtp_core.files.models.excel.functions import Grid
from mtp_core.files.models.excel.values import OPERATORS, Cause, Fault, Linear, Value, as_text, numeric
from mtp_core.files.models.program import Program, Row, rounded
from mtp_core.words import number

MAX_UNKNOWNS = 250_000
_RELATIONS = {1: "<=", 2: "=", 3: ">="}
_WHOLE, _BINARY = 4, 5
_MAXIMISE, _MINIMISE = 1, 2
_SAME_RESULT = 1e-6


class BrokenModel(InputError):
    """What is stored is no whole model: parts were never set, or their cells have been deleted."""


class Side(NamedTuple):
    """One value on one side of a constraint, and its cell if it has one."""

    value: Value
    cell: Address | None = None


@dataclass(frozen=True)
class Settings:
    """The names ``solver_…`` of one sheet, or with no scope those of the whole workbook."""

    book: Book
    scope: str

    def has(self, key: str) -> bool:
        return (self.scope, f"solver_{key}") in self.book.names

    def ranges(self, key: str, calculation: Calculation) -> list[Range]:
        found = self._meaning(key, calculation) if self.has(key) else None
        return found if isinstance(found, list) else []

    def sides(self, key: str, calculation: Calculation) -> list[Side]:
        if not self.has(key):
            return []
        found = self._meaning(key, calculation)
        if isinstance(found, list):
            return [Side(calculation.value(c), c) for area in found for c in calculation.clipped(area)]
        return [Side(value) for value in found.flat]

    def code(self, key: str, default: int = 0) -> int:
        values = [numeric(side.value) for side in self.sides(key, Calculation(self.book))]
        return int(values[0]) if values and isinstance(values[0], float) else default

    def _meaning(self, key: str, calculation: Calculation) -> Grid | list[Range]:
        return calculation.meaning(
            self.book.names[self.scope, f"solver_{key}"], self.scope or self.book.active
        )


class SolverModel:
    """The program, and the cells that it came from."""

    def __init__(self, settings: Settings, max_cells: int) -> None:
        self._settings = settings
        self.ranges = self._unknown_ranges(min(max_cells, MAX_UNKNOWNS))
        self.unknowns = sorted({cell for area in self.ranges for cell in area})
        self.calculation = Calculation(settings.book, self.unknowns)
        self.program = Program(max_cells)
        for cell in self.unknowns:
            self.program.unknown(self._name(cell))
        self.constraints: dict[str, list[Address]] = {}
        """The cells on both sides of each row, by its name."""
        self.objective = self._read_objective()
        try:
            self._read_constraints()
        except BrokenModel as error:
            if self.program.maximize:  # Read as tables instead, its profits would be taken for costs.
                raise InputError(f"{error} It maximises, so set that too if you mark its cells.") from None
            raise
        self._read_options()

    def _name(self, cell: Address) -> str:
        return str(cell) if cell.sheet == self.ranges[0].sheet else self.calculation.name(cell)

    def _unknown_ranges(self, most: int) -> list[Range]:
        settings, calculation = self._settings, Calculation(self._settings.book)
        keys = [name[7:] for scope, name in settings.book.names if re.fullmatch(r"solver_adj\d*", name)]
        ranges = [area for key in sorted(set(keys)) for area in settings.ranges(key, calculation)]
        if (count := sum(area.size for area in ranges)) > most:
            raise InputError(f"It has {count:,} changing cells; the limit is {most:,}.")
        return ranges

    def _read_objective(self) -> Address:
        sides = self._settings.sides("opt", self.calculation)
        if len(sides) != 1 or sides[0].cell is None:
            raise BrokenModel("It has no objective cell.")
        value, cell = sides[0].value, sides[0].cell
        objective = self._linear(value, f"The objective {self._name(cell)}", cell)
        if not isinstance(value, Linear):
            raise BrokenModel(f"Its objective {self._name(cell)} does not depend on the changing cells.")
        sense = self._settings.code("typ", _MAXIMISE)
        if sense not in (_MAXIMISE, _MINIMISE):
            raise InputError(f"It seeks a given value of {self._name(cell)}, not the least or the greatest.")
        self.program.maximize = sense == _MAXIMISE
        self.program.costs = {unknown: rounded(cost) for unknown, cost in objective.terms.items()}
        self.program.constant = rounded(objective.constant)
        self._compare_with_saved(objective, cell)
        return cell

    def _compare_with_saved(self, objective: Linear, cell: Address) -> None:
        """The saved plan should cost what the workbook says. Programs that never calculate save 0."""
        amounts = {
            unknown: self.calculation.cell(self.unknowns[unknown]).saved for unknown in objective.terms
        }
        parts = [objective.terms[u] * amount for u, amount in amounts.items() if isinstance(amount, float)]
        ours, saved = sum(parts) + objective.constant, self.calculation.cell(cell).saved
        if (
            saved
            and isinstance(saved, float)
            and abs(ours - saved) > _SAME_RESULT * sum(map(abs, [saved, *parts]))
        ):
            self.program.notes.append(
                f"The workbook shows {number(saved)} in {self._name(cell)}, but its formulas give "
                f"{number(ours)} for the saved plan. The formulas were followed."
            )

    def _read_constraints(self) -> None:
        settings = self._settings
        listed = sum(
            name.startswith("solver_lhs") for scope, name in settings.book.names if scope == settings.scope
        )
        count = settings.code("num", listed)
        if count < 1:
            raise BrokenModel("It has no constraints.")
        for k in range(1, count + 1):
            lefts, relation = settings.sides(f"lhs{k}", self.calculation), settings.code(f"rel{k}")
            if not (lefts and lefts[0].cell and relation):
                raise BrokenModel(f"Its constraint {k} is missing, or refers to cells that were deleted.")
            if relation in _RELATIONS:
                self._compare(k, lefts, _RELATIONS[relation], settings.sides(f"rhs{k}", self.calculation))
            else:
                self._restrict(k, lefts, relation)

    def _compare(self, k: int, lefts: list[Side], relation: str, rights: list[Side]) -> None:
        if len(rights) not in (1, len(lefts)):
            raise BrokenModel(f"The two sides of its constraint {k} differ in size.")
        for left, right in zip(lefts, rights * (len(lefts) // len(rights)), strict=True):
            words = [self._name(s.cell) if s.cell else self._shown(s.value) for s in (left, right)]
            name = f"The constraint {words[0]} {relation} {words[1]}"
            # A number typed into the dialog can be stored as text, with the decimal comma of its day.
            typed = (
                right.value.lstrip("=").replace(",", ".")
                if isinstance(right.value, str) and not right.cell
                else right.value
            )
            a, b = self._linear(left.value, name, left.cell), self._linear(typed, name, right.cell)
            difference = self._linear(OPERATORS["-"](a, b), name, None)
            total = (
                0.0 if math.isclose(a.constant, b.constant, rel_tol=1e-14) else rounded(-difference.constant)
            )
            self.program.rows.append(Row(name, difference.terms).compare(relation, total))
            self.constraints[name] = [side.cell for side in (left, right) if side.cell]

    def _restrict(self, k: int, lefts: list[Side], relation: int) -> None:
        if relation not in (_WHOLE, _BINARY):
            raise InputError(
                f"Its constraint {k} asks for all-different values or a cone, which is no margin."
            )
        for _, cell in lefts:
            unknown = self.program.positions.get(self._name(cell)) if cell else None
            if unknown is None:
                raise BrokenModel(
                    f"Its constraint {k} asks for a whole number in {cell}, which is no changing cell."
                )
            if relation == _BINARY:
                self.program.make_binary(unknown)
            self.program.whole.add(unknown)

    def _read_options(self) -> None:
        settings, program = self._settings, self.program
        if settings.has("lo_eng") and settings.code("int") == 1:  # LibreOffice: “Assume variables as integer”
            program.whole.update(range(len(self.unknowns)))
        elif program.whole and settings.code("rlx") == 1:
            program.notes.append(
                "Solver was set to ignore the model's whole-number constraints. They are kept here."
            )
        floors = {
            u: row.low / f
            for row in program.rows
            if len(row.terms) == 1
            for u, f in row.terms.items()
            if f > 0 and row.low > -math.inf
        }
        if negative := [unknown for unknown, floor in floors.items() if floor < 0]:
            program.lower[negative[0]] = floors[negative[0]]
        elif settings.code("neg") != 1 and len(floors.keys() | program.lower.keys()) < len(self.unknowns):
            program.notes.append("The model does not say that amounts cannot be negative. Here they cannot.")

    def _shown(self, value: Value) -> str:
        return "…" if isinstance(value, Linear | Fault) else as_text(value)

    def _linear(self, value: Value, user: str, cell: Address | None) -> Linear:
        form = numeric(value)
        if isinstance(form, Fault):
            place = form.cell or (self._name(cell) if cell else "its formula")
            what = f"holds the text “{value[:40]}”" if isinstance(value, str) else form.what
            kind = BrokenModel if form.cause is Cause.ERROR and "#REF" in what else InputError
            raise kind(f"{user} cannot be read: {place} {what}.")
        form = form if isinstance(form, Linear) else Linear({}, form)
        if not all(map(math.isfinite, [form.constant, *form.terms.values()])):
            raise InputError(f"{user} holds a number that is too large.")
        return form
