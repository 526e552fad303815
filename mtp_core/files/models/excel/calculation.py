"""Working out cells as linear forms in the unknown cells."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.models.excel import references
from mtp_core.files.models.excel.book import (
    BLANK,
    Address,
    Book,
    Call,
    Cell,
    Formula,
    Name,
    Range,
    Token,
    Tokens,
)
from mtp_core.files.models.excel.functions import Failed, Grid, apply, constant, grid
from mtp_core.files.models.excel.parsing import UNREADABLE
from mtp_core.files.models.excel.values import Cause, Fault, Linear, Value, error, is_live, numeric

MAX_RANGE = 2_000_000
MAX_STEPS = 30_000_000
"""Cells and terms that all the formulas of a model may pass through, counted each time."""
_MAX_TOKENS = 20_000
_OF_NUMBERS = {"SUM", "PRODUCT", "AVERAGE", "MIN", "MAX"}
_CIRCULAR = Fault(Cause.NOT_LINEAR, "is part of a circular reference")

Result = Grid | Range | list[Range]


class _Waiting(Exception):
    """These cells have to be worked out first. Chains can be too long for recursion."""

    def __init__(self, cells: list[Address]) -> None:
        self.cells = cells


class Calculation:
    def __init__(self, book: Book, unknowns: Iterable[Address] = ()) -> None:
        self.book = book
        self.sources: dict[Address, list[Range]] = {}
        """The ranges that each formula has read."""
        self._values: dict[Address, Value] = {cell: Linear({i: 1.0}) for i, cell in enumerate(unknowns)}
        self._extents: dict[str, tuple[int, int]] = {}
        self._grids: dict[Range, tuple[Grid, int, bool]] = {}
        """Each range's values, the steps that reading them costs, and whether an unknown comes into them."""
        self._arrays: dict[Formula, tuple[Grid, list[Range]]] = {}
        self._read: list[Range] = []
        self._steps = 0

    def cell(self, address: Address) -> Cell:
        return self.book.cells(address.sheet).get(address[1:], BLANK)

    def value(self, address: Address) -> Value:
        waiting, begun = [address], set()
        while waiting:
            here = waiting[-1]
            if here not in self._values and (formula := self.cell(here).formula):
                begun.add(here)
                try:
                    self._values[here] = self._computed(here, formula)
                except _Waiting as first:
                    if begun.isdisjoint(first.cells):
                        waiting += first.cells
                        continue
                    self._values[here] = replace(_CIRCULAR, cell=self.name(here))
            waiting.pop()
        return self._values.get(address, self.cell(address).saved)

    def name(self, address: Address) -> str:
        return f"{address.sheet}!{address}" if len(self.book.sheets) > 1 else str(address)

    def meaning(self, tokens: Tokens, sheet: str) -> Grid | list[Range]:
        """What a defined name stands for: ranges, or values."""
        while True:
            try:
                result = self._run(tokens(), Address(sheet, 0, 0), (0, 0), ahead=False)
            except _Waiting as first:
                for cell in first.cells:
                    self.value(cell)
            else:
                return [result] if isinstance(result, Range) else result

    def clipped(self, area: Range) -> Range:
        """Whole columns and rows end where the sheet does."""
        if area.sheet not in self._extents:
            unknowns = (cell[1:] for cell in self._values if cell.sheet == area.sheet)
            filled = [(0, 0), *self.book.cells(area.sheet), *unknowns]
            self._extents[area.sheet] = max(row for row, _ in filled), max(column for _, column in filled)
        area = area.ending_at(*self._extents[area.sheet])
        self._spend(0, area.size)
        return area

    def _spend(self, steps: int, at_once: int = 0) -> None:
        self._steps += steps
        if at_once > MAX_RANGE:
            raise InputError(f"A range of the model has {at_once:,} cells; the limit is {MAX_RANGE:,}.")
        if self._steps > MAX_STEPS:
            raise InputError(
                f"The model's formulas pass through more than {MAX_STEPS:,} cells, which is the limit. "
                "Save the model as an LP file, or give its costs and totals as tables."
            )

    def _computed(self, here: Address, formula: Formula) -> Value:
        origin = formula.row, formula.column
        self._read = []
        if formula.is_array:
            if formula not in self._arrays:
                # ROW() and COLUMN() would be arrays here, as large as the cells that the formula fills.
                tokens = [UNREADABLE if token in references.HERE else token for token in formula.tokens()]
                result = self._run(tokens, Address(here.sheet, *origin), origin)
                self._arrays[formula] = self._grid(result), self._read
            table, self._read = self._arrays[formula]
        else:
            table = self._grid(self._run(formula.tokens(), here, origin))
            # Outside an array formula, a range stands for its cell in the formula's own row or column.
            origin = next(((a.top, a.left) for a in self._read if a.shape == table.shape), here[1:])
        self.sources[here] = self._read
        row, column = (
            0 if n == 1 else at - start for n, at, start in zip(table.shape, here[1:], origin, strict=True)
        )
        inside = 0 <= row < table.shape[0] and 0 <= column < table.shape[1]
        return self._settled(here, table[row, column] if inside else error("#VALUE!"))

    def _settled(self, here: Address, value: Value) -> Value:
        """What we cannot work out, the saved result tells, but only where no unknown comes into it."""
        if not isinstance(value, Fault):
            return 0.0 if value is None else value
        fault = replace(value, cell=value.cell or self.name(here))
        if fault.cause is Cause.NOT_LINEAR or any(self._grids[area][2] for area in self._read):
            return fault if fault.cause is Cause.ERROR else replace(fault, cause=Cause.NOT_LINEAR)
        if (saved := self.cell(here).saved) is not None:
            return saved
        if fault.cause is Cause.NOT_COMPUTED and not value.cell:
            return replace(fault, what=f"{fault.what}. Calculate and save the workbook, to store the result")
        return fault

    def _run(self, source: list[Token], here: Address, origin: tuple[int, int], ahead: bool = True) -> Result:
        tokens = list(islice(references.resolved(self.book, source, here, origin), _MAX_TOKENS))
        self._spend(len(tokens))
        # Asking for all cells at once saves a new start for each. But COLUMN(B8) in B8 does not need B8.
        if ahead and not any(isinstance(t, Call) and t.function in references.OF_A_PLACE for t in tokens):
            self._need(token for token in tokens if isinstance(token, Range) and token.size == 1)
        stack: list[Result] = []
        for token in tokens:
            if isinstance(token, Call):
                start = len(stack) - token.count
                result = self._call(token.function, stack[start:]) if start >= 0 else grid(UNREADABLE)
                stack[start:] = [result]
            elif not isinstance(token, Name):
                stack.append(token if isinstance(token, Range) else grid(token))
        return stack[0] if len(stack) == 1 and len(tokens) < _MAX_TOKENS else grid(UNREADABLE)

    def _call(self, function: str, arguments: list[Result]) -> Result:
        match function, arguments:
            case "union" | ":", _:
                return _joined(function, arguments)
            case "SINGLE", [only]:
                return only
            case "IF", [test, yes, no] if (truth := self._grid(test).tolist()) in ([[True]], [[False]]):
                return yes if truth == [[True]] else no  # A reference stays one.
            case "ANCHORARRAY", [Range() as first]:
                return self._spilled(first)
            case _ if function in references.OF_A_PLACE:
                return self._of_a_place(function, arguments)
            case "SUBTOTAL", [kind, *parts] if self._grid(kind).tolist() in ([[9]], [[109]]):
                function, arguments = "SUM", [self._without_subtotals(part) for part in parts]
            case "SUMIF", [Range() as tested, test, Range() as first]:  # Only the amounts' first cell counts.
                height, width = self.clipped(tested).shape
                amounts = replace(first, bottom=first.top + height - 1, right=first.left + width - 1)
                arguments = [tested, test, amounts]
        tables = [self._grid(argument) for argument in arguments]
        if function in _OF_NUMBERS:
            tables = list(map(_given_as_number, arguments, tables))
        self._afford(function, tables)
        return apply(function, tables)

    def _spilled(self, first: Range) -> Result:
        """``H3#``: the cells that H3's formula fills. The file says which, even if we cannot work it out."""
        self._need([first])
        cells = self.book.cells(first.sheet)
        formula = cells.get((first.top, first.left), BLANK).formula
        if formula is None or formula not in self._arrays:
            return first if formula else grid(error("#REF!"))
        area = first
        while cells.get((area.bottom + 1, area.left), BLANK).formula is formula:
            area = replace(area, bottom=area.bottom + 1)
        while cells.get((area.top, area.right + 1), BLANK).formula is formula:
            area = replace(area, right=area.right + 1)
        self._spend(sum(area.shape))
        return area if self._arrays[formula][0].shape in (area.shape, (1, 1)) else grid(UNREADABLE)

    def _of_a_place(self, function: str, arguments: list[Result]) -> Result:
        """Cells that we cannot locate may be unknowns, so no saved result stands in for them."""
        tables = [self._grid(argument) for argument in arguments[1:]]
        if not arguments or not isinstance(arguments[0], Range):
            return grid(UNREADABLE)
        try:
            found = references.OF_A_PLACE[function](arguments[0], *(int(constant(t) or 0) for t in tables))
        except Failed as failure:
            return grid(UNREADABLE if failure.fault.cause is Cause.NOT_COMPUTED else failure.fault)
        except (TypeError, ValueError, OverflowError):
            return grid(UNREADABLE)
        self._spend(0 if isinstance(found, Range) else found.size)
        return found

    def _without_subtotals(self, part: Result) -> Grid:
        table = self._grid(part).copy()
        for i, cell in enumerate(self.clipped(part) if isinstance(part, Range) else []):
            tokens = formula.tokens() if (formula := self.cell(cell).formula) else []
            if any(isinstance(token, Call) and token.function == "SUBTOTAL" for token in tokens):
                table.flat[i] = None
        return table

    def _afford(self, function: str, tables: list[Grid]) -> None:
        """A row times a column, or a column of criteria, is far more work than the cells that were read."""
        if function == "MMULT" and len(tables) == 2:
            self._spend(tables[0].size * tables[1].shape[1], tables[0].shape[0] * tables[1].shape[1])
        elif function in ("SUMIF", "SUMIFS", "COUNTIF") and len(tables) > 1:
            self._spend(tables[0].size * math.prod(t.size for t in tables[1 + (function == "SUMIFS") :: 2]))
        elif function != "SUM" and len(tables) > 1 and "LOOKUP" not in function:
            size = max(t.shape[0] for t in tables) * max(t.shape[1] for t in tables)
            self._spend(size, size)

    def _need(self, areas: Iterable[Range]) -> None:
        cells = [c for area in areas for c in area if c not in self._values and self.cell(c).formula]
        if cells:
            raise _Waiting(cells)

    def _grid(self, result: Result) -> Grid:
        if isinstance(result, list):
            return np.hstack([self._grid(area).reshape(1, -1) for area in result])
        if not isinstance(result, Range):
            return result
        area = self.clipped(result)
        if area not in self._grids:
            self._need([area])
            values = [self._values[cell] if cell in self._values else self.cell(cell).saved for cell in area]
            work = len(values) + sum(len(value.terms) for value in values if isinstance(value, Linear))
            table = np.array(values, dtype=object).reshape(area.shape)
            self._grids[area] = table, work, any(map(is_live, values))
        self._read.append(area)
        self._spend(self._grids[area][1])
        return self._grids[area][0]


def _given_as_number(argument: Result, table: Grid) -> Grid:
    """SUM passes over a text in a cell. One that is given to it directly has to be a number."""
    return grid(numeric(table.item())) if argument is table and table.size == 1 else table


def _joined(sign: str, arguments: list[Result]) -> Result:
    """``A1,B2`` is both ranges, and ``A1:B2`` the range round them."""
    parts = [part for one in arguments for part in (one if isinstance(one, list) else [one])]
    areas = [part for part in parts if isinstance(part, Range)]
    if not areas or len(areas) < len(parts):
        return grid(error("#REF!") if sign == "union" else UNREADABLE)
    if sign == "union":
        return areas
    return references.spanning(*areas) if len({area.sheet for area in areas}) == 1 else grid(UNREADABLE)
