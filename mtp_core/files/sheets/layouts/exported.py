"""A workbook of ours with two indices: a grid on the sheet “cost”, and the margins on “M1”, “M2”, …"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mtp_core.files.sheets.layouts.cost_grid import grid_block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.totals.gathering import gathered


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    ours = {panel.grid.file for panel in panels if panel.grid.tab == "M1" and panel.roles}
    for panel in panels:
        if panel.grid.file in ours and panel.grid.tab == "cost" and " \\ " in panel.corner:
            proposal = gathered(panel, grid_block(panel, panel.rows, panel.numbers), panels)
            yield replace(proposal, evidence=proposal.evidence | Evidence.EXPORT)
