"""A pile of hand-ins as a table of marks. A file that cannot be marked is named, and stops no other."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from mtp_core.errors import InputError
from mtp_core.files.write import inert_csv, workbook
from mtp_core.teaching.homework.assignment import Homework, printable
from mtp_core.teaching.homework.hand_in import HandIn, read_hand_in
from mtp_core.words import quoted

SUFFIXES = (".csv", ".xlsx")
_EDITED = "Its name or answers were changed after it was downloaded."


@dataclass(frozen=True)
class Marking:
    """``marked`` pairs files' names with their hand-ins, by student, and ``refused`` with the reasons."""

    homework: Homework | None
    marked: tuple[tuple[str, HandIn], ...]
    refused: tuple[tuple[str, str], ...]

    @property
    def doubted(self) -> list[tuple[str, str]]:
        """The files that were marked but need a look, with the reasons."""
        return [(file, _EDITED) for file, work in self.marked if work.edited]

    @property
    def table(self) -> list[list[str | float]]:
        """A header, and a row for each student. An exercise has 1, 0, or nothing if it was left out."""
        codes = self.marked[0][1].codes if self.marked else []
        exercises = [f"{number} {code.kind}" for number, code in enumerate(codes, 1)]
        rows: list[list[str | float]] = [["name", "right", "of", "percent", *exercises, "file", "note"]]
        for file, work in self.marked:
            each: list[str | float] = ["" if mark is None else int(mark.right) for mark in work.marks]
            percent = round(100 * work.score / len(codes), 1)
            rows.append([work.name, work.score, len(codes), percent, *each, file, "edited" * work.edited])
        return rows

    def file(self, suffix: str) -> bytes:
        """The table as CSV, or as a workbook whose second sheet has the files that were not marked."""
        if suffix.lower() == ".csv":
            return inert_csv(self.table)
        refused: list[list[str | float]] = [[file, why] for file, why in (("file", "reason"), *self.refused)]
        sheets = [("marks", iter(self.table)), ("not marked", iter(refused))]
        return workbook(sheets[: 1 + bool(self.refused)], len(self.marked))


def mark(files: Iterable[tuple[str, bytes | InputError]], homework: Homework | None = None) -> Marking:
    """Mark files, each given as its name and its content or the reason that it has none.

    Without ``homework`` it is the one that most students did. Of two with one name the first counts,
    unless it alone was edited.
    """
    read: list[tuple[str, HandIn]] = []
    refused: list[tuple[str, str]] = []
    for file, content in files:
        try:
            if isinstance(content, InputError):
                raise content
            read.append((printable(file), read_hand_in(content)))
        except InputError as error:
            refused.append((printable(file), printable(str(error))))
    done = Counter(which for which, _ in dict.fromkeys((work.homework, work.key) for _, work in read))
    homework = homework or max(done, key=done.__getitem__, default=None)
    marked: dict[str, tuple[str, HandIn]] = {}
    for file, work in sorted(read, key=lambda pair: pair[1].edited):
        if homework and work.homework != homework:
            other = f"{work.homework.summary}, not {homework.summary}"
            refused.append((file, f"It is by {quoted(work.name)}, for other homework: {other}."))
        elif work.key in marked:
            refused.append((file, _second(work, *marked[work.key])))
        else:
            marked[work.key] = file, work
    return Marking(homework, tuple(marked[key] for key in sorted(marked)), tuple(refused))


def _second(work: HandIn, first_file: str, first: HandIn) -> str:
    lead = f"It is a second hand-in with the same name, {quoted(work.name)}; {first_file} was marked."
    lead += f" {_EDITED}" * work.edited
    if work.answers == first.answers:
        return f"{lead} The answers are the same."
    return f"{lead} This one would get {work.score} of {work.homework.count}, and that one has {first.score}."
