"""What a layout offers: a marking, and the evidence for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntFlag

import numpy as np

from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.marking import Marking


class Evidence(IntFlag):
    """The order of evidence. Each kind outweighs all below it together.

    Above them all stand the user's own marking and then a model stored in the file: where there is one,
    no layout is asked.
    """

    EXPORT = 64
    """The file is laid out just as we write it."""
    SIZES = 32
    """The file states its sizes, and has just so many numbers."""
    COUNTS = 16
    """Every index has totals that match its labels, or its length."""
    SUMS = 8
    """Supply and demand add up to the same."""
    HEADINGS = 4
    """A heading says which numbers are totals."""
    COST_HEADING = 2
    """A heading says which numbers are costs or profits."""
    MEASURE_HEADING = 1
    """A heading says that they are distances, times or prices."""
    POSITION = 0
    """The numbers stand where such numbers usually do."""


TELLING = Evidence.EXPORT | Evidence.SIZES | Evidence.COUNTS | Evidence.SUMS | Evidence.HEADINGS
"""The evidence that there is a whole problem, and not just costs."""


@dataclass(frozen=True, eq=False)
class Proposal:
    """With a ``fault``, the layout is recognised but cannot be used as it stands."""

    marking: Marking
    evidence: Evidence = Evidence.POSITION
    notes: tuple[str, ...] = ()
    fault: str = ""

    @property
    def costs(self) -> Cells:
        return self.marking.costs[0].values

    @property
    def numbers(self) -> list[Cells]:
        return [block.values for block in (*self.marking.costs, *self.marking.totals)]


def sums_fit(totals: Sequence[Cells]) -> bool:
    """Whether there are several lists of totals, and they add up to the same."""
    sums = [abs(float(cells.estimates.sum())) for cells in totals]
    return len(sums) > 1 and sums[0] > 0 and bool(np.allclose(sums, sums[0], rtol=1e-6, atol=0))


def in_reading_order(count: int) -> str:
    return f"The costs were taken in reading order, {count:,} for each source."
