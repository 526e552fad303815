"""Mark the files that students hand in for homework."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from mtp_core.cli.outputs import add_json, check_output, write
from mtp_core.errors import InputError
from mtp_core.words import counted

if TYPE_CHECKING:
    from mtp_core.teaching.homework.marking import Marking


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="FILE", help="hand-ins, or folders of them")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the marks as .csv or .xlsx")
    parser.add_argument(
        "--homework", metavar="LINK", help="the link that you set (default: the homework of most files)"
    )
    parser.add_argument(
        "--worked",
        type=Path,
        metavar="FOLDER",
        help="write each student's exercises with the worked answers there, as HTML",
    )
    add_json(parser)


def run(
    paths: list[Path], output: Path | None, homework: str | None, worked: Path | None, as_json: bool
) -> int:
    from mtp_core.teaching.homework.assignment import Homework
    from mtp_core.teaching.homework.marking import SUFFIXES, mark

    files = list(_files(paths))
    if output:
        check_output(output, SUFFIXES, files)
    marking = mark(
        ((str(file), _content(file)) for file in files), Homework.parse(homework) if homework else None
    )
    if as_json:
        print(json.dumps(_document(marking)))
    elif marking.marked:
        print("\n".join(_lines(marking)))
    for lead, named in (("Marked, but look at it", marking.doubted), ("Not marked", marking.refused)):
        for file, reason in named:
            print(f"{lead}: {file}. {reason}", file=sys.stderr)
    if not marking.marked:
        raise InputError("No file could be marked." if files else "The folder holds no .json file.")
    if output:
        write(output, marking.file(output.suffix))
    if worked:
        _write_worked(marking, worked)
    return 0


def _files(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        yield from sorted(path.rglob("*.json")) if path.is_dir() else [path]


def _content(path: Path) -> bytes | InputError:
    from mtp_core.teaching.homework.hand_in import MAX_BYTES

    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        return InputError(f"It cannot be read: {error.strerror}.")


def _lines(marking: "Marking") -> Iterator[str]:
    assert marking.homework
    students = counted(len(marking.marked), "student")
    yield f"{marking.homework.summary}: {students}. 1 is right, 0 wrong, - left out."
    for _, work in marking.marked:
        each = " ".join("-" if mark is None else str(int(mark.right)) for mark in work.marks)
        yield f"{work.score:>2} of {len(work.marks)}  {each}  {work.name}"


def _document(marking: "Marking") -> dict[str, object]:
    return {
        "homework": marking.homework and str(marking.homework),
        "marks": [
            {
                "name": work.name,
                "file": file,
                "right": work.score,
                "of": len(work.marks),
                "exercises": [mark and mark.right for mark in work.marks],
                "edited": work.edited,
            }
            for file, work in marking.marked
        ],
        "not_marked": [{"file": file, "reason": reason} for file, reason in marking.refused],
    }


def _write_worked(marking: "Marking", folder: Path) -> None:
    from mtp_core.teaching.printed.worksheet import marked_paper

    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for number, (_, work) in enumerate(marking.marked, 1):
        write(folder / f"{number:03}-{work.file_stem}.html", marked_paper(work).encode())
