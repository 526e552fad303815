"""A benchmark: the sizes, the supplies, the demands, and a line ``i j cost`` for each route."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.files.sheets.cells.grid import Ints
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.files.sheets.panels.stream import Stream, stream_of
from mtp_core.files.sheets.proposal import Evidence, Proposal


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for grid in dict.fromkeys(panel.grid for panel in panels):
        if 2 <= np.median(np.count_nonzero(grid.kinds, axis=1)) <= 4 and (stream := stream_of(grid)):
            for size in stream.sizes(is_alone=False):
                yield from _proposed(stream, *size)
            if stream.starts[1] == 3 and (head := stream.counts(3))[2] < len(stream.starts):
                yield from _proposed(stream, head[0], head[1], 3)  # The third is the number of routes.


def _proposed(stream: Stream, m: int, n: int, skip: int) -> Iterator[Proposal]:
    if min(m, n) < 2:
        return
    places = _totals(stream, m, n, skip)
    starts = stream.starts[stream.starts > places[-1]]
    widths = set(np.diff(starts).tolist())
    if widths not in ({3}, {4}) or starts[0] != places[-1] + 1 or len(starts) <= max(m, n) + 1:
        return
    sources, destinations, costs = (stream.cells(starts[:-1, None] + k) for k in range(3))
    for labels, size in ((sources, m), (destinations, n)):
        numbers = list(dict.fromkeys(labels.estimates.ravel().tolist()))
        if len(numbers) != size or not (np.diff(numbers) == 1).all():
            return
    axes = Axis(0, sources, fallback="source"), Axis(1, destinations, fallback="destination")
    lists = np.split(places[:, None], [m])
    totals = tuple(Block(stream.cells(line), (Axis(k),)) for k, line in enumerate(lists))
    fault = (
        f"{stream.grid.name} has two numbers for each route. If one is a fixed charge, "
        "this is another kind of problem: here a route costs the same for each unit."
    )
    yield Proposal(Marking((Block(costs, axes),), totals), Evidence.SIZES, fault=fault * (widths == {4}))


def _totals(stream: Stream, m: int, n: int, skip: int) -> Ints:
    """The positions of the supplies and the demands. Each may have a line, after the number of its place."""
    heads = skip + 2 * np.arange(m + n + 1)
    if heads[-1] < len(stream) and np.array_equal(stream.starts[1 : len(heads) + 1], heads):
        numbers = stream.cells(heads[None, :-1]).estimates[0]
        if all((np.diff(side) == 1).all() for side in np.split(numbers, [m])):
            return heads[:-1] + 1
    return skip + np.arange(m + n)
