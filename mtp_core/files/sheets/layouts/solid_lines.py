"""Bare lines for three indices: their sizes, a line of totals for each, and the costs."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from mtp_core.files.sheets.cells.grid import Ints
from mtp_core.files.sheets.cells.vocabulary import words
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.stream import Stream, stream_of
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.schemes.scheme import Relation

_NAMES = ("source", "destination", "conveyance")
_LARGEST = 500_000
"""A larger grid is not gone through once more for this."""
_ORDERS = ((0, 1, 2), (2, 0, 1), (0, 2, 1))
"""Which index runs through the blocks of costs, which through their lines, and which along a line."""


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for grid in dict.fromkeys(panel.grid for panel in panels):
        if grid.delimiter and grid.kinds.size < _LARGEST and (stream := stream_of(grid)):
            yield from _proposed(stream)


def _proposed(stream: Stream) -> Iterator[Proposal]:
    """A reading for each order of the indices that the lines and the gaps between them allow."""
    sizes = np.array(stream.counts(3))
    bounds = np.cumsum([3, *sizes])
    if (
        sizes.min() < 2
        or len(stream) != bounds[-1] + sizes.prod()
        or not np.isin(bounds, stream.starts).all()
    ):
        return
    lines = [stream.cells(np.arange(*span)[:, None]) for span in pairwise(bounds)]
    sums = [line.estimates.sum() for line in lines]
    # Whichever has more than the least is a limit, as it is with two indices.
    totals = tuple(
        Block(line, (Axis(k),), relation=None if np.isclose(sums[k], min(sums[:2])) else Relation.AT_MOST)
        for k, line in enumerate(lines)
    )
    notes = [
        f"The totals by {_NAMES[k]} do not add up to what is shipped, and were read as upper limits (≤)."
        for k, block in enumerate(totals)
        if block.relation
    ]
    starts = stream.starts[stream.starts >= bounds[-1]][:-1] - bounds[-1]
    gaps = starts[1:][np.diff(stream.rows[starts + bounds[-1]]) > 1]
    for order in _orders(stream, bounds):
        blocks, rows, width = sizes[list(order)]
        if np.array_equal(starts, width * np.arange(blocks * rows)) and (
            not gaps.size or np.array_equal(gaps, rows * width * np.arange(1, blocks))
        ):
            places = (
                (bounds[-1] + np.arange(sizes.prod()))
                .reshape(blocks, rows, width)
                .transpose(np.argsort(order))
            )
            axes = Axis(0, fallback=_NAMES[0]), Axis(1, across=True, fallback=_NAMES[1])
            costs = tuple(
                Block(stream.cells(places[..., k]), (*axes, Axis(2, fixed=k, fallback=_NAMES[2])))
                for k in range(sizes[2])
            )
            yield Proposal(Marking(costs, totals, maximize=stream.has_profits), Evidence.SIZES, tuple(notes))


def _orders(stream: Stream, bounds: Ints) -> list[tuple[int, int, int]]:
    """Where a word above the first block is also above just one line of totals, the blocks are its index."""
    *lines, block = (
        {word for cell in stream.grid.line(stream.rows[at] - 1) for word in words(cell) if word.isalpha()}
        for at in bounds
    )
    named = [k for k, line in enumerate(lines) if any(len(word) > 3 for word in line & block)]
    return [order for order in _ORDERS if len(named) != 1 or order[0] == named[0]]
