"""Where a command's results go: files, JSON, and a line of progress."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from mtp_core.errors import InputError
from mtp_core.words import listed, quoted


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON")


def check_output(output: Path, suffixes: Sequence[str], inputs: Sequence[Path]) -> None:
    """Refuse before the work what would fail after it, or would destroy an input."""
    if output.suffix.lower() not in suffixes:
        raise InputError(f"--output is {quoted(output.name)}; it must end in {listed(suffixes, 'or')}.")
    try:
        if not output.parent.is_dir():
            raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise InputError(f"--output would overwrite the input {output}. Choose another name.")
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"Wrote {path}.", file=sys.stderr)


def status_line(text: str) -> None:
    """Show progress on one line that is written over, and only to a person at a terminal."""
    if sys.stderr.isatty():
        print(f"\r{text:<70}\r", end="", file=sys.stderr, flush=True)
