"""What every exercise consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mtp_core.errors import InputError
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.words import listed, quoted


@dataclass(frozen=True)
class Field:
    """A blank to fill: typed text, or one of ``options``, or ``several`` of them joined by spaces.

    With ``rows`` and ``columns`` it is a table, and its text is that of ``typed.table_text``.
    """

    label: str
    options: tuple[str, ...] = ()
    several: bool = False
    example: str = ""
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()

    def in_words(self, text: str) -> str:
        words = listed(text.split()) if self.several else text
        return f"{self.label}: {words.strip() or 'left out'}"


@dataclass(frozen=True)
class Mark:
    """Whether an answer is right, and why."""

    right: bool
    reason: str


@dataclass(frozen=True)
class Exercise:
    """A question with its hint and worked answer. ``picture`` and ``solved`` are HTML; all else is text.

    ``answer`` is one right text for each field. ``judge`` takes such texts, none of them blank.
    ``attempt`` is the same task as moves on a tableau, where it can be done that way, and ``solved`` is that
    tableau at the end.
    """

    question: str
    picture: str
    fields: tuple[Field, ...]
    hint: str
    answer: tuple[str, ...]
    working: tuple[str, ...]
    judge: Callable[..., Mark]
    attempt: Attempt | None = None
    solved: str = ""

    def check(self, answers: Sequence[str]) -> Mark:
        """Mark one text for each field. An InputError means that they could not be read."""
        texts = [text.strip() for text in answers]
        for field, text in zip(self.fields, texts, strict=True):
            if not text:
                raise InputError(f"“{field.label}” has no answer yet.")
            for choice in text.split() if field.several else [text]:
                if field.options and choice not in field.options:
                    raise InputError(
                        f"“{field.label}” is {listed(field.options, 'or')}, not {quoted(choice)}."
                    )
        return self.judge(*texts)

    @property
    def answer_text(self) -> str:
        return self.in_words(self.answer)

    def in_words(self, answers: Sequence[str]) -> str:
        return "; ".join(map(Field.in_words, self.fields, answers))
