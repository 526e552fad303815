"""A Solver model as a program: its objective and constraints, followed back to the changing cells."""

import math

from mtp_core.errors import InputError
from mtp_core.files.models.excel.book import Address
from mtp_core.files.models.excel.calculation import Calculation
from mtp_core.files.models.excel.values import OPERATORS, Cause, Fault, Linear, Value, as_text, numeric
from mtp_core.files.models.program import Program, Row, rounded
from mtp_core.files.models.settings import Settings, Side
from mtp_core.words import number

MAX_UNKNOWNS = 250_000
_RELATIONS = {1: "<=", 2: "=", 3: ">="}
_WHOLE, _BINARY = 4, 5
_MAXIMISE, _MINIMISE = 1, 2
_SAME_RESULT = 1e-6


class BrokenModel(InputError):
    """What is stored is no whole model: parts were never set, or their cells have been deleted."""


class SolverModel:
    """The program, and the cells that it came from."""

    def __init__(self, settings: Settings, max_cells: int) -> None:
        self._settings = settings
        self.ranges = settings.changing()
        if (count := sum(area.size for area in self.ranges)) > (most := min(max_cells, MAX_UNKNOWNS)):
            raise InputError(f"It has {count:,} changing cells; the limit is {most:,}.")
        self.unknowns = sorted({cell for area in self.ranges for cell in area})
        self.calculation = Calculation(settings.book, self.unknowns)
        self.program = Program(max_cells)
        for cell in self.unknowns:
            self.program.unknown(self._name(cell))
        self.constraints: dict[str, list[Address]] = {}
        """The cells on both sides of each row, by its name."""
        self._spare: set[int] = set()
        """The unused lines of a template: unknowns without a cost, which a blank total holds at 0."""
        try:
            self.objective = self._read_objective()
            self._check_unknowns()
            self._read_constraints()
            self._check_rows()
        except BrokenModel as error:
            if self.program.maximize:  # Read as tables instead, its profits would be taken for costs.
                raise InputError(f"{error} It maximises, so set that too if you mark its cells.") from None
            raise
        covered = {unknown for unknown, cell in enumerate(self.unknowns) if self._is_covered(cell)}
        self.program.lower |= dict.fromkeys(covered, 0.0)
        self._read_options()
        self.program.leave_out(covered | self._spare)

    def _name(self, cell: Address) -> str:
        return str(cell) if cell.sheet == self.ranges[0].sheet else self.calculation.name(cell)

    def _check_unknowns(self) -> None:
        """Solver overwrites its changing cells. So if one still sums others, this model was never run."""
        formulas = {cell for cell in self.unknowns if self.calculation.cell(cell).formula}
        typed = Calculation(self._settings.book, (c for c in self.unknowns if formulas and c not in formulas))
        for cell in sorted(formulas):
            if isinstance(form := typed.value(cell), Linear) and [*form.terms.values()][:2] == [1, 1]:
                raise BrokenModel(f"Its changing cell {self._name(cell)} holds a sum of other ones.")

    def _is_covered(self, cell: Address) -> bool:
        """Whether it only fills a merged box: it is hidden there, and has no formula and no cost."""
        _, formula, is_covered = self.calculation.cell(cell)
        if formula or not is_covered:
            return False
        return not self.program.costs.get(self.program.positions.get(self._name(cell), -1))

    def _read_objective(self) -> Address:
        sides = [side for side in self._settings.sides("opt", self.calculation) if side.value is not None]
        if len(sides) != 1 or sides[0].cell is None:
            raise BrokenModel("It has no objective cell.")
        value, cell = sides[0].value, sides[0].cell
        sense = self._settings.code("typ", _MAXIMISE)
        self.program.maximize = sense == _MAXIMISE
        objective = self._linear(value, f"The objective {self._name(cell)}", cell)
        if not isinstance(value, Linear):
            raise BrokenModel(f"Its objective {self._name(cell)} does not depend on the changing cells.")
        if sense not in (_MAXIMISE, _MINIMISE):
            raise InputError(f"It seeks a given value of {self._name(cell)}, not the least or the greatest.")
        self.program.costs = {unknown: rounded(cost) for unknown, cost in objective.terms.items()}
        self.program.constant = rounded(objective.constant)
        self._compare_with_saved(objective, cell)
        return cell

    def _compare_with_saved(self, objective: Linear, cell: Address) -> None:
        """The saved plan should cost what the workbook says. Programs that never calculate save 0."""
        plan = [self.calculation.cell(unknown).saved for unknown in self.unknowns]
        parts = [cost * amount for u, cost in objective.terms.items() if isinstance(amount := plan[u], float)]
        ours, saved = sum(parts) + objective.constant, self.calculation.cell(cell).saved
        noise = _SAME_RESULT * sum(map(abs, [ours, *parts]))
        if saved and isinstance(saved, float) and abs(ours - saved) > noise:
            self.program.notes.append(
                f"The workbook shows {number(saved)} in {self._name(cell)}, but its formulas give "
                f"{number(ours)} for the saved plan. The formulas were followed."
            )

    def _read_constraints(self) -> None:
        settings = self._settings
        for k in settings.constraints():
            lefts, relation = settings.sides(f"lhs{k}", self.calculation), settings.code(f"rel{k}")
            if not (lefts and lefts[0].cell and relation):
                raise BrokenModel(f"Its constraint {k} is missing, or refers to cells that were deleted.")
            if relation in _RELATIONS:
                self._compare(k, lefts, _RELATIONS[relation], settings.sides(f"rhs{k}", self.calculation))
            else:
                self._restrict(k, lefts, relation)

    def _check_rows(self) -> None:
        if not any(row.terms for row in self.program.rows):
            raise BrokenModel("It has no constraint that depends on the changing cells.")
        for name in (row.name for row in self.program.rows if not row.terms):
            cells = [self.calculation.cell(cell) for cell in self.constraints[name]]
            is_typed = not all(cell.formula for cell in cells)
            if is_typed and any(isinstance(cell.saved, float) and cell.saved for cell in cells):
                self.program.notes.append(f"{name} depends on no changing cell. Was its sum overwritten?")
                break

    def _compare(self, k: int, lefts: list[Side], relation: str, rights: list[Side]) -> None:
        if len(rights) not in (1, len(lefts)):
            raise BrokenModel(f"The two sides of its constraint {k} differ in size.")
        for left, right in zip(lefts, rights * (len(lefts) // len(rights)), strict=True):
            # A range can take in more than is meant: the rest of a merged box, or labels under “≥ 0”.
            is_text = isinstance(left.value, str) and relation == ">=" and right == Side(0.0)
            if is_text or (left.cell and self._is_covered(left.cell)):
                continue
            words = [self._name(s.cell) if s.cell else self._shown(s.value) for s in (left, right)]
            name = f"The constraint {words[0]} {relation} {words[1]}"
            # A number typed into the dialog can be stored as text, with the decimal comma of its day.
            text = right.value if isinstance(right.value, str) and not right.cell else ""
            a = self._linear(left.value, name, left.cell)
            b = self._linear(text.lstrip("=").replace(",", ".") or right.value, name, right.cell)
            terms = self._linear(OPERATORS["-"](a, b), name, None).terms
            total = 0.0 if math.isclose(a.constant, b.constant, rel_tol=1e-14) else b.constant - a.constant
            self.program.rows.append(Row(name, terms).compare(relation, rounded(total)))
            self.constraints[name] = [side.cell for side in (left, right) if side.cell]
            if right.value is None and relation != ">=" and total == 0 and set(terms.values()) == {1}:
                self._spare.update([] if any(map(self.program.costs.get, terms)) else terms)

    def _restrict(self, k: int, lefts: list[Side], relation: int) -> None:
        if relation not in (_WHOLE, _BINARY):
            raise InputError(f"Its constraint {k} asks for all-different values or a cone, not for a total.")
        for _, cell in lefts:
            unknown = self.program.positions.get(self._name(cell)) if cell else None
            if unknown is None:
                raise BrokenModel(f"Its constraint {k} wants {cell} whole, which is no changing cell.")
            if relation == _BINARY:
                self.program.make_binary(unknown)
            self.program.whole.add(unknown)

    def _read_options(self) -> None:
        settings, program = self._settings, self.program
        if settings.has("lo_eng") and settings.code("int") == 1:  # LibreOffice: “Assume variables as integer”
            program.whole.update(range(len(self.unknowns)))
        elif program.whole and settings.code("rlx") == 1:
            program.notes.append("Solver was set to ignore the whole-number constraints. They are kept here.")
        single = ((*next(iter(row.terms.items())), row.low) for row in program.rows if len(row.terms) == 1)
        floors = {unknown: low / factor for unknown, factor, low in single if factor > 0 and low > -math.inf}
        if negative := {unknown: floor for unknown, floor in floors.items() if floor < 0}:
            program.lower |= negative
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
