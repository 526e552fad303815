"""Text as a grid: cells parted by tabs, semicolons, commas, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Grid, Report, check_extent, coded, squared
from mtp_core.files.sheets.cells.numbers import is_number
from mtp_core.files.sheets.cells.programs import plain_lines
from mtp_core.files.sheets.cells.spaced import is_worded_entry, spaced_rows
from mtp_core.files.sheets.cells.vocabulary import TOTALS, clean, role

_DELIMITERS = "\t;,|"
_SAMPLE = 20_000
_LARGE = 500_000
_BATCH = 100_000
_LONGEST_LIST = 200_000
_LEAD = re.compile(r"^([^\d,;|\t:=\"'\r\n]{1,40}?) *[:=][ \t]*(?=-?\d)", re.MULTILINE)
_SPACED = re.compile(r"(?!0\d)(?:\D*[:=] *[\d.]+ +)?[\d.]+(?:\s+[\d.]+)+")
"""Several numbers in one cell, perhaps after a name. With a leading 0 they are a telephone number."""
_MARKDOWN = re.compile(r"\*\*([^*|\n]+)\*\*|\$([A-Za-z][^$|\n]*)\$|\\\$")
"""Bold text, a formula, or an escaped dollar sign."""
_BOXED = re.compile(r"(?:^ *\|(?:[^|\n]*+\|){3,}+ *\r?\n(?: *\+[-=+]++\r?\n)?){3}", re.MULTILINE)
"""Three rows of a table that is drawn with bars, however much text follows it."""
_RULE = re.compile(r"^(?=.*?(?:---|===|:--|--:))[-:+=| \t]++$", re.MULTILINE)


def text_grid(name: str, text: str, max_cells: int, report: Report, is_alone: bool = True) -> Grid:
    declared = re.match(r'"?sep=([^"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else plain_lines(text)
    delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE])
    lines = (text.count("\n") or text.count("\r")) + 1
    width = _checked_width(name, text, delimiter, lines, max_cells)
    if len(text) > _LARGE and not any(digit in text for digit in "0123456789"):
        raise InputError(f"{name} holds no table of numbers.")
    if lines > _LONGEST_LIST and width <= 1 + is_alone:
        raise InputError(
            f"{name} is a single list of {lines - 1:,} rows; the limit for one is {_LONGEST_LIST:,}. "
            "A table of costs has several labels, or several costs, in a row."
        )
    if delimiter in " |":
        text = _RULE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    if delimiter == " ":
        text = text.replace("：", ": ")
    if delimiter == "|":
        text = _MARKDOWN.sub(lambda found: found[1] or found[2] or "$", text)
    if delimiter != " " and len(text) < _SAMPLE:
        text = _LEAD.sub(lambda lead: lead[1] + delimiter if role(lead[1]) in TOTALS else lead[0], text)
    if len(text) > _LARGE and delimiter != " " and '"' not in (bare := _unquoted(text, delimiter)):
        return _large_grid(name, bare, delimiter, max_cells, report)
    rows = spaced_rows(text) if delimiter == " " else _delimited(name, text, delimiter)

    def batches() -> Iterator[list[list[str]]]:
        size, done = max(_BATCH // width, 1), 0
        while batch := list(islice(rows, size)):
            yield batch
            done += size
            report(min(done / lines, 1.0))

    return Grid(name, None, *coded(name, batches(), max_cells), delimiter)


def _unquoted(text: str, delimiter: str) -> str:
    """Text without the quotes that it does not need, such as R puts round each label."""
    if '"' not in text:
        return text
    edge = re.escape(delimiter) + r"\r\n"
    return re.sub(f'"(?<![^{edge}]")([^"{edge}]*)"(?![^{edge}])', r"\1", text)


def _large_grid(name: str, text: str, delimiter: str, max_cells: int, report: Report) -> Grid:
    from mtp_core.files.sheets.cells.bulk import split_cells

    lines = (text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text).split("\n")
    pool, cells, widths = split_cells(lines, delimiter)
    report(0.5)
    return Grid(name, None, pool, squared(name, cells, widths, max_cells), delimiter)


def _checked_width(name: str, text: str, delimiter: str, lines: int, max_cells: int) -> int:
    """About how many cells a line has. What is far too large is refused by counting alone."""
    if delimiter == " ":
        sample = text[: 10 * _SAMPLE]
        cells = min(
            len(sample.split()) * lines // (sample.count("\n") + 1),
            len(sample.split()) * (len(text) // max(len(sample), 1) + 1),
        )
    else:
        cells = text.count(delimiter) + lines
    width = max(round(cells / max(lines - text.count("\n\n") - text.count("\n\r"), 1)), 1)
    # A pair of delimiters holds an empty cell, and counting never finds more pairs than there are.
    empty = 0 if delimiter == " " else 2 * text.count(delimiter * 2)
    check_extent(name, lines, width, max(int(cells) - empty, 0), max_cells)
    return width


def _delimiter(sample: str) -> str:
    """The delimiter that splits most lines with a digit, finds our own header, and gives the most numbers."""

    def merit(delimiter: str) -> tuple[bool, bool, int]:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
        rows = [row[:30] for row in islice(reader, 200)]
        data = [row for row in rows if re.search("[0-9]", "".join(row))]
        cells = [cell for row in rows for cell in map(clean, row) if cell]
        runs = sum(bool(_SPACED.fullmatch(cell)) and not is_number(cell) for cell in cells)
        splits = (
            2 * sum(len(row) > 1 for row in data)
            >= len(data)
            > (runs * len(data) if delimiter == "\t" else 2 * runs - 1)
        )
        header = any(len(row) > 2 and {"cost", "total"} <= set(row) for row in rows)
        return header, splits, sum(is_number(cell) + 2 * bool(role(cell)) for cell in cells)

    if (box := _BOXED.search(sample)) and not re.search(r"\d[ \t,;]+\d", sample[: box.end()]):
        return "|"
    lines = [line.strip() for line in sample.splitlines()[:200] if re.search("[0-9]", line)]
    if 2 * sum(map(is_worded_entry, lines)) > len(lines):
        return " "
    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS if delimiter in sample}
    best = max(merits, key=merits.__getitem__, default=" ")
    spaced = re.search(r"\d +\S", sample) or re.search(r"\S +\d", sample)
    return best if best == " " or any(merits[best][:2]) or not spaced else " "


def _delimited(name: str, text: str, delimiter: str) -> Iterator[list[str]]:
    # An empty line is added at the end. Only a quote that is never closed can swallow it.
    reader = csv.reader(io.StringIO(text + "\n\n", newline=""), delimiter=delimiter, skipinitialspace=True)
    number, cells = 0, [""]
    try:
        for number, cells in enumerate(reader, 1):  # noqa: B007 (the number is for the messages)
            yield cells
    except csv.Error:
        raise InputError(f'{name}, row {number + 1}: a cell is too long. Is a quote (") left open?') from None
    if cells:
        raise InputError(f'{name}, row {number}: a quote (") is opened and never closed.')
