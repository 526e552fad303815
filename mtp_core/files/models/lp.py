"""Reading LP files: the format of CPLEX, with what other tools make of it, and that of lp_solve."""

import math
import re
from collections.abc import Callable

from mtp_core.errors import InputError
from mtp_core.files.models.program import Program, Row
from mtp_core.words import quoted

SENSE = r"m(?:in|ax)(?:imi[sz]e|imum)?"
_SECTIONS = {
    "objective": rf"{SENSE}(?::(?=[ \t]*\n))?",
    "other": r"semi(?:s|-continuous)?|sos[12]?|pwl(?:obj)?|gen(?:eral)?\ ?cons(?:traints?|trs)?|scenario",
    "rows": r"subject\ +to:?|such\ +that|s\.t\.|st\.?|lazy\ constraints",
    "cuts": r"user\ cuts",
    "bounds": r"bounds?",
    "whole": r"gen(?:erals?)?|int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "end": r"end",
}
_HEADING = re.compile(
    r"^[ \t]*(?:" + "|".join(f"(?P<{key}>{words})" for key, words in _SECTIONS.items()) + r")"
    r"(?=\s|\Z)(?![ \t]*[:<>=]|[ \t]+free\b)",
    re.IGNORECASE | re.MULTILINE,
)
_NUMBER = r"(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?i:inf(?:inity)?)(?![^\s<>=]))"
_NAME = r"[^\s\d.+\-*^:<>=\[\]](?:[^\s+\-*^:<>=\[\]()]++|\[[^\[\]\n]*+\]|\([^\s()]*+\)|[()])*+"
_LABEL = re.compile(r"\s*(\w++(?=\))|(?:[^\s:<>=\[]++|\[[^\[\]\n]*+\])++)[ \t]*[:)]")
_TERM = re.compile(rf"\s*+((?:[-+]\s*+)*+)(?:({_NUMBER})[ \t]*+(?:\*[ \t]*+)?)?(?:\s*+({_NAME})(?![ \t]*:))?")
_RELATION = re.compile(r"\s*(<=?|=<|>=?|=>|==?)")
_TOTAL = re.compile(rf"\s*([-+]?)\s*({_NUMBER})")
_LINE_END = re.compile(r"[ \t]*(?:\n|\Z)")
_OBJECTIVE_NAME = re.compile(r"\s*[A-Za-z]\w*[ \t]*=")
_BLANK = re.compile(r"\s*")
_FREE = re.compile(r"[ \t]+free\b", re.IGNORECASE)
_UNKNOWN = re.compile(rf"\s*({_NAME})")
_AFTER_END = re.compile(r"(?i:gin|inte?|free|sub|slb|qcp)\b")
_STATEMENT = re.compile(r"[^;]*;")
_OPENING = re.compile(rf"\s*({SENSE})[ \t]*:", re.IGNORECASE)
_DECLARATION = re.compile(r"\s*(int|bin|free|sec|sin|sos\d?)\s", re.IGNORECASE)
_LISTED = re.compile(r"(?:\[[^\[\]]*\]|\([^()]*\)|[^\s,])+")
_REVERSED = {"<=": ">=", "=": "=", ">=": "<="}


def read_lp(text: str, max_cells: int) -> Program:
    """Comments give way to their line breaks, so that errors can name the line."""
    bare = re.sub(r"/\*(?s:.*?)(?:\*/|\Z)|//.*", lambda comment: "\n" * comment[0].count("\n"), text)
    if _OPENING.match(bare) and ";" in bare:
        return _LpSolveReader(bare, Program(max_cells)).read()
    return _Reader(re.sub(r"(?m)\\.*|^[ \t]*!.*", "", text), Program(max_cells)).read()


