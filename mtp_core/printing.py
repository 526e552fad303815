"""Text for a terminal or a pipe: a few lines of it, in characters that the output can hold."""

import codecs
import sys
import unicodedata
from collections.abc import Iterable
from itertools import islice

SPELLED_OUT = "mtp-spelled-out"
"""The name of an error handler for encoding that loses no meaning: ``≤ 85`` becomes ``<= 85``."""

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SPELLINGS = {
    **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)),
    **dict(zip(_SUPERSCRIPTS, "0123456789", strict=True)),
    **dict(zip("−–—×·“”‘’′\N{NO-BREAK SPACE}", "---x*\"\"''' ", strict=True)),
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "→": "->", "←": "<-", "…": "..."},
    **{"∅": "{}", "∞": "inf", "∑": "sum"},
}


def printed(*lines: str) -> str:
    """The lines as one text that ``print`` can write, also where the output is not UTF-8."""
    text, encoding = "\n".join(lines), getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, SPELLED_OUT).decode(encoding)


def first_lines(lines: Iterable[str], count: int, most: int) -> list[str]:
    """The first of ``count`` lines, indented, and how many more there are."""
    shown = [f"  {line}" for line in islice(lines, most if count > most + 1 else count)]
    return shown + [f"  … and {count - len(shown):,} more"] * (count > len(shown))


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A sign as it is typed or else by its name, and a letter (of a user's label) by its code."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    before, character = error.object[: error.start][-1:], error.object[error.start]
    if character in _SPELLINGS:
        starts_power = character in _SUPERSCRIPTS and before not in tuple(_SUPERSCRIPTS)
        return "^" * starts_power + _SPELLINGS[character], error.start + 1
    escape = "namereplace" if unicodedata.category(character).startswith("S") else "backslashreplace"
    return character.encode("ascii", escape).decode(), error.start + 1


codecs.register_error(SPELLED_OUT, _spell_out)
