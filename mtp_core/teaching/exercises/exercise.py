"""What every exercise consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mtp_core.errors import InputError
from mtp_core.words import listed, quoted


@dataclass(frozen=True)
class Field:
    """A blank to fill: typed text, or one of ``options``, or ``several`` of them joined by spaces."""

    label: str
    options: tuple[str, ...] = ()
    several: bool = False
    example: str = ""


@dataclass(frozen=True)
class Mark:
    """Whether an answer is right, and why."""

    right: bool
    reason: str


@dataclass(frozen=True)
class Exercise:
    """A question with its hint and worked answer. ``picture`` is HTML; all else is plain text.

    ``answer`` is one right text for each field. ``judge`` takes such texts, none of them blank.
    """

    question: str
    picture: str
    fields: tuple[Field, ...]
    hint: str
    answer: tuple[str, ...]
    working: tuple[str, ...]
    judge: Callable[..., Mark]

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
        pairs = zip(self.fields, self.answer, strict=True)
        return "; ".join(f"{f.label}: {listed(text.split()) if f.several else text}" for f, text in pairs)
