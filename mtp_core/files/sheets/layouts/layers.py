"""A grid of costs for each mode or product, or a list for each source, where totals name them all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import Role, role, words
from mtp_core.files.sheets.layouts.cost_grid import grid_block
from mtp_core.files.sheets.marking import Axis
from mtp_core.files.sheets.panels.panel import HEAD, Panel
from mtp_core.files.sheets.proposal import Proposal
from mtp_core.files.sheets.totals.gathering import gathered


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    lists = [panel for panel in panels if panel.is_totals]
    grids = [
        p
        for p in panels
        if p not in lists and p.header is not None and (len(p.side) == 1 or len(p.numbers) == 1)
    ]
    for labels, name in (found for panel in lists if len(grids) > 1 for found in _labels(panel)):
        cells = [labels.grid.block(*labels.place(i, 0)) for i in range(labels.size)]
        named = [[panel for panel in grids if _is_called(panel, cell.texts[0])] for cell in cells]
        layers = list(dict.fromkeys(found[0] for found in named if len(found) == 1))
        alike = [p for p in grids if layers and p.values.shape == layers[0].values.shape]
        if len(layers) == len(cells) > 1 and set(layers) == {p for p in alike if p.says is not Role.PLAN}:
            blocks = [grid_block(panel, panel.rows, panel.numbers) for panel in layers]
            k = 1 if len(layers[0].numbers) == 1 == len(blocks[0].axes) - 1 else len(blocks[0].axes)
            first, *others = (
                replace(block, axes=(*block.axes[:k], Axis(k, cell, name)))
                for block, cell in zip(blocks, cells, strict=True)
            )
            proposal = gathered(layers[0], first, panels, layers=others)
            if any(k in block.kept for block in proposal.marking.totals):
                yield replace(proposal, marking=replace(proposal.marking, title=""))
                return


def _labels(panel: Panel) -> Iterator[tuple[Cells, str]]:
    """Its header and its columns of labels, each label once and in a column, and the name of their index."""
    lines = [(panel.column(c), panel.heading(c)) for c in panel.side]
    lines += [(header.turned, "") for header in [panel.headings(panel.numbers)] if header]
    for cells, name in lines:
        firsts = np.sort(np.unique(cells.codes, return_index=True)[1])
        if len(firsts) < HEAD and (cells.kinds == TEXT).all():
            yield cells.only(firsts), name


def _is_called(panel: Panel, label: str) -> bool:
    """Whether its sheet, its caption or its corner has the words of a label."""
    captions = (" ".join(panel.grid.block(row, panel.columns[:HEAD]).texts) for row in panel.captions[-1:])
    wanted = set(words(label))
    return role(label) is None and any(
        wanted <= set(words(text)) for text in (panel.grid.title, panel.corner, *captions)
    )
