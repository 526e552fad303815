"""From a marking to a problem. Nothing here guesses where something stands."""

import contextlib
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.building.labels import (
    Key,
    Labels,
    check_twins,
    labels_of,
    lookalikes,
    named_indices,
)
from mtp_core.files.sheets.building.margins import Draft, RepeatError, check_repeats, drafts_of, finished
from mtp_core.files.sheets.building.values import check_units, costs_of, decimal_signs
from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.cells.numbers import AmbiguousError
from mtp_core.files.sheets.cells.vocabulary import SIDES, SUMMED, key_of, text_of
from mtp_core.files.sheets.marking import Block, CellError, Marking
from mtp_core.limits import check_cells
from mtp_core.problems.agreement import compare, first_disagreement
from mtp_core.problems.arrays import Array
from mtp_core.problems.edits.entries import with_margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation
from mtp_core.words import counted, listed, number, quoted

_TOTALS_PER_CELL = 3
"""Room for a lower and an upper bound on each cell, and as many other totals."""


def build(marking: Marking, max_cells: int) -> tuple[Problem, list[str]]:
    """The problem and the notes on it. Where the usual spelling fails, another may be the only one."""

    def attempt(*notes: str, key: Key = key_of, sign: str = "") -> tuple[Problem, list[str]]:
        found = list(notes)
        return _balanced(*_as_stated(marking, max_cells, found, key, sign), found), found

    try:
        return attempt()
    except RepeatError:
        with contextlib.suppress(InputError):
            return attempt("Some labels differ only in case or spacing. They were kept apart.", key=text_of)
        raise
    except AmbiguousError:
        with contextlib.suppress(InputError):
            why = "was read as the decimal sign: only then do the totals agree."
            attempts = [attempt(f"“{sign}” {why}", sign=sign) for sign in ".,"]
            if len(exact := [found for found in attempts if _agrees_exactly(found[0])]) == 1:
                return exact[0]
        raise


def _agrees_exactly(problem: Problem) -> bool:
    """Misread numbers would hardly make all margins agree, with none relaxed."""
    return all(m.relation is Relation.EQUAL for m in problem.margins) and not first_disagreement(problem)


def _as_stated(
    marking: Marking, max_cells: int, notes: list[str], key: Key, sign: str
) -> tuple[Problem, list[Draft]]:
    indices = labels_of(marking.costs, marking.totals, key)
    try:
        check_cells([index.size for index in indices], max_cells)
    except InputError as error:
        raise InputError(f"{marking.costs[0].values.grid.name}: {error}") from None
    notes += lookalikes(indices, marking.totals)
    signs = decimal_signs([*marking.costs, *marking.extras, *marking.totals], sign, notes)
    check_units(marking.costs)
    check_units(marking.totals)
    cost = _cost(marking, indices, signs)
    if any(block.repeats for block in marking.totals):  # No list of totals would then show up a slip.
        check_twins(indices, cost)
    drafts = _ones(cost.shape) if marking.assignment else []
    for block in marking.totals:
        for draft in drafts_of(block, indices, signs[block.values.grid], cost):
            drafts.append(draft)
            if (size := sum(d.totals.size for d in drafts)) > (limit := _TOTALS_PER_CELL * max_cells):
                raise InputError(f"{draft.source} implies {size:,} totals or more; the limit is {limit:,}.")
    if len(marking.relations) > len(drafts):
        raise InputError(
            f"{len(marking.relations)} relations are given for {counted(len(drafts), 'margin')}."
        )
    drafts = [
        draft._replace(relation=relation, stated=True) if relation else draft
        for draft, relation in zip_longest(drafts, marking.relations)
    ]
    problem = Problem(
        cost,
        list(finished(drafts, notes)),
        indices=named_indices(indices, marking.totals),
        maximize=marking.maximize,
        integer=marking.integer,
        title=marking.title,
    )
    return problem, drafts


