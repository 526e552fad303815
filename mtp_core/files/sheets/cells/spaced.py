"""Lines whose cells are parted by spaces, which may also stand inside a label or a heading."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from mtp_core.files.sheets.cells.numbers import is_counting, is_forbidden, is_number
from mtp_core.files.sheets.cells.vocabulary import COSTS, TOTALS, Role, hint, role

_MOST_LINES = 5_000
_COMMENT = re.compile(r"(?:^|\s)(?:#+\s|#+$|#(?=[a-z])|//|%\s)|^!|^; |(?<=\d)\s+[-–—]\s+(?=[^\W\d]{3}\D*$)")
_RUN = re.compile(r"(?<![^\s=:])\w[\w.]*+(?:,\w[\w.]*+){2,}(?!\S)")
"""A list with commas among cells that spaces part."""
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
_NUMBERED = re.compile(r"[A-Z]|[^\W\d]+\d+")
_WIDE = re.compile(r"\s{2,}|\t")


def spaced_rows(text: str) -> Iterator[list[str]]:
    """Lines parted by spaces. A blank leaves no trace in them, so the numbers are lined up by their start."""
    lines = text.splitlines()
    head = list(map(_words, lines[:200]))
    if head and head[0][-2:] == ["relation", "total"]:  # Here “=” is a cell, and joins no name to its value.
        yield from (_split(line, _CELL) for line in lines)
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


def is_worded_entry(line: str) -> bool:
    """Whether a line is such as ``Essen -> Bonn: 4,70 EUR``, whose comma parts no cells."""
    entry = _ENTRY.fullmatch(line[:200])
    return bool(entry and is_number(entry[3]) and (entry[2] or " " in entry[3]))


def _regular(lines: list[str]) -> dict[int, list[str]]:
    """The lines of the lists that end the text, if each has just one word or number for each heading."""
    if len(lines) > _MOST_LINES:
        return {}
    rows = {i: _split(line, _PIECE) for i, line in enumerate(lines) if line.strip()}
    tops = [i for i, cells in rows.items() if not (any(map(is_number, cells)) or is_forbidden(cells[-1]))]
    found: dict[int, list[str]] = {}
    for top, end in reversed(list(pairwise([*tops, len(lines)]))):
        table = {i: rows[i] for i in range(top, end) if i in rows}
        if any(map(_MARKUP.search, lines[top:end])) or not _is_list(lines[top], *table.values()):
            break
        found |= table
    entries = [cells for i, cells in found.items() if i not in tops]
    return found if any(len(cells) == 2 or not all(map(is_number, cells)) for cells in entries) else {}


def _is_list(line: str, header: list[str], *body: list[str]) -> bool:
    said = set(map(role, header))
    is_caption = hint(line) in COSTS and len(_headings(line, header)) == 1 and role(header[-1]) not in COSTS
    are_entries = all(
        len(cells) == len(header) and ("=" not in cells or Role.RELATION in said) for cells in body
    )
    are_alike = len({all(map(is_number, cells)) for cells in body}) == 1  # All have words, or none has.
    is_long = len(body) > 1 or Role.RELATION in said
    return bool(is_long and are_entries and are_alike and said & (COSTS | TOTALS) and not is_caption)


def _above_demands(head: list[list[str]]) -> dict[int, list[str]]:
    """A tableau whose rows have numbers for labels, as a last row with a word for its label shows.

    The rows have one cell more than that, unless it ends in the grand total.
    """
    *above, end = [i for i, cells in enumerate(head) if _lead(cells) < len(cells)] or [0]
    rows = {i: head[i] for i in above if all(is_number(cell) or is_forbidden(cell) for cell in head[i])}
    if len(rows) < 2 or _lead(last := head[end]) != 1 or set(above) - set(rows) - {(top := min(rows)) - 1}:
        return {}
    header, supplies = head[top - 1] if top else [], [cells[-1] for cells in rows.values()]
    has_corner = _agree(last[-1:], last[1:-1], supplies) and not _NUMBERED.fullmatch("".join(header[:1]))
    labels, width = [cells[0] for cells in rows.values()], len(last) + (not has_corner)
    if any(len(cells) != width for cells in rows.values()) or not all(map(str.isdecimal, labels)):
        return {}
    is_headed = bool(header) and (role(header[-1]) in TOTALS or not (is_number(header[-1]) or role(last[0])))
    if is_headed and 0 <= width - len(header) <= 1 and len(set(labels)) == len(labels):
        return rows | {top - 1: [""] * (width - len(header)) + header}
    is_series = all(len(a) < 10 and b.lstrip("0") == str(int(a) + 1) for a, b in pairwise(labels))
    is_sure = (is_headed and len(header) > width) or is_series or _agree(last[1 : width - 1], supplies)
    return rows if is_sure and role(last[0]) is Role.DEMAND else {}


def _agree(*lines: list[str]) -> bool:
    """Whether these are whole numbers, and each line has the same sum."""
    is_plain = all(cell.isdecimal() and len(cell) < 16 for line in lines for cell in line)
    return is_plain and len({sum(map(int, line)) for line in lines}) == 1


def _titled(lines: list[str], head: list[list[str]]) -> dict[int, list[str]]:
    """A first line such as “Task 3” as one cell, where a grid or one headed total follows."""
    is_above_grid = len(head) > 3 and len(head[1]) > 2 and sum(map(is_number, head[2])) > 1
    rest = [cells for cells in head[1:] if cells]
    is_above_total = list(map(len, rest)) == [1, 1] and role(rest[0][0]) in TOTALS
    is_title = (
        (is_above_grid or is_above_total)
        and _TITLE.fullmatch(lines[0].strip())
        and hint(lines[0]) not in COSTS | TOTALS
    )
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
    cells = _split(_JOINT.sub(r"\1 ", line), _CELL)
    return ["m =", *cells[1:]] if re.match(r"\s*[mM]\s*[:=]", line) else cells  # No forbidden route, this m.


def _split(line: str, cell: re.Pattern[str]) -> list[str]:
    """The cells of a line, those in quotes without them."""
    return [inside or bare for inside, bare in cell.findall(line)]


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
