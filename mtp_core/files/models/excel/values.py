"""What a cell can hold while the unknowns have no values, and the arithmetic on that."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto


@dataclass(frozen=True, slots=True, eq=False)
class Linear:
    """``constant + Σ factor · unknown``, with the unknowns by their positions."""

    terms: dict[int, float]
    constant: float = 0.0


class Cause(Enum):
    ERROR = auto()
    """One of Excel's own, such as ``#N/A``."""
    NOT_COMPUTED = auto()
    """Something that we cannot work out from constants. The cell's saved result can stand in."""
    NOT_LINEAR = auto()
    """It does, or may, depend on the unknowns in some other way than as a sum."""


@dataclass(frozen=True, slots=True)
class Fault:
    """No value. As in Excel, that matters only if the cell is used."""

    cause: Cause
    what: str
    """The rest of a sentence that starts with the cell."""
    cell: str = ""


Value = float | str | bool | Linear | Fault | None


def error(code: str) -> Fault:
    return Fault(Cause.ERROR, f"gives {code}")


def not_linear(what: str) -> Fault:
    return Fault(Cause.NOT_LINEAR, f"{what}, so the model is not linear")


def is_live(value: object) -> bool:
    """Whether the value may change with the unknowns."""
    return isinstance(value, Linear) or (isinstance(value, Fault) and value.cause is Cause.NOT_LINEAR)


def worst(values: Iterable[object]) -> Fault | None:
    """The fault among these that is hardest to make up for."""
    return max((v for v in values if isinstance(v, Fault)), key=lambda fault: fault.cause.value, default=None)


def numeric(value: Value) -> float | Linear | Fault:
    """The value as arithmetic sees it: a blank is 0, and the text of a number is that number."""
    if isinstance(value, Linear | Fault):
        return value
    try:
        number = float(0 if value is None else value)
    except ValueError:
        return error("#VALUE!")
    return number if math.isfinite(number) else error("#NUM!")


def total(values: Iterable[Value]) -> Value:
    """The sum of the numbers and linear forms among these. As in SUM, the rest counts for nothing."""
    terms: dict[int, float] = {}
    constant, live, faults = 0.0, False, []
    for value in values:
        if isinstance(value, Linear):
            live, constant = True, constant + value.constant
            for unknown, factor in value.terms.items():
                terms[unknown] = terms.get(unknown, 0.0) + factor
        elif isinstance(value, float):
            constant += value
        elif isinstance(value, Fault):
            faults.append(value)
    return worst(faults) or (Linear(terms, constant) if live else constant)


def times(left: Value, right: Value) -> Value:
    a, b = numeric(left), numeric(right)
    a, b = (b, a) if isinstance(b, Linear) else (a, b)
    if isinstance(b, Linear) and isinstance(a, Linear):
        return not_linear("multiplies unknowns with each other")
    return _by_number(operator.mul, a, b)


def _divided(left: Value, right: Value) -> Value:
    a, b = numeric(left), numeric(right)
    if isinstance(b, Linear):
        return not_linear("divides by an unknown")
    return _by_number(operator.truediv, a, error("#DIV/0!") if b == 0 else b)


def _by_number(function: Callable[[float, float], float], a: float | Linear | Fault, b: Value) -> Value:
    if isinstance(a, Fault) or not isinstance(b, float):
        return worst((a, b))
    if isinstance(a, Linear):
        return Linear({u: function(f, b) for u, f in a.terms.items() if b}, function(a.constant, b))
    return function(a, b)


def of_constants(what: str, function: Callable[..., Value]) -> Callable[..., Value]:
    """The function, for constants only. ``what`` says what it would do to an unknown."""

    def guarded(*values: Value) -> Value:
        if any(isinstance(value, Linear) for value in values):
            return not_linear(what)
        try:
            return worst(values) or function(*values)
        except (ArithmeticError, ValueError, TypeError):
            return error("#VALUE!")

    return guarded


def as_text(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)


def rank(value: Value, other: Value = None) -> tuple[int, float | str]:
    """Excel's order: numbers, texts in any case, truth values. A blank is the nothing of the other's kind."""
    if value is None:
        value = "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0
    if isinstance(value, bool):
        return 2, value
    return (0, float(f"{value:.15g}")) if isinstance(value, float) else (1, str(value).lower())


COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
TESTS_AN_UNKNOWN = "tests an unknown, as a fixed charge does"


def _comparison(holds: Callable[..., bool]) -> Callable[..., Value]:
    return of_constants(TESTS_AN_UNKNOWN, lambda a, b: holds(rank(a, b), rank(b, a)))


OPERATORS: dict[str, Callable[..., Value]] = {
    "+": lambda a, b: total((numeric(a), numeric(b))),
    "-": lambda a, b: total((numeric(a), times(b, -1.0))),
    "*": times,
    "/": _divided,
    "^": of_constants("takes a power of an unknown", lambda a, b: math.pow(float(a or 0), float(b or 0))),
    "&": of_constants("makes text of an unknown", lambda a, b: as_text(a) + as_text(b)),
    "negative": lambda a: times(a, -1.0),
    "%": lambda a: _divided(a, 100.0),
    **{sign: _comparison(holds) for sign, holds in COMPARISONS.items()},
}
