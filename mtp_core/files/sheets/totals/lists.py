"""The totals that a panel holds for some costs. Knowing their labels, it can be read in any direction."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from mtp_core.files.sheets.building.labels import ALL, Labels
from mtp_core.files.sheets.cells.grid import Cells
from mtp_core.files.sheets.cells.numbers import Unsaved, is_counting
from mtp_core.files.sheets.cells.vocabulary import (
    COSTS,
    SIDES,
    TOTALS,
    Role,
    end_of,
    hint,
    key_of,
    role,
    words,
)
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.panel import HEAD, Panel, corner_names
from mtp_core.files.sheets.panels.plans import adds_up
from mtp_core.files.sheets.totals.columns import (
    NOT_TOTALS,
    UnclearError,
    block_of,
    value_columns,
    with_relations,
)
from mtp_core.files.sheets.totals.loose import LOOSE, lines_in
from mtp_core.files.sheets.totals.nodes import node_totals
from mtp_core.words import listed, quoted


def totals_in(panel: Panel, indices: Sequence[Labels]) -> list[Block]:
    """Its lists and grids of totals. Whatever matches no index by its labels gets a ``LOOSE`` axis."""
    for variant in sorted(panel.variants(), key=lambda variant: not _is_framed(variant, indices)):
        across = _across(variant, indices)
        down = _down(variant, indices, across)
        if across is not None:
            return list(_by_header(variant, indices, across, down))
        if down and len(variant.columns) > len(down) and (variant is panel or variant.header is None):
            return list(_by_labels(variant, indices, down))
    return list(lines_in(panel, indices))


def _is_framed(panel: Panel, indices: Sequence[Labels]) -> bool:
    """Whether it is a grid with all labels of one index along its top, and all of another down its side."""
    top = panel.headings(panel.numbers)
    if top is None or not panel.side or min(panel.values.shape) < 2:
        return False
    lines = top.distinct, panel.column(panel.side[-1]).distinct
    return any(_share(lines[0], a) == 1 == _share(lines[1], b) for a, b in permutations(indices, 2))


def _share(cells: Sequence[str], index: Labels) -> float:
    """The share of all labels, of the cells and of the index, that both have."""
    keys = {
        index.key(cell) for cell in cells if key_of(cell) not in ALL or index.key(cell) in index.positions
    }
    return len(keys & index.positions.keys()) / len(keys | index.positions.keys())


def _best(
    cells: Sequence[str], indices: Sequence[Labels], free: Sequence[int], said: Role | None
) -> list[int]:
    """The indices whose labels these are. Where two have the same labels, supplies belong to “from”."""
    shares = {
        k: share for k in free if (share := _share(cells, indices[k])) > (0 if indices[k].given else 0.99)
    }
    best = [k for k, share in shares.items() if share == max(shares.values())]
    side = Role.SUPPLY if said is Role.CAPACITY else said
    if len(best) > 1 and side in SIDES:
        ends = [k for k in best if end_of(indices[k].axis.name) is side]
        others = [k for k in best if end_of(indices[k].axis.name) is None]
        return ends[:1] or (others if len(others) < 2 else [others[side is Role.DEMAND]]) or best
    return best


def _across(panel: Panel, indices: Sequence[Labels]) -> int | None:
    """The index whose labels the header has, if it has."""
    cells = panel.headings(panel.numbers)
    if cells is None or panel.roles:
        return None
    names = {key_of(index.axis.name) for index in indices} - {""}
    labels = [
        cell for cell in cells.distinct if cell and role(cell) is not Role.TOTAL and key_of(cell) not in names
    ]
    said = next((found for found in (hint(panel.lead(panel.rows[0])), panel.says) if found in TOTALS), None)
    best = _best(labels, indices, range(len(indices)), said)
    name = key_of(corner_names(panel.corner)[len(panel.rows) > 1])
    best = [k for k in best if name and key_of(indices[k].axis.name) == name] or best
    if len(best) > 1 and len(panel.rows) > 1 and panel.side:
        best = best[-1:]
    known = sum(indices[best[0]].key(cell) in indices[best[0]].positions for cell in labels) if best else 0
    is_heading = known == 1 and (
        len(labels) < min(indices[best[0]].size, len(panel.rows))
        or any(role(cell) in TOTALS for cell in labels)
    )
    return best[0] if len(best) == 1 and 2 * known > len(labels) and not is_heading else None


def _down(panel: Panel, indices: Sequence[Labels], across: int | None) -> dict[int, int]:
    """The index of each column of labels: found by its name, else by its labels."""
    names = {key_of(index.axis.name): k for k, index in enumerate(indices) if index.axis.name and k != across}
    columns = panel.columns[:HEAD].tolist()
    headings = {
        c: corner_names(panel.heading(c))[0] if across is not None else panel.heading(c) for c in columns
    }
    found = {
        c: names[key_of(name)]
        for c, name in headings.items()
        if key_of(name) in names and _may_be_of(panel.column(c), names[key_of(name)], indices)
    }
    said = next((panel.role(c) for c in panel.named(TOTALS)), panel.says)
    if _has_row_numbers(panel, indices, bool(found)):
        columns = columns[1:]
    ends_with_values = columns[-1] not in panel.labels and not panel.named(TOTALS, columns[:-1])
    for c in columns[:-1] if len(columns) > 1 and (ends_with_values or panel.role(columns[-1])) else columns:
        is_label = c in panel.labels or panel.role(c) in (Role.INDEX, Role.COUNTER)
        leads = across is None and set(columns[: columns.index(c)]) <= found.keys()
        leads = leads or (across is None and len(columns) == 2 and not found and not ends_with_values)
        leads = leads and (panel.role(c) is None or any(i.given and i.has(panel.column(c)) for i in indices))
        if c not in found and (is_label or leads) and panel.role(c) is not Role.REMARK and len(columns) > 1:
            free = [k for k in range(len(indices)) if k != across and k not in found.values()]
            cells = panel.column(c).distinct
            best = _best(cells, indices, free, end_of(panel.heading(c)) or said)
            if best and _only_numbers_rows(panel, cells, indices):
                continue
            if best and (is_label or _are_codes(panel, c, indices[best[0]])):
                found[c] = (
                    best[0]
                    if len(best) == 1 or node_totals(panel, c, indices)
                    else _unclear(panel, c, indices)
                )
    return found


def _are_codes(panel: Panel, c: int, index: Labels) -> bool:
    """Whether some numbers are most labels of an index, or are some of them, recur, and precede words."""
    cells = panel.column(c).distinct
    are_known = all(index.key(cell) in index.positions for cell in cells)
    is_outer = len(cells) < len(panel.rows) and c < max(panel.labels, default=0)
    return _share(cells, index) > 0.5 or (are_known and is_outer)


def _has_row_numbers(panel: Panel, indices: Sequence[Labels], is_named: bool) -> bool:
    """Whether the first column counts the rows, as in pandas and R, and another one has the labels."""
    first, *others = panel.columns[:3].tolist()
    has_labels = is_named or (
        len(others) > 1 and any(i.given and i.has(panel.column(others[0])) for i in indices)
    )
    return has_labels and panel.may_count(first) and is_counting(panel.column(first).texts)


def _may_be_of(column: Cells, k: int, indices: Sequence[Labels]) -> bool:
    """Whether it has labels, and not just those of another index, as a second “Name” or “Row Labels” has."""
    is_other = not _share(column.distinct, indices[k]) and any(
        index.given and _share(column.distinct, index) > 0.5 for index in indices
    )
    return bool(column.kinds.any()) and not is_other


def _only_numbers_rows(panel: Panel, cells: Sequence[str], indices: Sequence[Labels]) -> bool:
    """Whether 1, 2, 3, … beside one list may as well count the labels of an index that has other names."""
    is_other = any(index.size == len(cells) and set(cells) != set(index.cells) for index in indices)
    return len(panel.columns) == 2 and len(cells) == len(panel.rows) and is_counting(cells) and is_other


def _unclear(panel: Panel, c: int, indices: Sequence[Labels]) -> int:
    names = [quoted(index.axis.name) for index in indices if index.axis.name]
    column = f"the column {quoted(panel.heading(c))}" if panel.heading(c) else "a column with no heading"
    fix = (
        f"Head it as in the costs: {listed(names, 'or')}."
        if len(names) == len(indices)
        else "Head its totals “Supply” or “Demand”."
    )
    raise UnclearError(
        f"{panel.grid.name}, row {panel.rows[0] + 1}: {column} fits several indices of the costs. {fix}"
    )


def _by_header(panel: Panel, indices: Sequence[Labels], across: int, down: dict[int, int]) -> Iterator[Block]:
    """A grid of totals, or lists that lie flat under the labels."""
    numbers = np.array([c for c in panel.numbers.tolist() if c not in down], np.intp)
    *inner, last = numbers.tolist() or [0]
    is_called = (
        role(panel.heading(last)) is Role.TOTAL
        and key_of(panel.heading(last)) not in indices[across].positions
    )
    if is_called and adds_up(
        panel.grid.block(panel.rows, inner).estimates, panel.column(last).estimates.ravel()
    ):
        numbers = numbers[:-1]
    top = Axis(
        across,
        panel.headings(numbers),
        corner_names(panel.corner)[bool(down) or len(panel.rows) > 1],
        across=True,
    )
    leads = [panel.lead(row) for row in panel.rows[:HEAD].tolist()]
    if down or (len(leads) > 1 and all(leads) and not any(hint(lead) in TOTALS | COSTS for lead in leads)):
        axes = [Axis(k, panel.column(c), corner_names(panel.heading(c))[0]) for c, k in down.items()]
        axes = axes or [Axis(LOOSE, panel.column(panel.side[-1]), corner_names(panel.corner)[0])]
        heading = panel.corner if role(panel.corner) in TOTALS else ""
        yield _without_sums(
            block_of(panel, panel.grid.block(panel.rows, numbers), [*axes, top], heading), indices
        )
        return
    rows = [
        row for row, lead in zip(panel.rows.tolist(), leads, strict=False) if hint(lead) not in NOT_TOTALS
    ]
    for row in rows:
        yield block_of(panel, panel.grid.block(row, numbers), [top], panel.lead(row))


def _by_labels(panel: Panel, indices: Sequence[Labels], down: dict[int, int]) -> Iterator[Block]:
    """Lists that stand beside their labels."""
    columns = value_columns(panel, list(down))
    axes = [Axis(k, panel.column(c), panel.heading(c)) for c, k in down.items()]
    if len(down) == 1 and (parts := node_totals(panel, next(iter(down)), indices)):
        yield from parts
        return
    if (
        len(columns) > 1
        and not panel.named(TOTALS, columns)
        and panel.header is not None
        and hint(panel.heading(columns[0])) not in TOTALS
    ):
        top = Axis(LOOSE, panel.headings(np.array(columns)), corner_names(panel.corner)[1], across=True)
        yield _without_sums(block_of(panel, panel.grid.block(panel.rows, columns), [*axes, top], ""), indices)
        return
    keys = np.array([panel.column(c).codes.ravel() for c in down])
    if len(panel.rows) < 10_000 and not panel.roles and len(np.unique(keys, axis=1).T) < len(panel.rows):
        rest = [
            c
            for c in panel.columns[:HEAD].tolist()
            if c not in (*down, *columns, *panel.signs) and panel.role(c) is None
        ]
        axes += [Axis(LOOSE, panel.column(c), panel.heading(c)) for c in rest[:1] if panel.heading(c)]
    for c in columns:
        block = block_of(panel, panel.column(c), axes, panel.heading(c), panel.role(c))
        block = _without_sums(with_relations(panel, block, list(down)), indices)
        filled = block.values.kinds.ravel() > 0
        yield block.only(filled) if len(columns) > 1 and len(down) > 1 and filled.any() else block


def _without_sums(block: Block, indices: Sequence[Labels]) -> Block:
    """Totals without a first or last row “Total” that only adds up the others, or a cost below them."""
    rows = np.arange(block.values.shape[0])
    sums = [row for row in {0, rows[-1]} if len(rows) > 1 and _is_sum(block, row, indices)]
    return block.only(rows != max(sums)) if sums else block


def _is_sum(block: Block, row: int, indices: Sequence[Labels]) -> bool:
    flat = row * block.values.shape[1]
    cells = (block.text(flat, axis.labels) for axis in block.axes if axis.labels and not axis.across)
    labels = [cell for cell in cells if cell]
    if len(labels) > 1 or any(key_of(cell) in index.positions for cell in labels for index in indices):
        return False
    if labels and row and hint(labels[0]) in (Role.COST, Role.PROFIT) and _is_set_off(block.values):
        return True  # What a plan pays.
    if labels:
        is_called = any(role(word) is Role.TOTAL or word == "all" for word in words(labels[0]))
    else:
        is_called = row > 0 and block.signs is None
    values = block.values.estimates
    is_sum = np.allclose(np.nansum(np.delete(values, row, axis=0), axis=0), values[row])
    return (
        is_called and (is_sum or isinstance(block.text(flat), Unsaved)) and (row > 0 or block.signs is None)
    )


def _is_set_off(values: Cells) -> bool:
    """Whether an empty row stands before the last of them."""
    return bool(np.diff(values.rows.ravel())[-1:].sum() > 1)
