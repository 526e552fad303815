"""Supplies and demands that a list of routes repeats beside each route."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from mtp_core.files.sheets.cells.vocabulary import Role, end_of
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.routes import keys_of
from mtp_core.files.sheets.proposal import sums_fit


def once_each(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, those that have ``repeats`` as totals by the indices that they follow.

    Plants that all have the same supply each have it, unless only one supply for them all balances.
    """
    by_ends = _each(blocks, heeds_ends=True)
    if all(len(block.axes) < 2 for block in by_ends if block.repeats):
        return by_ends
    fewest = _each(blocks, heeds_ends=False)
    return fewest if _balance(fewest) and not _balance(by_ends) else by_ends


def _balance(blocks: Sequence[Block]) -> bool:
    keys = {b: keys_of([axis.labels for axis in b.axes if axis.labels]) for b in blocks if b.repeats}
    return sums_fit([b.values.only(np.unique(rows, return_index=True)[1]) for b, rows in keys.items()])


def _each(blocks: Sequence[Block], heeds_ends: bool) -> list[Block]:
    totals = list(blocks)
    # A side whose totals are all equal could belong to any index, so it chooses last.
    for j in sorted(range(len(totals)), key=lambda j: len(totals[j].values.distinct) == 1):
        if totals[j].repeats:
            totals[j] = _narrowed(totals[j], {block.kept for block in totals}, heeds_ends)
    return totals


def _narrowed(block: Block, taken: Collection[frozenset[int]], heeds_ends: bool) -> Block:
    values = np.unique(np.nan_to_num(block.values.estimates.ravel()), return_inverse=True)[1]
    side = Role.DEMAND if block.role is Role.DEMAND else Role.SUPPLY

    ends = {axis.index for axis in block.axes if heeds_ends and end_of(axis.name) is side}

    def misfit(axes: tuple[Axis, ...]) -> tuple[int, ...]:
        keys = keys_of([axis.labels for axis in axes if axis.labels])
        breaks = len(np.unique(keys * len(values) + values)) - int(keys.max()) - 1
        is_other_end = bool(ends) and not ends & {axis.index for axis in axes}
        is_each_route = int(keys.max()) + 1 == len(keys) and len(block.axes) > len(axes) + 1
        is_taken = frozenset(axis.index for axis in axes) in taken
        is_unusual = axes[0].index != (side is Role.DEMAND)
        return (
            is_taken,
            breaks > 0 or is_each_route,
            is_other_end,
            is_each_route,
            breaks,
            len(axes),
            is_unusual,
        )

    sets = [axes for count in range(1, min(len(block.axes), 4)) for axes in combinations(block.axes, count)]
    return replace(block, axes=min(sets, key=misfit))
