"""Serve the app."""

import os
from argparse import ArgumentParser

from mtp_core.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="0.0.0.0 serves a room (default: this machine)"
    )
    parser.add_argument(
        "--public-url", metavar="URL", help="where a reverse proxy offers the app: https://or.example.edu/mtp"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(host: str, port: int | None, public_url: str | None, no_browser: bool) -> int:
    from mtp_core.ui.serving.server import serve

    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"--port is {port}; ports run from 1 to 65535.")
    if public_url is not None:
        os.environ["MTP_PUBLIC_URL"] = public_url  # where the pages look for it
    serve(host, port, open_browser=not no_browser)
    return 0
