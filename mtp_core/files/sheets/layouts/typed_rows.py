"""One list for everything, in which a column says of each row whether it is a cost, a supply or a demand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, Role, role, side_of
from mtp_core.files.sheets.layouts import long_table
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Proposal


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        for c in panel.labels if len(panel.numbers) == 1 and len(panel.labels) > 2 else ():
            kinds = _kinds(panel.column(c).distinct[:50])
            said = set(kinds.values())
            if said <= COSTS | TOTALS and said & COSTS and said & TOTALS:
                yield from long_table.propose(list(_parts(panel, c, kinds)))


def _kinds(cells: Sequence[str]) -> dict[str, Role | None]:
    """What each word says. Just the three letters S, D and C say the same."""
    letters = {cell: Role.COST if cell in ("c", "C") else side_of(cell) for cell in cells}
    is_short = sorted(map(str.lower, cells)) == ["c", "d", "s"]
    return letters if is_short else {cell: role(cell) for cell in cells}


def _parts(panel: Panel, c: int, said_by: Mapping[str, Role | None]) -> Iterator[Panel]:
    """A list for each kind of row. Totals lose the header, since they use its columns as they please."""
    kinds, value = np.array([said_by.get(cell) for cell in panel.column(c).texts]), int(panel.numbers[0])
    for said in filter(None, dict.fromkeys(kinds)):
        rows = panel.rows[kinds == said]
        labels = tuple(k for k in panel.labels if k != c and panel.grid.kinds[rows, k].any())
        columns = np.array([*labels, value])
        part = replace(panel, rows=rows, columns=columns, labels=labels, roles={value: said})
        yield part if said in COSTS else replace(part, header=None)
