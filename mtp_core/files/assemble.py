"""From tables of labelled values to a problem."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.matching import Key, Labels, Positions, cost_table, is_related, match_axes, said_of
from mtp_core.files.numbers import Notation, Unsaved
from mtp_core.files.table import LAYOUTS, Table
from mtp_core.files.values import costs_of, notations, relations_of, totals_of
from mtp_core.files.vocabulary import SUMMED, TOTALS, Role, key_of, role, text_of
from mtp_core.limits import MAX_SETS, check_cells
from mtp_core.problems.agreement import compare
from mtp_core.problems.arrays import Array
from mtp_core.problems.editing import with_margin
from mtp_core.problems.index import Index, default_name
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number, quoted


class _RepeatError(InputError):
    """Two rows have the same labels."""


def assemble(
    tables: Sequence[Table], settings: Mapping[str, Any], max_cells: int, notes: list[str]
) -> Problem:
    """The problem that the tables describe.

    Case and spacing do not tell labels apart, unless the tables only make sense when they do.
    """
    before = len(notes)
    try:
        return _assemble(tables, settings, max_cells, notes, key_of)
    except _RepeatError as repeat:
        notes[before:] = ["Some labels differ only in case or spacing. They were kept apart."]
        try:
            return _assemble(tables, settings, max_cells, notes, text_of)
        except InputError:
            raise InputError(str(repeat)) from None


def _assemble(
    tables: Sequence[Table], settings: Mapping[str, Any], max_cells: int, notes: list[str], key: Key
) -> Problem:
    costs = cost_table(tables, notes)
    _check_routes(costs)
    indices = [Labels.of(axis, key) for axis in costs.axes]
    try:
        check_cells([len(index.cells) for index in indices], max_cells)
    except InputError as error:
        raise InputError(f"{costs.sheet.name}: {error}") from None
    totals = [table for table in tables if table is not costs and _belongs(table, indices, notes)]
    if not totals:
        raise InputError(f"{costs.sheet.name} holds costs, but no totals were found. {LAYOUTS}")
    notation = notations([costs, *totals], notes)
    settings = {"title": costs.title, "maximize": _maximize(costs, settings, notes), **settings}
    cost = _cost(costs, indices, notation[costs.sheet.name], settings["maximize"])

    names = [index.name if index.axis.name else "" for index in indices]
    margins: list[Margin] = []
    for table in totals:
        for k, axis in match_axes(table, indices).items():
            if not names[k] and text_of(axis.name) not in names:
                names[k] = text_of(axis.name)
        margins += _margins(table, indices, notation[table.sheet.name], cost, notes)
    named = []
    for k, (name, index) in enumerate(zip(names, indices, strict=True), 1):
        name = name or (index.name if index.name and index.name not in names else default_name(k))
        named.append(Index(name, map(text_of, index.cells)))
    problem = Problem(cost, margins, indices=named, **settings)
    if len(totals) == 2 and all(table.in_tableau and not any(relations_of(table)) for table in totals):
        return _balanced(problem, notes)
    return problem


def _check_routes(costs: Table) -> None:
    if not costs.axes or not costs.rows:
        raise InputError(f"{costs.sheet.name} has no costs with labels beside them. {LAYOUTS}")
    for axis in costs.axes:
        for mark in sorted(SUMMED.intersection(axis.labels)):
            i = axis.labels.index(mark)
            raise InputError(
                f"{costs.at(i)}: the cost {quoted(costs.values[i])} has no {text_of(axis.name) or 'label'}. "
                "A cost needs a label for every index; a total belongs in the column “total”."
            )


def _belongs(table: Table, indices: Sequence[Labels], notes: list[str]) -> bool:
    """Whether a table is meant as totals. A workbook may have sheets on other matters."""
    if table.sheet.tab is None or said_of(table) in TOTALS or is_related(table, indices):
        return True
    notes.append(f"{table.sheet.name} was skipped: it shares no name or label with the costs.")
    return False


def _maximize(costs: Table, settings: Mapping[str, Any], notes: list[str]) -> bool:
    if "maximize" in settings:
        return bool(settings["maximize"])
    if said_of(costs) is Role.PROFIT:
        notes.append(f"{costs.sheet.name} holds profits, so their sum is maximised.")
        return True
    if re.search("maximi|profit", costs.title, re.IGNORECASE):
        notes.append(
            "The sum is minimised. To maximise it, add the row “objective, maximise” above the table."
        )
    return False


def _cost(table: Table, indices: Sequence[Labels], notation: Notation, maximize: bool) -> Array:
    sizes = [len(index.cells) for index in indices]
    places = np.ravel_multi_index([index.find(table, index.axis) for index in indices], sizes)
    _check_repeats(table, np.arange(places.size), places)
    cost = np.full(sizes, np.nan)
    cost.flat[places] = costs_of(table, notation, maximize)
    return cost


def _check_repeats(table: Table, entries: Positions, places: Positions) -> None:
    order = np.argsort(places, kind="stable")
    repeats = np.flatnonzero(np.diff(places[order]) == 0)
    if repeats.size:
        first, second = (int(entries[order[repeats[0] + step]]) for step in (0, 1))
        other = (
            "in the same row" if table.rows[first] == table.rows[second] else f"in row {table.rows[first]}"
        )
        raise _RepeatError(
            f"{table.at(second)}: {quoted(table.values[second])} is a duplicate; the same labels have "
            f"{quoted(table.values[first])} {other}. Remove one, or correct its labels."
        )


def _margins(
    table: Table, indices: Sequence[Labels], notation: Notation, cost: Array, notes: list[str]
) -> Iterator[Margin]:
    """One margin for each pattern of summed indices and each relation, in the order of their first rows."""
    table = _without_sum_row(table, indices, notation)
    positions = np.full((len(table.rows), len(indices)), -1)
    for k, axis in match_axes(table, indices).items():
        positions[:, k] = indices[k].find(table, axis)
    values, relations = totals_of(table, notation), relations_of(table)
    if table.role is Role.CAPACITY and not table.relations:
        notes.append(
            f"{table.sheet.name}: {quoted(table.heading or 'capacity')} was read as upper limits (≤)."
        )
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
        _check_repeats(table, np.array(members), places)
        # A forbidden route needs no capacity.
        totals = (
            np.where(np.isnan(cost), 0.0, np.nan) if len(kept) == cost.ndim > 1 else np.full(shape, np.nan)
        )
        totals.flat[places] = values[members]
        if np.isnan(totals).any():
            rivals = [
                rows[0] for (p, r, n), rows in groups.items() if (p, n) == (pattern, name) and r != relation
            ]
            raise _incomplete(table, members[0], rivals, [indices[k] for k in kept], totals)
        yield Margin([k + 1 for k in range(len(indices)) if k not in kept], totals, relation)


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
    place = np.unravel_index(np.argmax(np.isnan(totals)), totals.shape)
    labels = ", ".join(
        f"{index.name} {quoted(text_of(index.cells[i]))}".strip()
        for index, i in zip(kept, place, strict=True)
    )
    return InputError(
        f"{table.sheet.name}: the total for {labels} is missing from the margin that starts in row "
        f"{table.rows[first]}. Add a row for it (0 will do), or correct that label in the costs."
    )


def _balanced(problem: Problem, notes: list[str]) -> Problem:
    """A tableau with its larger side relaxed, which is what a textbook's dummy row or column does."""
    comparison = compare(problem, 0, 1)
    if comparison.holds:
        return problem
    j = int(comparison.sums[1] > comparison.sums[0])
    larger, smaller = (number(float(comparison.sums[side])) for side in (j, 1 - j))
    notes.append(
        f"The tableau is unbalanced: the totals by {problem.indices[j].name} add up to {larger}, those by "
        f"{problem.indices[1 - j].name} to {smaller}. The larger side was relaxed to “at most” (≤)."
    )
    return with_margin(problem, j, relation=Relation.AT_MOST)
