"""Which totals are limits by their name alone, as those called “capacity” are."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.vocabulary import Role, relation_of, says_nothing, split_relation
from mtp_core.files.sheets.marking import Block
from mtp_core.schemes.scheme import Relation
from mtp_core.words import quoted

LIMITS = {Role.CAPACITY: Relation.AT_MOST, Role.MINIMUM: Relation.AT_LEAST}


def with_limits(totals: Sequence[Block], maximize: bool) -> tuple[list[Block], list[str]]:
    """A list called “capacity” holds upper limits, unless that would let nothing be shipped at all."""
    are_sides = len({block.kept for block in totals if len(block.axes) == 1}) == len(totals) > 1
    are_all = are_sides and all(block.role is Role.CAPACITY and not _says_most(block) for block in totals)
    is_idle = (are_all and not maximize) or _falls_short(totals)
    result, notes = [], []
    for block in totals:
        if block.role in LIMITS and not (block.relation or block.signs or is_idle):
            what = quoted(block.heading) if block.heading else "by its name, the table"
            limits = "upper limits (≤)" if block.role is Role.CAPACITY else "lower limits (≥)"
            notes.append(f"{block.values.grid.name}: {what} was read as {limits}.")
            block = replace(block, relation=LIMITS[block.role])
        result.append(block)
    return result, notes


def stated(block: Block) -> Relation | None:
    """The relation that stands before the first of some totals, beside it, or in their heading."""
    beside = block.signs and relation_of(block.text(0, block.signs))
    return split_relation(block.text(0))[0] or beside or block.relation


def is_further_limit(block: Block, rivals: Sequence[Block]) -> bool:
    """Whether totals state an inequality that those of the same indices do not, with numbers of their own."""
    is_told = block.role or (block.axes and (block.signs or says_nothing(block.heading)))
    if not is_told or stated(block) in (None, Relation.EQUAL, *map(stated, rivals)):
        return False
    if block.signs and len(block.signs.distinct) > 1:
        return False  # A list of all constraints, as a sheet laid out for a solver has.
    return not is_copy(block, rivals) and not np.isnan(block.values.estimates).all()


def only_bounds(limit: Block, block: Block) -> bool:
    """Whether some totals are bounds that may stand beside others of the same indices."""
    is_floor = limit.role is Role.MINIMUM and block.role is not Role.MINIMUM
    return is_floor or is_further_limit(limit, [block])


def is_copy(block: Block, rivals: Sequence[Block]) -> bool:
    """Whether one of the others has the same numbers, in any order."""
    values = np.sort(block.values.estimates, None)
    return any(np.array_equal(values, np.sort(other.values.estimates, None)) for other in rivals)


def _falls_short(totals: Sequence[Block]) -> bool:
    """Whether capacities are the supplies, and less than the demands. A tableau would have those relaxed."""
    if len(totals) != 2 or any(len(block.axes) != 1 or block.relation or block.signs for block in totals):
        return False
    limit, other = sorted(totals, key=lambda block: block.role is not Role.CAPACITY)
    is_pair = limit.role is Role.CAPACITY and other.role in (Role.DEMAND, None) and limit.kept != other.kept
    return is_pair and not _says_most(limit) and _sum(limit) < _sum(other) * (1 - 1e-6)


def _says_most(block: Block) -> bool:
    """“Max” states a relation. A capacity may be a mere word for the supply."""
    return bool(re.search("(?i)max|upper|limit", block.heading or block.values.grid.title))


def _sum(block: Block) -> float:
    """Totals that are repeated beside each route count once."""
    labels, values = block.axes[0].labels, block.values.estimates.ravel()
    once = np.unique(labels.codes, return_index=True)[1] if labels and block.repeats else slice(None)
    return float(np.abs(values[once]).sum())
