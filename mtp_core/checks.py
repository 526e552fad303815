"""Checks on the arguments of public functions, so that a wrong one is an InputError that names it."""

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np

from mtp_core.errors import InputError
from mtp_core.words import counted, quoted


def shown(value: object) -> str:
    """A wrong value in a message: text and numbers as they are, anything else by its type."""
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    if isinstance(value, str) and value.strip().isdigit():
        return f"the text {quoted(value)}"
    if value is None or isinstance(value, str | Real | np.generic):
        return quoted(value)
    return f"of type {type(value).__name__}"


def is_whole(value: object) -> bool:
    """Whether this is a whole number of any type, 3.0 included. True and False are none."""
    if isinstance(value, bool | np.timedelta64):
        return False
    return isinstance(value, Integral) or (isinstance(value, float | np.floating) and value.is_integer())


def whole_number(value: Any, what: str) -> int:
    """The value as an int. Errors call it ``what``."""
    if not is_whole(value):
        raise InputError(f"{what} is {shown(value)}; it must be a whole number.")
    return int(value)


def count(value: Any, what: str) -> int:
    """A whole number that is not negative, and small enough to be the length of something."""
    number = whole_number(value, what)
    if not 0 <= number < 2**63:
        raise InputError(f"{what} is {shown(number)}, which is {'negative' if number < 0 else 'too large'}.")
    return number


def is_list(values: object) -> TypeGuard[Iterable[Any]]:
    """Whether this is a list, or anything else that lists entries. Text and dictionaries do not."""
    is_single = isinstance(values, str | bytes | Mapping) or getattr(values, "ndim", 1) == 0
    return isinstance(values, Iterable) and not is_single


def entries(values: object, what: str, example: str) -> list[Any]:
    """The values as a list. Errors call it ``what``, and show the ``example``."""
    if not is_list(values):
        raise InputError(f"{what} is {shown(values)}; it must be a list, such as {example}.")
    return list(values)


def sizes(values: object, s: int) -> list[int]:
    """The sizes of ``s`` indices."""
    numbers = [count(size, "A size") for size in entries(values, "“sizes”", "[2, 3]")]
    if len(numbers) != s or 0 in numbers:
        raise InputError(f"The scheme needs {counted(s, 'size')} of at least 1, not {quoted(numbers)}.")
    return numbers
