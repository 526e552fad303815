"""From the command line to a call of one command."""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from mtp_core import __version__
from mtp_core.cli.commands import app, census, draw, export, handout, mark, ranges, reduce, solve, worksheet
from mtp_core.cli.inputs import with_source
from mtp_core.errors import InputError

_COMMANDS = (app, solve, ranges, reduce, census, draw, export, handout, worksheet, mark)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def parse(arguments: Sequence[str] | None) -> Callable[[], int]:
    """The command that these arguments ask for, ready to run."""
    parser = _Parser(prog="mtp", description="Draw, reduce and solve multi-index transportation problems.")
    parser.add_argument("--version", action="version", version=f"MTP Explorer {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for command in _COMMANDS:
        name = command.__name__.rpartition(".")[2]
        subparser = subparsers.add_parser(name, help=command.__doc__, description=command.__doc__)
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    options = vars(parser.parse_args(arguments))
    run = options.pop("run")
    return partial(run, **with_source(options))
