"""Work that is done first come, first served, unless one piece of it takes long."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Place:
    def __init__(self) -> None:
        self.started, self.done = threading.Event(), threading.Event()
        self.deadline = 0.0


class Line:
    """Whoever has been served for ``patience`` seconds holds nobody up: the next one starts beside them."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._lock = threading.Lock()
        self._last: _Place | None = None

    @contextmanager
    def served(self) -> Iterator[None]:
        mine = _Place()
        with self._lock:
            before, self._last = self._last, mine
        if before:
            before.started.wait()
            before.done.wait(max(0, before.deadline - time.monotonic()))
        mine.deadline = time.monotonic() + self._patience
        mine.started.set()
        try:
            yield
        finally:
            mine.done.set()
