"""The time limit and the progress reports of one solve."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from mtp_core.problems.arrays import Array
from mtp_core.solver.solution import Progress

T = TypeVar("T")

_REPORT_SECONDS = 0.2
_GRACE_SECONDS = 0.1


class TimeUp(Exception):
    """The time limit has passed."""


class Watch:
    """Keeps the time, and the best that is known so far.

    ``best`` and ``bound`` are values of the program, which always minimises; ``sign`` turns them into L.
    ``plan`` builds the plan whose value is ``best``.
    """

    def __init__(self, limit: float, progress: Callable[[Progress], None] | None, sign: int) -> None:
        self._start = time.monotonic()
        self._limit = limit
        self._progress = progress
        self._next_report = 0.0
        self.sign = sign
        self.begin("Reducing")

    def begin(self, phase: str) -> None:
        """Start a phase, forgetting the plans and bounds of the one before."""
        self._phase = phase
        self.best, self.bound = math.inf, -math.inf
        self.plan: Callable[[], Array] | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        return self._limit - self.seconds

    def signed(self, value: float) -> float | None:
        """A value of the program as L; ``None`` if there is none yet."""
        return self.sign * value + 0.0 if math.isfinite(value) else None

    def report(self) -> None:
        """Report progress if that is due. Whatever the listener raises ends the solve."""
        if self._progress and (seconds := self.seconds) >= self._next_report:
            self._next_report = seconds + _REPORT_SECONDS
            self._progress(Progress(self._phase, seconds, self.signed(self.best), self.signed(self.bound)))

    def check(self) -> None:
        """Report progress, and raise TimeUp after the limit."""
        self.report()
        if self.remaining <= 0:
            raise TimeUp

    def call(self, work: Callable[[], T], stop: Callable[[], None] = lambda: None) -> T:
        """Do work that cannot check the time itself on another thread, while this one does.

        If the solve ends first, ``stop`` asks the work to end too, and it is left to do so.
        """
        pool = ThreadPoolExecutor(1, thread_name_prefix="mtp-solver")
        future = pool.submit(work)
        try:
            while not wait([future], max(min(_REPORT_SECONDS / 2, self.remaining), 0)).done:
                self.check()
        except BaseException:
            stop()
            wait([future], _GRACE_SECONDS)
            raise
        finally:
            pool.shutdown(wait=future.done())
        return future.result()
