"""The totals that other panels offer to some costs. Whether they are wanted is not decided here."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, hint, key_of, role
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import sums_fit
from mtp_core.files.sheets.totals.lists import totals_in
from mtp_core.files.sheets.totals.loose import LOOSE

_MOST_COLUMNS = 20


class Offer(NamedTuple):
    """``is_apart``: they have a file or a sheet to themselves. ``is_line``: they lie along the costs."""

    block: Block
    is_apart: bool = False
    is_line: bool = False

    @property
    def is_file(self) -> bool:
        return self.is_apart and self.block.values.grid.tab is None


def offers_of(panel: Panel, indices: Sequence[Labels], is_apart: bool) -> list[Offer]:
    """None if the panel is called other costs, or a plan. ``UnclearError`` if it cannot be told."""
    is_other = min(panel.values.shape) > 1 or is_apart or role(panel.caption) is panel.says
    is_index = len(panel.numbers) == 1 and any(key_of(panel.corner) == key_of(i.name) for i in indices)
    is_named = is_index and hint(panel.corner) is panel.says  # An index may be called Time or Result.
    if is_other and panel.says in COSTS | {Role.PLAN} and not (panel.is_totals or is_named):
        return []
    return [Offer(block, is_apart) for block in totals_in(panel, indices) if block.values.size]


def with_new_index(offers: Sequence[Offer], indices: Sequence[Labels]) -> tuple[list[Offer], list[Labels]]:
    """Supplies and demands may both be split by product, though the costs are not. That is one more index."""
    grids = [offer.block for offer in offers if len(offer.block.axes) > 1 and offer.block.role]
    extra = {
        block: axis.labels for block in grids for axis in block.axes if axis.index == LOOSE and axis.labels
    }
    if len(extra) < 2 or len({frozenset(map(key_of, labels.distinct)) for labels in extra.values()}) > 1:
        return list(offers), list(indices)
    k = len(indices)
    moved = {
        b: replace(b, axes=tuple(replace(a, index=k) if a.index == LOOSE else a for a in b.axes))
        for b in extra
    }
    return (
        [offer._replace(block=moved.get(offer.block, offer.block)) for offer in offers],
        [*indices, Labels(list(moved.values()), k)],
    )


def with_balancing_columns(offers: Sequence[Offer], totals: Sequence[Block]) -> list[Offer]:
    """Of a list with several columns and no known heading, the one that adds up as the other side does."""
    ways = {i: _columns(offer.block) for i, offer in enumerate(offers)}
    lines = [block for block in (*totals, *chain.from_iterable(ways.values())) if len(block.axes) == 1]
    result = list(offers)
    for i, columns in ways.items():
        if 1 < len(columns) < len(lines) <= _MOST_COLUMNS:
            others = [line for line in lines if line.kept not in (columns[0].kept, {LOOSE})]
            fitting = [c for c in columns if any(sums_fit([c.values, line.values]) for line in others)]
            if len(fitting) == 1 and not any(
                _may_limit(c, fitting[0]) for c in columns if c is not fitting[0]
            ):
                result[i] = offers[i]._replace(block=fitting[0])
    return result


def _may_limit(column: Block, used: Block) -> bool:
    """What a plan uses always balances. The totals are then the somewhat larger numbers beside it."""
    limits, amounts = column.values.estimates, used.values.estimates
    return bool((limits >= amounts).all() and limits.sum() < 5 * amounts.sum())


def _columns(block: Block) -> list[Block]:
    """Each column of a list whose headings match no index; else the block as it is."""
    if len(block.axes) != 2 or block.role or block.axes[0].index == LOOSE:
        return [block]
    down, top = block.axes
    if not (top.index == LOOSE and top.across and top.labels):
        return [block]
    columns = (block.values.turned.only(np.array([j])).turned for j in range(block.values.shape[1]))
    return [
        Block(cells, (down,), heading=name) for cells, name in zip(columns, top.labels.texts, strict=True)
    ]
