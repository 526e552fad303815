"""The labels that stand beside a workbook's unknowns, or else beside their costs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from os.path import commonprefix
from typing import NamedTuple

from mtp_core.files.models.excel.book import Address, Range
from mtp_core.files.models.excel.calculation import Calculation
from mtp_core.files.models.excel.values import as_text

_NEAR = 8
_FAR = 40
"""How many cells away the labels of a list are looked for, and those of a block."""
_TITLE_PLACES = [(up, across) for up in range(5) for across in (-1, 0, -2, 1, -3, 2, 3) if up or across < 0]
"""Where a block's title may stand, from its first cell, the likeliest first."""
_SIGN = re.compile(r"[\s<>=≤≥≦≧+\-–—*]*")
_ROLE = re.compile(
    r"from|to|(source|origin|destination|plant|factory|warehouse|supplier|customer|worker|machine|job|task)s?",
    re.IGNORECASE,
)


class Line(NamedTuple):
    """For each unknown, the cell that lies in the same way beside it."""

    side: str
    cells: list[Address]


class Labels(NamedTuple):
    texts: list[str]
    cells: list[Address]
    heading: str


@dataclass(frozen=True)
class Captions:
    calculation: Calculation
    cells: list[Address]
    blocks: list[Range]
    """For each unknown, its block."""
    costs: dict[Address, Address]

    def full_lines(self, kind: type) -> Iterator[list[str]]:
        """Near lines with a text (or number) for each unknown, left to right. A blank repeats the last."""
        distances = range(1, _NEAR + 1)
        sides = [("left", d) for d in reversed(distances)] + [("right", d) for d in distances]
        if any(block.shape[1] > 1 for block in self.blocks):
            sides = [(side, d) for side in ("left", "above") for d in distances[:3]]
        for side, distance in sides:
            line: list[str] = []
            for cell in self._line(side, distance).cells:
                blank = cell.row >= 0 and cell.column >= 0 and self.calculation.value(cell) is None
                line.append(line[-1] if blank and line else self.text(cell, kind))
            if all(line):
                yield line

    def labels(self, positions: Sequence[int]) -> Labels | None:
        """From the nearest line of cells that has one text for each position, and another for each."""
        for kind in (str, float):
            for line in self._lines(near=kind is float):
                if found := self._along(line, positions, kind):
                    return found
        return None

    def text(self, cell: Address, kind: type = str) -> str:
        value = self.calculation.value(cell) if cell.row >= 0 and cell.column >= 0 else None
        text = " ".join(as_text(value).split()) if isinstance(value, kind) else ""
        return "" if _SIGN.fullmatch(text) else text

    def nearest_text(self, cell: Address, unknowns: set[Address]) -> Address | None:
        """The first text to the left of a cell, unless an unknown comes first."""
        cells = (cell._replace(column=column) for column in range(cell.column - 1, -1, -1))
        return next((c for c in takewhile(lambda c: c not in unknowns, cells) if self.text(c)), None)

    def _line(self, side: str, distance: int, across: int = 0) -> Line:
        def beside(cell: Address, block: Range) -> Address:
            match side:
                case "left" | "right":
                    column = block.left - distance if side == "left" else block.right + distance
                    return Address(cell.sheet, cell.row, column)
                case "above":
                    return Address(cell.sheet, block.top - distance, cell.column)
            return Address(cell.sheet, block.top - distance, block.left + across)

        return Line(side, [beside(*pair) for pair in zip(self.cells, self.blocks, strict=True)])

    def _lines(self, near: bool) -> Iterator[Line]:
        is_list = all(block.shape[1] == 1 for block in self.blocks)
        sides = ("left", "above", "right") if is_list else ("left", "above")
        close = [self._line(side, d) for d in range(1, _NEAR + 1 if is_list else 3) for side in sides]
        if not near and len(set(self.blocks)) > 1:
            close += (self._line("title", up, across) for up, across in _TITLE_PLACES)
        yield from close
        if self.costs:
            yield from (Line(line.side, list(map(self._by_cost, self.cells, line.cells))) for line in close)
        if not near:
            yield from (self._line(side, d) for d in range(3, _FAR) for side in ("left", "above"))
            yield from (self._line("right", d) for d in range(1, _NEAR))

    def _by_cost(self, unknown: Address, cell: Address) -> Address:
        """The cell that lies to the unknown's cost as this one does to the unknown."""
        if not (cost := self.costs.get(unknown)):
            return Address(cell.sheet, -1, -1)
        down, across = cost.row - unknown.row, cost.column - unknown.column
        return Address(cost.sheet, cell.row + down, cell.column + across)

    def _along(self, line: Line, positions: Sequence[int], kind: type) -> Labels | None:
        found: dict[int, str] = {}
        cells = []
        for position, cell in dict.fromkeys(zip(positions, line.cells, strict=True)):
            if text := self.text(cell, kind):
                if found.setdefault(position, text) != text:
                    return None
                cells.append(cell)
            elif kind is float or line.side == "right":  # With gaps, that is some other table.
                return None
        texts = [found.get(position, "") for position in range(max(positions) + 1)]
        if not all(texts) or len(set(texts)) < len(texts) or (kind is float and not _are_counted(texts)):
            return None
        if line.side == "title":
            return Labels(_without_shared_words(texts), cells, "block")
        return Labels(texts, cells, self._heading(line.side, cells))

    def _heading(self, side: str, cells: list[Address]) -> str:
        """The index's name: a list's heading, half of a corner like From/To, or a word behind the labels."""
        first, upright = min(cells), side != "above"
        down, across = (1, 0) if upright else (0, 1)
        corner = self.text(Address(first.sheet, first.row - down, first.column - across))
        behind = {self.text(Address(c.sheet, c.row - across, c.column - down)) for c in cells} - {""}
        if all(block.shape[across ^ 1] == 1 for block in self.blocks):
            return corner or self.text(Address(first.sheet, first.row - 1, first.column - 1))
        if len(halves := re.split(r"\s*[/\\]\s*", corner)) == 2 and any(map(_ROLE.fullmatch, halves)):
            return halves[across]
        words = [*(behind if len(behind) == 1 else []), corner if upright else ""]
        plain = "row" if upright else "To" if corner.lower() == "from" else "column"
        return next((word for word in words if _ROLE.fullmatch(word.rstrip(":"))), plain)


def _are_counted(texts: list[str]) -> bool:
    """Numbers are labels if they count up, as nodes and years do and costs and totals hardly ever."""
    return all(map(str.isdecimal, texts)) and max(map(int, texts)) - min(map(int, texts)) < len(texts)


def _without_shared_words(titles: list[str]) -> list[str]:
    """``oak`` and ``pine`` for “Shipped, oak” and “Shipped, pine”; but a bare number keeps its word."""
    words = [title.split() for title in titles]
    start = len(commonprefix(words))  # noqa: RUF071 (these are no paths)
    end = len(commonprefix([mine[: start - 1 if start else None : -1] for mine in words]))  # noqa: RUF071
    if start and any(len("".join(mine[start : len(mine) - end]).strip("():")) < 2 for mine in words):
        start -= 1
    labels = [" ".join(mine[start : len(mine) - end]).strip(" ():,") for mine in words]
    return labels if all(labels) and len(set(labels)) == len(labels) else titles
