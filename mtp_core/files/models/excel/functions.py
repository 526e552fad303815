"""The worksheet functions that models are built with. Every argument and result is a table of values."""

import fnmatch
import math
import re
from collections.abc import Callable, Iterable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtp_core.files.models.excel.values import (
    COMPARISONS,
    OPERATORS,
    TESTS_AN_UNKNOWN,
    Cause,
    Fault,
    Linear,
    Value,
    as_text,
    error,
    is_live,
    not_linear,
    numeric,
    of_constants,
    rank,
    times,
    total,
    worst,
)

Grid = NDArray[Any]
"""Values, in rows and columns."""


class Failed(Exception):
    """Ends a function with this fault for its result."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def grid(value: Value | Grid) -> Grid:
    return value if isinstance(value, np.ndarray) else np.full((1, 1), value, dtype=object)


def apply(function: str, arguments: list[Grid]) -> Grid:
    try:
        if function in _BY_CELL:
            return _by_cell(_BY_CELL[function], *arguments)
        if function in _OF_TABLES:
            return grid(_OF_TABLES[function](*arguments))
    except Failed as failure:
        return grid(failure.fault)
    except (ValueError, TypeError, IndexError, ArithmeticError):
        pass  # We cannot tell a mistake in the formula from a use that we do not know.
    if function == "INDIRECT" or any(map(is_live, _flat(arguments))):
        return grid(Fault(Cause.NOT_LINEAR, f"uses {function} in a way that cannot be read as a sum"))
    return grid(Fault(Cause.NOT_COMPUTED, f"uses {function}, which cannot be worked out here"))


def constant(table: Grid) -> Any:
    """The one value of an argument that steers a function."""
    return _constants(table).item()


def _constants(table: Grid) -> Grid:
    if any(isinstance(value, Linear) for value in table.flat):
        raise Failed(not_linear("picks cells by an unknown"))
    if (fault := worst(table.flat)) and (fault.cause is not Cause.ERROR or table.size == 1):
        raise Failed(fault)
    return table


def _by_cell(function: Callable[..., Any], *tables: Grid) -> Grid:
    return np.asarray(np.frompyfunc(function, len(tables), 1)(*tables), dtype=object)


def _flat(tables: Iterable[Grid]) -> list[Value]:
    return [value for table in tables for value in table.flat]


def _numbers(tables: Iterable[Grid]) -> list[Value]:
    return [value for value in _flat(tables) if isinstance(value, float | Linear | Fault)]


def _n(value: Value) -> Value:
    return value if isinstance(value, float | Linear | Fault) else 0.0


def _sumproduct(*tables: Grid) -> Value:
    if len({table.shape for table in tables}) > 1:
        return error("#VALUE!")
    return total(reduce(times, map(_n, cells)) for cells in zip(*(t.flat for t in tables), strict=True))


def _mmult(left: Grid, right: Grid) -> Grid:
    return np.array([[_sumproduct(row, column) for column in right.T] for row in left], dtype=object)


def _test(criterion: Value) -> Callable[[Value], bool]:
    """A criterion of SUMIF: a value, or text such as ``>5`` or ``North*``."""
    sign, wanted = "=", 0.0 if criterion is None else criterion
    if isinstance(wanted, str):
        sign = next(sign for sign in ("<=", ">=", "<>", "<", ">", "=", "") if wanted.startswith(sign))
        sign, wanted = sign or "=", wanted.removeprefix(sign)
        wanted = number if isinstance(number := numeric(wanted), float) else wanted
    if sign not in ("=", "<>"):
        return lambda value: type(value) is type(wanted) and COMPARISONS[sign](rank(value), rank(wanted))
    if isinstance(wanted, float) and sign == "=":
        return lambda value: isinstance(value, float | str) and numeric(value) == wanted
    matches = _matcher(wanted)
    return lambda value: matches("" if value is None else value) == (sign == "=")


def _matcher(wanted: Value) -> Callable[[Value], bool]:
    if not isinstance(wanted, str):
        return lambda value: type(value) is type(wanted) and value == wanted
    # Excel writes ~* for a star itself, where fnmatch writes [*].
    wild = re.sub(r"~([*?~])|(\[)", lambda sign: f"[{sign[1] or sign[2]}]", wanted)
    pattern = re.compile(fnmatch.translate(wild), re.IGNORECASE)
    return lambda value: isinstance(value, str) and bool(pattern.fullmatch(value))


def _sumifs(amounts: Grid, *conditions: Grid) -> Grid:
    tables = [_constants(table) for table in conditions[::2]]
    if any(table.shape != amounts.shape for table in tables):
        raise ValueError

    def one(*criteria: Value) -> Value:
        chosen = np.ones(amounts.shape, dtype=bool)
        for table, criterion in zip(tables, criteria, strict=True):
            chosen &= _by_cell(_test(constant(grid(criterion))), table).astype(bool)
        return total(amounts[chosen])

    return _by_cell(one, *conditions[1::2])


def _if(condition: Value, yes: Value, no: Value = False) -> Value:
    truth = numeric(condition)
    if isinstance(truth, Linear):
        return not_linear(TESTS_AN_UNKNOWN)
    return truth if isinstance(truth, Fault) else yes if truth else no


def _position(wanted: Grid, line: Grid, order: float) -> int:
    """Where MATCH finds the value: exactly for order 0, else in a rising (1) or falling (-1) line."""
    key, values = constant(wanted), list(_constants(line).flat)
    if order == 0:
        matches = _matcher(key)
        found = [i for i, value in enumerate(values) if key is not None and matches(value)][:1]
    else:
        alike = [(i, rank(value)) for i, value in enumerate(values) if type(value) is type(key)]
        ranks = [mine for _, mine in alike]
        if ranks != sorted(ranks, reverse=order < 0):
            raise ValueError  # What Excel's search finds in an unsorted line is its own secret.
        found = [i for i, mine in alike if COMPARISONS["<=" if order > 0 else ">="](mine, rank(key))]
    if not found:
        raise Failed(error("#N/A"))
    return found[-1]


_ONE = grid(1.0)


def _vlookup(wanted: Grid, table: Grid, column: Grid, is_sorted: Grid = _ONE) -> Grid:
    if constant(column) < 1:
        raise ValueError
    return grid(table[_position(wanted, table[:, :1], bool(constant(is_sorted))), int(constant(column)) - 1])


def _xlookup(wanted: Grid, line: Grid, results: Grid, otherwise: Grid | None = None) -> Grid:
    key = constant(wanted)
    try:
        i = _position(grid(re.sub(r"([*?~])", r"~\1", key) if isinstance(key, str) else key), line, 0)
    except Failed as failure:
        if otherwise is None or failure.fault.cause is not Cause.ERROR:
            raise
        return otherwise
    return results[i : i + 1] if line.shape[1] == 1 else results[:, i : i + 1]


def _round(mode: str, value: float | None, digits: float | None = 0) -> float:
    return float(Decimal(f"{value or 0:.15g}").quantize(Decimal(1).scaleb(-int(digits or 0)), mode))


def _of_all(name: str, function: Callable[[Any], Value]) -> Callable[..., Value]:
    guarded = of_constants(f"takes {name} of unknowns", lambda *values: function(values or [0.0]))
    return lambda *tables: guarded(*_numbers(tables))


def _truths(function: Callable[[Any], bool]) -> Callable[..., Value]:
    guarded = of_constants(TESTS_AN_UNKNOWN, lambda *values: function(values))
    return lambda *tables: guarded(*(v for v in _flat(tables) if not isinstance(v, str | None)))


def _is(kind: Any) -> Callable[[Value], Value]:
    return lambda v: v if isinstance(v, Fault) and v.cause is not Cause.ERROR else isinstance(v, kind)


_PLAIN: dict[str, Callable[..., Value]] = {
    "ABS": lambda value: abs(value or 0.0),
    "SQRT": lambda value: math.sqrt(value or 0),
    "INT": lambda value: float(math.floor(value or 0)),
    "NOT": lambda value: not value,
    "ROUND": partial(_round, ROUND_HALF_UP),
    "ROUNDUP": partial(_round, ROUND_UP),
    "ROUNDDOWN": partial(_round, ROUND_DOWN),
    "LEFT": lambda text, count=1: as_text(text)[: int(count)],
    "RIGHT": lambda text, count=1: as_text(text)[::-1][: int(count)][::-1],
    "CONCATENATE": lambda *values: "".join(map(as_text, values)),
}
_BY_CELL: dict[str, Callable[..., Value]] = {
    **OPERATORS,
    **{name: of_constants(f"takes {name} of an unknown", function) for name, function in _PLAIN.items()},
    "POWER": OPERATORS["^"],
    "IF": _if,
    "IFERROR": lambda v, other: other if isinstance(v, Fault) and v.cause is Cause.ERROR else v,
    "ISNUMBER": _is(float | Linear),
    "ISTEXT": _is(str),
    "ISBLANK": _is(type(None)),
    "N": lambda value: float(value) if isinstance(value, bool) else _n(value),
}
_OF_TABLES: dict[str, Callable[..., Value | Grid]] = {
    "SUM": lambda *tables: total(_flat(tables)),
    "SUMPRODUCT": _sumproduct,
    "SUMIF": lambda table, test, amounts=None: _sumifs(table if amounts is None else amounts, table, test),
    "SUMIFS": _sumifs,
    "COUNTIF": lambda table, test: _sumifs(np.full(table.shape, 1.0, dtype=object), table, test),
    "PRODUCT": lambda *tables: reduce(times, _numbers(tables) or [0.0]),
    "AVERAGE": lambda *tables: OPERATORS["/"](total(_flat(tables)), float(len(_numbers(tables)))),
    "MMULT": _mmult,
    "TRANSPOSE": np.transpose,
    "HSTACK": lambda *tables: np.hstack(tables),
    "VSTACK": lambda *tables: np.vstack(tables),
    "MIN": _of_all("MIN", min),
    "MAX": _of_all("MAX", max),
    "AND": _truths(all),
    "OR": _truths(any),
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "MATCH": lambda wanted, line, order=_ONE: _position(wanted, line, constant(order) or 0) + 1.0,
    "VLOOKUP": _vlookup,
    "HLOOKUP": lambda wanted, table, *rest: _vlookup(wanted, table.T, *rest),
    "XLOOKUP": _xlookup,
}
