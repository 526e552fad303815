"""The ``mtp`` command. Exit status: 0 done, 1 no optimal plan, 2 bad input."""

import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from mtp_core.cli.arguments import parse
from mtp_core.errors import InputError
from mtp_core.printing import SPELLED_OUT
from mtp_core.solver.solution import SolverError
from mtp_core.solver.watch import is_still_working


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and give its exit status. Without ``arguments``, this is the process's own program."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELLED_OUT)
    status = _run(arguments)
    if arguments is None and is_still_working():
        _leave_now(status)
    return status


def _run(arguments: Sequence[str] | None) -> int:
    try:
        status = parse(arguments)()
        sys.stdout.flush()
    except (InputError, SolverError) as error:
        print(f"mtp: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("mtp: This machine has too little free memory for the problem.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has enough, as in `mtp census 5 | head`. Python would complain again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status


def _leave_now(status: int) -> NoReturn:
    """End the process without waiting for a stopped solve. Every file that was written is closed by now."""
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(status)
