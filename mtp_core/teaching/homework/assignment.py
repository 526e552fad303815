"""What a lecturer sets, its text in a link, and the exercises that it gives each student.

Version 1 is ``1.COUNT.SEED.KINDS.TITLE.CHECK``: the kinds joined by ``-``, the title as unpadded base64url of
UTF-8, and the first six hexadecimal digits of the SHA-256 of all that stands before the last full stop.
"""

import base64
import hashlib
import re
import unicodedata
from dataclasses import dataclass
from urllib.parse import parse_qs, urlsplit

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import MAX_EXERCISES, Code, series
from mtp_core.words import counted, quoted

VERSION = 1
PARAM = "homework"
LONGEST_NAME = 60

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DAMAGED = "The homework's link is damaged or cut short. Ask for it again, and copy all of it."


@dataclass(frozen=True)
class Homework:
    """``count`` exercises that take the ``kinds`` in turn. The ``seed`` tells it from last year's.

    >>> week = Homework(("start", "model"), 4, 4711, "Week 3")
    >>> print(week)
    1.4.4711.start-model.V2VlayAz.2675ae
    >>> Homework.parse(f"https://example.org/Practice?homework={week}") == week
    True
    """

    kinds: tuple[str, ...]
    count: int
    seed: int
    title: str = ""

    def __post_init__(self) -> None:
        if not self.kinds:
            raise InputError("Homework needs at least one kind of exercise.")
        for kind in self.kinds:
            Code(kind, self.seed)
        if not 1 <= self.count <= MAX_EXERCISES:
            raise InputError(f"Homework has 1 to {MAX_EXERCISES} exercises, not {self.count:,}.")
        object.__setattr__(self, "title", tidy(self.title, "title"))

    @classmethod
    def parse(cls, text: str) -> "Homework":
        """The homework of a whole link, or of its parameter alone."""
        try:
            [text, *_] = parse_qs(urlsplit(text.strip()).query).get(PARAM, [text.strip()])
            version = re.match(r"([0-9]{1,3})\.", text)
            if version and int(version[1]) != VERSION:
                raise InputError(
                    f"The homework is of version {version[1]}, and this release reads version {VERSION}. "
                    "Update MTP Explorer to open it."
                )
            # A mail program may take the full stop after a link for part of it.
            body, _, check = text.rstrip(".").rpartition(".")
            if check != digest(body)[:6]:
                raise InputError(_DAMAGED)
            _, count, seed, kinds, title = body.split(".")
            return cls(
                tuple(kinds.split("-")),
                int(count),
                int(seed),
                base64.urlsafe_b64decode(title + "==").decode(),
            )
        except InputError:
            raise
        except ValueError:
            raise InputError(_DAMAGED) from None

    @property
    def name(self) -> str:
        return self.title or "Homework"

    @property
    def summary(self) -> str:
        """Enough to tell it from other homework in a sentence."""
        return f"{quoted(self.name)} ({counted(self.count, 'exercise')}, code {str(self)[-6:]})"

    def codes(self, student: str) -> list[Code]:
        """One student's exercises: the same tasks as everyone's, with numbers of their own."""
        own = int(digest(f"{self} {name_key(student)}")[:16], 16)
        return series(self.count, own, self.kinds, first_task=self.seed)

    def __str__(self) -> str:
        title = base64.urlsafe_b64encode(self.title.encode()).decode().rstrip("=")
        body = f"{VERSION}.{self.count}.{self.seed}.{'-'.join(self.kinds)}.{title}"
        return f"{body}.{digest(body)[:6]}"


def tidy(text: str, what: str) -> str:
    """A name or title on one line."""
    text = " ".join(printable(text).split())
    if len(text) > LONGEST_NAME:
        raise InputError(f"The {what} has {len(text):,} characters; the limit is {LONGEST_NAME}.")
    return text


def printable(text: str) -> str:
    """The text with a space for each character that would command a terminal or spoil a file."""
    return _UNPRINTABLE.sub(" ", text)


def name_key(name: str) -> str:
    """One name, however it is typed: case, spaces, invisible marks and the coding of accents do not count."""
    visible = "".join(c for c in name if unicodedata.category(c) != "Cf")
    return " ".join(unicodedata.normalize("NFKC", visible).casefold().split())


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
