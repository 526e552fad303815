"""The hidden names in which Solver keeps a model. OpenSolver and LibreOffice use the same ones."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from mtp_core.files.models.excel.book import Address, Book, Range
from mtp_core.files.models.excel.calculation import Calculation
from mtp_core.files.models.excel.functions import Grid
from mtp_core.files.models.excel.values import Value, numeric


class Side(NamedTuple):
    """One value on one side of a constraint, and its cell if it has one."""

    value: Value
    cell: Address | None = None


@dataclass(frozen=True)
class Settings:
    """The names ``solver_…`` of one sheet, or with no scope those of the whole workbook."""

    book: Book
    scope: str

    def has(self, key: str) -> bool:
        return (self.scope, f"solver_{key}") in self.book.names

    def changing(self) -> list[Range]:
        """The changing cells. Add-ins keep further ones in ``solver_adj1`` and so on."""
        meanings = (self._meaning(key, Calculation(self.book)) for key in self._keys(r"adj\d*"))
        return [area for found in meanings if isinstance(found, list) for area in found]

    def constraints(self) -> range:
        """The numbers of those in use. The names of deleted ones stay behind."""
        return range(1, self.code("num", len(self._keys(r"lhs\d+"))) + 1)

    def sides(self, key: str, calculation: Calculation) -> list[Side]:
        found = self._meaning(key, calculation)
        if isinstance(found, list):
            return [Side(calculation.value(c), c) for area in found for c in calculation.clipped(area)]
        return [Side(value) for value in found.flat]

    def code(self, key: str, default: int = 0) -> int:
        values = [numeric(side.value) for side in self.sides(key, Calculation(self.book))]
        return int(values[0]) if values and isinstance(values[0], float) else default

    def _keys(self, pattern: str) -> list[str]:
        names = (name for scope, name in self.book.names if scope == self.scope)
        return sorted(found[1] for name in names if (found := re.fullmatch(f"solver_({pattern})", name)))

    def _meaning(self, key: str, calculation: Calculation) -> Grid | list[Range]:
        tokens = self.book.names[self.scope, f"solver_{key}"] if self.has(key) else None
        return calculation.meaning(tokens, self.scope or self.book.active) if tokens else []
