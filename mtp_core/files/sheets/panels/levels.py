"""Labels on two levels, such as each town above its kinds of transport, and the totals along them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

import numpy as np

from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import Role, hint, role, words
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.proposal import sums_fit


def groups_above(labels: Cells) -> Cells | None:
    """The labels of the groups, one for each column, if a row of labels repeats itself under them."""
    row, columns = labels.bounds[0] - 1, labels.columns.ravel()
    size = len(labels.distinct)
    if row < 0 or not 1 < size < len(columns) or len(columns) % size or not labels.kinds.all():
        return None
    codes = labels.codes.reshape(-1, size)
    upper = labels.grid.block(row, columns)
    firsts = upper.codes.reshape(-1, size)[:, :1]
    is_spanned = ((upper.codes.reshape(-1, size) == firsts) | (upper.kinds.reshape(-1, size) == 0)).all()
    groups = labels.grid.block(row, np.repeat(columns[::size], size))
    is_named = (groups.kinds == TEXT).all() and len(groups.distinct) == len(codes)
    are_places = not any(hint(text) and not text[-1].isdigit() for text in groups.distinct)
    is_nested = (codes == codes[0]).all() and is_spanned and is_named and are_places
    return (
        groups
        if is_nested and not (are_figures(labels.distinct) or any(map(role, labels.distinct)))
        else None
    )


def are_figures(labels: Sequence[str]) -> bool:
    """Whether they name several figures of one route, as “c” and “x” or “unit cost” and “shipped” do."""
    said, hints = {word for label in labels for word in words(label)}, set(map(hint, filter(None, labels)))
    has_amounts = Role.COST in hints and bool(hints & {Role.PLAN, Role.TOTAL})
    has_others = len(hints) > 1 and Role.COST in map(role, labels)
    return has_amounts or has_others or said >= {"c", "x"} or bool(said & {"xij", "fixed"})


def by_groups(lines: Sequence[Block]) -> list[Block]:
    """Lines of totals along two levels. One number for each group is the group's total.

    Where it is repeated, it may be a merged cell or the total of each line. The sums tell, or else the file:
    text has no merged cells.
    """
    ways = [(_grouped(line), line) if line.values.kinds.all() else (_grouped(line),) for line in lines]
    readings = list(islice(product(*ways), 16))
    fitting = (reading for reading in readings if sums_fit([block.values for block in reading]))
    return list(next(fitting, readings[-1 if lines and lines[0].values.grid.delimiter else 0]))


def _grouped(block: Block) -> Block:
    outer = block.axes[0]
    if len(block.axes) != 2 or outer.labels is None or block.signs:
        return block
    line, labels = block.values.upright, outer.labels.upright
    filled = np.flatnonzero(line.kinds.ravel())
    pairs = set(zip(labels.codes.ravel()[filled].tolist(), line.codes.ravel()[filled].tolist(), strict=True))
    if not len(pairs) == len({label for label, _ in pairs}) == len(labels.distinct) < line.size:
        return block
    firsts = np.sort(filled[np.unique(labels.codes.ravel()[filled], return_index=True)[1]])
    return replace(
        block, values=line.only(firsts), axes=(replace(outer, labels=labels.only(firsts), across=False),)
    )
