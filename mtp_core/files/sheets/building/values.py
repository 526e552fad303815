"""The cells of a block as numbers and relations."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import NUMBER, TYPED, Cells, Grid, Ints, cell_name
from mtp_core.files.sheets.cells.numbers import (
    AmbiguousError,
    Unsaved,
    cost_and_amount,
    cost_of,
    in_label,
    is_missing,
    total_of,
    unit_of,
)
from mtp_core.files.sheets.cells.vocabulary import relation_of, split_relation
from mtp_core.files.sheets.marking import Block, CellError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.problems.arrays import Array
from mtp_core.schemes.scheme import Relation
from mtp_core.words import listed, number, quoted

RELATIONS = (None, *Relation)
"""``relations_of`` gives positions in this."""
_WEIGHTS = ["kilograms", "tonnes"]
"""The units that surely differ where only headings name them. Pallets may be the units of the other side."""


def decimal_signs(blocks: Sequence[Block], otherwise: str, notes: list[str]) -> dict[Grid, str]:
    """The decimal sign of each grid: as its own numbers prove, else as those of the others do.

    ``4,5`` and ``1.200.000`` both prove the comma. With no proof at all, a file separated by commas has
    decimal points, and any other has the sign ``otherwise``, which may be blank.
    """
    used: dict[Grid, Ints] = {}
    for cells in (cells for block in blocks for cells in block.sources or (block.values,)):
        grid = cells.grid
        used[grid] = used.get(grid, 0) + np.bincount(cells.codes.ravel(), minlength=len(grid.pool))
    used = {grid: np.flatnonzero(counts) for grid, counts in used.items()}
    proved = {}
    for grid, codes in used.items():
        point, comma = ~np.isnan(grid.readings[:, codes])
        proved[grid] = "." * bool((point & ~comma).any()) + "," * bool((comma & ~point).any())
    anywhere = "".join(set("".join(proved.values())))
    signs = {
        grid: own or anywhere or ("." if grid.delimiter == "," else otherwise) for grid, own in proved.items()
    }
    for grid, codes in used.items():
        if grid.delimiter == "," and not anywhere:
            _note_doubt(grid, codes, notes)
    _note_money(used, notes)
    for block in blocks:  # A copy from several sheets has a sign only if they agree.
        signs.setdefault(block.values.grid, "".join({signs[cells.grid] for cells in block.sources}))
    return {grid: sign if len(sign) == 1 else "" for grid, sign in signs.items()}


def _note_doubt(grid: Grid, codes: Ints, notes: list[str]) -> None:
    point, comma = grid.readings[:, codes]
    differ = (point < comma) | (point > comma)
    doubtful = codes[differ][(np.abs(point[differ]) > np.abs(comma[differ])) | (comma[differ] % 10 == 0)]
    if doubtful.size:
        code = min(doubtful[:100].tolist(), key=grid.word)
        value = number(float(grid.readings[0, code])).replace(",", "")
        notes.append(
            f"{grid.name}: {quoted(grid.word(code))} was read as {value}, and similar numbers likewise."
        )


def _note_money(used: dict[Grid, Ints], notes: list[str]) -> None:
    cells = [grid.word(code) for grid, codes in used.items() for code in codes[:2000].tolist()]
    if len(money := sorted(set(re.findall("[$€£¥]", "".join(cells))))) > 1:
        notes.append(f"The numbers are in {listed(money)}. They were taken as they stand, not converted.")


def check_units(blocks: Sequence[Block]) -> None:
    """Refuse costs, or totals, that are written in several units."""
    places = ((block.values.grid, np.unique(block.values.codes[:100, :100])) for block in blocks)
    cells = (grid.word(code) for grid, codes in places for code in codes.tolist())
    units = sorted({unit_of(cell) for cell in cells if not cell[-1:].isdigit()} - {""})
    headed = {
        unit_of(f"1 {word}") for block in blocks for word in re.findall(r"[(\[](\w+)[)\]]", block.heading)
    }
    units = _WEIGHTS if headed.issuperset(_WEIGHTS) else units
    if len(units) > 1:
        raise InputError(
            f"Some numbers are in {units[0]} and some in {units[1]}. Write them all in one unit."
        )


def costs_of(block: Block, sign: str, maximize: bool, blank: float) -> Array:
    """The costs, flat, with nan for a forbidden route, and ``blank`` for a blank or a dash."""

    def cost(cell: str) -> float:
        cell = cost_and_amount(cell)[0] if block.has_amounts else cell
        return blank if is_missing(cell) else cost_of(cell, sign, maximize)

    return _numbers(block, sign, cost, -MAX_MAGNITUDE)


def totals_of(block: Block, sign: str) -> Array:
    """The totals, flat. If all of them are labels such as ``A1 (30)``, the numbers in those."""
    are_labels = NUMBER not in block.values.kinds and all(map(in_label, block.values.distinct))

    def total(cell: str) -> float:
        cell = in_label(cell) if are_labels else cell
        return total_of(_parts(cell.lstrip("-−") if block.negated else cell)[1], sign)

    return _numbers(block, sign, total, 0.0)


def _numbers(block: Block, sign: str, convert: Callable[[str], float], least: float) -> Array:
    """Plain numbers are looked up at once. Each other distinct cell is converted, or is the fault."""
    grid, codes = block.values.grid, block.values.codes.ravel()
    point, comma = grid.readings
    doubt = {".": point, ",": comma, "": np.where(point == comma, point, np.nan)}[sign]
    known = np.where(np.isnan(point), comma, np.where(np.isnan(comma), point, doubt))
    odd = np.flatnonzero(~((known >= least) & (known <= MAX_MAGNITUDE))[codes])
    _, first = np.unique(codes[odd], return_index=True)
    for flat in np.sort(odd[first]).tolist():
        try:
            known[codes[flat]] = convert(grid.word(codes[flat]))
        except AmbiguousError as error:
            raise AmbiguousError(f"{block.at(flat)}: {error}") from None
        except InputError as error:
            name = cell_name(*block.values.place(*divmod(flat, block.values.shape[1])))
            raise block.fault(flat, f": {error}" + f" See cell {name}." * (grid.file != TYPED)) from None
    return np.asarray(known[codes])


def relations_of(block: Block) -> Ints:
    """Each total's relation, flat: its own, or else the block's. With a minus, ≥ −40 is ≤ 40."""
    own = _own_relations(block)
    if block.negated:
        turned = np.arange(len(RELATIONS))
        pair = [RELATIONS.index(Relation.AT_MOST), RELATIONS.index(Relation.AT_LEAST)]
        turned[pair] = pair[::-1]
        own = turned[own]
    return np.where(own > 0, own, RELATIONS.index(block.relation))


def _own_relations(block: Block) -> Ints:
    """From the signs beside the totals, else from their cells."""
    found = _each(block.values, lambda cell: RELATIONS.index(_parts(cell)[0]))
    if block.signs is None:
        return found.ravel()
    signs = _each(block.signs, lambda cell: RELATIONS.index(relation_of(cell)) or is_missing(cell) - 1)
    signs = np.broadcast_to(signs, found.shape).ravel()
    if (signs < 0).any():
        flat = int(np.argmax(signs < 0))
        raise CellError(
            f"{block.at(flat)}: the relation is {quoted(block.text(flat, block.signs))}; "
            "it must be =, <= or >=."
        )
    return np.where(signs > 0, signs, found.ravel())


def _each(cells: Cells, look: Callable[[str], int]) -> Ints:
    codes, inverse = np.unique(cells.codes, return_inverse=True)
    return np.array([look(cells.grid.word(code)) for code in codes.tolist()], np.intp)[inverse]


def _parts(cell: str) -> tuple[Relation | None, str]:
    bounded = cell[:1] in "<>=≤≥" and not isinstance(cell, Unsaved)
    return split_relation(cell) if bounded else (None, cell)
