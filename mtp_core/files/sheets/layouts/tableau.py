"""The textbook tableau: costs in a grid, with a column and a row of totals along its edges."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.grid import NUMBER, TEXT, Cells, cell_name
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import COSTS, SIDES, TOTALS, Role, role, split_relation
from mtp_core.files.sheets.layouts.cost_grid import grid_block
from mtp_core.files.sheets.marking import Axis, Block
from mtp_core.files.sheets.panels.edges import Edge, Frame, frames
from mtp_core.files.sheets.panels.levels import are_figures, by_groups
from mtp_core.files.sheets.panels.panel import HEAD, Panel, stray_number
from mtp_core.files.sheets.panels.plans import is_plan
from mtp_core.files.sheets.proposal import Evidence, Proposal
from mtp_core.files.sheets.totals.gathering import gathered
from mtp_core.schemes.scheme import Relation
from mtp_core.words import quoted


def propose(panels: Sequence[Panel]) -> Iterator[Proposal]:
    for frame in frames_in(panels):
        if not holds_plan(frame, panels):
            yield proposal_of(frame, frame.panel, cost_block(frame), panels)


def frames_in(panels: Sequence[Panel]) -> Iterator[Frame]:
    seen: list[Cells] = []
    for panel in panels:
        if panel.roles or _is_list(panel) or any(cells.overlaps(panel.values) for cells in seen):
            continue
        found = frames(panel)
        if not any(frame.strength for frame in found):
            found += [frame for variant in list(panel.variants())[1:] for frame in _other_frames(variant)]
        if not any(frame.strength or frame.balanced or frame.towers or frame.has_corner for frame in found):
            first = _totals_first(panel)
            found = first if not found or any(frame.balanced for frame in first) else found
        seen += [frame.inner for frame in found if frame.strength]
        yield from found


def _is_list(panel: Panel) -> bool:
    """Whether a column is called the costs, and no row the demands."""
    leads = {role(panel.lead(row)) for row in panel.rows[-5:].tolist()}
    has_stars = any("*" in panel.column(c).distinct for c in panel.side[1:])
    return bool(panel.named(COSTS - {Role.MEASURE})) and (
        has_stars or not (leads & SIDES or panel.is_cornerless)
    )


def _other_frames(variant: Panel) -> list[Frame]:
    """Readings in which numbers are labels. They need to count up, or to be borne out by the sums."""
    cells = variant.headings(variant.numbers)
    return [frame for frame in frames(variant) if frame.balanced or (cells and is_counting(cells.texts))]


def _totals_first(panel: Panel) -> list[Frame]:
    """A grid with an empty corner whose first row and column are totals, and no labels."""
    whole = (
        panel
        if panel.header is None
        else replace(panel, header=None, rows=np.append(panel.header, panel.rows))
    )
    cells = whole.grid.block(whole.rows, whole.columns)
    if (
        min(cells.shape) < 3
        or np.nan_to_num(cells.estimates[0, 0])
        or (cells.kinds.ravel()[1:] == NUMBER).mean() < 0.7
    ):
        return []
    top, side = (
        whole.grid.block(*line).texts
        for line in ((whole.rows[0], whole.columns[1:]), (whole.rows[1:], whole.columns[0]))
    )
    if top == side or is_counting(top):
        return []
    found = frames(replace(whole, labels=()), outer=1)
    return [frame for frame in found if frame.balanced or _are_amounts(frame)]


def _are_amounts(frame: Frame) -> bool:
    """Whether unequal sums are totals all the same. Numbers that serve as labels come in order."""
    sides = [side.estimates.ravel() for side in frame.sides]
    sums = [side.sum() for side in sides]
    is_ordered = all((np.diff(side) > 0).all() for side in sides)
    return frame.towers and max(sums) < 1.5 * min(sums) and not is_ordered


def holds_plan(frame: Frame, panels: Sequence[Panel]) -> bool:
    """Whether its inner cells are amounts. Their sums at the edge suggest it, if costs stand elsewhere."""
    others = [
        p
        for p in panels
        if not p.values.overlaps(frame.inner)
        and len(p.rows) >= frame.inner.shape[0]
        and len(p.numbers) >= frame.inner.shape[1]
    ]
    is_summed = bool(frame.rows.sums or frame.columns.sums) and frame.panel.says not in COSTS
    is_called = Role.PLAN in (role(frame.panel.caption), role(frame.panel.corner))
    if not others:
        is_compared = bool(frame.rows.sums and frame.columns.sums and frame.rows.lines.signs)
        return is_compared or _is_lone_plan(frame)
    is_marked = bool(frame.rows.sums and frame.columns.sums and frame.columns.lines.signs)
    return is_summed or is_marked or is_called or is_plan(frame.inner, totals_of(frame, cost_block(frame)))


def _is_lone_plan(frame: Frame) -> bool:
    """With no other grid to be the costs, sums may fit by chance. A plan also leaves some routes unused."""
    is_sparse = not np.nan_to_num(frame.inner.estimates).all() and frame.inner.estimates.any()
    return bool(
        is_sparse
        and frame.strength > 0
        and frame.inner.size > 4
        and role(frame.panel.corner or frame.panel.caption) not in COSTS
        and is_plan(frame.inner, totals_of(frame, cost_block(frame)))
    )


def cost_block(frame: Frame) -> Block:
    return grid_block(frame.panel, frame.rows.places, frame.columns.places)


def proposal_of(
    frame: Frame, panel: Panel, costs: Block, panels: Sequence[Panel], own: Sequence[Block] = ()
) -> Proposal:
    """The proposal of these costs with the totals of a frame, or with their ``own``."""
    names = ("source", "destination")[
        :: -1 if frame.columns.role is Role.DEMAND or frame.rows.role is Role.SUPPLY else 1
    ]
    top = next(k for k, axis in enumerate(costs.axes) if axis.across)
    axes = tuple(
        replace(axis, fallback={0: names[0], top: names[1]}.get(k, "")) for k, axis in enumerate(costs.axes)
    )
    costs = replace(costs, axes=axes, role=costs.role if costs.role in COSTS else None)
    own = own or totals_of(frame, costs)
    proposal = gathered(panel, costs, [p for p in panels if not p.values.overlaps(frame.inner)], own)
    evidence = proposal.evidence & (Evidence.COST_HEADING | Evidence.MEASURE_HEADING)
    is_headed = all(edge.strength for edge in frame.edges) and not _has_boxes(costs)
    evidence |= Evidence.COUNTS * (is_headed and not proposal.fault) | Evidence.HEADINGS * (
        frame.strength > 0
    )
    evidence |= Evidence.SUMS * (frame.balanced and not _has_rival(frame))
    notes = (*proposal.notes, *_notes(frame))
    return Proposal(
        proposal.marking,
        Evidence(evidence),
        notes,
        proposal.fault
        or _split_number(frame)
        or _odd_corner(frame)
        or _worded_column(frame)
        or _mixed_figures(costs, own),
    )


def _has_boxes(costs: Block) -> bool:
    """Whether each label has several lines, merged or blank, so that the totals do not match the labels."""
    lines = [axis.labels for axis in costs.axes if axis.labels and len(costs.axes) == 2]
    return any(2 * len(line.distinct) <= line.size or not line.kinds.all() for line in lines)


def _split_number(frame: Frame) -> str:
    """A fault if a number stands right of the totals with no heading: a comma may have split one in two."""
    panel, c = frame.panel, frame.columns.place + 1
    if panel.grid.delimiter != "," or panel.header is None or c not in panel.numbers[-1:]:
        return ""
    return stray_number(replace(panel, rows=frame.rows.places), c)


def _odd_corner(frame: Frame) -> str:
    """A fault if the sums differ, and the number in the corner seems to be one more demand or cost."""
    column, row = (side.estimates.sum() for side in frame.sides)
    corner, cell = frame.corner.estimates[0, 0], frame.corner.address
    if not frame.has_corner or frame.balanced or np.isclose(corner, (row, column, row - column)).any():
        return ""
    where = f"{frame.panel.grid.name}, row {frame.rows.place + 1}"
    if np.isclose(row + corner, column):
        return f"{where}: the totals balance only with {cell}, so the row seems to be shifted."
    is_like_costs = 0 < corner < min(column, row) and not frame.towers
    return f"{where}: the totals do not balance, and {cell} is not their sum." * bool(is_like_costs)


def _worded_column(frame: Frame) -> str:
    """A fault if a column has a total, but passes for labels since most of its costs are words."""
    panel, grid = frame.panel, frame.panel.grid
    for c in panel.labels[1:]:
        rows = frame.rows.places[grid.kinds[frame.rows.places, c] == TEXT].tolist()
        if rows and c < frame.columns.place and grid.kinds[frame.rows.place, c] == NUMBER:
            cause = f"{quoted(grid.text(rows[0], c))} is not a number. See cell {cell_name(rows[0], c)}."
            return f"{grid.name}, row {rows[0] + 1}: {cause}"
    return ""


def _mixed_figures(costs: Block, totals: Sequence[Block]) -> str:
    """A fault if inner labels tell costs from amounts, by their words or their sums, and so are no index."""
    for across, what in ((False, "rows"), (True, "columns")):
        *outer, inner = (axis.labels for axis in costs.axes if axis.across is across)
        if outer and inner:
            codes, values = inner.codes.ravel(), costs.values.turned if across else costs.values
            layers = (values.only(codes == code) for code in np.unique(codes)[:HEAD])
            has_plan = any(np.nansum(layer.estimates) > 0 and is_plan(layer, totals) for layer in layers)
            if has_plan or are_figures(inner.distinct):
                return (
                    f"{inner.grid.name}: by {inner.address}, only some {what} hold costs. Mark those alone."
                )
    return ""


def _has_rival(frame: Frame) -> bool:
    """Whether a second line has as good a heading. Sums cannot decide then: one may be what a plan uses."""
    return any(
        edge.lines.strength(i) == 2 == edge.strength
        and i != edge.total
        and i not in edge.inner
        and i not in edge.sums
        for edge in frame.edges
        for i in edge.lines.said
    )


def totals_of(frame: Frame, costs: Block) -> list[Block]:
    """The column and the row of totals, each with the lower limits that stand beside it."""
    grid, is_own = frame.panel.grid, costs.values.overlaps(frame.inner)
    axes = [Axis(a.index, a.labels if is_own else None, across=a.across) for a in costs.axes]
    down, across = (tuple(axis for axis in axes if axis.across is side) for side in (False, True))
    lines = (
        *_edge_totals(frame.columns, down, lambda place: grid.block(frame.rows.places, place)),
        *_edge_totals(frame.rows, across, lambda place: grid.block(place, frame.columns.places)),
    )
    return by_groups(lines)


def _edge_totals(edge: Edge, axes: tuple[Axis, ...], line: Callable[[int], Cells]) -> Iterator[Block]:
    lines = edge.lines
    floors = [
        i for i, said in lines.said.items() if said is Role.MINIMUM and i not in (edge.total, *edge.inner)
    ]
    relation = split_relation(edge.name)[0] or (Relation.AT_MOST if floors else None)
    signs = line(lines.signs[edge.total]) if edge.total in lines.signs else None
    yield Block(line(edge.place), axes, None, edge.name, relation, signs)
    yield from (Block(line(lines.places[i]), axes, None, lines.names[i], Relation.AT_LEAST) for i in floors)


def _notes(frame: Frame) -> Iterator[str]:
    grid = frame.panel.grid
    unnamed = [e for e in frame.edges if e.role not in TOTALS and e.total not in e.lines.signs]
    if any(edge.name for edge in unnamed) or (len(unnamed) == 2 and not frame.balanced):
        column, row = (f" ({quoted(edge.name)})" if edge.name else "" for edge in (frame.columns, frame.rows))
        yield f"{grid.name}: the column{column} and the row{row} at the edge were read as the totals."
    corner = frame.corner
    sums = [np.nansum(side.estimates) for side in frame.sides]
    if frame.has_corner and not frame.rows.sums and not np.isclose(sums, corner.estimates[0, 0]).any():
        yield f"{grid.name}: skipped {quoted(corner.texts[0])} in the corner, which neither side adds up to."
