"""Numbers as people write them: decimal commas, thousands separators, currency signs."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.words import quoted

_MISSING = frozenset({"", "-", "--", "---", "–", "—", "−", "na", "n/a", "nan", "null", "none"})
_INFINITE = frozenset({"inf", "+inf", "infinity", "∞", "+∞"})
_FORBIDDEN = _MISSING | _INFINITE | {"m", "м", "x", "х", "×", "forbidden"}
_FORBIDDEN_PROFIT = frozenset({"-m", "-inf", "-infinity", "-∞"})

_MONEY = (
    r"(?:(?:us|[acr])?[$¢£¥\u20a0-\u20c0]|eur|euros?|usd|gbp|chf|jpy|cny|inr|cad|aud|pln|czk|sek|nok|dkk|rub"
    r"|(?:kr|fr|rs|руб|р)\.?|zł|kč|ft|元|円)"
)
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_MONEY} ?)?(?P<late_sign>-?)(?P<digits>[0-9.,][0-9.,' ]*?)(?:(?<=[.,])-)?"
    rf"(?P<power>e[-+]?[0-9]+)? ?{_MONEY}?"
)
_DIGITS = {
    point: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group}' ])(?:[0-9]{{3}}\1)*[0-9]{{3}}{lakhs})(?:[{point}][0-9]*)?"
    )
    for point, group, lakhs in ((".", ",", "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"), (",", ".", ""))
}
_PLAIN_SIGNS = str.maketrans("−–’", "--'")


class AmbiguousError(InputError):
    """A number such as ``1,234`` whose separator could be either kind."""


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point."""


class Unsaved(str):
    """A formula whose result the workbook does not hold."""


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def is_infinite(cell: str) -> bool:
    return cell.casefold() in _INFINITE


def is_forbidden(cell: str, maximize: bool = False) -> bool:
    """Whether the cell, in place of a cost, rules its route out."""
    return cell.casefold() in _FORBIDDEN or (maximize and cell.casefold() in _FORBIDDEN_PROFIT)


def is_number(cell: str) -> bool:
    """Whether the cell is meant as a number, perhaps a bound such as ``≤ 40``."""
    return isinstance(cell, Unsaved) or bool(_meanings(cell.lstrip("<>=≤≥ ")))


def is_value(cell: str) -> bool:
    """Whether the cell could be a cost: a number, a blank, or the mark of a forbidden route."""
    return is_forbidden(cell, maximize=True) or is_number(cell)


@lru_cache(maxsize=4096)
def _meanings(cell: str) -> tuple[tuple[str, float], ...]:
    """The cell's value for each decimal sign with which it is a number."""
    if len(cell) > 400:
        return ()
    text = " ".join(unicodedata.normalize("NFKC", cell).translate(_PLAIN_SIGNS).lower().split()).lstrip("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = _NUMBER.fullmatch(text)
    if not found or (found["sign"] and found["late_sign"]) or not re.search("[0-9]", found["digits"]):
        return ()
    meanings = []
    for point, pattern in _DIGITS.items():
        if pattern.fullmatch(found["digits"]):
            digits = re.sub(f"[^0-9{point}]", "", found["digits"]).replace(",", ".")
            meanings.append(
                (point, float(found["sign"] + found["late_sign"] + digits + (found["power"] or "")))
            )
    # Nobody writes dollars or pounds in front of a decimal comma and three digits.
    return tuple(meanings[:1] if re.match(r"-?[$£][^.]*,", text) else meanings)


def decimal_signs(cells: Iterable[str]) -> frozenset[str]:
    """The decimal signs that some cell proves: ``4,5`` and ``1.200.000`` both prove the comma."""
    written = {cell for cell in cells if not isinstance(cell, Stored)}
    return frozenset(found[0][0] for cell in written if len(found := _meanings(cell)) == 1)


@dataclass(frozen=True)
class Notation:
    """How to read the numbers of one table. ``signs`` are the decimal signs that it is known to use."""

    signs: frozenset[str]

    def number(self, cell: str) -> float:
        if isinstance(cell, Unsaved):
            raise InputError(
                f"the formula {quoted(cell)} has no saved result. "
                "Open the workbook in a spreadsheet program and save it again."
            )
        value = float(cell) if isinstance(cell, Stored) else self._written(cell)
        if not abs(value) <= MAX_MAGNITUDE:
            raise InputError(f"{quoted(cell)} is beyond the limit of ±{MAX_MAGNITUDE:g}.")
        return value

    def total(self, cell: str) -> float:
        if is_missing(cell):
            raise InputError("the total is missing" + (f": it is {quoted(cell)}." if cell else "."))
        if is_infinite(cell):
            return math.inf
        if (value := self.number(cell)) < 0:
            raise InputError(f"the total is {quoted(cell)}; totals cannot be negative.")
        return value

    def _written(self, cell: str) -> float:
        meanings = dict(_meanings(cell))
        if not meanings:
            raise InputError(f"{quoted(cell)} is not a number.")
        if not is_ambiguous(cell):
            return next(iter(meanings.values()))
        if len(self.signs) == 1:
            return meanings[min(self.signs)]
        small, large = sorted(meanings.values(), key=abs)
        raise AmbiguousError(
            f"{quoted(cell)} is ambiguous: its separator may mark thousands ({large:g}) or decimals "
            f"({small:g}), and the other numbers do not tell. Write {large:g} or {small:.4f}."
        )


def is_ambiguous(cell: str) -> bool:
    """Whether the value depends on the decimal sign, as that of ``1,234`` does."""
    return not isinstance(cell, Stored) and len({value for _, value in _meanings(cell)}) > 1
