"""Exact numbers, and prices that may hold the symbol M."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from mtp_core.teaching.typed import typed_numbers

Exact = int | Fraction

_LONGEST = 12


def exact(value: float) -> Exact:
    """The decimal that a float was typed as: 0.1 is 1/10, and 0.1 + 0.2 is 3/10."""
    if value.is_integer() and abs(value) <= 2**53:
        return int(value)
    return Fraction(f"{value:.15g}")


def written(value: Exact) -> str:
    """A number with all its digits, or marked as rounded where it has too many for a cell.

    >>> written(Fraction(-5, 4)), written(1200), written(Fraction(1, 3))
    ('−1.25', '1,200', '≈0.333333')
    """
    if value.denominator == 1 and len(text := f"{value.numerator:,}") <= _LONGEST:
        return text.replace("-", "−")
    text = f"{Decimal(value.numerator) / value.denominator:,f}"
    if len(text) > _LONGEST:
        text = f"{float(value):.6g}"
    mark = "" if Fraction(text.replace(",", "")) == value else "≈"
    return mark + text.replace("-", "−")


@dataclass(frozen=True, order=True, slots=True)
class Price:
    """``big``·M + ``plain``, where M is larger than any number. A forbidden cell costs M.

    >>> print(Price(1, 0) - Price(0, 7), Price(-2, 0), Price(0, 3) * 5)
    M−7 −2M 15
    """

    big: Exact = 0
    plain: Exact = 0

    def __add__(self, other: "Price") -> "Price":
        return Price(self.big + other.big, self.plain + other.plain)

    def __sub__(self, other: "Price") -> "Price":
        return Price(self.big - other.big, self.plain - other.plain)

    def __mul__(self, factor: Exact) -> "Price":
        return Price(self.big * factor, self.plain * factor)

    def __str__(self) -> str:
        if not self.big:
            return written(self.plain)
        big = "M" if self.big == 1 else "−M" if self.big == -1 else f"{written(self.big)}M"
        return f"{big}{'+' if self.plain > 0 else ''}{written(self.plain)}" if self.plain else big


ZERO = Price()
M = Price(1)


def typed_prices(text: str) -> list[Price]:
    """Each price that a student may mean. Books write ε for the 0 of a degenerate plan.

    >>> print(*typed_prices("7 - 2m"), *typed_prices("M+0,5"), *typed_prices("ε"))
    −2M+7 M+0.5 0
    """
    bare = "".join(text.split()).replace("−", "-").upper()
    if bare in ("Ε", "E", "EPS"):
        return [ZERO]
    if not (big := re.search(r"(^[-+]?|[-+])([0-9]{0,6})M(?=[-+]|$)", bare)):
        return [Price(0, exact(reading)) for reading in typed_numbers(text)]
    rest = bare[: big.start()] + bare[big.end() :]
    return [Price(int(big[1] + (big[2] or "1")), exact(reading)) for reading in typed_numbers(rest or "0")]


def is_typed(text: str, price: Price) -> bool:
    """Whether the text says this price: exactly, or to five digits where the tableau rounds it too."""
    slack = 1e-4 if "≈" in str(price) else 0
    return text == str(price) or any(
        typed.big == price.big and math.isclose(typed.plain, price.plain, rel_tol=slack)
        for typed in typed_prices(text)
    )
