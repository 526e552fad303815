"""What a user says about some files: ranges, the roles of columns, relations, the sense."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import NUMBER, TYPED, Cells, Grid, coded, column_number
from mtp_core.files.sheets.cells.vocabulary import Role, fold, relation_of
from mtp_core.limits import MAX_CELLS
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, quoted

RANGES = ("costs", "supply", "demand", "limits", "row_labels", "column_labels")
_PART = re.compile(r"(?:(?:'(?:[^']|'')*'|[^!,;]*)!)?[^,;]+")
_RANGE = re.compile(
    r"\$?([A-Z]{1,5})\$?([1-9]\d{0,8})(?:\s*:\s*\$?([A-Z]{1,5})\$?([1-9]\d{0,8}))?", re.IGNORECASE
)


@dataclass(frozen=True)
class Marks:
    """Ranges are written as in a spreadsheet: ``B2:E4``, ``Sheet!B2:E4``, or several with commas between.

    The supply and the demand may be numbers instead: ``40, 35``.
    ``extra`` has further costs, which count whichever way the rest is found.
    ``columns`` gives roles to the columns of lists, each by the position of its grid and its own.
    ``choose`` is the number or the sheet of one among several problems.
    """

    costs: str = ""
    supply: str = ""
    demand: str = ""
    limits: str = ""
    row_labels: str = ""
    column_labels: str = ""
    extra: str = ""
    assignment: bool = False
    columns: tuple[tuple[int, int, Role], ...] = ()
    relations: tuple[Relation | None, ...] = ()
    maximize: bool | None = None
    choose: str = ""

    def __post_init__(self) -> None:
        for name in (*RANGES, "extra", "choose"):
            if not isinstance(value := getattr(self, name), str):
                raise InputError(f"“{name}” is {shown(value)}; it must be text such as “B2:E4”.")
        for name, flag in (
            ("assignment", self.assignment),
            ("maximize", self.maximize is not None and self.maximize),
        ):
            if not isinstance(flag, bool | np.bool_):
                raise InputError(f"“{name}” is {shown(flag)}; it must be true or false.")
        if self.assignment and (self.supply or self.demand):
            raise InputError("An assignment has no supply or demand to mark: all its totals are 1.")

    @property
    def places_cells(self) -> bool:
        """Whether it says where something stands, and so takes the place of a stored model."""
        return any(getattr(self, name) for name in (*RANGES, "assignment", "columns"))


def parse_relations(given: object) -> tuple[Relation | None, ...]:
    """
    >>> [relation.value for relation in parse_relations("<=, =")]
    ['<=', '=']
    """
    parts = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(parts, Sequence) or not all(
        isinstance(part, str) and relation_of(part) for part in parts
    ):
        raise InputError(
            f"“relations” is {shown(given)}; it must have =, <= or >= for each margin, as “<=,=”."
        )
    return tuple(map(relation_of, parts))


def address_of(cells: Cells, grids: Sequence[Grid]) -> str:
    """The range as ``ranges`` reads it."""
    if len(grids) == 1 or cells.grid.file == TYPED:
        return cells.address
    name = sheet_name(cells.grid, grids)
    return (
        (name if re.fullmatch(r"[\w.]+", name) else "'" + name.replace("'", "''") + "'") + "!" + cells.address
    )


def sheet_name(grid: Grid, grids: Sequence[Grid]) -> str:
    """The shortest name that tells a grid from the others."""
    names = [other.tab or other.file for other in grids]
    name = grid.tab or grid.file
    return name if names.count(name) == 1 else f"[{grid.file}]{grid.tab or grids.index(grid) + 1}"


def totals(text: str, what: str, grids: Sequence[Grid], home: Grid) -> list[Cells]:
    """The cells of some ranges, or numbers in their place. Semicolons allow decimal commas."""
    delimiter = ";" if ";" in text else ","
    if not re.fullmatch(r"(?:[-\d\s.,;∞]|inf)+", text) or not (cells := text.replace(delimiter, " ").split()):
        return ranges(text, what, grids, home)
    grid = Grid(TYPED, None, *coded(TYPED, [[cells]], MAX_CELLS), delimiter)
    return [grid.block(0, np.arange(len(cells)))]


def ranges(text: str, what: str, grids: Sequence[Grid], home: Grid | None = None) -> list[Cells]:
    """The cells of some ranges, without rows and columns that are empty all through their sheet."""
    found = []
    for part in filter(str.strip, _PART.findall(text)):
        sheet, _, area = part.strip().rpartition("!")
        corners = _RANGE.fullmatch(area.strip())
        if not corners:
            raise InputError(
                f"The range of the {what} is {quoted(part.strip())}. Write it like B2:E4, or Sheet!B2:E4."
            )
        home = grid = _grid(sheet, what, grids, home)
        top, bottom = sorted(int(row) - 1 for row in (corners[2], corners[4] or corners[2]))
        left, right = sorted(column_number(name) for name in (corners[1], corners[3] or corners[1]))
        height, width = grid.kinds.shape
        rows = top + np.flatnonzero(grid.kinds[top : bottom + 1].any(axis=1))
        columns = left + np.flatnonzero(grid.kinds[:, left : right + 1].any(axis=0))
        if not rows.size or not columns.size or not grid.block(rows, columns).kinds.any():
            used = grid.block(*(np.flatnonzero(grid.kinds.any(axis=axis)) for axis in (1, 0)))
            hint = f" Its cells are in {used.address}." if height * width and used.size else ""
            raise InputError(f"The range of the {what}, {area.strip()}, is empty in {grid.name}.{hint}")
        found.append(_whole(grid.block(rows, columns), what))
    return found


def _whole(cells: Cells, what: str) -> Cells:
    """Refuse a range that is one column off. Between spaces, numbers start where those of other lines do."""
    grid, (*_, right) = cells.grid, cells.bounds
    if grid.delimiter != " " or cells.kinds[:, 0].any() or right + 1 == grid.kinds.shape[1]:
        return cells
    meant = grid.block(cells.rows, cells.columns + 1)
    if NUMBER not in meant.kinds[:, -1]:
        return cells
    raise InputError(
        f"The range of the {what}, {cells.address}, starts in a column that {grid.name} keeps for labels. "
        f"Did you mean {meant.address}?"
    )


def _grid(sheet: str, what: str, grids: Sequence[Grid], home: Grid | None) -> Grid:
    name = fold(sheet[1:-1].replace("''", "'") if sheet[:1] == "'" else sheet)
    names = [sheet_name(grid, grids) for grid in grids]
    filled = [grid for grid in grids if grid.kinds.any()]
    if not name and (home or len(filled) == 1):
        return home or filled[0]
    for spellings in (names, [grid.title for grid in grids], [grid.file for grid in grids]):
        if name in (folded := list(map(fold, spellings))):
            return grids[folded.index(name)]
    cause = f"There is no sheet {quoted(sheet)}" if name else f"Say on which sheet the {what} are"
    raise InputError(f"{cause}: write {listed([f'{name}!…' for name in names[:8]], 'or')}.")
