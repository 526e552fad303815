"""The text of a formula as tokens in postfix order."""

import re
from collections.abc import Iterator
from functools import cache, partial

from mtp_core.files.models.excel.book import LAST_COLUMN, LAST_ROW, Call, Name, Range, Token, Tokens
from mtp_core.files.models.excel.values import Cause, Fault, error

UNREADABLE = Fault(Cause.NOT_LINEAR, "has a formula that cannot be read")
ELSEWHERE = Fault(Cause.NOT_COMPUTED, "refers to another workbook")

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
_LETTER = r"[\w.?\\\x80-\U0010ffff]"
"""Of a name. The vowel signs of Thai and Hindi are no letters to Python."""
_FIRST_SHEET = rf"(?!{_COLUMN}{_ROW}:){_LETTER}++:"
"""Of ``Jan:Mar!B2``, but not of ``A1:Costs!B2``."""
_TOKEN = re.compile(
    rf"""\s*(?:
    "(?P<text>(?:[^"]|"")*+)"
    |(?P<function>[^\W\d][\w.]*+)\(
    |(?:(?P<sheet>'(?:[^']|'')++'|(?:\[\d+\])?(?:{_FIRST_SHEET})?{_LETTER}*+|\#REF)!)?
     (?:(?P<range>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?!{_LETTER}|[(\[!])
       |(?P<error>\#[A-Z/0]+[!?]?)
       |(?P<name>(?![\d.]){_LETTER}++)(?:\[(?P<part>(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+)\])?)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<sign><=|>=|<>|[-+*/^&%=<>:,;(){{}}])
    )""",
    re.VERBOSE,
)
_LEVELS = [["=", "<>", "<", "<=", ">", ">="], ["&"], ["+", "-"], ["*", "/"], ["^"]]
_STRENGTH = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}


def later(text: str) -> Tokens:
    return cache(partial(parse, text))


def parse(text: str) -> list[Token]:
    """Tokens that give a fault, if the text is no formula that we know.

    >>> [getattr(token, "function", token) for token in parse("1+2*-3")]
    [1.0, 2.0, 3.0, 'negative', '*', '+']
    """
    try:
        return _Parser(text.strip().removeprefix("=")).whole()
    except (ValueError, RecursionError):
        return [UNREADABLE]


def parse_range(text: str, sheet: str = "") -> Range:
    """``B2``, ``$B$2:$E$4``, ``B:E`` or ``2:4``."""
    first, _, last = text.upper().partition(":")
    edges, moves = [], []
    for end, row, column in ((first, 0, 0), (last or first, LAST_ROW, LAST_COLUMN)):
        if not (found := re.fullmatch(r"(?:(\$?)([A-Z]{1,3}))?(?:(\$?)([0-9]{1,7}))?", end)):
            raise ValueError(text)
        edges += [int(found[4]) - 1 if found[4] else row, column_number(found[2]) if found[2] else column]
        moves += [found[3] == "", found[1] == ""]
    top, left, bottom, right = edges
    return Range(sheet, top, left, bottom, right, tuple(moves))


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _pieces(text: str) -> Iterator[re.Match[str]]:
    at = 0
    while at < len(text):
        if not (piece := _TOKEN.match(text, at)):
            raise ValueError(text)
        at = piece.end()
        yield piece


def _operand(piece: re.Match[str]) -> Token:
    sheet = piece["sheet"] or ""
    sheet = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
    sheet = sheet.removeprefix("[0]")
    if piece["text"] is not None:
        return piece["text"].replace('""', '"')
    if piece["number"]:
        return float(piece["number"])
    if piece["error"] or sheet == "#REF":
        return error(piece["error"] or "#REF!")
    if "[" in sheet:
        return ELSEWHERE
    if piece["range"] and (area := parse_range(piece["range"], sheet)).right <= LAST_COLUMN:
        return area
    if not (name := (piece["name"] or piece["range"] or "").lower()):
        raise ValueError(piece[0])
    return name == "true" if name in ("true", "false") else Name(sheet, name, piece["part"])


class _Parser:
    def __init__(self, text: str) -> None:
        self.pieces = list(_pieces(text))[::-1]
        self.tokens: list[Token] = []

    def whole(self) -> list[Token]:
        self._union()
        if self.pieces:
            raise ValueError
        return self.tokens

    def _sign(self) -> str:
        return (self.pieces[-1]["sign"] or "") if self.pieces else ""

    def _take(self, *signs: str) -> str:
        return self.pieces.pop()["sign"] if self._sign() in signs else ""

    def _close(self, sign: str) -> None:
        if not self._take(sign):
            raise ValueError

    def _union(self) -> None:
        if (count := self._list(",", ";")) > 1:
            self.tokens.append(Call("union", count))

    def _list(self, *separators: str) -> int:
        count = 0
        while count == 0 or self._take(*separators):
            if self._sign() in (*separators, ")"):
                self.tokens.append(None)
            else:
                self._expression()
            count += 1
        return count

    def _expression(self, level: int = 0) -> None:
        self._signed()
        while _STRENGTH.get(sign := self._sign(), -1) >= level:
            self.pieces.pop()
            self._expression(_STRENGTH[sign] + 1)
            self.tokens.append(Call(sign, 2))

    def _signed(self) -> None:
        if sign := self._take("+", "-"):
            self._signed()
            self.tokens += [Call("negative", 1)] if sign == "-" else []
            return
        self._atom()
        while self._take(":"):
            self._atom()
            self.tokens.append(Call(":", 2))
        while self._take("%"):
            self.tokens.append(Call("%", 1))

    def _atom(self) -> None:
        if not self.pieces:
            raise ValueError
        piece = self.pieces.pop()
        if piece["sign"] == "(":
            self._union()
            self._close(")")
        elif piece["sign"] == "{":
            rows = 0
            while rows == 0 or self._take(";"):
                self.tokens.append(Call("HSTACK", self._list(",")))
                rows += 1
            self.tokens.append(Call("VSTACK", rows))
            self._close("}")
        elif piece["function"]:
            count = 0 if self._sign() == ")" else self._list(",", ";")
            self.tokens.append(Call(piece["function"].upper().rpartition("_XLFN.")[2], count))
            self._close(")")
        else:
            self.tokens.append(_operand(piece))
