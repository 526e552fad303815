"""The server contacts no other machine.

Streamlit would: before it turns away a foreign page's request, it asks the internet for our address. That
look-up is switched off by its private names. Behind it stands a guard that needs none of Streamlit's names.
"""

import ipaddress
import sys
from functools import cache
from importlib import import_module
from typing import Any

_LOOK_UPS = ("get_external_ip", "get_internal_ip")
_NAME_EVENTS = ("socket.getaddrinfo", "socket.gethostbyname")
_EVENTS = frozenset({"socket.connect", "socket.sendto", "socket.sendmsg", *_NAME_EVENTS})


@cache
def stay_offline(host: str) -> None:
    """From now on, this process reaches only this machine. ``host`` is what the server listens on."""
    if not switch_off_look_ups():
        _warn("This Streamlit may try to look up this machine's address on the internet. That is refused.")

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _EVENTS:
            guard(event, arguments, host)

    sys.addaudithook(hook)


def switch_off_look_ups() -> bool:
    """Whether Streamlit still has them where we know them to be."""
    try:
        names = vars(import_module("streamlit.net_util"))
    except ImportError:
        return False
    found = [name for name in _LOOK_UPS if name in names]
    names.update(dict.fromkeys(found, lambda *arguments, **options: None))
    return len(found) == len(_LOOK_UPS)


def guard(event: str, arguments: tuple[Any, ...], own_host: str) -> None:
    """Refuse one of Python's audit events of a socket if it concerns another machine."""
    if event in _NAME_EVENTS:
        host = arguments[0]
    elif isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:  # a Unix socket, or one that is connected already
        return
    host = host.decode(errors="replace") if isinstance(host, bytes) else host
    if host not in (None, "", "localhost", own_host) and not _is_loopback(host):
        _warn(f"Something in the server tried to reach {host}, and was refused.")
        raise PermissionError(f"MTP Explorer contacts no other machine, so not {host}.")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


@cache
def _warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr, flush=True)
