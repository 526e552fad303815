"""Pages are drawn first come, first served, unless one of them takes long.

Python runs one thread at a time anyway. Scripts that run side by side pass that right back and forth at every
message and file look-up, and so waste most just when the server is busiest.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Place:
    def __init__(self) -> None:
        self.started, self.done = threading.Event(), threading.Event()
        self.deadline = 0.0


class Line:
    """Whoever has been served for ``patience`` seconds holds nobody up: the next one starts beside them.

    Nobody waits over ``longest`` seconds, however many slow ones came before.
    """

    def __init__(self, patience: float, longest: float) -> None:
        self._patience, self._longest = patience, longest
        self._lock = threading.Lock()
        self._last: _Place | None = None

    @contextmanager
    def served(self) -> Iterator[None]:
        mine, latest = _Place(), time.monotonic() + self._longest
        with self._lock:
            before, self._last = self._last, mine
        if before:
            before.started.wait()
            before.done.wait(max(0, min(before.deadline, latest) - time.monotonic()))
        mine.deadline = time.monotonic() + self._patience
        mine.started.set()
        try:
            yield
        finally:
            mine.done.set()


PAGES = Line(patience=0.2, longest=2)
"""A script waits here after its callbacks. Before them, the visitor's next click would cancel this one."""
