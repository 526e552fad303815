"""Text as a grid: cells parted by tabs, semicolons, commas, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise, takewhile

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import Grid, Report, check_extent, coded, squared
from mtp_core.files.sheets.cells.numbers import is_counting, is_forbidden, is_number
from mtp_core.files.sheets.cells.programs import plain_lines
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, Role, clean, hint, role

_DELIMITERS = "\t;,|"
_SAMPLE = 20_000
_LARGE = 500_000
_BATCH = 100_000
_LONGEST_LIST = 200_000
_MOST_LINES = 5_000
_LEAD = re.compile(r"^([^\d,;|\t:=\"'\r\n]{1,40}?) *[:=][ \t]*(?=-?\d)", re.MULTILINE)
_COMMENT = re.compile(r"(?:^|\s)(?:#+\s|#+$|#(?=[a-z])|//|%\s)|^!|^; |(?<=\d)\s+[-–—]\s+(?=[^\W\d]{3}\D*$)")
_RUN = re.compile(r"(?<![^\s=:])\w[\w.]*+(?:,\w[\w.]*+){2,}(?!\S)")
"""A list with commas among cells that spaces part."""
_SPACED = re.compile(r"(?:\D*[:=] *[\d.]+ +)?[\d.]+(?:\s+[\d.]+)+")
"""Several numbers in one cell, perhaps after a name."""
_TITLE = re.compile(r"(?i)(?!size|dim|order|rows)[^\W\d]{4,20} \d+(?:[.:]? [^\d]{4,80})?")
_ENTRY = re.compile(
    r"(?!(?:[^:>]* \d){2}|\w ?: ?\S+$)([^\W\d][\w .]*?)(?: ?-+> ?(\w[\w .]*?))? ?: ?(\S+(?: [^\W\d]+)?)"
)
"""``Kansas City: 90`` or ``Kansas City -> El Paso: 7``, but not the row of costs ``North 4 6 : 40``."""
_JOINT = re.compile(r"([^\W\d]\d*+) ?[:=](?![<>=])|,(?=\s|$)|[;|]")
"""What stands between a name and its values, or between two of those."""
_CELL = re.compile(r'"([^"]*)"|([<>]=(?!\d)|\S+)')
_PIECE = re.compile(r'"([^"]*)"|(\S+)')
_MARKUP = re.compile(r"[:;|#%→]|//|->|, |,$")
_WIDE = re.compile(r"\s{2,}|\t")
_MARKDOWN = re.compile(r"\*\*([^*|\n]+)\*\*|\$([A-Za-z][^$|\n]*)\$|\\\$")
"""Bold text, a formula, or an escaped dollar sign."""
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
    rows = _spaced(text) if delimiter == " " else _delimited(name, text, delimiter)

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

    lines = [line.strip() for line in sample.splitlines()[:200] if re.search("[0-9]", line)]
    if 2 * sum(map(_is_worded_entry, lines)) > len(lines):
        return " "
    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS if delimiter in sample}
    best = max(merits, key=merits.__getitem__, default=" ")
    spaced = re.search(r"\d +\S", sample) or re.search(r"\S +\d", sample)
    return best if best == " " or any(merits[best][:2]) or not spaced else " "


def _is_worded_entry(line: str) -> bool:
    """Whether a line is such as ``Essen -> Bonn: 4,70 EUR``, whose comma parts no cells."""
    entry = _ENTRY.fullmatch(line[:200])
    return bool(entry and is_number(entry[3]) and (entry[2] or " " in entry[3]))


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


def _spaced(text: str) -> Iterator[list[str]]:
    """Lines parted by spaces. A blank leaves no trace in them, so the numbers are lined up by their start."""
    lines = text.splitlines()
    head = list(map(_words, lines[:200]))
    if head and head[0][-2:] == ["relation", "total"]:  # Here “=” is a cell, and joins no name to its value.
        yield from ([inside or bare for inside, bare in _CELL.findall(line)] for line in lines)
        return
    settled = _titled(lines, head) | _above_demands(head) | _numbered(lines, head) | _regular(lines)
    sample = [cells for i, cells in enumerate(head) if _lead(cells) < len(cells) and i not in settled]
    leads = set(map(_lead, sample))
    # Routes with two labels may stand among lists with one. Otherwise a label of several words is one cell.
    is_uneven = len(leads) > 1 and any(len(cells) - _lead(cells) > 1 for cells in sample)
    for i, line in enumerate(lines):
        cells = _words(line)
        lead = _lead(cells)
        wide = _WIDE.split(line.strip())
        is_spread = (
            len(wide) > 2
            and not any(map(is_number, wide))
            and 3 * sum(map(is_number, cells)) < 2 * len(cells)
        )
        if i in settled:
            yield settled[i]
        elif lead == len(cells) or is_spread:
            yield _headings(line, cells)
        elif is_uneven:
            yield _labelled(cells)
        else:
            yield cells


def _regular(lines: list[str]) -> dict[int, list[str]]:
    """The lines of a list that ends the text, if each has just one word or number for each heading."""
    if len(lines) > _MOST_LINES:
        return {}
    rows = {i: [a or b for a, b in _PIECE.findall(line)] for i, line in enumerate(lines) if line.strip()}
    top = max((i for i, cells in rows.items() if not any(map(is_number, cells))), default=None)
    if top is None or any(map(_MARKUP.search, lines[top:])):
        return {}
    header, *body = (cells for i, cells in rows.items() if i >= top)
    said = set(map(role, header))
    is_caption = hint(lines[top]) in COSTS and len(_headings(lines[top], header)) == 1
    are_entries = all(
        len(cells) == len(header)
        and not all(map(is_number, cells))
        and ("=" not in cells or Role.RELATION in said)
        for cells in body
    )
    is_list = len(body) > 1 and are_entries and said & (COSTS | TOTALS) and not is_caption
    return {i: cells for i, cells in rows.items() if i >= top} if is_list else {}


def _above_demands(head: list[list[str]]) -> dict[int, list[str]]:
    """Rows that start with numbers for labels, if just one cell more than the last row “Demand” shows it."""
    *rows, last = [cells for cells in head if _lead(cells) < len(cells)] or [[""]]
    if role(last[0]) is not Role.DEMAND or any(_lead(cells) or len(cells) != len(last) + 1 for cells in rows):
        return {}
    labels = [int(cells[0]) for cells in rows if cells[0].isdecimal() and len(cells[0]) < 10]
    is_series = 1 < len(rows) == len(labels) and all(b == a + 1 for a, b in pairwise(labels))
    return {i: cells for i, cells in enumerate(head) if cells in rows} if is_series else {}


def _titled(lines: list[str], head: list[list[str]]) -> dict[int, list[str]]:
    """A first line such as “Task 3” as one cell, where a grid follows."""
    is_above_grid = len(head) > 3 and len(head[1]) > 2 and sum(map(is_number, head[2])) > 1
    is_title = is_above_grid and _TITLE.fullmatch(lines[0].strip()) and hint(lines[0]) not in COSTS | TOTALS
    return {0: [lines[0].strip()]} if is_title else {}


def _numbered(lines: list[str], head: list[list[str]]) -> dict[int, list[str]]:
    """The lines of a grid whose rows and columns are numbered, each with its label in the first cell."""
    for top, header in enumerate(head[:10]):
        digits, below = list(takewhile(is_number, header[_lead(header) :])), head[top + 1 : top + 3]
        if not (is_counting(digits) and is_counting([row[0] for row in below if len(row) > len(digits)])):
            continue
        found, width, start = {top: _labelled(header)}, len(below[0]), int(below[0][0])
        for i in range(top + 1, len(lines)):
            cells = _words(lines[i])
            if len(cells) != width or cells[0] != str(start + i - top - 1):
                return found | {i: _labelled(cells)} if _lead(cells) < len(cells) - 1 else found
            found[i] = cells
        return found
    return {}


def _labelled(cells: list[str]) -> list[str]:
    lead = _lead(cells)
    return [" ".join(cells[:lead]), *cells[lead:]]


def _words(line: str) -> list[str]:
    if (entry := _ENTRY.fullmatch(line[:200].strip())) and is_number(entry[3]):
        return [cell for cell in entry.groups() if cell]
    if comment := _COMMENT.search(line):
        return [*_words(line[: comment.start()]), line[comment.start() :].strip()]
    line = line.rstrip().removesuffix("~")  # So LINGO ends a record.
    line = _RUN.sub(lambda run: run[0] if is_number(run[0]) else run[0].replace(",", " "), line)
    line = re.sub("-+>|→", " ", line)
    if not re.search('[":=;|]|, |,$', line):
        return line.split()
    found = _CELL.findall(_JOINT.sub(r"\1 ", line))
    cells = [inside or bare for inside, bare in found]
    return ["m =", *cells[1:]] if re.match(r"\s*[mM]\s*[:=]", line) else cells  # No forbidden route, this m.


def _lead(cells: list[str]) -> int:
    """How many cells stand before the first value."""
    lead = sum(1 for _ in takewhile(lambda cell: not is_number(cell), cells))
    while 1 < lead < len(cells) and is_forbidden(cells[lead - 1]):
        lead -= 1
    return 0 if lead < len(cells) and all(cell in "Mx-" for cell in cells[:lead]) else lead


def _headings(line: str, cells: list[str]) -> list[str]:
    """A line without numbers: a caption stays whole, and wide gaps part headings of several words."""
    last = cells[-1] if cells else ""
    is_caption = len(cells) < 5 and hint(line) in COSTS | TOTALS and not role(last) and len(last) > 3
    if (
        line.rstrip().endswith(":")
        or (len(cells) > 1 and role(line))
        or (is_caption and not _WIDE.search(line))
    ):
        return [line.strip()]
    wide = _WIDE.split(line.strip())
    return wide if len(wide) > 2 else cells
