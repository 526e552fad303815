"""What came of reading some files."""

from dataclasses import dataclass

import numpy as np

from mtp_core.files.sheets.view import View
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_name
from mtp_core.words import counted, number

_LABELS_SHOWN = 4


@dataclass(frozen=True)
class Reading:
    """A problem, with a note on each thing that was assumed, changed or left out in reading it."""

    problem: Problem
    notes: tuple[str, ...] = ()
    view: View | None = None
    """The sheets that it came from, if it came from any."""

    @property
    def summary(self) -> str:
        """What was read, one fact a line: indices and sizes, scheme, totals, forbidden cells."""
        problem = self.problem
        goal = ("maximise" if problem.maximize else "minimise") + (
            ", whole numbers" if problem.integer else ""
        )
        forbidden = counted(int(np.isnan(problem.cost).sum()), "forbidden cell")
        cells = counted(problem.cost.size, "cell")
        lines = [f"Read {cells} ({forbidden}); scheme {problem.scheme.sorted()}; {goal}."]
        for k, index in enumerate(problem.indices, 1):
            labels = ", ".join(index.labels[:_LABELS_SHOWN]) + (", …" if index.size > _LABELS_SHOWN else "")
            lines.append(f"Index {k}, {index.name}: {counted(index.size, 'label')} ({labels}).")
        for j, margin in enumerate(problem.margins):
            total = number(float(margin.values.sum()))
            lines.append(f"The {margin_name(problem, j)}: {margin.relation.symbol} {total} in all.")
        return "\n".join(lines)
