"""A real server on loopback, for the benchmarks and the tests."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Server(NamedTuple):
    url: str
    pid: int


@contextmanager
def serving(**environment: str) -> Iterator[Server]:
    """Run ``mtp app`` in an empty folder: this checkout's, or the installed one that MTP_COMMAND names."""
    port = free_port()
    command = (
        [os.environ["MTP_COMMAND"]] if "MTP_COMMAND" in os.environ else [sys.executable, "-m", "mtp_core.cli"]
    )
    if "MTP_COMMAND" not in os.environ:
        environment["PYTHONPATH"] = str(ROOT)
    arguments = [*command, "app", "--port", str(port), "--no-browser"]
    with tempfile.TemporaryDirectory() as folder, running(arguments, folder, port, environment) as server:
        yield server


@contextmanager
def running(
    arguments: list[str], folder: str | Path, port: int, environment: dict[str, str]
) -> Iterator[Server]:
    """Run a command that serves the app on ``port``, from when it answers until the block ends."""
    process = subprocess.Popen(arguments, cwd=folder, env=os.environ | environment, stdout=subprocess.DEVNULL)
    try:
        url = f"http://127.0.0.1:{port}"
        _wait_until_up(url, process)
        yield Server(url, process.pid)
    finally:
        process.kill()
        process.wait()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _wait_until_up(url: str, process: subprocess.Popen[bytes]) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        if process.poll() is not None:
            break
        try:
            direct.open(f"{url}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("The server did not start.")
