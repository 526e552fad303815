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


def proposals(sums: Sums, ways: list[Captions]) -> Iterator[tuple[Places, Captions]]:
    """Each with the blocks beside which to look for its labels."""
    for captions in ways:
        for places in _by_position(captions.cells, captions.blocks):
            yield places, captions
    for captions in ways:
        for places in _by_captions(sums, captions):
            yield places, captions
    cells, blocks = ways[0].cells, ways[0].blocks
    by_block = sorted(range(len(cells)), key=lambda u: (blocks[u].sheet, blocks[u].top, blocks[u].left))
    for places in places_from_rows(sums, by_block):
        yield places, ways[0]


def _touching(cells: set[Address]) -> dict[Address, Range]:
    blocks: dict[Address, Range] = {}
    while cells:
        group = [cells.pop()]
        for sheet, row, column in group:
            near = {
                Address(sheet, row + i, column + j) for i, j in ((0, 1), (1, 0), (0, -1), (-1, 0))
            } & cells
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
