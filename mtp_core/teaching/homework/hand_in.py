"""The file that a student hands in. It holds answers alone: no exercises, and no marks."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import Code, exercise
from mtp_core.teaching.exercises.exercise import Mark
from mtp_core.teaching.homework.assignment import Homework, digest, name_key, printable, tidy
from mtp_core.words import counted, quoted

FORMAT = "mtp-hand-in"
VERSION = 1
MAX_BYTES = 200_000

Answer = tuple[str, ...]
"""One text for each blank of an exercise, or none if it was left out."""


@dataclass(frozen=True)
class HandIn:
    """``edited`` says that its file is not as it was downloaded. It can be marked all the same."""

    homework: Homework
    name: str
    answers: tuple[Answer, ...]
    edited: bool = False

    @classmethod
    def blank(cls, homework: Homework, name: str) -> "HandIn":
        name = tidy(name, "name")
        if not any(map(str.isalnum, name)):
            raise InputError("The name has no letter or digit.")
        return cls(homework, name, ((),) * homework.count)

    @cached_property
    def codes(self) -> list[Code]:
        return self.homework.codes(self.name)

    @cached_property
    def marks(self) -> list[Mark | None]:
        """For each exercise its mark, or None if it was left out."""
        return list(map(_mark, self.codes, self.answers))

    @property
    def score(self) -> int:
        return sum(mark.right for mark in self.marks if mark)

    @property
    def key(self) -> str:
        return name_key(self.name)

    @property
    def file_stem(self) -> str:
        """The name, as far as every file system takes it."""
        kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in self.name)
        return "-".join(kept.split())[:40]

    @property
    def check(self) -> str:
        """It gives away a slip or a change of name in an editor. It is no signature."""
        return digest(json.dumps([str(self.homework), self.name, self.answers]))[:12]

    def with_answer(self, position: int, texts: Sequence[str]) -> "HandIn":
        answer = tuple(map(printable, texts)) if any(map(str.strip, texts)) else ()
        return replace(self, answers=(*self.answers[:position], answer, *self.answers[position + 1 :]))

    def to_text(self) -> str:
        """The file, in ASCII, so that no program on its way can change its coding."""
        head = {"format": FORMAT, "version": VERSION, "homework": str(self.homework), "name": self.name}
        head["check"] = self.check
        lines = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in head.items())
        answers = ",\n".join(f"    {json.dumps(answer)}" for answer in self.answers)
        return f'{{\n{lines}  "answers": [\n{answers}\n  ]\n}}\n'


def read_hand_in(content: bytes) -> HandIn:
    """What ``to_text`` wrote. Any other key is passed over."""
    document = _document(content)
    homework, name, answers = (_entry(document, *wanted) for wanted in _ENTRIES)
    blank = HandIn.blank(_homework(homework), name)
    if len(answers) != len(blank.answers):
        wanted = counted(len(blank.answers), "exercise")
        raise InputError(f"It is damaged: it has {counted(len(answers), 'answer')} for {wanted}.")
    for number, (code, answer) in enumerate(zip(blank.codes, answers, strict=True), 1):
        blanks = len(exercise(code).fields)
        if not (isinstance(answer, list) and all(isinstance(text, str) for text in answer)):
            raise InputError(f"It is damaged: answer {number} is not a list of texts.")
        if len(answer) not in (0, blanks):
            raise InputError(
                f"It is damaged, or its name was changed: answer {number} has "
                f"{counted(len(answer), 'part')}, and the exercise for {quoted(blank.name)} has {blanks}."
            )
    work = replace(blank, answers=tuple(tuple(map(printable, answer)) for answer in answers))
    work = replace(work, edited=document.get("check") != work.check)
    _ = work.marks  # now, while its exercises are in the cache: making them is most of the work
    return work


_ENTRIES = (("homework", str, "text"), ("name", str, "text"), ("answers", list, "list"))


def _document(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_BYTES:
        raise InputError(f"It is no hand-in: none has more than {MAX_BYTES:,} bytes.")
    if not content.strip():
        raise InputError("It is empty.")
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        if FORMAT in error.doc:
            raise InputError(f"It is damaged or cut short, at line {error.lineno}.") from None
        document = None
    except (ValueError, RecursionError):
        if FORMAT.encode() in content:
            raise InputError(
                "It is damaged: it has been saved again, and is no longer JSON in UTF-8."
            ) from None
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("It is no hand-in. Ask for the .json file that the homework's last step downloads.")
    if (version := _entry(document, "version", int, "number")) != VERSION:
        raise InputError(
            f"It is of version {version}, and this release reads version {VERSION}. Update MTP Explorer."
        )
    return document


def _entry(document: dict[str, Any], key: str, kind: type, word: str) -> Any:
    if not isinstance(document.get(key), kind):
        raise InputError(f"It is damaged: “{key}” is {f'no {word}' if key in document else 'missing'}.")
    return document[key]


def _homework(text: str) -> Homework:
    try:
        return Homework.parse(text)
    except InputError as error:
        raise InputError(f"Its “homework” cannot be read. {str(error).partition(' Ask for')[0]}") from None


def _mark(code: Code, answer: Answer) -> Mark | None:
    try:
        return exercise(code).check(answer) if answer else None
    except InputError as error:
        return Mark(False, str(error))
