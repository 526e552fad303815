"""Lists as a program has them, such as ``supply = [20, 30]``, turned into plain lines of numbers."""

import re

from mtp_core.files.sheets.cells.numbers import is_counting, is_number
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, hint, role, words

_LONGEST = 1_000_000
_SAMPLE = 20_000
_LIST = re.compile(r"(?:[=:(]|^ *+-|^)[ \t]*+\[\s*+\[?\s*+-?\d[\d.]*+[ ,]++-?\d", re.MULTILINE)
_BRACED = re.compile(r"\{\s*+\{\s*+-?\d|[=\]]\s*+\{[-\d.,\s]++\};")
_DECLARED = re.compile(
    r"\b(?:(?:std::)?vector ?<[\w<>: ]{1,60}>|const|static|final|public|private|new"
    r"|int|long|float|double)(?!\w)|\[[\w,]{0,20}\]"
)
"""Types and sizes in C, C++, C# and Java."""
_STATEMENT = re.compile(r"^([ \t]*\w+[ \t]*=\s*[-\d.]++\s[-\d.\s]++);", re.MULTILINE)
"""A list with no brackets, as LINGO has it."""
_BARE = re.compile(r"^(\w+ ?= ?)([\d.]++(?:[,;] ?[\d.]++)++)(?=\r?$)", re.MULTILINE)
"""``c=4,6;5,3``"""
_SUBSCRIPTED = re.compile(
    r"^ *+([^\W\d]{1,8})1 ?= ?[\d.]*\d(?:[,;]? ++\1\d++ ?= ?[\d.]*\d)++[,;.]?(?= *\r?$)", re.MULTILINE
)
_TUPLE = re.compile(r"= ?\(([\d.]++(?:[,;] [\d.]++)++)\)[,;.]?(?= *\r?$)", re.MULTILINE)
_REMARKED = re.compile(r"^([^][\n]*+)(.*\])[ \t;,)]*+(?:%|#|//)(.*)", re.MULTILINE)
_CLUTTER = re.compile(
    r"^[a-z ;]+;(?=\r?$)|^ *- (?=\[|[\d.]+\r?$)|^[ \t]*+(?:#|//|%).*\[ ?-?\d.*", re.MULTILINE
)
"""``clc; clear all;`` would pass for headings, YAML's dash for a forbidden route, a comment for a list."""
_ROWS = re.compile(r"^[-\d., ]++(?:;[-\d., ]++)++;?(?=\r?$)", re.MULTILINE)
_CHANGES = (
    r"\]\s*+\]\)?(?:\.T\b|\.transpose| ?[*/] ?\d)",
    r";[-\d.,\s]++\]\.?'",
    r"= ?-(?:np\.array\()?\[",
    r"^[ \t]*+(?:c|costs?|profits?|supply|demand)"
    r"(?:[\[(][\d, ]++[\])]|\[[\"'][^]\n]++\])++ ?[-+*]?= ?[-\w.]++;?\r?$",
)
"""A matrix is turned, scaled or negated, or one entry is set anew."""
_CHANGE = re.compile("|".join(_CHANGES), re.MULTILINE | re.IGNORECASE)


def refusal_of_program(name: str, text: str) -> str:
    """Why the lists of a program are not its problem as they stand. Blank for any other text."""
    if not _may_be_program(text) or not re.search(r"= ?-?(?:np\.array\()?[\[{]", text):
        return ""
    if not (change := _CHANGE.search(text)):
        return ""
    line = text.count("\n", 0, change.end()) + 1
    return f"{name} changes its numbers in line {line}, and is not run. Write them out as they are meant."


def plain_lines(text: str) -> str:
    """The text with a line for each name and one for each row. Any other text stays as it is."""
    if not _may_be_program(text):
        return text
    text = _SUBSCRIPTED.sub(_series, text)
    text = _TUPLE.sub(lambda found: "= " + re.sub("[,;] ", " ", found[1]), text)
    if _BRACED.search(text):
        text = _DECLARED.sub("", text).replace("{", "[").replace("}", "]")
    if len(bare := _BARE.findall(text)) > 2 and not all(
        is_number(part) for _, parts in bare for part in parts.split(";")
    ):
        text = _BARE.sub(r"\1[\2]", text)
    if not _LIST.search(text):
        return _with_rows(_STATEMENT.sub(r"\1", text))
    text = _REMARKED.sub(_named, _CLUTTER.sub("", text))
    text = re.sub(r"\b(?:np|numpy)\.array|[\"'{}()]", "", text)
    text = re.sub(
        r"\[[^][]*\]", lambda row: " ".join(row[0].replace(",", " ").split()).replace(";", "\n"), text
    )
    lines = (line.strip(" \t,;=:") for line in re.split(r"[][;\r\n]", text))
    return "\n".join(filter(None, lines))


def _may_be_program(text: str) -> bool:
    """In a long table of ours, brackets are part of a label."""
    return len(text) <= _LONGEST and ",cost,relation,total" not in text


def _named(line: re.Match[str]) -> str:
    """A list without the comment after it. That becomes its name, if only it says what the list holds."""
    name, numbers, comment = line.groups()
    said = [word for word in words(comment) if role(word) in COSTS | TOTALS]
    return (said[0] if len(said) == 1 and "=" in name and not hint(name) else name) + numbers


def _with_rows(text: str) -> str:
    """Lists between semicolons, ``4,6,9;5,2,3``, unless they may be single numbers, as in ``4,6;5,2``."""
    lines = [line for line in text[:_SAMPLE].splitlines() if ";" in line]
    parts = [part.strip() for line in lines for part in line.rstrip(";").split(";")]
    are_lists = all(map(_ROWS.fullmatch, lines)) and 2 * sum(map(is_number, parts)) < len(parts)
    if not are_lists or any(len(part.replace(",", " ").split()) < 2 for part in parts):
        return text
    return _ROWS.sub(lambda line: re.sub("; *", "\n", line[0].rstrip(";")), text)


def _series(line: re.Match[str]) -> str:
    """``a1=30, a2=45`` as ``a 30 45``, if the numbers after the name count up."""
    counts, numbers = zip(*re.findall(r"(\d+) ?= ?([\d.]*\d)", line[0]), strict=True)
    return " ".join([line[1], *numbers]) if is_counting(counts) else line[0]
