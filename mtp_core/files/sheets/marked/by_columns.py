"""The marking that a user gives by saying what each column of a list holds."""

from collections.abc import Sequence
from dataclasses import replace

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Grid
from mtp_core.files.sheets.cells.vocabulary import COSTS, Role
from mtp_core.files.sheets.layouts import long_table
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.proposal import Proposal


def by_columns(marks: Marks, grids: Sequence[Grid], panels: Sequence[Panel]) -> list[Proposal]:
    """The long tables that there are once the columns have the user's roles."""
    given = []
    for panel in panels:
        roles = {c: said for g, c, said in marks.columns if grids[g] is panel.grid and c in panel.columns}
        labels = {c for c in panel.labels if c not in roles} | {
            c for c in roles if roles[c] in (Role.INDEX, Role.REMARK)
        }
        if not roles or set(roles.values()) != {Role.REMARK}:
            given.append(replace(panel, roles=roles, labels=tuple(sorted(labels))) if roles else panel)
    priced = [panel for panel in given if COSTS & set(panel.roles.values())]
    if not priced:
        raise InputError("No column is marked as the costs.")
    found = [p for p in long_table.propose(given) if any(p.costs.overlaps(panel.values) for panel in priced)]
    if not found:
        raise InputError("No column is marked as an index, so the costs have no labels.")
    return sorted(found, key=lambda proposal: (-proposal.evidence, -proposal.costs.size))
