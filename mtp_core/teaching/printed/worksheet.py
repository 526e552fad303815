"""A worksheet, its answer key, and a student's marked homework: HTML files that need nothing else."""

import hashlib
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files

from mtp_core.errors import InputError
from mtp_core.figures.palette import FONT, INK, PAPER
from mtp_core.figures.styles import STYLE
from mtp_core.teaching.exercises.catalogue import KINDS, MAX_EXERCISES, Code, exercise, series
from mtp_core.teaching.exercises.exercise import Field, Mark
from mtp_core.teaching.homework.hand_in import Answer, HandIn
from mtp_core.words import counted

USUAL_KINDS = ("drawing", "theorems", "reduce", "decode", "margin", "predict")
"""A sheet that names no kinds must stay the one that was printed with its seed, so this never grows."""

_SHEET_STYLE = files("mtp_core.teaching.printed").joinpath("worksheet.css").read_text(encoding="utf-8")
_STYLE = f"body{{font-family:{FONT};color:{INK};background:{PAPER}}}{STYLE}{_SHEET_STYLE}"


def worksheet(count: int, seed: int, kinds: Sequence[str] | None = None) -> tuple[str, str]:
    """The sheet and its key. The exercises take ``kinds`` in turn; by default ``USUAL_KINDS``.

    The sheet shows neither the seed nor the exercises' codes, since either would lead to the answers.
    A short mark on both files tells which key belongs to which sheet.

    >>> sheet, key = worksheet(4, seed=1, kinds=["reduce", "predict"])
    >>> sheet.count("<section>"), key.count("<section>")
    (4, 4)
    """
    codes = worksheet_codes(count, seed, kinds)
    mark = hashlib.sha256(" ".join(map(str, codes)).encode()).hexdigest()[:4].upper()
    name = '<div>Name <span class="blank"></span></div>'
    facts = f"<small>{counted(count, 'exercise')}, seed {seed}</small>"
    return (
        _document(f"Worksheet {mark}", name, (_task(n, code) for n, code in enumerate(codes, 1))),
        _document(f"Answer key {mark}", facts, (_answer(n, code) for n, code in enumerate(codes, 1))),
    )


def worksheet_codes(count: int, seed: int, kinds: Sequence[str] | None = None) -> list[Code]:
    """The exercises of a sheet, no two of them alike."""
    if not 1 <= count <= MAX_EXERCISES:
        raise InputError(f"A worksheet has 1 to {MAX_EXERCISES} exercises, not {count:,}.")
    firsts = [Code(kind, seed) for kind in kinds or USUAL_KINDS]  # checks the seed and all kinds
    return series(count, seed, [first.kind for first in firsts], first_task=seed)


def marked_paper(work: HandIn) -> str:
    """One student's exercises, each with their answer, its mark and the worked answer."""
    facts = f"<small>{escape(work.homework.name)}: {work.score} of {work.homework.count} right</small>"
    numbers = range(1, work.homework.count + 1)
    return _document(escape(work.name), facts, map(_marked, numbers, work.codes, work.answers, work.marks))


def _question(number: int, code: Code) -> str:
    made = exercise(code)
    words = f"<h2>{number}. {KINDS[code.kind].title}</h2><p>{escape(made.question)}</p>"
    # A drawing floats beside the words, so it comes first; tables stand below them.
    return made.picture + words if "mtp-drawing" in made.picture else words + made.picture


def _task(number: int, code: Code) -> str:
    blanks = "".join(map(_blank, exercise(code).fields))
    room = "room rounds" if code.kind == "improve" else "room"
    return f'{_question(number, code)}<div class="{room}"></div><div class="fields">{blanks}</div>'


def _blank(field: Field) -> str:
    if field.rows:
        heads = "".join(f"<th>{escape(label)}</th>" for label in (field.label, *field.columns))
        rows = "".join(
            f"<tr><th>{escape(row)}</th>{'<td></td>' * len(field.columns)}</tr>" for row in field.rows
        )
        return f'<table class="plan"><tr>{heads}</tr>{rows}</table>'
    options = "".join(f'<span class="option">{escape(option)}</span>' for option in field.options)
    blank = options or '<span class="blank"></span>'
    return f"<div>{escape(field.label)} {blank}</div>"


def _answer(number: int, code: Code) -> str:
    made = exercise(code)
    return (
        f"<h2>{number}. {escape(made.answer_text)} <code>{code}</code></h2>"
        f"<p><small>{escape(made.question)}</small></p>{_working(code)}"
    )


def _marked(number: int, code: Code, answer: Answer, mark: Mark | None) -> str:
    made, given = exercise(code), "<p><b>Left out.</b></p>"
    if mark:
        verdict, reason = ("Right", "") if mark.right else ("Wrong", f"<br>{escape(mark.reason)}")
        given = f'<p class="{verdict.lower()}"><b>{verdict}.</b> {escape(made.in_words(answer))}{reason}</p>'
    key = f"<p><b>Worked answer.</b> {escape(made.answer_text)} <code>{code}</code></p>"
    return _question(number, code) + given + key + _working(code)


def _working(code: Code) -> str:
    made = exercise(code)
    lines = "".join(f"<li>{escape(line)}</li>" for line in made.working)
    return f'<div class="working"><ul>{lines}</ul>{made.solved}</div>'


def _document(title: str, aside: str, sections: Iterable[str]) -> str:
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body>"
        f"<header><div><small>Multi-index transportation problems</small><h1>{title}</h1></div>"
        f"{aside}</header>\n"
        + "".join(f"<section>{section}</section>\n" for section in sections)
        + "</body></html>\n"
    )
