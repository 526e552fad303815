"""Serve the app."""

from argparse import ArgumentParser

from mtp_core.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="0.0.0.0 serves a room (default: this machine)"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(host: str, port: int | None, no_browser: bool) -> int:
    from mtp_core.ui.serving.server import serve

    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"--port is {port}; ports run from 1 to 65535.")
    serve(host, port, open_browser=not no_browser)
    return 0
