"""The margins that a block of totals holds."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.building.values import RELATIONS, relations_of, totals_of
from mtp_core.files.sheets.cells.grid import Ints
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.marking import Block, CellError
from mtp_core.limits import MAX_SETS
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.margin import Margin
from mtp_core.schemes.scheme import Relation
from mtp_core.words import counted, listed, number, quoted

_UNBOUNDED = {Relation.AT_MOST: math.inf, Relation.AT_LEAST: 0.0, Relation.EQUAL: math.nan}
"""The total of a single route that is given none. Only equalities must cover every route."""


class RepeatError(CellError):
    """Two rows have the same labels."""


class Draft(NamedTuple):
    """A margin whose totals may still be infinite, for “no limit”."""

    source: str
    sum_over: list[int]
    totals: Array
    relation: Relation
    stated: bool = True
    """Whether the file or the user gives the relation."""
    role: Role | None = None


def finished(drafts: Sequence[Draft], notes: list[str]) -> Iterator[Margin]:
    """The margins, with “no limit” as the most that can be shipped in all, which never binds."""
    most = min((d.totals.sum() for d in drafts if d.relation is not Relation.AT_LEAST), default=math.inf)
    for draft in drafts:
        unlimited = np.isinf(draft.totals)
        if unlimited.any():
            if math.isinf(most):
                raise InputError(f"{draft.source}: some totals have no limit. Give each of them a number.")
            notes.append(
                f"{draft.source}: {counted(int(unlimited.sum()), 'total')} with no limit got the limit "
                f"{number(float(most))}, the most that can be shipped in all."
            )
        yield Margin(draft.sum_over, np.where(unlimited, most, draft.totals), draft.relation)


def check_repeats(block: Block, entries: Ints, places: Ints, values: Array) -> None:
    """Refuse two of these entries at one place, unless the block may repeat itself and they agree."""
    order = np.argsort(places, kind="stable")
    starts = np.flatnonzero(np.diff(places[order], prepend=-1))
    if len(starts) == len(places):
        return
    firsts, others = entries[order[np.repeat(starts, np.diff(starts, append=len(places)))]], entries[order]
    wrong = np.flatnonzero(values[firsts] != values[others] if block.repeats else firsts != others)
    if not wrong.size:
        return
    first, second = int(firsts[wrong[0]]), int(others[wrong[0]])
    here, there = quoted(block.text(second)), quoted(block.text(first))
    where = "in the same row" if block.row(first) == block.row(second) else f"in row {block.row(first)}"
    if block.repeats:
        raise block.fault(
            second, f": {quoted(block.heading)} is {here} here but {there} {where}. Correct one."
        )
    fault = block.fault(
        second,
        f": {here} is a duplicate; the same labels have {there} {where}. Remove one, or correct its labels.",
    )
    raise RepeatError(str(fault), fault.cell)


def drafts_of(block: Block, indices: Sequence[Labels], sign: str, cost: Array) -> Iterator[Draft]:
    """One margin for each pattern of summed indices and each relation, in the order of their first rows."""
    positions = np.full((block.values.size, len(indices)), -1)
    for axis in block.axes:
        positions[:, axis.index] = indices[axis.index].find(block, axis)
    values, relations = totals_of(block, sign), relations_of(block)
    for i in np.flatnonzero(np.isinf(values) & (relations != RELATIONS.index(Relation.AT_MOST)))[:1].tolist():
        raise block.fault(i, f": {quoted(block.text(i))} can only be an upper limit (<=).")
    groups = _groups(block, positions, relations)
    for (pattern, code, name), members in groups.items():
        relation = RELATIONS[code] or Relation.EQUAL
        kept = [k for k in range(len(indices)) if pattern >> k & 1]
        shape = [cost.shape[k] for k in kept]
        steps = np.array([math.prod(shape[i + 1 :]) for i in range(len(kept))], dtype=np.intp)
        places = positions[members][:, kept] @ steps
        check_repeats(block, members, places, values)
        totals = np.full(shape, np.nan)
        if len(kept) == cost.ndim > 1:
            totals = np.where(np.isnan(cost), 0.0, _UNBOUNDED[relation])
        totals.flat[places] = values[members]
        if np.isnan(totals).any():
            rivals = [
                int(rows[0]) for (p, r, n), rows in groups.items() if (p, n) == (pattern, name) and r != code
            ]
            raise _incomplete(block, int(members[0]), rivals, [indices[k] for k in kept], totals)
        sum_over = [k + 1 for k in range(cost.ndim) if k not in kept]
        yield Draft(
            block.values.grid.name, sum_over, totals, relation, bool(relations[members].any()), block.role
        )


def _groups(block: Block, positions: Ints, relations: Ints) -> dict[tuple[int, int, int], Ints]:
    patterns = (positions >= 0) @ (1 << np.arange(positions.shape[1]))
    names = (
        np.broadcast_to(block.names.codes if block.names else 0, block.values.shape).ravel().astype(np.intp)
    )
    codes = np.where(relations > 0, relations, RELATIONS.index(Relation.EQUAL))
    keys = (names * MAX_SETS + patterns) * len(RELATIONS) + codes
    firsts = np.sort(np.unique(keys, return_index=True)[1])
    if len(firsts) > MAX_SETS:
        raise InputError(f"{block.values.grid.name} has {len(firsts):,} margins; the limit is {MAX_SETS}.")
    return {(int(patterns[i]), int(codes[i]), int(names[i])): np.flatnonzero(keys == keys[i]) for i in firsts}


def _incomplete(
    block: Block, first: int, rivals: Sequence[int], kept: Sequence[Labels], totals: Array
) -> InputError:
    if rivals and block.row(rivals[0]) == block.row(first):
        return CellError(
            f"{block.values.grid.name}, row {block.row(first)}: give a relation for each of these totals, "
            "the same for all."
        )
    if rivals:
        return block.fault(
            rivals[0],
            f" has another relation than row {block.row(first)}. "
            "All totals of one margin need the same relation.",
        )
    place = largest_place(np.isnan(totals))
    labels = listed(index.origin(int(i)) for index, i in zip(kept, place, strict=True))
    return CellError(
        f"{block.values.grid.name}: the total for {labels} is missing from the margin that starts in row "
        f"{block.row(first)}. Add a row for it (0 will do), or correct that label in the costs."
    )
