"""Marked costs as blocks, with the labels, the title and the sense that stand around them."""

from collections.abc import Iterator, Sequence

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import TEXT, Cells
from mtp_core.files.sheets.cells.vocabulary import Role, key_of, role
from mtp_core.files.sheets.marked.beside import (
    above,
    are_distinct,
    in_line,
    left_of,
    route_labels,
    two_levels,
)
from mtp_core.files.sheets.marked.joining import names_of
from mtp_core.files.sheets.marking import Axis, Block, Marking
from mtp_core.files.sheets.panels.panel import Panel, corner_names
from mtp_core.words import counted


def marking_of(costs: Sequence[Block], totals: Sequence[Block], panels: Sequence[Panel]) -> Marking:
    """With the title and the sense of the table in which the costs stand."""
    panel = next((panel for panel in panels if panel.values.overlaps(costs[0].values)), None)
    maximize = bool(panel and panel.says is Role.PROFIT) or role(banner_of(costs[0].values)) is Role.PROFIT
    return Marking(tuple(costs), tuple(totals), panel.title if panel else "", maximize)


def banner_of(cells: Cells) -> str:
    """What a grid that shares its table is called: by its corner, or by a text above it or its header.

    A word with something else after it is the name of a number, or one of several labels.
    """
    grid, (top, left, *_) = cells.grid, cells.bounds
    line, corner = grid.line(top - 1) if top else [], grid.text(top - 1, left - 1)
    if len(line) == 1:
        return line[0]
    if role(corner) is Role.COST:
        return corner
    text = grid.text(top - 2, left)
    return text if grid.text(top - 2, left + 1) in ("", text) else ""


def cost_blocks(
    layers: Sequence[Cells], given: Sequence[Cells | None], used: Sequence[Cells]
) -> Iterator[Block]:
    """These cells as costs, with the ``given`` labels of their rows and columns, or those beside them."""
    first = layers[0]
    if len(layers) > 1 and all(min(layer.shape) == 1 for layer in layers):
        yield from _lists(layers, used)
        return
    if wrong := next((layer for layer in layers if layer.shape != first.shape), None):
        raise InputError(f"The costs {first.address} and {wrong.address} differ in size; layers must not.")
    if first.shape[1] == 1 and len(layers) == 1 and (routes := _routes(first, given, used)):
        yield routes
        return
    if len(layers) == 1 and not any(given) and (levels := two_levels(first, used)):
        yield Block(first, levels)
        return
    down = given[0].upright if given[0] else next(filter(are_distinct, left_of(first, used)), None)
    across = given[1].upright if given[1] else next(filter(are_distinct, above(first, used)), None)
    for labels, size, what in ((down, first.shape[0], "rows"), (across, first.shape[1], "columns")):
        if labels and labels.size != size:
            raise InputError(
                f"{labels.address} has {counted(labels.size, 'label')}, but the costs have {size} {what}."
            )
    corner = first.grid.text(across.bounds[0], down.bounds[1]) if down and across else ""
    titles = _titles(layers)
    names = corner_names("" if titles else corner)
    for k, layer in enumerate(layers):
        side, top = (
            (_own(left_of(layer, used), down), _own(above(layer, used), across)) if k else (down, across)
        )
        axes = (
            Axis(0, side, names[0], fallback="source"),
            Axis(1, top and top.turned, names[1], True, fallback="destination"),
        )
        third = Axis(2, titles[k], fallback="layer") if titles else Axis(2, fixed=k, fallback="layer")
        yield Block(layer, (*axes, third) if len(layers) > 1 else axes)


def _titles(layers: Sequence[Cells]) -> list[Cells]:
    """The corners of several layers, if each has a word of its own there."""
    if len(layers) < 2 or not all(min(layer.bounds[:2]) for layer in layers):
        return []
    corners = [layer.grid.block(layer.bounds[0] - 1, layer.bounds[1] - 1) for layer in layers]
    names = {key_of(corner.texts[0]) for corner in corners if TEXT in corner.kinds}
    return corners if len(names) == len(layers) else []


def _own(lines: Sequence[Cells], first: Cells | None) -> Cells | None:
    """The labels of a later layer, if it has any of the first one. Otherwise it goes by position."""
    keys = set(map(key_of, first.texts)) if first else set()
    return next((line for line in lines if are_distinct(line) and keys & set(map(key_of, line.texts))), first)


def _lists(lines: Sequence[Cells], used: Sequence[Cells]) -> Iterator[Block]:
    """A list of costs for each source, perhaps on a sheet of its own. Lists with labels may differ."""
    names = names_of([line.grid for line in lines])
    labels = [next(filter(are_distinct, in_line(line, used)), None) for line in lines]
    if not all(labels) and (wrong := next((line for line in lines if line.size != lines[0].size), None)):
        raise InputError(
            f"The costs {lines[0].address} and {wrong.address} differ in length, and lack labels."
        )
    for k, line in enumerate(lines):
        source = Axis(0, names.only(np.array([k])), fallback="source")
        yield Block(
            line.upright, (source, Axis(1, labels[k] if all(labels) else None, fallback="destination"))
        )


def _routes(cells: Cells, given: Sequence[Cells | None], used: Sequence[Cells]) -> Block | None:
    """One column of costs as a list of routes, if two columns of labels go with it."""
    top = cells.bounds[0]
    lines = [line for line in given if line and line.size == cells.size]
    if len(lines) < 2:
        lines = route_labels(cells)
    if len(lines) < 2:
        return None
    names = [line.grid.text(top - 1, line.bounds[1]) for line in lines]
    return Block(
        cells,
        tuple(Axis(k, line.upright, name) for k, (line, name) in enumerate(zip(lines, names, strict=True))),
    )
