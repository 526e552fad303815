"""The cells of a table as costs, or as totals with their relations."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import (
    Notation,
    Unsaved,
    decimal_signs,
    is_ambiguous,
    is_forbidden,
    is_missing,
)
from mtp_core.files.sheets.table import Table
from mtp_core.files.sheets.vocabulary import Role, relation_of, split_relation
from mtp_core.problems.arrays import Array
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, number, quoted

_IMPLIED = {Role.CAPACITY: Relation.AT_MOST, Role.MINIMUM: Relation.AT_LEAST}


def notations(tables: Sequence[Table], sign: str, notes: list[str]) -> dict[str, Notation]:
    """How each sheet writes numbers: as its own numbers prove, else as those of the other sheets do.

    With no proof at all, a file separated by commas has decimal points, and any other has ``sign``, if given.
    """
    cells: dict[str, set[str]] = {}
    for table in tables:
        written = {cell for cell in table.values if type(cell) is str}
        cells.setdefault(table.sheet.name, set()).update(split_relation(cell)[1] for cell in written)
    proved = {name: decimal_signs(found) for name, found in cells.items()}
    if len(money := sorted(set(re.findall("[$€£¥]", "".join(map("".join, cells.values())))))) > 1:
        notes.append(f"The numbers are in {listed(money)}. They were taken as they stand, not converted.")
    anywhere = frozenset[str]().union(*proved.values())
    result = {}
    for name, sheet in {table.sheet.name: table.sheet for table in tables}.items():
        result[name] = Notation(proved[name] or anywhere or frozenset(sign))
        if sheet.commas and not anywhere:
            result[name] = Notation(frozenset("."))
            doubtful = [c for c in cells[name] if is_ambiguous(c) and ("," in c or c.endswith("0"))]
            if doubtful:
                value = number(result[name].number(min(doubtful))).replace(",", "")
                notes.append(
                    f"{name}: {quoted(min(doubtful))} was read as {value}, and similar numbers likewise."
                )
    return result


def costs_of(table: Table, notation: Notation, maximize: bool) -> Array:
    """The costs, with nan for a forbidden route."""
    return _converted(table, lambda cell: math.nan if is_forbidden(cell, maximize) else notation.number(cell))


def totals_of(table: Table, notation: Notation) -> Array:
    return _converted(table, lambda cell: notation.total(_parts(cell)[1]))


def relations_of(table: Table) -> list[Relation | None]:
    """Each total's relation: from its own column, its cell or its heading; ``None`` if none is given."""
    general = split_relation(table.heading)[0] or (table.role and _IMPLIED.get(table.role))
    written = table.relations or [""] * len(table.values)
    known = {cell: relation_of(cell) for cell in set(written)}
    for i, cell in enumerate(written):
        if known[cell] is None and not is_missing(cell):
            raise InputError(f"{table.at(i)}: the relation is {quoted(cell)}; it must be =, <= or >=.")
    return [
        known[cell] or _parts(value)[0] or general for cell, value in zip(written, table.values, strict=True)
    ]


def _parts(cell: str) -> tuple[Relation | None, str]:
    bounded = cell[:1] in "<>=≤≥" and not isinstance(cell, Unsaved)
    return split_relation(cell) if bounded else (None, cell)


def _converted(table: Table, convert: Callable[[str], float]) -> Array:
    """Convert each distinct cell once. Equal text may be a stored number in one cell and typed in another."""
    known: dict[tuple[type, str], float] = {}
    values = np.empty(len(table.values))
    for i, cell in enumerate(table.values):
        value = known.get((type(cell), cell))
        if value is None:
            try:
                value = known[type(cell), cell] = convert(cell)
            except InputError as error:
                raise type(error)(f"{table.at(i)}: {error}") from None
        values[i] = value
    return values
