"""Three things that Streamlit does which hurt in a classroom, and how ``mtp app`` stops them."""

import contextlib
import math
import os
import socket
import time

from streamlit import net_util
from streamlit.runtime.media_file_manager import MediaFileManager

_SWEEP_SECONDS = 30


def stay_offline() -> None:
    """Before it turns away a foreign page's request, Streamlit would ask the internet for our address."""
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def send_at_once(descriptor: int) -> None:
    """Turn off Nagle's algorithm for the connections of a listening socket, where the system lets us.

    Streamlit leaves it on, and sends a page in small pieces, so each click would idle for up to 40 ms.
    """
    with contextlib.suppress(OSError, ValueError), socket.socket(fileno=os.dup(descriptor)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def keep_downloads(manager: type[MediaFileManager] = MediaFileManager) -> None:
    """Give a browser half a minute to fetch a file that was made for its click.

    Streamlit deletes such a file in its second sweep, and sweeps after each click of any visitor.
    """
    sweep, last = manager.remove_orphaned_files, -math.inf

    def sweep_now_and_then(self: MediaFileManager) -> None:
        nonlocal last
        if time.monotonic() - last >= _SWEEP_SECONDS:
            last = time.monotonic()
            sweep(self)

    manager.remove_orphaned_files = sweep_now_and_then  # type: ignore[method-assign]
