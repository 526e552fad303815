"""Write a printable sheet of exercises, and its answer key."""

from argparse import ArgumentParser
from pathlib import Path

from mtp_core.cli.outputs import check_output, write


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("count", type=int, metavar="N", help="the number of exercises")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same sheet (default: 1)")
    parser.add_argument(
        "--kinds",
        nargs="+",
        metavar="KIND",
        help="any of start, improve, whatif and model, and of the default: "
        "drawing theorems reduce decode margin predict",
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("worksheet.html"),
        metavar="FILE",
        help="default: %(default)s; the key goes beside it, as worksheet-key.html",
    )


def run(count: int, seed: int, kinds: list[str] | None, output: Path) -> int:
    from mtp_core.teaching.printed.worksheet import worksheet as pages

    check_output(output, (".html", ".htm"), [])
    sheet, key = pages(count, seed, kinds)
    write(output, sheet.encode())
    write(output.with_stem(f"{output.stem}-key"), key.encode())
    return 0
