"""From tables of labelled values to a problem."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.margins import Draft, RepeatError, check_repeats, drafts_of, finished
from mtp_core.files.sheets.matching import Key, Labels, cost_table, is_related, match_axes, narrowed, said_of
from mtp_core.files.sheets.numbers import AmbiguousError, Notation
from mtp_core.files.sheets.table import LAYOUTS, Table
from mtp_core.files.sheets.values import costs_of, notations, relations_of
from mtp_core.files.sheets.vocabulary import SUMMED, TOTALS, Role, key_of, text_of
from mtp_core.limits import check_cells
from mtp_core.problems.agreement import compare, first_disagreement
from mtp_core.problems.arrays import Array
from mtp_core.problems.editing import with_margin
from mtp_core.problems.index import Index, default_name
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number, quoted

_TOTALS_PER_CELL = 3
"""Room for a lower and an upper bound on each cell, and as many other totals."""


def assemble(tables: Sequence[Table], settings: Mapping[str, Any], max_cells: int) -> Reading:
    """The problem that the tables describe. Where the usual reading fails, another may be the only one."""

    def attempt(key: Key = key_of, sign: str = "", note: str = "") -> Reading:
        notes = [note] if note else []
        return Reading(_assemble(tables, settings, max_cells, notes, key, sign), tuple(notes))

    try:
        return attempt()
    except RepeatError:
        with contextlib.suppress(InputError):
            return attempt(text_of, note="Some labels differ only in case or spacing. They were kept apart.")
        raise
    except AmbiguousError:
        with contextlib.suppress(InputError):
            readings = [
                attempt(
                    sign=sign, note=f"“{sign}” was read as the decimal sign: only then do the totals agree."
                )
                for sign in ".,"
            ]
            equal = [reading for reading in readings if _is_exact(reading.problem)]
            if len(equal) == 1:
                return equal[0]
        raise


def _is_exact(problem: Problem) -> bool:
    """Whether all margins are equalities and agree, which misread numbers would hardly do."""
    return all(m.relation is Relation.EQUAL for m in problem.margins) and not first_disagreement(problem)


def _assemble(
    tables: Sequence[Table],
    settings: Mapping[str, Any],
    max_cells: int,
    notes: list[str],
    key: Key,
    sign: str,
) -> Problem:
    costs = cost_table(tables, notes)
    _check_routes(costs)
    indices = [Labels.of(costs, axis, key) for axis in costs.axes]
    try:
        check_cells([len(index.cells) for index in indices], max_cells)
    except InputError as error:
        raise InputError(f"{costs.sheet.name}: {error}") from None
    totals = [narrowed(t, indices, notes) for t in tables if t is not costs and _belongs(t, indices, notes)]
    if not totals:
        raise InputError(f"{costs.sheet.name} holds costs, but no totals were found. {LAYOUTS}")
    notation = notations([costs, *totals], sign, notes)
    settings = {"title": costs.title, "maximize": _maximize(costs, settings, notes), **settings}
    cost = _cost(costs, indices, notation[costs.sheet.name], settings["maximize"])

    names = [index.name if index.axis.name else "" for index in indices]
    drafts: list[Draft] = []
    for table in totals:
        for k, axis in match_axes(table, indices).items():
            if not names[k] and text_of(axis.name) not in names:
                names[k] = text_of(axis.name)
        for draft in drafts_of(table, indices, notation[table.sheet.name], cost, notes):
            drafts.append(draft)
            if (size := sum(d.totals.size for d in drafts)) > (limit := _TOTALS_PER_CELL * max_cells):
                raise InputError(f"{draft.source} implies {size:,} totals or more; the limit is {limit:,}.")
    named = []
    for k, (name, index) in enumerate(zip(names, indices, strict=True), 1):
        name = name or (index.name if index.name and index.name not in names else default_name(k))
        named.append(Index(name, map(text_of, index.cells)))
    problem = Problem(cost, list(finished(drafts, notes)), indices=named, **settings)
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
    check_repeats(table, np.arange(places.size), places)
    cost = np.full(sizes, np.nan)
    cost.flat[places] = costs_of(table, notation, maximize)
    return cost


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
