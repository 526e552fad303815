"""Things that Streamlit does which hurt in a classroom, and how the server stops them.

All are tunings. Where a system or a newer Streamlit does not allow one, the app runs without it.
"""

import contextlib
import inspect
import math
import os
import socket
import time
from importlib import import_module
from typing import Any

_SWEEP_SECONDS = 30


def send_at_once(descriptor: int) -> None:
    """Turn off Nagle's algorithm for the connections of a listening socket, where the system lets us.

    Streamlit leaves it on, and sends a page in small pieces, so each click would idle for up to 40 ms.
    """
    with contextlib.suppress(OSError, ValueError), socket.socket(fileno=os.dup(descriptor)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def do_first_page_work() -> None:
    """Do now what Streamlit leaves for the first page, where a whole class would wait for it."""
    inspect.stack()  # the first call looks up the file of every module
    with contextlib.suppress(ImportError):
        import_module("streamlit.emojis")


def keep_downloads() -> None:
    """Give a browser half a minute to fetch a file that was made for its click.

    Streamlit deletes such a file in its second sweep, and sweeps after each click of any visitor.
    """
    try:
        from streamlit.runtime.media_file_manager import MediaFileManager

        sweep, last = MediaFileManager.remove_orphaned_files, -math.inf
    except (ImportError, AttributeError):
        return

    def sweep_now_and_then(*arguments: Any, **options: Any) -> None:
        nonlocal last
        if time.monotonic() - last >= _SWEEP_SECONDS:
            last = time.monotonic()
            sweep(*arguments, **options)

    MediaFileManager.remove_orphaned_files = sweep_now_and_then  # type: ignore[method-assign]
