"""Time the census, the neighbours and the drawings: ``python -m benchmarks.census``.

Times are the processor time of the working thread, so other work on the machine hardly changes them.
"""

import resource
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.scheme.geometry import draw
from mtp_core.schemes.census import SIZES, census
from mtp_core.schemes.neighbours import neighbours
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme


def seconds(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def click() -> float:
    """The time on the clock of a piece of plain Python about as long as a visitor's click."""
    start = time.perf_counter()
    sum(n * n for n in range(500_000))
    return time.perf_counter() - start


def time_census() -> None:
    alone = median(click() for _ in range(15))
    with ThreadPoolExecutor(1) as worker:
        for s in SIZES:
            running = worker.submit(seconds, partial(census, s))
            clicks = []
            while s == SIZES[-1] and not running.done():
                clicks.append(click())
            spent = running.result()
            print(f"census, s = {s}: {len(census(s)):,} schemes in {spent:.3f} s")
    print(
        f"a click meanwhile takes {median(clicks) / alone:.1f}× as long, at worst {max(clicks) / alone:.1f}×"
    )
    print(f"peak memory of the process: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def time_neighbours() -> None:
    """Every 50th entry, and those of the lowest rank, next to which most families are reducible."""
    entries = census(SIZES[-1])
    lowest = sorted(entries, key=lambda entry: entry.rank([2] * SIZES[-1]))[:20]
    spent = [seconds(partial(neighbours, entry)) for entry in {*entries[::50], *lowest}]
    print(f"neighbours, s = 6: median {1000 * median(spent):.1f} ms, at worst {1000 * max(spent):.0f} ms")


def time_drawings(title: str, schemes: Sequence[Scheme]) -> None:
    first = [seconds(partial(draw, Outline.of(scheme))) for scheme in schemes]
    figure = [seconds(partial(drawing_svg, Outline.of(scheme))) for scheme in schemes]
    print(
        f"drawing, {title}: median {1000 * median(first):.1f} ms, at worst {1000 * max(first):.0f} ms; "
        f"its SVG {1000 * median(figure):.1f} ms more"
    )


if __name__ == "__main__":
    time_census()
    time_neighbours()
    for size, stride in ((4, 1), (5, 1), (6, 100)):
        time_drawings(f"s = {size}", [entry.scheme for entry in census(size)[::stride]])
    time_drawings("T₄ at s = 9", [Scheme.symmetric(9, 4)])
