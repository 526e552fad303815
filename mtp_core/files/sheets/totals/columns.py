"""Which columns of a list hold totals, and what their headings say of them."""

from collections.abc import Sequence
from dataclasses import replace

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import (
    COSTS,
    TOTALS,
    Role,
    hint,
    key_of,
    relation_of,
    role,
    split_relation,
)
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import HEAD, Panel

NOT_TOTALS = COSTS | {Role.REMARK, Role.COUNTER, Role.PLAN, Role.INDEX, Role.CONSTRAINT, Role.RELATION}


class UnclearError(Exception):
    """A panel is meant as totals, but does not tell how."""


def block_of(
    panel: Panel, values: Cells, axes: Sequence[Axis], heading: str, said: Role | None = None
) -> Block:
    """Totals with the role and the relation that their heading gives them, or else the panel's caption."""
    said = next(
        (found for found in (said, role(heading), hint(heading), panel.says) if found in TOTALS), None
    )
    caption = panel.caption if hint(panel.caption) in TOTALS else ""
    return Block(values, tuple(axes), said, heading, split_relation(heading)[0] or split_relation(caption)[0])


def value_columns(panel: Panel, taken: Sequence[int]) -> list[int]:
    """The columns of totals: those that are called so, else all numbers that are called nothing else."""
    numbers = [
        c for c in panel.numbers[: 2 * HEAD].tolist() if c not in taken and panel.role(c) not in NOT_TOTALS
    ]
    hinted = [c for c in numbers if hint(panel.heading(c)) in TOTALS]
    rest = [c for c in numbers if hint(panel.heading(c)) not in NOT_TOTALS and panel.column(c).kinds.any()]
    if len(rest) > 1 and is_counting(panel.column(rest[0]).texts):
        del rest[0]
    return panel.named(TOTALS, numbers) or hinted or rest


def with_relations(panel: Panel, block: Block, taken: Sequence[int]) -> Block:
    """A list of totals with the columns that give their relations and tell their margins apart."""
    others = [c for c in panel.columns[:HEAD].tolist() if c not in taken]
    signs = [c for c in panel.named({Role.RELATION}, others) if not _names_firms(panel, c)]
    signs = signs or [c for c in panel.signs if c in others]
    names = panel.named({Role.CONSTRAINT}, others)
    return replace(
        block,
        signs=panel.column(signs[0]) if signs else None,
        names=panel.column(names[0]) if names else None,
    )


def _names_firms(panel: Panel, c: int) -> bool:
    """An operator may be a relation, or whoever runs a plant."""
    return key_of(panel.heading(c)) == "operator" and not any(map(relation_of, panel.column(c).distinct))
