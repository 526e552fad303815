"""Bytes as text, and text as rows of cells."""

import codecs
import csv
import io
import re
from functools import lru_cache
from typing import TYPE_CHECKING

from mtp_core.errors import InputError
from mtp_core.files.sheets.numbers import is_number
from mtp_core.files.sheets.sheet import Row, Sheet, clean
from mtp_core.files.sheets.vocabulary import ROLES, role, words

if TYPE_CHECKING:
    from _csv import Reader

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp850", "mac-roman")
_OTHER_PAGES = ("cp1251", "cp1253", "cp932", "gbk", "cp949")
_DELIMITERS = "\t;,|"
_SAMPLE = 20_000
_MAX_COLUMNS = 1_000_000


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
    """The code page that gives the most known words. Whole words outside ASCII speak against Latin ones."""
    sample = data[:_SAMPLE] + data[_SAMPLE:][-_SAMPLE:]
    latin = not re.search(rb"[\xc0-\xff]{4}", sample)

    def merit(page: str) -> tuple[int, bool]:
        text = sample.decode(page, errors="replace")
        return len(ROLES.keys() & words(text)), "\ufffd" not in text

    return max(_LATIN_PAGES + _OTHER_PAGES if latin else _OTHER_PAGES + _LATIN_PAGES, key=merit)


def split(name: str, text: str) -> Sheet:
    """The cells of a table separated by tabs, semicolons, commas, bars or, failing those, spaces."""
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared and declared[1] != '"':
        return _sheet(name, text[declared.end() :], declared[1])
    present = [delimiter for delimiter in _DELIMITERS if delimiter in text[:_SAMPLE]]
    return _sheet(name, text, max([*present, " "], key=lambda delimiter: _merit(text[:_SAMPLE], delimiter)))


def _merit(sample: str, delimiter: str) -> tuple[bool, bool, int]:
    """Whether the delimiter splits most lines with a digit, finds a header, and how many numbers result."""
    rows = list(_reader(sample, delimiter))
    data = [row for row in rows if re.search("[0-9]", "".join(row))]
    splits = 2 * sum(len(row) > 1 for row in data) >= len(data)
    found = sum(is_number(cell) + 2 * bool(role(cell)) for row in rows for cell in map(clean, row) if cell)
    header = any(len(row) > 2 and {"cost", "total"} <= set(row) for row in rows)
    return (splits, header, found) if delimiter != " " else (splits, False, 0)


def _reader(text: str, delimiter: str) -> "Reader":
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _sheet(name: str, text: str, delimiter: str) -> Sheet:
    rows: list[Row] = []
    shared = lru_cache(maxsize=100_000)(clean)  # Equal cells share one string.
    # An empty line is added at the end. Only a quote that is never closed can swallow it.
    reader, line, cells = _reader(text + "\n\n", delimiter), 1, [""]
    try:
        for cells in reader:
            if len(cells) > _MAX_COLUMNS:
                raise InputError(
                    f"{name}, row {line} has {len(cells):,} cells; the limit is {_MAX_COLUMNS:,}."
                )
            if any(cells):
                rows.append(Row(line, tuple(map(shared, cells))))
            start, line = line, reader.line_num + 1
    except csv.Error:
        raise InputError(f'{name}, row {line}: a cell is too long. Is a quote (") left open?') from None
    if cells:
        raise InputError(f'{name}, row {start}: a quote (") is opened and never closed.')
    if delimiter == "|":
        rows = [row for row in rows if not re.fullmatch("[-:]*---[-:]*", "".join(row.cells))]
    return Sheet(name, [row for row in rows if any(row.cells)], commas=delimiter == ",")
