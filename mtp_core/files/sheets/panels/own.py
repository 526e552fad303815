"""Tables just as we write them, which need no guessing."""

import re

import numpy as np

from mtp_core.files.sheets.cells.grid import Grid, Ints
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role, role
from mtp_core.files.sheets.panels.panel import Panel

_OWN = {
    "cost": Role.COST,
    "relation": Role.RELATION,
    "total": Role.TOTAL,
    "constraint": Role.CONSTRAINT,
}


def own_panel(grid: Grid, rows: Ints) -> Panel | None:
    """The table if it is ours, and then any text may be a label. ``rows`` are the filled ones."""
    columns = np.arange(grid.kinds.shape[1])
    if len(rows) < 2 or rows[-1] - rows[0] >= len(rows) or ((grid.kinds[rows] > 0).sum(axis=1) < 2).any():
        return None
    header = grid.block(rows[0], columns).texts
    if grid.tab == "cost" and " \\ " in header[0] and not set(map(role, header)) & {Role.TOTAL, Role.SUPPLY}:
        return Panel(grid, (), int(rows[0]), rows[1:], columns, (0,))
    count = next((c for c, cell in enumerate(header) if cell in _OWN), 0)
    tail = " ".join(header[count:]).removesuffix(" constraint")
    is_ours = tail == "cost relation total" if grid.tab is None else tail in ("relation total", grid.tab)
    foreign = {Role.COUNTER, Role.REMARK} | (
        set() if re.fullmatch(r"M\d+|cost", grid.tab or "cost") else COSTS
    )
    if not is_ours or "" in header or foreign & set(map(role, header[:count])):
        return None
    if not grid.kinds[rows, :count].all():  # We write * and no blanks.
        return None
    roles = {c: _OWN[cell] if c >= count else Role.INDEX for c, cell in enumerate(header)}
    signs = tuple(c for c in roles if roles[c] is Role.RELATION)
    return Panel(grid, (), int(rows[0]), rows[1:], columns, tuple(range(count)), signs, roles=roles)
