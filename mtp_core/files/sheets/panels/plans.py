"""Telling a plan that somebody worked out, its sums and the steps to it, from the numbers of the problem."""

from collections.abc import Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import EMPTY, Cells
from mtp_core.files.sheets.marking import Block, Marking
from mtp_core.problems.arrays import Array


def adds_up(parts: Array, sums: Array) -> bool:
    """Whether each row of ``parts`` adds up to its entry of ``sums``. A blank sum agrees with any."""
    return bool(np.allclose(np.nansum(parts, axis=1)[~np.isnan(sums)], sums[~np.isnan(sums)]))


def sums_up(parts: Array, line: Array) -> bool:
    """Whether a line has the sum of each row of ``parts``, or its mean, as a pivot table may."""
    counts = np.maximum((~np.isnan(parts)).sum(axis=1), 1)
    is_mean = np.allclose(np.nansum(parts, axis=1) / counts, line, atol=0.005)
    return adds_up(parts, line) or bool(is_mean and parts.size > 4)


def is_plan(cells: Cells, totals: Sequence[Block]) -> bool:
    """Whether a grid is empty, or meets one of these lists of totals and stays within the other."""
    amounts = np.nan_to_num(cells.estimates)
    if min(amounts.shape) < 2:
        return False
    lists = [
        np.nan_to_num(block.values.estimates.ravel()) for block in totals if min(block.values.shape) == 1
    ]
    sums = [amounts.sum(axis=1), amounts.sum(axis=0)]
    met = [any(len(line) == len(found) and np.allclose(found, line) for line in lists) for found in sums]
    within = [
        any(len(line) == len(found) and (found <= line + 1e-6).all() for line in lists) for found in sums
    ]
    return not amounts.any() or all(met) or (any(met) and all(within) and bool((amounts == 0).any()))


def is_paid(cells: Cells, plan: Cells) -> bool:
    """Whether a grid has numbers just on the routes that a plan uses, and so is what that pays."""
    amounts = np.nan_to_num(plan.estimates)
    is_worked = not amounts.all() and len(np.unique(amounts)) > 2  # A trial plan may lack forbidden routes.
    return is_worked and np.array_equal(np.nan_to_num(cells.estimates) != 0, amounts != 0)


def is_reduced(cells: Cells, costs: Cells) -> bool:
    """Whether a grid is the costs less a number for each row and one for each column."""
    if cells.shape != costs.shape:
        return False
    less = costs.estimates - cells.estimates
    return bool(np.allclose(np.nan_to_num(less - less[:1] - less[:, :1] + less[0, 0]), 0))


def is_hungarian_step(cells: Cells, costs: Cells) -> bool:
    """Whether a grid is the costs, reduced until each of its rows or each of its columns has a 0."""
    if cells.shape != costs.shape or min(cells.shape) < 3:
        return False
    zeros = cells.estimates == 0
    return bool(zeros.any(axis=0).all() or zeros.any(axis=1).all()) and is_reduced(cells, costs)


def is_step(other: Marking, problem: Marking) -> bool:
    """Whether a table is the problem with a dummy, what is left of it, or a plan that is partly filled in."""
    block, costs = other.costs[0], problem.costs[0]
    is_below = block.values.grid is costs.values.grid and block.values.bounds > costs.values.bounds
    blanks, own_blanks = ((b.values.kinds == EMPTY).mean() for b in (block, costs))
    is_begun = is_below and block.values.shape == costs.values.shape and blanks > 0.5 > 5 * own_blanks
    return (
        bool(is_begun)
        or _is_remainder(block, costs)
        or _has_dummy(other, problem)
        or _has_dummy(problem, other)
    )


def _has_dummy(larger: Marking, smaller: Marking) -> bool:
    """Whether the only difference is a last row or column that costs nothing and evens out the totals."""
    wide, costs = (marking.costs[0].values.estimates for marking in (larger, smaller))
    more = np.subtract(wide.shape, costs.shape)
    if sorted(more) != [0, 1] or not len(larger.totals) == len(smaller.totals) == 2:
        return False
    longer, shorter = ([block.values.estimates.ravel() for block in m.totals] for m in (larger, smaller))
    return bool(
        np.array_equal(wide, np.pad(costs, [(0, more[0]), (0, more[1])]), equal_nan=True)
        and all(np.array_equal(a[: len(b)], b) for a, b in zip(longer, shorter, strict=True))
        and np.isclose(longer[0].sum(), longer[1].sum())
    )


def _is_remainder(block: Block, costs: Block) -> bool:
    """Whether a grid further down is what is left of the costs once some rows or columns are struck out."""
    part, whole = block.values, costs.values
    if part.grid is not whole.grid or part.size >= whole.size or part.bounds < whole.bounds:
        return False
    own, known = ([axis.labels.texts for axis in b.axes if axis.labels] for b in (block, costs))
    if (tuple(map(len, own)), tuple(map(len, known))) != (part.shape, whole.shape):
        return False
    kept = [
        [names.index(name) for name in some if name in names] for some, names in zip(own, known, strict=True)
    ]
    return np.array_equal(whole.codes[np.ix_(*kept)], part.codes)
