"""The time limit and the progress reports of one solve."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from mtp_core.problems.arrays import Array
from mtp_core.solver.solution import Progress

T = TypeVar("T")

_REPORT_SECONDS = 0.2
_GRACE_SECONDS = 0.2
_THREAD_NAME = "mtp-solver"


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
        self._caller = threading.get_ident()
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

    def check(self) -> None:
        """Report progress if that is due and this is the caller's thread. Raises TimeUp after the limit."""
        seconds = self.seconds
        if self._progress and seconds >= self._next_report and threading.get_ident() == self._caller:
            self._next_report = seconds + _REPORT_SECONDS
            self._progress(Progress(self._phase, seconds, self.signed(self.best), self.signed(self.bound)))
        if self.remaining <= 0:
            raise TimeUp

    def call(self, work: Callable[[], T]) -> T:
        """Do work on another thread, while this one keeps the time and reports.

        If the limit passes or the listener raises, no time remains, which the work sees at its next check.
        It has a moment to finish; after that it is left to end by itself. Python waits for that on its way
        out, and has to: it aborts if a daemon thread comes back from HiGHS while it shuts down.
        """
        pool = ThreadPoolExecutor(1, thread_name_prefix=_THREAD_NAME)
        future = pool.submit(work)
        try:
            while not wait([future], max(min(_REPORT_SECONDS / 2, self.remaining), 0)).done:
                self.check()
        except BaseException as stop:
            self._limit = 0
            if not (wait([future], _GRACE_SECONDS).done and isinstance(stop, TimeUp)):
                raise
        finally:
            pool.shutdown(wait=future.done())
        return future.result()


class Trial(Watch):
    """The watch of a side job that may take ``seconds``. It also stops when the solve does."""

    def __init__(self, watch: Watch, seconds: float) -> None:
        super().__init__(seconds, None, watch.sign)
        self._whole_solve = watch

    @property
    def remaining(self) -> float:
        return min(super().remaining, self._whole_solve.remaining)

    def check(self) -> None:
        self._whole_solve.check()
        super().check()


def is_still_working() -> bool:
    """Whether the thread of some solve is running. HiGHS may take many seconds to notice a stop."""
    return any(thread.name.startswith(_THREAD_NAME) for thread in threading.enumerate())
