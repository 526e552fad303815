"""Numbers as people write them: decimal commas, thousands separators, currency signs."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.words import quoted

_MISSING = frozenset({"", "-", "--", "---", "–", "—", "−", "na", "n/a", "nan", "null", "none"})
_INFINITE = frozenset({"inf", "+inf", "infinity", "∞", "+∞"})
_FORBIDDEN = _MISSING | _INFINITE | {"m", "м", "x", "х", "×", "forbidden", "big m", "bigm"}
_FORBIDDEN_PROFIT = frozenset({"-m", "-inf", "-infinity", "-∞"})

_MONEY = (
    r"(?:(?:us|[acr])?[$¢£¥\u20a0-\u20c0]|eur|euros?|usd|gbp|chf|jpy|cny|inr|cad|aud|pln|czk|sek|nok|dkk|rub"
    r"|(?:kr|fr|rs|rp|руб|р|грн)\.?|zł|kč|ft|元|円)"
)
_UNITS = {
    spelling: line.split()[0]
    for line in (
        "tonnes t tn tm mt ton tons tonne tonnen tonelada toneladas tonnellate tấn т тн тонн τόνοι 吨 噸",
        "kilograms kg kgs кг",
        "units unit pcs pieces unidades unid und uds unités unità pezzi stück stk stuks ks szt adet buah "
        "шт ед 件 台 个",
        "kilometres km км",
        "miles mile",
        "hours hour hrs h",
        "minutes min",
        "boxes box cajas caixas caisses dus 箱",
        "bags bag sacks sacos sacas sak zak karung",
        "pallets pallet paletten palettes",
        "litres liters liter litros",
        *(f"{word}s {word}" for word in ("case", "truck", "load", "container", "barrel", "carton", "day")),
        *("gallons", "lbs", "teu", "kwh", "mwh", "gwh", "mw"),
    )
    for spelling in line.split()
}
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_MONEY} ?)?(?P<late_sign>-?)(?P<digits>[0-9.,][0-9.,' ]*?)(?:(?<=[.,])-)?"
    rf"(?P<power>e[-+]?[0-9]+)? ?(?:{_MONEY}(?:/\w+)?|(?:(?<= )|(?=[一-鿿]))(?P<unit>{'|'.join(_UNITS)})\.?)?"
)
_DIGITS = {
    point: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group}' ])(?:[0-9]{{3}}\1)*[0-9]{{3}}{lakhs})(?:[{point}][0-9]*)?"
    )
    for point, group, lakhs in ((".", ",", "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"), (",", ".", ""))
}
_RAISED = re.compile("[²³¹¼-¾⁰-₎⅐-⅟①-⓿]")
"""Powers, footnote marks and fractions, which Unicode's normal form would turn into plain digits."""
_DAMAGED = re.compile(
    rf"#[A-Z/0_]{{3,}}[!?]?|Err:\d+|[-+]?[\d.,]+ ?(?:%|\*+|\?)|[-+]?[\d.,⁻ ]*{_RAISED.pattern}+\)?"
)
_WITH_AMOUNT = re.compile(r"([\d.,]++) ?[(\[]([\d.,]++)[)\]]")
_IN_LABEL = re.compile(r"[^()=]*[^\W\d][^()=]*(?:\(([^()]+)\)|(?:=|: )([^()=]+))")
_DIGIT = re.compile(r"\d")
_PLAIN_SIGNS = str.maketrans("−–’", "--'")


class AmbiguousError(InputError):
    """A number such as ``1,234`` whose separator could be either kind."""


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
    """Whether the cell is meant as a number: also a bound (``≤ 40``) or a faulty one (``10³``, ``#N/A``)."""
    if isinstance(cell, Unsaved) or _DAMAGED.fullmatch(cell) or _WITH_AMOUNT.fullmatch(cell):
        return True
    bare = cell.lstrip("<>=≤≥ ")
    return not all(map(math.isnan, readings(bare))) or (bare != cell and is_infinite(bare))


def is_counting(cells: Sequence[str]) -> bool:
    """Whether these are 1, 2, 3, … or 0, 1, 2, …"""
    return (
        len(cells) > 1
        and cells[0] in ("0", "1")
        and list(cells) == [str(int(cells[0]) + i) for i in range(len(cells))]
    )