def _cost(marking: Marking, indices: Sequence[Labels], signs: dict[Grid, str]) -> Array:
    """Further costs raise a cost, and lower a profit."""
    cost = _array(marking.costs, indices, signs, marking.maximize)
    for block in marking.extras:
        extra = _array([block], indices, signs, False, blank=0.0)
        cost = cost - extra if marking.maximize else cost + extra
    return np.broadcast_to(cost, [index.size for index in indices])


def _array(
    blocks: Sequence[Block],
    indices: Sequence[Labels],
    signs: dict[Grid, str],
    maximize: bool,
    blank: float = np.nan,
) -> Array:
    """The values of some blocks, with a length of 1 along each index on which they do not depend."""
    shape = [index.size if k in blocks[0].kept else 1 for k, index in enumerate(indices)]
    array = np.full(shape, np.nan)
    for block in blocks:
        _check_labelled(block)
        axes = sorted(block.axes, key=lambda axis: axis.index)
        found = [indices[axis.index].find(block, axis) for axis in axes]
        places = np.asarray(np.ravel_multi_index(found, [shape[axis.index] for axis in axes]))
        values = costs_of(block, signs[block.values.grid], maximize, blank)
        check_repeats(block, np.arange(places.size), places, values)
        array.flat[places] = values
    return array


def _check_labelled(block: Block) -> None:
    for axis in block.axes:
        if axis.labels and SUMMED.intersection(axis.labels.distinct):
            blank = np.reshape([text in SUMMED for text in axis.labels.texts], axis.labels.shape)
            flat = int(np.argmax(np.broadcast_to(blank, block.values.shape)))
            if axis.across:
                where = f"{axis.labels.grid.name}, row {axis.labels.bounds[0] + 1}"
                raise CellError(f"{where}: column {flat + 1} of the costs has no label.", axis.labels)
            if any(other.across for other in block.axes):
                cause = (
                    "has no label. If amounts stand between the rows of costs, mark those rows one by one."
                )
                raise block.fault(flat, f": this row {cause}")
            raise block.fault(
                flat,
                f": the cost {quoted(block.text(flat))} has no {text_of(axis.name) or 'label'}. "
                "A cost needs a label for every index; a total belongs in the column “total”.",
            )


def _ones(sizes: tuple[int, ...]) -> list[Draft]:
    """Each label is used once, or at most once on a longer side."""
    if len(sizes) < 2:
        raise InputError("An assignment needs costs with two indices or more, such as workers and jobs.")
    return [
        Draft(
            "",
            [other for other in range(1, len(sizes) + 1) if other != k],
            np.ones(size),
            Relation.AT_MOST if size > min(sizes) else Relation.EQUAL,
        )
        for k, size in enumerate(sizes, 1)
    ]


def _balanced(problem: Problem, drafts: Sequence[Draft], notes: list[str]) -> Problem:
    """Where supplies and demands state no relation, the larger side is a limit, as a dummy would make it."""
    pair = [j for j, draft in enumerate(drafts) if draft.role in SIDES and not draft.stated]
    if len(pair) != 2:
        pair = [j for j, draft in enumerate(drafts) if draft.relation is Relation.EQUAL]
    if len(pair) != 2 or any(drafts[j].stated for j in pair):
        return problem
    first, second = (set(drafts[j].sum_over) for j in pair)
    comparison = compare(problem, *pair)
    side = int(comparison.sums[1].sum() > comparison.sums[0].sum())
    if comparison.holds or first <= second or second <= first:
        return problem
    relaxed = with_margin(problem, pair[side], relation=Relation.AT_MOST)
    if not compare(relaxed, *pair).holds:
        return problem
    larger, smaller = (
        f"{listed(index.name for index in problem.kept_indices(j))} add up to "
        f"{number(float(drafts[j].totals.sum()))}"
        for j in (pair[side], pair[1 - side])
    )
    notes.append(
        f"The problem is unbalanced: the totals by {larger}, and those by {smaller}. "
        "The larger side was relaxed to “at most” (≤)."
    )
    return relaxed
