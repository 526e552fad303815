"""Which margin each row of a model belongs to.

A row belongs to the margin that keeps some indices if it sums exactly the unknowns at one place along them.
Whatever places are proposed, this is checked for every row. So poor places can cause a refusal or a clumsy
scheme, but never another optimum.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.models.places import Places
from mtp_core.files.models.sums import Integers, Mask, Sum, Sums
from mtp_core.limits import MAX_INDICES, check_cells
from mtp_core.words import counted, listed

_NAMES_SHOWN = 3
_MOST_CELLS_NUMBERED = 2**62


@dataclass(frozen=True)
class Family:
    """The rows of one margin. ``kept`` has bit k set if it keeps the index at position k."""

    kept: int
    rows: list[Sum]


@dataclass(frozen=True)
class Fit:
    """A model's rows, sorted into margins over these places."""

    sums: Sums
    places: Places
    is_open: Mask
    """For each unknown, whether it may be positive."""
    families: list[Family]
    misfits: list[Sum]

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple((self.places.max(axis=0) + 1).tolist())

    @property
    def every(self) -> int:
        """All the indices as bits: what the limits by cell keep."""
        return (1 << len(self.sizes)) - 1


def recognise(sums: Sums, proposals: Iterable[Places]) -> Fit:
    """The first proposal under which every row is a margin. A refusal speaks of the nearest one."""
    nearest: Fit | None = None
    too_large: list[int] = []
    for places in chain(proposals, [np.arange(len(sums.used))[:, None]]):
        sizes = (places.max(axis=0) + 1).tolist()
        if len(sizes) > MAX_INDICES or math.prod(sizes) > _MOST_CELLS_NUMBERED:
            too_large = too_large or sizes
        elif len(np.unique(np.ravel_multi_index(tuple(places.T), sizes))) == len(places):
            fit = _fit(sums, places)
            if not fit.misfits:
                check_cells(sizes, sums.program.max_cells)
                return fit
            nearest = fit if nearest is None or len(fit.misfits) < len(nearest.misfits) else nearest
    check_cells(too_large, sums.program.max_cells)
    assert nearest is not None
    raise InputError(_why_no_margin(nearest))


def axes_of(kept: int) -> list[int]:
    return [k for k in range(kept.bit_length()) if kept >> k & 1]


def lines_of(places: Places, kept: int) -> Integers:
    """For each unknown, a number that it shares with those at the same place along the kept indices."""
    lines = np.zeros(len(places), dtype=np.int64)
    for k in axes_of(kept):
        lines = lines * (places[:, k].max() + 1) + places[:, k]
    return lines


def _fit(sums: Sums, places: Places) -> Fit:
    is_open, rows = sums.upper > 0, sums.rows
    fitting = _fitting(rows, places, is_open)
    # A sum of any cells that has to be 0 is a way to forbid them.
    closing = ~np.any([np.zeros(len(rows), dtype=bool), *fitting.values()], axis=0)
    closing &= [row.high == 0 and row.low <= 0 and not sums.lower[row.members].any() for row in rows]
    if closing.any():
        is_open[[unknown for r in np.flatnonzero(closing) for unknown in rows[r].members]] = False
        rows = [row for row, closes in zip(rows, closing, strict=True) if not closes]
        fitting = _fitting(rows, places, is_open)
    keys = _margins_of(rows, fitting)
    families: dict[tuple[int, int], Family] = {}
    misfits = []
    for row, key in zip(rows, keys, strict=True):
        if key is not None:
            families.setdefault(key, Family(key[1], [])).rows.append(row)
        elif is_open[row.members].any() or row.low > 0:
            misfits.append(row)
    return Fit(sums, places, is_open, list(families.values()), misfits)


def _fitting(rows: list[Sum], places: Places, is_open: Mask) -> dict[int, Mask]:
    """For each set of kept indices, the rows that are its sums, with or without the forbidden cells."""
    members = np.fromiter(chain.from_iterable(row.members for row in rows), dtype=np.int64)
    owners = np.repeat(np.arange(len(rows)), [len(row.members) for row in rows])
    fitting: dict[int, Mask] = {}
    for counts in [np.ones_like(is_open), *([] if is_open.all() else [is_open])]:
        mine, owner = members[counts[members]], owners[counts[members]]
        lengths = np.bincount(owner, minlength=len(rows))
        one = np.zeros(len(rows), dtype=np.int64)
        one[owner] = mine
        varying = np.zeros(len(rows), dtype=np.int64)
        for k, column in enumerate(places.T):
            varying[owner[column[mine] != column[one[owner]]]] |= 1 << k
        for kept in range(2 ** places.shape[1]):
            if (steady := (varying & kept == 0) & (lengths > 0)).any():
                lines = np.unique(lines_of(places, kept), return_inverse=True)[1]
                fits = steady & (np.bincount(lines, weights=counts)[lines[one]] == lengths)
                fitting[kept] = fitting.get(kept, fits) | fits
    return fitting


def _margins_of(rows: list[Sum], fitting: dict[int, Mask]) -> list[tuple[int, int] | None]:
    """Each row's margin, as its stated number (or 0) and its kept indices.

    Where cells are missing, a row can fit several. Then as few margins as possible take them all. A row of
    one unknown is a cell's own limit, unless it fits a margin of longer rows with the same relation.
    """
    keys = [
        row.stated if row.stated and row.stated[1] in fitting and fitting[row.stated[1]][r] else None
        for r, row in enumerate(rows)
    ]
    waiting = np.array([key is None for key in keys], dtype=bool)
    single = np.array([len(row.members) == 1 for row in rows], dtype=bool)
    relation = np.array([(row.low > -math.inf) + 2 * (row.high < math.inf) for row in rows])
    for turn in (~single, single):
        while gains := {kept: n for kept, fits in fitting.items() if (n := (fits & waiting & turn).sum())}:
            kept = max(gains, key=lambda kept: (gains[kept], kept > 0, -kept.bit_count()))
            taken = fitting[kept] & waiting & turn
            taken |= fitting[kept] & waiting & np.isin(relation, relation[taken])
            for r in np.flatnonzero(taken):
                keys[r] = (0, kept)
            waiting &= ~taken
    return keys


def _why_no_margin(fit: Fit) -> str:
    row, names = fit.misfits[0], fit.sums.names
    members = [unknown for unknown in row.members if fit.is_open[unknown]] or row.members
    steady = (fit.places[members] == fit.places[members[0]]).all(axis=0)
    line = (fit.places[:, steady] == fit.places[members[0], steady]).all(axis=1) & fit.is_open
    line[members] = False

    def some(unknowns: list[int]) -> str:
        more = [f"{len(unknowns) - _NAMES_SHOWN:,} more"] if unknowns[_NAMES_SHOWN:] else []
        return listed([names[u] for u in unknowns[:_NAMES_SHOWN]] + more)

    left_out = f", but leaves out {some(np.flatnonzero(line).tolist())}" if line.any() else ""
    others = len(fit.misfits) - 1
    return (
        f"{row.name} is no margin: it adds {some(members)}{left_out}. "
        "A margin sums over whole indices, such as a full row or column."
        + (f" The same goes for {counted(others, 'other constraint')}." if others else "")
    )