def in_label(cell: str) -> str:
    """The number with which a label ends, if it does.

    >>> in_label("A1 (30)"), in_label("b2 = 45"), in_label("Ayr (north)")
    ('30', '45', '')
    """
    found = _IN_LABEL.fullmatch(cell[:200])
    inside = (found[1] or found[2]).strip() if found else ""
    return inside if is_number(inside) else ""


def cost_and_amount(cell: str) -> tuple[str, str]:
    """
    >>> cost_and_amount("7 (80)"), cost_and_amount("7")
    (('7', '80'), ('7', ''))
    """
    found = _WITH_AMOUNT.fullmatch(cell)
    return (found[1], found[2]) if found else (cell, "")


def _parsed(cell: str) -> re.Match[str] | None:
    if len(cell) > 400 or not _DIGIT.search(cell) or _RAISED.search(cell):
        return None
    text = " ".join(unicodedata.normalize("NFKC", cell).translate(_PLAIN_SIGNS).lower().split()).lstrip("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    return _NUMBER.fullmatch(text)


def unit_of(cell: str) -> str:
    """The unit after a number, as in ``40 t``."""
    found = _parsed(cell)
    return _UNITS.get(found["unit"], "") if found else ""


@lru_cache(maxsize=4096)
def readings(cell: str) -> tuple[float, float]:
    """The cell's value if the decimal sign is a point, and if it is a comma; nan where it is no number.

    >>> readings("1,234"), readings("4,5 €")
    ((1234.0, 1.234), (nan, 4.5))
    """
    if cell.isdigit() and cell.isascii():
        return float(cell), float(cell)
    found = _parsed(cell)
    if not found or (found["sign"] and found["late_sign"]) or not re.search("[0-9]", found["digits"]):
        return math.nan, math.nan

    def value(point: str) -> float:
        if not _DIGITS[point].fullmatch(found["digits"]):
            return math.nan
        digits = re.sub(f"[^0-9{point}]", "", found["digits"]).replace(",", ".")
        return float(found["sign"] + found["late_sign"] + digits + (found["power"] or ""))

    # Nobody writes dollars or pounds in front of a decimal comma and three digits.
    if re.match(r"-?[$£][^.]*,", found.string) and not math.isnan(value(".")):
        return value("."), math.nan
    if found.string.startswith("rp") and not math.isnan(value(",")):  # Nor rupiah with three decimals.
        return math.nan, value(",")
    return value("."), value(",")


def value_of(cell: str, sign: str) -> float:
    """The number in a cell, given the decimal sign, which is blank if it is not known."""
    if isinstance(cell, Unsaved):
        raise InputError(
            f"the formula {quoted(cell)} has no saved result. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    values = sorted({value for value in readings(cell) if not math.isnan(value)}, key=abs)
    if not values:
        raise InputError(f"{quoted(cell)} is not a number.")
    if len(values) > 1 and not sign:
        small, large = values
        raise AmbiguousError(
            f"{quoted(cell)} is ambiguous: its separator may mark thousands ({large:g}) or decimals "
            f"({small:g}), and the other numbers do not tell. Write {large:g} or {small:.4f}."
        )
    value = readings(cell)[sign == ","] if len(values) > 1 else values[0]
    if not abs(value) <= MAX_MAGNITUDE:
        raise InputError(f"{quoted(cell)} is beyond the limit of ±{MAX_MAGNITUDE:g}.")
    return value


def cost_of(cell: str, sign: str, maximize: bool) -> float:
    """The cost in a cell, or nan for a forbidden route."""
    return math.nan if is_forbidden(cell, maximize) else value_of(cell, sign)


def total_of(cell: str, sign: str) -> float:
    if is_missing(cell):
        raise InputError("the total is missing" + (f": it is {quoted(cell)}." if cell else "."))
    if is_infinite(cell):
        return math.inf
    if (value := value_of(cell, sign)) < 0:
        raise InputError(f"the total is {quoted(cell)}; totals cannot be negative.")
    return value
