"""Reading MPS files, free or in fixed columns."""

import math
import re
from collections.abc import Callable
from itertools import takewhile

from mtp_core.errors import InputError
from mtp_core.files.models.program import Program, Row
from mtp_core.words import quoted

_RELATIONS = {"L": "<=", "E": "=", "G": ">="}
_BOUNDS = {"UP": "<=", "UI": "<=", "LO": ">=", "LI": ">=", "FX": "="}
_OPEN_ENDS = {"PL": [("<=", math.inf)], "MI": [(">=", -math.inf)], "BV": []}
_OPEN_ENDS["FR"] = _OPEN_ENDS["PL"] + _OPEN_ENDS["MI"]
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_HEADING = re.compile(
    r"(NAME|OBJSENSE|OBJSENS|OBJNAME)\b.*|(ROWS|LAZYCONS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)\s*"
    r"|(SOS|SETS|QUADOBJ|QMATRIX|QCMATRIX|QSECTION|CSECTION|INDICATORS|GENCONS|PWLOBJ|USERCUTS)\b.*",
    re.IGNORECASE,
)


def read_mps(text: str, max_cells: int) -> Program:
    """Fields are parted by blanks. Only if that fails may names hold blanks, in the fixed columns."""
    try:
        return _Reader(Program(max_cells)).read(text, _free_fields)
    except _BadLine as error:
        try:
            return _Reader(Program(max_cells)).read(text, _fixed_fields)
        except _BadLine as other:
            raise (other if other.line > error.line else error) from None


class _BadLine(InputError):
    """A line that cannot be understood."""

    def __init__(self, line: int, what: str) -> None:
        super().__init__(f"Line {line:,}: {what}.")
        self.line = line


def _free_fields(line: str) -> list[str]:
    """A third or later field that starts with $ starts a comment."""
    fields = line.split()
    return [*fields[:2], *takewhile(lambda field: field[0] != "$", fields[2:])] if "$" in line else fields


def _fixed_fields(line: str) -> list[str]:
    line = line.partition("  $")[0]
    fields = [field for start, end in _FIXED_FIELDS if (field := line[start:end].strip())]
    if "".join(fields).replace(" ", "") != "".join(line[: _FIXED_FIELDS[-1][1] + 1].split()):
        raise ValueError
    return fields


def _number(text: str) -> float:
    value = float(text.upper().replace("D", "E"))
    if math.isnan(value):
        raise ValueError
    return value


