"""Labels on two levels, such as each town above its kinds of transport, and the totals along them."""

from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import hint, role
from mtp_core.files.sheets.marking import Block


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
    return groups if is_nested and not any(map(role, labels.distinct)) else None


def by_groups(block: Block) -> Block:
    """A line of totals along two levels. One number for each group, merged or not, is the group's total."""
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
