"""The letters by which books and programs call the parts: a and b, or s and d, and c for the costs.

Places have such names too. So they are spelled out only where nothing can be read without that.
"""

import copy
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, TEXT, Cells, Grid
from mtp_core.files.sheets.cells.vocabulary import words
from mtp_core.words import quoted

_PAIRS = (
    ("ai", "bj", ""),
    ("si", "dj", ""),
    ("sup", "dem", ""),
    ("ss", "dd", ""),
    ("s", "d", "ab"),
    ("o", "d", "ab"),
    ("a", "b", "d"),
    ("suppliers", "consumers", ""),
    ("поставщики", "потребители", ""),
    ("dostawcy", "odbiorcy", ""),
)
"""The supply, the demand, and the letters that would show them to be of a series of labels."""
_OTHERS = {"c": "cost", "cij": "cost", "ui": "result", "vj": "result", "u": "result", "v": "result"}
_LARGEST = 100_000
_REACH = 3


@dataclass(frozen=True)
class Spelled:
    """Copies of some grids in which ``s`` is ``supply (s)``, and the two cells that so became the sides."""

    grids: list[Grid]
    sides: list[Cells]

    @property
    def note(self) -> str:
        supply, demand = (quoted(cell.texts[0].partition("(")[2][:-1]) for cell in self.sides)
        return f"{supply} was read as the supply, and {demand} as the demand."

    def heads(self, totals: Sequence[Cells]) -> bool:
        """Whether each side stands before or above totals of its own."""
        return any(all(map(_is_head, self.sides, pair)) for pair in permutations(totals, 2))


def spelled_out(grids: Sequence[Grid]) -> Spelled | None:
    """Nothing unless each of a pair stands just once."""
    if any(grid.kinds.size > _LARGEST for grid in grids):
        return None
    found = [_names(grid) for grid in grids]
    counts = Counter(names[code] for grid, names in zip(grids, found, strict=True) for code in _texts(grid))
    for supply, demand, series in _PAIRS:
        if counts[supply] == counts[demand] == 1 and not any(counts[letter] for letter in series):
            has_letters = len(supply) > 1 and counts["b"]
            meanings = {supply: "supply", demand: "demand"} | {
                name: said
                for name, said in _OTHERS.items()
                if counts[name] == 1 and (len(name) > 1 or not has_letters)
            }
            twins = [_copy(*pair, meanings) for pair in zip(grids, found, strict=True)]
            sides = [
                twin.block(*np.nonzero(twin.codes == code))
                for side in (supply, demand)
                for twin, names in zip(twins, found, strict=True)
                for code, name in names.items()
                if name == side
            ]
            return Spelled(twins, sides)
    return None


def _is_head(cell: Cells, totals: Cells) -> bool:
    (row, column, *_), (top, left, *_) = cell.bounds, totals.bounds
    is_near = cell.grid is totals.grid and 0 <= top - row <= _REACH and -1 <= left - column <= _REACH
    return is_near and NUMBER not in cell.grid.kinds[row + 1 : top, left]


def _texts(grid: Grid) -> list[int]:
    return list(map(int, grid.codes[grid.kinds == TEXT]))


def _names(grid: Grid) -> dict[int, str]:
    return {code: "".join(words(grid.word(code))) for code in np.unique(_texts(grid)).tolist()}


def _copy(grid: Grid, names: dict[int, str], meanings: dict[str, str]) -> Grid:
    twin = copy.copy(grid)
    twin.pool = [
        f"{meanings[names[code]]} ({grid.word(code).rstrip(' =:')})"
        if names.get(code) in meanings
        else grid.pool[code]
        for code in range(len(grid.pool))
    ]
    return twin