class _Reader:
    """Reads from ``at`` on, and never past the end of the section."""

    def __init__(self, text: str, program: Program) -> None:
        self.text, self.program = text, program
        self.at = self.end = 0

    def read(self) -> Program:
        headings = list(_HEADING.finditer(self.text))
        self.end = headings[0].start() if headings else len(self.text)
        if self._more() or not headings or headings[0].lastgroup != "objective":
            raise self._error("an LP file starts with the word Minimize or Maximize, or with min: or max:")
        self.program.maximize = "max" in headings[0][0].lower()
        readers = {"rows": self._row, "bounds": self._bound, "whole": self._whole, "binary": self._binary}
        for heading, following in zip(headings, [*headings[1:], None], strict=True):
            self.at, self.end = heading.end(), following.start() if following else len(self.text)
            if heading is headings[0]:
                self._objective()
            elif heading.lastgroup == "end":
                self.end = len(self.text)
                if self._more() and _AFTER_END.match(self.text, self.at):
                    raise self._error("LINDO's statements after END are not read. Write an MPS file instead")
                return self.program
            while heading.lastgroup != "cuts" and self._more():
                if heading.lastgroup not in readers:
                    raise self._error(f"a transportation problem has no section {quoted(heading[0].strip())}")
                readers[heading.lastgroup]()
        raise InputError(
            "The LP file does not close with End, so it may have been cut short. "
            "If nothing is missing, add End as its last line."
        )

    def _objective(self) -> None:
        self._take(_LABEL)
        self._take(_OBJECTIVE_NAME)
        self.program.costs, self.program.constant = self._terms()
        if self._more():
            raise self._error("the objective must be one sum of costs times unknowns")

    def _row(self) -> None:
        label = self._take(_LABEL)
        row = Row(f"Row {quoted(label[1], 80)}" if label else f"Row {len(self.program.rows) + 1}")
        leading = self._leading_limit()
        row.terms, constant = self._terms()
        if leading:
            row.compare(leading[0], leading[1] - constant)
        if trailing := self._trailing_limit():
            row.compare(trailing[0], trailing[1] - constant)
        ends = self._take(_LINE_END) or _LABEL.match(self.text, self.at, self.end)
        if not (trailing or leading) or not ends:
            raise self._error(f"{row.name[0].lower()}{row.name[1:]} must be a sum, <=, = or >=, and a number")
        self.program.rows.append(row)

    def _bound(self) -> None:
        leading = self._leading_limit()
        unknown = self._unknown()
        limits = [leading, (">=", -math.inf) if self._take(_FREE) else self._trailing_limit()]
        if not any(limits):
            raise self._error("a bound looks like 0 <= x <= 5")
        for limit in filter(None, limits):
            self.program.bound(unknown, *limit)

    def _whole(self) -> None:
        self.program.whole.add(self._unknown())

    def _binary(self) -> None:
        self.program.make_binary(self._unknown())

    def _unknown(self) -> int:
        if name := self._take(_UNKNOWN):
            return self.program.unknown(name[1])
        raise self._error("the name of an unknown belongs here")

    def _terms(self) -> tuple[dict[int, float], float]:
        terms: dict[int, float] = {}
        constant, start = 0.0, self.at
        while term := _TERM.match(self.text, self.at, self.end):
            signs, digits, name = term.groups()
            if not (digits or name) or not (signs or self.at == start):
                break
            factor = float(digits or 1) * (-1) ** signs.count("-")
            if math.isinf(factor):
                raise self._error("a factor must be finite")
            if name:
                unknown = self.program.unknown(name)
                terms[unknown] = terms.get(unknown, 0.0) + factor
            else:
                constant += factor
            self.at = term.end()
        return terms, constant

    def _leading_limit(self) -> tuple[str, float] | None:
        """The ``5 <=`` before a sum, turned round."""
        start = self.at
        total = self._total()
        if total is not None and (relation := self._relation()) and not self._is_last_total():
            return _REVERSED[relation], total
        self.at = start
        return None

    def _is_last_total(self) -> bool:
        total = _TOTAL.match(self.text, self.at, self.end)
        return bool(total and _LINE_END.match(self.text, total.end(), self.end))

    def _trailing_limit(self) -> tuple[str, float] | None:
        if not (relation := self._relation()):
            return None
        if (total := self._total()) is None:
            raise self._error(f"a number belongs after {relation}")
        return relation, total

    def _relation(self) -> str:
        if not (sign := self._take(_RELATION)):
            return ""
        return "<=" if "<" in sign[1] else ">=" if ">" in sign[1] else "="

    def _total(self) -> float | None:
        total = self._take(_TOTAL)
        return float(total[1] + total[2]) if total else None

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at, self.end):
            self.at = found.end()
        return found

    def _more(self) -> bool:
        self._take(_BLANK)
        return self.at < self.end

    def _error(self, rule: str) -> InputError:
        self._take(_BLANK)
        rest = self.text[self.at : self.at + 80].partition("\n")[0].strip()
        if re.match(r"[-+\s]*[\[*^]", rest):
            rule = "the model is not linear"
        elif rest.startswith("->"):
            rule = "a constraint that hangs on a yes-or-no unknown, as with fixed charges, is no margin"
        line = self.text.count("\n", 0, self.at) + 1
        return InputError(f"Line {line:,}{f', at {quoted(rest)}' if rest else ''}: {rule}.")


class _LpSolveReader(_Reader):
    """The same sums and relations, in statements that end with a semicolon."""

    def read(self) -> Program:
        while statement := _STATEMENT.match(self.text, self.at):
            self.end = statement.end() - 1
            if self.at == 0 and (sense := self._take(_OPENING)):
                self.program.maximize = "max" in sense[1].lower()
                self._objective()
            elif declaration := self._take(_DECLARATION):
                self._declare(declaration[1].lower())
            elif self._more():
                self._row_or_bound()
            self.at = statement.end()
        self.end = len(self.text)
        if self._more():
            raise self._error("the last statement lacks its semicolon, so the file may have been cut short")
        return self.program

    def _declare(self, kind: str) -> None:
        actions: dict[str, Callable[[int], None]] = {
            "int": self.program.whole.add,
            "bin": self.program.make_binary,
            "free": lambda unknown: self.program.bound(unknown, ">=", -math.inf),
        }
        if kind not in actions:
            raise self._error(f"a transportation problem has no section {quoted(kind)}")
        for name in _LISTED.findall(self.text, self.at, self.end):
            if name in self.program.positions:
                actions[kind](self.program.positions[name])

    def _row_or_bound(self) -> None:
        """An inequality of one unknown is a bound, unless it has a name."""
        is_named = _LABEL.match(self.text, self.at, self.end)
        self._row()
        if self._more():
            raise self._error("a semicolon belongs before this")
        row = self.program.rows[-1]
        if not is_named and len(row.terms) == 1 and row.low != row.high and all(row.terms.values()):
            [(unknown, factor)] = self.program.rows.pop().terms.items()
            limits = sorted((row.low / factor, row.high / factor))
            for relation, limit in zip((">=", "<="), limits, strict=True):
                if math.isfinite(limit):
                    self.program.bound(unknown, relation, limit)
