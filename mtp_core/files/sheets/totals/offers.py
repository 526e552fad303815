"""The totals that other panels offer to some costs. Whether they are wanted is not decided here."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mtp_core.files.sheets.building.labels import Labels
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, key_of, role
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.totals.lists import totals_in
from mtp_core.files.sheets.totals.loose import LOOSE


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
    if is_other and panel.says in COSTS | {Role.PLAN} and not panel.is_totals:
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
