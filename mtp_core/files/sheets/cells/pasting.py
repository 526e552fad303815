"""A block from the clipboard, placed in a grid of the app."""

import csv
import io
from collections.abc import Sequence

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.numbers import is_forbidden, is_number
from mtp_core.files.sheets.cells.vocabulary import clean, key_of
from mtp_core.words import counted


def pasted_block(
    text: str, rows: Sequence[str], columns: Sequence[str], at: tuple[int, int]
) -> dict[tuple[int, int], str]:
    """The text for each row and column of a grid with these labels, with the cursor ``at`` a cell.

    Headings are left out. If they are the grid's own labels they place the numbers, and else the cursor does.
    A block that would not fit is refused whole.

    >>> pasted_block("\\tYork\\tAyr\\nSouth\\t3\\t5", ["North", "South"], ["Ayr", "York"], (0, 0))
    {(1, 1): '3', (1, 0): '5'}
    """
    text = text.strip("\r\n") if "\t" in text else text.rstrip("\r\n")  # A column may start with a blank.
    lines = [list(map(clean, line)) for line in csv.reader(io.StringIO(text, newline=""), delimiter="\t")]
    width = max(map(len, lines), default=0)
    if len(lines) > 1 and len(lines[0]) == width - 1 and _are_headings(lines[0]):
        lines[0].insert(0, "")
    lines = [line + [""] * (width - len(line)) for line in lines]
    if not width:
        return {}
    is_framed = (
        min(len(lines), width) > 1
        and not is_number(lines[0][0])
        and _are_known(lines[0][1:], columns)
        and _are_known([line[0] for line in lines[1:]], rows)
    )
    side = int(
        width > 1
        and not is_number(lines[0][0])
        and (is_framed or _are_headings([line[0] for line in lines[len(lines) > 1 :]]))
    )
    top = int(len(lines) > 1 and (is_framed or _are_headings(lines[0][side:]) or (side and not lines[0][0])))
    down = _places([line[0] * side for line in lines[top:]], rows, at[0], "row")
    across = _places([cell * top for cell in lines[0][side:]], columns, at[1], "column")
    return {
        (r, c): cell
        for r, line in zip(down, lines[top:], strict=True)
        for c, cell in zip(across, line[side:], strict=True)
    }


def _are_headings(cells: Sequence[str]) -> bool:
    words = sum(not (is_number(cell) or is_forbidden(cell, maximize=True)) for cell in cells)
    return words > sum(map(is_number, cells))


def _are_known(cells: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether they are the grid's labels, all but the last perhaps, which may head the totals."""
    keys = list(map(key_of, cells[:-1] if len(cells) > 2 else cells))
    return len(set(keys)) == len(keys) and set(keys) <= set(map(key_of, labels))


def _places(headings: Sequence[str], labels: Sequence[str], start: int, what: str) -> list[int]:
    known = {key_of(label): i for i, label in enumerate(labels)}
    places = [known.get(key_of(heading)) for heading in headings]
    if places[-1] is None and len(places) == len(labels) > 1:
        places[-1] = len(labels) - 1
    if None not in places and len(set(places)) == len(places) and any(headings):
        return [place for place in places if place is not None]
    if start + len(headings) > len(labels):
        raise InputError(
            f"The pasted block has {counted(len(headings), what)} of numbers, but from this cell on there is "
            f"room for {len(labels) - start}."
        )
    return list(range(start, start + len(headings)))
