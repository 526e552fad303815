"""The ``mtp`` command. Exit status: 0 done, 1 no optimal plan, 2 bad input."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from mtp_core import __version__, commands
from mtp_core.errors import InputError
from mtp_core.solver.solution import SolverError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        options = vars(_parser().parse_args(arguments))
        status: int = options.pop("run")(**options)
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


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="mtp", description="Draw, reduce and solve multi-index transportation problems.")
    parser.add_argument("--version", action="version", version=f"MTP Explorer {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(
        run: Callable[..., int], *, files: bool = False, json: bool = False
    ) -> argparse.ArgumentParser:
        sub = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        if files:
            what = "a .json or .xlsx file, or one or several .csv files"
            sub.add_argument("files", nargs="+", type=Path, metavar="FILE", help=what)
        if json:
            sub.add_argument("--json", action="store_true", dest="as_json", help="print JSON")
        return sub

    sub = command(commands.app)
    sub.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    sub.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="0.0.0.0 serves a room (default: this machine)"
    )
    sub.add_argument("--no-browser", action="store_true", help="do not open a browser")

    sub = command(commands.solve, files=True, json=True)
    sub.add_argument("--output", type=Path, metavar="FILE", help="write the plan as .csv, .xlsx or .json")
    sub.add_argument("--time-limit", type=float, metavar="SECONDS", help="stop with the best plan so far")

    sub = command(commands.reduce, json=True)
    sub.add_argument("scheme", nargs="+", metavar="SCHEME", help="such as '12 13 234' or '5: {1,2},{1,3}'")

    sub = command(commands.census, json=True)
    sub.add_argument("s", type=int, metavar="S", help="the number of indices, 2 to 6")

    sub = command(commands.export, files=True)
    sub.add_argument(
        "--output", type=Path, required=True, metavar="FILE", help=".json, .csv, .xlsx, .mps or .lp"
    )

    sub = command(commands.handout, files=True)
    sub.add_argument(
        "--output", type=Path, default=Path("handout.html"), metavar="FILE", help="default: %(default)s"
    )

    sub = command(commands.worksheet)
    sub.add_argument("count", type=int, metavar="N", help="the number of exercises")
    sub.add_argument("--seed", type=int, default=1, help="the same seed gives the same sheet (default: 1)")
    sub.add_argument("--kinds", nargs="+", metavar="KIND", help="such as reduce predict (default: all six)")
    sub.add_argument(
        "--output",
        type=Path,
        default=Path("worksheet.html"),
        metavar="FILE",
        help="default: %(default)s; the key goes beside it, as worksheet-key.html",
    )
    return parser


if __name__ == "__main__":
    sys.exit(main())
