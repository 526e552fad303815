"""A tableau whose totals stand between the labels and the costs: demands above them, supplies to the left."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import MARK, NUMBER, Cells
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, hint, split_relation
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import Panel, stem
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal, sums_fit


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    """The first row of numbers may number the columns, so the second is tried too."""
    for panel in panels:
        if panel.header is not None and not panel.roles and len(panel.rows) > 2 and len(panel.columns) > 3:
            for above, row in ((panel.header, 0), (int(panel.rows[0]), 1)):
                yield from _proposed(panel, above, row)


def _proposed(panel: Panel, above: int, row: int) -> Iterator[Proposal]:
    grid, top, rows = panel.grid, int(panel.rows[row]), panel.rows[row + 1 :]
    first = int((grid.kinds[top, panel.columns] == NUMBER).argmax())
    if first < 2 or len(rows) < 2:
        return
    (before, left), columns = panel.columns[first - 2 : first].tolist(), panel.columns[first:]
    costs, lines = grid.block(rows, columns), (grid.block(rows, left), grid.block(top, columns))
    labels = grid.block(rows, before), grid.block(above, columns)
    if (
        len(columns) < 2
        or not all((line.kinds == NUMBER).all() for line in lines)
        or not all(map(_are_labels, labels))
    ):
        return
    names = (
        next((name for r in (above, above - 1, top) if hint(name := grid.text(r, left)) in TOTALS), ""),
        next((name for c in (before, left) if hint(name := grid.text(top, c)) in TOTALS), ""),
    )
    is_turned = (hint(names[0]) is Role.DEMAND or hint(names[1]) is Role.SUPPLY) and names[0] != names[1]
    ends = ("source", "destination")[:: -1 if is_turned else 1]
    axes = Axis(0, labels[0], fallback=ends[0]), Axis(1, labels[1], across=True, fallback=ends[1])
    own = [names[0] != names[1] or hint(names[0]) is side for side in (Role.SUPPLY, Role.DEMAND)]
    totals = tuple(Block(lines[k], (axes[k],), relation=split_relation(names[k] * own[k])[0]) for k in (0, 1))
    is_headed = bool(set(map(hint, names)) & (SIDES | {Role.CAPACITY}))
    others = {grid.text(above, left), grid.text(top, before)} - {"", *names}
    # A line with another name may be a fixed cost, or the first place in a table of distances.
    if others and not (all(names) or (sums_fit(lines) and lines[0].texts != lines[1].texts)):
        return
    is_dense = np.isin(costs.kinds, (NUMBER, MARK)).mean() > 0.5
    if is_dense and not is_plan(costs, totals) and (is_headed or sums_fit(lines) or not any(names)):
        evidence = Evidence(Evidence.HEADINGS * is_headed | Evidence.SUMS * sums_fit(lines))
        yield Proposal(
            Marking((Block(costs, axes),), totals, panel.title, panel.says is Role.PROFIT), evidence
        )


def _are_labels(line: Cells) -> bool:
    """Whether these name or number the lines, and none of them is called totals."""
    cells = line.texts
    is_words = bool(line.kinds.all()) and NUMBER not in line.kinds and len(set(cells)) == len(cells)
    return is_counting(cells) or (
        is_words and not any(hint(cell) in TOTALS and not stem(cell) for cell in cells)
    )
