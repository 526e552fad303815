"""One list for everything, in which a column says of each row whether it is a cost, a supply or a demand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, role
from mtp_core.files.sheets.layouts import long_table
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Proposal


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for panel in panels:
        for c in panel.labels if len(panel.numbers) == 1 and len(panel.labels) > 2 else ():
            said = set(map(role, panel.column(c).distinct[:50]))
            if said <= COSTS | TOTALS and said & COSTS and said & TOTALS:
                yield from long_table.propose(list(_parts(panel, c)))


def _parts(panel: Panel, c: int) -> Iterator[Panel]:
    """A list for each kind of row. Totals lose the header, since they use its columns as they please."""
    kinds, value = np.array([role(cell) for cell in panel.column(c).texts]), int(panel.numbers[0])
    for said in filter(None, dict.fromkeys(kinds)):
        rows = panel.rows[kinds == said]
        labels = tuple(k for k in panel.labels if k != c and panel.grid.kinds[rows, k].any())
        columns = np.array([*labels, value])
        part = replace(panel, rows=rows, columns=columns, labels=labels, roles={value: said})
        yield part if said in COSTS else replace(part, header=None)
