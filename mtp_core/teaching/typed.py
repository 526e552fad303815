"""Numbers, tables and schemes as students type them."""

import re
from collections.abc import Iterable
from fractions import Fraction

from mtp_core.errors import InputError
from mtp_core.schemes.scheme import Scheme
from mtp_core.words import quoted

_LONGEST_NUMBER = 30


def typed_scheme(text: str) -> Scheme:
    """A scheme. On a phone's number pad a full stop or a dash is nearer than a space, so both part sets."""
    return Scheme.parse(re.sub(r"[.\-]", " ", text))


def typed_numbers(text: str) -> list[float]:
    """Each number that a student may mean: ``1,250`` is 1250 in one country and 1.25 in the next."""
    bare = re.sub(r"^[Ll]?=|['’≈]", "", "".join(text.split())).replace("−", "-").replace("–", "-")
    readings = []
    for point, group in (".,", ",."):
        decimal = rf"(\d*|[1-9]\d{{0,2}}(\{group}\d{{3}})+)(\{point}\d*)?([eE][-+]?\d\d?)?"
        if (
            re.fullmatch(rf"[-+]?((?=[.,]?\d){decimal}|\d+/0*[1-9]\d*)", bare)
            and len(bare) <= _LONGEST_NUMBER
        ):
            readings.append(float(Fraction(bare.replace(group, "").replace(point, "."))))
    if not readings:
        raise InputError(f"{quoted(text)} is not a number. Write it like 126, 12.5 or 12,5.")
    return list(dict.fromkeys(readings))


def table_text(rows: Iterable[Iterable[str]]) -> str:
    """The cells of a table as one text, with 0 for a blank one. A table that is all blank has no text.

    >>> table_text([["20", ""], [" 1 250", "1/2"]])
    '20 0 | 1250 1/2'
    """
    cells = [["".join(cell.replace("|", "/").split()) for cell in row] for row in rows]
    return " | ".join(" ".join(cell or "0" for cell in row) for row in cells) if any(map(any, cells)) else ""


def table_cells(text: str) -> list[list[str]]:
    return [row.split() for row in text.split("|")]
