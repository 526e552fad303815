"""Theorem 4's numbering: from (i_1, …, i_r) to l, and back by the paper's operations. All count from 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mtp_core.errors import InputError


@dataclass(frozen=True)
class Division:
    """The paper's Operation 1 at ``level`` λ: u_λ divided by n_1…n_{λ−1} is d_λ, remainder u_{λ−1}."""

    level: int
    dividend: int
    divisor: int
    quotient: int
    remainder: int


@dataclass(frozen=True)
class Decoding:
    """The values (i_1, …, i_r) behind an l, and the divisions that found them."""

    values: tuple[int, ...]
    divisions: tuple[Division, ...]


def encode(values: Sequence[int], sizes: Sequence[int]) -> int:
    """l = i_1 + n_1(i_2 − 1) + n_1·n_2(i_3 − 1) + …

    >>> encode([2, 3], [2, 3])
    6
    """
    return 1 + sum((value - 1) * math.prod(sizes[:k]) for k, value in enumerate(values))


def decode(merged: int, sizes: Sequence[int]) -> Decoding:
    """Undo ``encode``, from the last index down.

    A remainder of 0 ends the work: i_λ is the quotient, and all earlier indices are at their last value.
    Otherwise i_λ is one more than the quotient, and the remainder is decoded in turn.

    >>> decode(5, [2, 3]).values
    (1, 3)
    """
    if not 1 <= merged <= math.prod(sizes):
        raise InputError(f"l is {merged}, but it runs from 1 to {math.prod(sizes)}.")
    values, divisions, rest = list(sizes), [], merged
    for level in range(len(sizes), 1, -1):
        divisor = math.prod(sizes[: level - 1])
        quotient, remainder = divmod(rest, divisor)
        divisions.append(Division(level, rest, divisor, quotient, remainder))
        values[level - 1] = quotient + (remainder > 0)
        if remainder == 0:
            break
        rest = remainder
    else:
        values[0] = rest
    return Decoding(tuple(values), tuple(divisions))
