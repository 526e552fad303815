"""Places for a workbook's unknowns, from the blocks that they form and the labels beside them."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from mtp_core.files.models.captions import Captions
from mtp_core.files.models.excel.book import Address, Range
from mtp_core.files.models.excel.references import spanning
from mtp_core.files.models.names import positions_of
from mtp_core.files.models.places import Places, places_from, places_from_rows
from mtp_core.files.models.sums import Sums


def frames(cells: Sequence[Address], ranges: Sequence[Range]) -> list[list[Range]]:
    """Ways to give each cell a block: by touching cells, by Solver's ranges, and all in one."""
    own = {cell: area for area in reversed(ranges) for cell in area}
    whole = {sheet: spanning(*(a for a in ranges if a.sheet == sheet)) for sheet in {a.sheet for a in ranges}}
    touching = _touching(set(own))
    ways = [tuple(way[cell] for cell in cells) for way in (touching, own)]
    return [list(way) for way in dict.fromkeys([*ways, tuple(whole[cell.sheet] for cell in cells)])]


def proposals(sums: Sums, ways: list[Captions]) -> Iterator[Places]:
    """By position in the blocks, else by the labels beside them, else by the rows alone."""
    for captions in ways:
        yield from _by_position(captions.cells, captions.blocks)
    for captions in ways:
        yield from _by_captions(sums, captions)
    corners = [(block.sheet, block.top, block.left) for block in ways[0].blocks]
    yield from places_from_rows(sums, sorted(range(len(corners)), key=corners.__getitem__))


def _touching(cells: set[Address]) -> dict[Address, Range]:
    blocks: dict[Address, Range] = {}
    while cells:
        group = [cells.pop()]
        for sheet, row, column in group:
            around = ((row, column + 1), (row + 1, column), (row, column - 1), (row - 1, column))
            near = cells.intersection(Address(sheet, *place) for place in around)
            cells -= near
            group += near
        sheets, rows, columns = zip(*group, strict=True)
        blocks |= dict.fromkeys(group, Range(sheets[0], min(rows), min(columns), max(rows), max(columns)))
    return blocks


def _by_position(cells: Sequence[Address], blocks: list[Range]) -> Iterator[Places]:
    """Row and column, and with several blocks of one shape the block, or its own row and column."""
    shapes = {block.shape for block in blocks}
    if len(shapes) > 1 or 1 in blocks[0].shape:
        return

    def ranks(values: Sequence[int]) -> list[int]:
        return list(np.unique(values, return_inverse=True)[1])

    rows = ranks([cell.row - block.top for cell, block in zip(cells, blocks, strict=True)])
    columns = ranks([cell.column - block.left for cell, block in zip(cells, blocks, strict=True)])
    within = np.array([rows, columns]).T
    if len(set(blocks)) == 1:
        yield within
        return
    yield np.hstack([within, places_from([blocks])])
    bands, stacks = ranks([block.top for block in blocks]), ranks([block.left for block in blocks])
    if any(bands) and any(stacks):
        yield np.hstack([within, np.array([bands, stacks]).T])


def _by_captions(sums: Sums, captions: Captions) -> Iterator[Places]:
    """For lists of routes and unlike blocks: as few lines of labels as tell all the unknowns apart.

    Lines along which some constraint keeps one label come first, since those are surely indices.
    """
    count = len(captions.cells)
    lines: list[Sequence[Hashable]] = [*captions.full_lines(str), captions.blocks]
    texts = len(lines)
    lines += captions.full_lines(float)
    long = [row.members for row in sums.rows if len(row.members) > 1]
    kept = [k for k, line in enumerate(lines) if any(all(line[u] == line[m[0]] for u in m) for m in long)]
    chosen: list[int] = []
    distinct = 1
    for k in [*kept, *range(texts)]:
        now = len(set(zip(*(lines[j] for j in [*chosen, k]), strict=True)))
        if now > distinct and len(set(lines[k])) < count:
            chosen, distinct = [*chosen, k], now
    if chosen and distinct == count:
        yield np.stack([positions_of(list(map(str, lines[k]))) for k in sorted(chosen)], axis=1)
