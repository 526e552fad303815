"""The margins that a table of totals holds."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.matching import Labels, Positions, match_axes
from mtp_core.files.sheets.numbers import Notation, Unsaved
from mtp_core.files.sheets.table import Table
from mtp_core.files.sheets.values import relations_of, totals_of
from mtp_core.files.sheets.vocabulary import TOTALS, Role, role
from mtp_core.limits import MAX_SETS
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.margin import Margin
from mtp_core.schemes.scheme import Relation
from mtp_core.words import counted, listed, number, quoted

_LIMITS = {Role.CAPACITY: "upper limits (≤)", Role.MINIMUM: "lower limits (≥)"}
_UNBOUNDED = {Relation.AT_MOST: math.inf, Relation.AT_LEAST: 0.0, Relation.EQUAL: math.nan}
"""The total of a single route that is given none. Only equalities must cover every route."""


class RepeatError(InputError):
    """Two rows have the same labels."""


class Draft(NamedTuple):
    """A margin whose totals may still be infinite, for “no limit”. ``source`` names its sheet."""

    source: str
    sum_over: list[int]
    totals: Array
    relation: Relation


def finished(drafts: Sequence[Draft], notes: list[str]) -> Iterator[Margin]:
    """The margins, with “no limit” as the most that can be shipped in all, which never binds."""
    most = min((d.totals.sum() for d in drafts if d.relation is not Relation.AT_LEAST), default=math.inf)
    for source, sum_over, totals, relation in drafts:
        unlimited = np.isinf(totals)
        if unlimited.any():
            if math.isinf(most):
                raise InputError(f"{source}: some totals have no limit. Give each of them a number.")
            notes.append(
                f"{source}: {counted(int(unlimited.sum()), 'total')} with no limit got the limit "
                f"{number(float(most))}, the most that can be shipped in all."
            )
        yield Margin(sum_over, np.where(unlimited, most, totals), relation)


def check_repeats(table: Table, entries: Positions, places: Positions) -> None:
    order = np.argsort(places, kind="stable")
    repeats = np.flatnonzero(np.diff(places[order]) == 0)
    if repeats.size:
        first, second = (int(entries[order[repeats[0] + step]]) for step in (0, 1))
        other = (
            "in the same row" if table.rows[first] == table.rows[second] else f"in row {table.rows[first]}"
        )
        raise RepeatError(
            f"{table.at(second)}: {quoted(table.values[second])} is a duplicate; the same labels have "
            f"{quoted(table.values[first])} {other}. Remove one, or correct its labels."
        )


def drafts_of(
    table: Table, indices: Sequence[Labels], notation: Notation, cost: Array, notes: list[str]
) -> Iterator[Draft]:
    """One margin for each pattern of summed indices and each relation, in the order of their first rows."""
    if not table.axes and len(table.rows) > 1 and not (table.relations or table.constraints):
        raise InputError(
            f"{table.at(0)}: the total {quoted(table.values[0])} has no label. Totals are matched with the "
            "costs by label, so add a column of labels."
        )
    table = _without_sum_row(table, indices, notation)
    positions = np.full((len(table.rows), len(indices)), -1)
    for k, axis in match_axes(table, indices).items():
        positions[:, k] = indices[k].find(table, axis)
    values, relations = totals_of(table, notation), relations_of(table)
    for i in np.flatnonzero(np.isinf(values)).tolist():
        if relations[i] is not Relation.AT_MOST:
            raise InputError(f"{table.at(i)}: {quoted(table.values[i])} can only be an upper limit (<=).")
    if table.role in _LIMITS and not table.relations:
        what = quoted(table.heading) if table.heading else "by its name, the table"
        notes.append(f"{table.sheet.name}: {what} was read as {_LIMITS[table.role]}.")
    if table.heading and table.role not in TOTALS:
        notes.append(f"{table.sheet.name}: the column {quoted(table.heading)} was read as totals.")
    groups: dict[tuple[int, Relation, str], list[int]] = {}
    for i, pattern in enumerate(((positions >= 0) @ (1 << np.arange(len(indices)))).tolist()):
        name = table.constraints[i] if table.constraints else ""
        groups.setdefault((pattern, relations[i] or Relation.EQUAL, name), []).append(i)
    if len(groups) > MAX_SETS:
        raise InputError(f"{table.sheet.name} has {len(groups):,} margins; the limit is {MAX_SETS}.")
    for (pattern, relation, name), members in groups.items():
        kept = [k for k in range(len(indices)) if pattern >> k & 1]
        shape = [cost.shape[k] for k in kept]
        steps = np.array([math.prod(shape[i + 1 :]) for i in range(len(kept))], dtype=np.int64)
        places = positions[members][:, kept] @ steps
        check_repeats(table, np.array(members), places)
        totals = np.full(shape, np.nan)
        if len(kept) == cost.ndim > 1:
            totals = np.where(np.isnan(cost), 0.0, _UNBOUNDED[relation])
        totals.flat[places] = values[members]
        if np.isnan(totals).any():
            rivals = [
                rows[0] for (p, r, n), rows in groups.items() if (p, n) == (pattern, name) and r != relation
            ]
            raise _incomplete(table, members[0], rivals, [indices[k] for k in kept], totals)
        yield Draft(table.sheet.name, [k + 1 for k in range(cost.ndim) if k not in kept], totals, relation)


def _without_sum_row(table: Table, indices: Sequence[Labels], notation: Notation) -> Table:
    """A list of totals without a last row “Total” that only adds up the others."""
    labels = [axis.labels[-1] for axis in table.axes if axis.labels[-1]]
    if len(labels) != 1 or role(labels[0]) is not Role.TOTAL or len(table.rows) < 2:
        return table
    if any(index.key(labels[0]) in index.positions for index in indices):
        return table
    rest = table.only(range(len(table.rows) - 1))
    if isinstance(table.values[-1], Unsaved):
        return rest
    return rest if math.isclose(totals_of(rest, notation).sum(), totals_of(table, notation)[-1]) else table


def _incomplete(
    table: Table, first: int, rivals: Sequence[int], kept: Sequence[Labels], totals: Array
) -> InputError:
    if rivals:
        return InputError(
            f"{table.at(rivals[0])} has another relation than row {table.rows[first]}. "
            "All totals of one margin need the same relation."
        )
    place = largest_place(np.isnan(totals))
    labels = listed(index.origin(int(i)) for index, i in zip(kept, place, strict=True))
    return InputError(
        f"{table.sheet.name}: the total for {labels} is missing from the margin that starts in row "
        f"{table.rows[first]}. Add a row for it (0 will do), or correct that label in the costs."
    )