class _Reader:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.rows: dict[str, Row] = {}
        self.kinds: dict[str, str] = {}
        self.objective = self.column = ""
        self.totals: dict[str, float] = {}
        self.ranges: dict[str, float] = {}
        self.vectors: dict[str, str] = {}
        self.marked = self.was_maximised = False

    def read(self, text: str, split: Callable[[str], list[str]]) -> Program:
        section = ""
        for count, found in enumerate(re.finditer(r"(.*)\n?", text), 1):
            line = found[1]
            if line.startswith("*") or not line.strip():
                self._comment(line)
                continue
            heading = _HEADING.fullmatch(line)
            if heading and heading[3]:
                raise InputError(f"Line {count:,}: a transportation problem has no section {heading[3]}.")
            section = (heading[1] or heading[2]).upper() if heading else section
            if section == "ENDATA":
                return self._finished()
            try:
                if fields := line.split()[1:] if heading else split(line):
                    self._entry(section, fields)
            except InputError:
                raise
            except KeyError as error:
                raise _BadLine(count, f"{quoted(error.args[0])} is no known row or type") from None
            except (ValueError, IndexError):
                shown, where = " ".join(line.split()), f"the section {section}" if section else "an MPS file"
                raise _BadLine(count, f"{quoted(shown, 60)} is no entry of {where}") from None
        raise InputError("The MPS file does not close with ENDATA, so it may have been cut short.")

    def _comment(self, line: str) -> None:
        if line.startswith("*SENSE:Max"):  # PuLP's only word on it
            self.program.maximize = True
        elif line.startswith("*<meta origsense='MAX'>"):  # lp_solve, which may then have negated the costs
            self.was_maximised = True
        elif re.match(r"\* Class: +(LP|MIP)", line):
            self.program.notes.append(
                "GLPK's MPS files do not say whether to minimise or maximise, so the cost is minimised. "
                "Its LP files do say it."
            )

    def _entry(self, section: str, fields: list[str]) -> None:
        match section:
            case "COLUMNS":
                self._column(fields)
            case "ROWS" | "LAZYCONS":
                self._row(fields)
            case "RHS" | "RANGES":
                self._totals(section, fields)
            case "BOUNDS":
                self._bound(fields)
            case "OBJSENSE" | "OBJSENS":
                self.program.maximize = {"MAX": True, "MIN": False}[fields[0][:3].upper()]
            case "OBJNAME":
                self.objective = fields[0]
            case "":
                raise ValueError

    def _row(self, fields: list[str]) -> None:
        kind, name = fields
        if name in self.rows:
            raise ValueError
        self.kinds[name] = "" if kind.upper() == "N" else _RELATIONS[kind.upper()]
        self.rows[name] = Row(f"Row {quoted(name, 80)}")
        self.objective = self.objective or ("" if self.kinds[name] else name)

    def _column(self, fields: list[str]) -> None:
        if fields[1] == "'MARKER'":
            self.marked = {"'INTORG'": True, "'INTEND'": False}[fields[2]]
            return
        if len(fields) % 2 or not self.column:  # In fixed columns, a blank name repeats the last.
            self.column = fields.pop(0)
        unknown = self.program.unknown(self.column)
        if self.marked:
            self.program.whole.add(unknown)
        for name, value in zip(fields[::2], fields[1::2], strict=True):
            terms = self.rows[name].terms
            if unknown in terms or math.isinf(factor := _number(value)):
                raise ValueError
            terms[unknown] = factor

    def _totals(self, section: str, fields: list[str]) -> None:
        self._check_vector(section, fields.pop(0) if len(fields) % 2 else "")
        for name, value in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.rows:
                raise KeyError(name)
            (self.totals if section == "RHS" else self.ranges)[name] = _number(value)

    def _bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind == "SC":
            raise InputError(f"The unknown {fields[2]} is semi-continuous, which no amount here can be.")
        if kind in _BOUNDS:
            name, limits = fields[-2], [(_BOUNDS[kind], _number(fields[-1]))]
        else:
            name, limits = fields[:3][-1], _OPEN_ENDS[kind]
        if len(fields) > 4:
            raise ValueError
        unknown = self.program.unknown(name)
        for limit in limits:
            self.program.bound(unknown, *limit)
        if kind == "BV":
            self.program.make_binary(unknown)
        elif kind in ("LI", "UI"):
            self.program.whole.add(unknown)

    def _check_vector(self, section: str, name: str) -> None:
        if name and self.vectors.setdefault(section, name) != name:
            raise InputError(f"The section {section} holds a second set of values, {quoted(name)}. Keep one.")

    def _finished(self) -> Program:
        program = self.program
        if self.objective in self.rows:
            program.costs = self.rows[self.objective].terms
            program.constant = -self.totals.get(self.objective, 0.0)
        if self.was_maximised and not program.maximize:
            program.negate()
        for name, row in self.rows.items():
            if relation := self.kinds[name]:
                total = self.totals.get(name, 0.0)
                program.rows.append(row.compare(relation, total))
                if (width := self.ranges.get(name)) is not None:
                    end = -abs(width) if relation == "<=" else abs(width) if relation == ">=" else width
                    row.low, row.high = sorted((total, total + end))
        if bare := program.whole - program.lower.keys() - program.upper.keys():
            program.notes.append(
                "Whole unknowns without any bound were read as 0 or 1, as most solvers read them in MPS."
            )
            program.upper |= dict.fromkeys(bare, 1.0)
        return program
