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
from urllib.parse import urlsplit

import psutil

ROOT = Path(__file__).resolve().parents[1]


class Server(NamedTuple):
    url: str
    pid: int


@contextmanager
def serving(checkout: Path = ROOT, /, **environment: str) -> Iterator[Server]:
    """Run ``mtp app`` in an empty folder: a checkout's, or the installed one that MTP_COMMAND names."""
    port = free_port()
    command = (
        [os.environ["MTP_COMMAND"]] if "MTP_COMMAND" in os.environ else [sys.executable, "-m", "mtp_core.cli"]
    )
    if "MTP_COMMAND" not in os.environ:
        environment["PYTHONPATH"] = str(checkout)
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
        url = f"http://127.0.0.1:{port}" + urlsplit(environment.get("MTP_PUBLIC_URL", "")).path
        _wait_until_up(url, process)
        yield Server(url, process.pid)
    finally:
        process.kill()
        process.wait()


def wait_until_idle(server: Server) -> None:
    """A server warms up for some seconds after its start, as it would before a class arrives."""
    process = psutil.Process(server.pid)
    while process.cpu_percent(interval=0.5) > 10:
        pass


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
