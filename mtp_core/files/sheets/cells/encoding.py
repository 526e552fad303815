"""Bytes as text."""

import codecs
import re
from itertools import pairwise

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.vocabulary import ROLES, words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ALPHABETS = {
    "cp1252": ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäæöøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıi̇öşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": ("äöüß", "àâçéèêëîïôùû", "áéíñóúü"),
    "mac_roman": ("äöüß", "àâçéèêëîïôùû", "áéíñóúü"),
}
"""The letters beyond ASCII of each language that is written in a Latin code page, the commonest first."""
_OTHER_PAGES = (
    "cp1251",
    "gbk",
    "cp932",
    "cp949",
    "cp1253",
    "big5",
    "cp1256",
    "cp1255",
    "cp874",
    "koi8_r",
    "cp866",
)
_SAMPLE = 20_000
_HANGUL = re.compile("[ -~]*(?:[가-힣][ -~]*){4,}")


def decode(name: str, data: bytes, notes: list[str]) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if marked is None and data[:200].count(0) > len(data[:200]) / 5:
        marked = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        # Where UTF-8 letters outnumber the bad bytes, this is damaged UTF-8 and no code page.
        lenient = data[:_SAMPLE].decode(errors="replace")
        if marked or len(re.findall("[\xa0-\u017f]", lenient)) > lenient.count("\ufffd"):
            raise InputError(
                f"{name} is not valid {(marked or 'utf-8').upper()} at byte {error.start + 1:,}. "
                "Save it again as UTF-8."
            ) from None
        page = _code_page(data)
        text = data.decode(page, errors="replace")
        notes.append(f"{name} is not UTF-8 and was read as {page}. If a label looks wrong, save it as UTF-8.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or text.startswith("%PDF"):
        raise InputError(f"{name} is not a text file or a workbook. Give a .csv, .xlsx or .json file.")
    return text


def _code_page(data: bytes) -> str:
    """The code page that gives known headings, else the letters of one language, else the most likely text.

    A table has too few words for statistics alone, so the library has the last word and not the first.
    """
    from charset_normalizer import from_bytes

    ends = data if len(data) < 2 * _SAMPLE else data[:_SAMPLE] + b"\n" + data[-_SAMPLE:]
    found = re.findall(rb"[^,;\t\r\n]+", ends)
    sample = b" ".join(dict.fromkeys(cell for cell in found if not cell.isascii())) or data[:_SAMPLE]
    pages = [*_ALPHABETS, *_OTHER_PAGES]
    matches = from_bytes(sample, cp_isolation=pages, threshold=1.0, preemptive_behaviour=False)
    mess = {page: round(m.chaos - m.coherence, 1) for m in matches for page in m.could_be_from_charset}
    latin = not re.search(rb"[\x80-\xff]{4}", sample)

    def merit(page: str) -> tuple[bool, int, bool, bool, float]:
        text = sample.decode(page, errors="replace")
        known = sum(word in ROLES and not word.isascii() for word in words(text))
        fits = _is_one_language(text, page) if latin else page == "cp949" and _is_korean(sample, text)
        return (
            "\ufffd" not in text,
            known,
            fits,
            latin == (page in _ALPHABETS),
            0 if fits else -mess.get(page, 9),
        )

    return max(pages, key=merit)


def _is_korean(data: bytes, text: str) -> bool:
    """Whether it is all common syllables. Chinese has the same bytes, but seldom only these."""
    return not re.search(rb"[\x80-\xa0]", data) and bool(_HANGUL.fullmatch(text))


def _is_one_language(text: str, page: str) -> bool:
    odd = {c for c in text.lower() if not c.isascii() and c not in "€°–—’“”«»×\xa0"}
    odd -= set() if re.search(r"\w[£¥]|[£¥][^\W\d]", text) else set("£¥")
    cased = not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    is_spelt = not re.search(
        "ñ(?![aeiouáéíóú])|\\w[èì][aeiou]|ø[ií]", text
    )  # As ń, č, ě and ř look in cp1252.
    return cased and is_spelt and any(odd <= set(letters) for letters in _ALPHABETS.get(page, ()))
