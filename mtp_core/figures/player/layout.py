"""Where a board's sprites stand: the costs in layers, each margin on the side that it sums towards."""

from dataclasses import replace
from itertools import takewhile

from mtp_core.figures.palette import set_colour
from mtp_core.figures.player.arrangement import Levels
from mtp_core.figures.player.board import Board
from mtp_core.figures.player.sprites import (
    GAP,
    LINE,
    ROW,
    At,
    Key,
    Pose,
    Sprite,
    bounds,
    shifted,
    text_width,
)
from mtp_core.schemes.outline import Origin

_PITCH = ROW + GAP
_APART = 8
_FRAME = 10
_BETWEEN_PARTS = 26


def laid_out(board: Board, width: float, spare: float = 0) -> Pose:
    """The sprites, with columns so wide and ``spare`` room in a total. The first cell lies at 0, 0."""
    arrangement = board.arrangement
    parts = arrangement.parts_down + arrangement.parts_across
    grid = {
        (row, column): _Part(board, down | across, width, spare)
        for row, down in enumerate(board.view.places(arrangement.parts_down))
        for column, across in enumerate(board.view.places(arrangement.parts_across))
    }
    if not parts:
        return grid[0, 0].pose
    box = bounds(sprite for part in grid.values() for sprite in part.pose.values())
    widest = max(
        text_width(board.view.name(parts, part.at, ", ") + ": L = 0,000", 16) for part in grid.values()
    )
    left, top = box.left - _FRAME, box.top - _FRAME - LINE - 4
    size = max(box.width, widest) + 2 * _FRAME, box.bottom + _FRAME - top
    pose = Pose()
    for (row, column), part in grid.items():
        frame = Sprite(left, top, *size, board.view.name(parts, part.at, ", "), "frame", at=part.at)
        framed = Pose({("frame", board.view.first_cell(part.at)): frame}) | part.pose
        pose |= shifted(framed, column * (size[0] + _BETWEEN_PARTS), row * (size[1] + _BETWEEN_PARTS / 2))
    return pose


class _Part:
    """Lays out one subproblem, from the top down and then to the right."""

    def __init__(self, board: Board, at: At, width: float, spare: float) -> None:
        self.board, self.view, self.at, self.spare = board, board.view, dict(at), spare
        self.down, self.across = board.arrangement.down, board.arrangement.across
        self.layers = self.down[:-1]
        self.pose = Pose()
        self.columns = self._columns(width)
        self.rows: list[Sprite] = []
        self.y = 0.0
        below = [j for j in board.margins() if board.is_below(j)]
        own = [j for j in below if board.kept(j, self.down) == self.layers]
        for n, layer in enumerate(self.view.places(self.layers)):
            self._layer(self.at | layer, first=n == 0)
            for j in own:
                self._below(j, self.at | layer, ())
        for j in below:
            if j not in own:
                self.y += _APART / 2
                self._below(j, self.at, board.kept(j, self.down))
        for j in board.margins():
            if j not in below:
                self._beside(j)

    def _columns(self, width: float) -> list[Sprite]:
        """The room of each column. Groups of columns stand a little apart."""
        columns: list[Sprite] = []
        for at in self.view.places(self.across):
            x = 0.0
            if columns:
                last = columns[-1]
                ended = sum(any(at[k] != last.at[k] for k in level) for level in self.across[:-1])
                x = last.x + width + GAP + min(ended, 2) * 5
            columns.append(Sprite(x, 0, width, 0, at=at))
        return columns

    def _span(self, at: At) -> tuple[float, float]:
        """The left edge and the width of the columns with these values."""
        box = bounds(column for column in self.columns if column.lies_in(at))
        return box.left, box.width

    def _layer(self, layer: At, *, first: bool) -> None:
        # A block is named once, so that its layers keep their distance when it becomes a subproblem.
        heights = {
            depth: self._heading_height(level)
            for depth, level in enumerate(self.across)
            if first or level not in self.board.arrangement.blocks
        }
        if not first:
            self.y += max(sum(heights.values()), LINE) + 2 * _APART
        y = self.y - sum(heights.values()) - GAP
        for depth, height in heights.items():
            self._headings(layer, depth, y, height)
            y += height
        if self.layers:
            title = _left_of(0, self.y - ROW + 5, self.view.name(self.layers, layer, ", "), layer, "title")
            self._add(("layer",), title.naming(self.layers))
        for row in self.view.places(self.down[-1:]):
            at = {**layer, **row}
            self._row_heading(at)
            self.rows.append(Sprite(0, self.y, 0, ROW, at=at))
            for column in self.columns:
                cell = self.board.cell({**at, **column.at})
                self._add(("cell",), replace(cell, x=column.x, y=self.y, width=column.width))
            self.y += _PITCH

    def _heading_height(self, level: Origin) -> float:
        name = self.view.stacked([level], next(self.view.places([level])))
        return LINE * (name.count("\n") + 1 + (len(level) > 1)) + 3

    def _headings(self, layer: At, depth: int, y: float, height: float) -> None:
        level = self.across[depth]
        kind = "label group" if depth < len(self.across) - 1 else "label"
        for column in self.view.places(self.across[: depth + 1]):
            x, width = self._span(column)
            at, merged = {**layer, **column}, len(level) > 1
            name = Sprite(
                x, y, width, height - 2 - LINE * merged, self.view.stacked([level], at), kind, at=at
            )
            self._add(("head", level[0]), name.naming([level]))
            if merged:
                number = Sprite(
                    x, y + name.height, width, LINE, self.board.number(level, at), "label l", at=at
                )
                self._add(("number", level), number.naming([level]))

    def _row_heading(self, at: At) -> None:
        for level in self.down[-1:]:
            right = 0.0
            if len(level) > 1:
                right = -max(text_width(self.board.number(level, p)) + 8 for p in self.view.places([level]))
                number = _left_of(0, self.y, self.board.number(level, at), at, "label l")
                self._add(("number", level), number.naming([level]))
            self._add(
                ("head", level[0]), _left_of(right, self.y, self.view.name([level], at), at).naming([level])
            )

    def _add(self, role: Key, sprite: Sprite) -> None:
        self.pose[*role, self.view.first_cell(sprite.at)] = sprite

    def _below(self, j: int, fixed: At, levels: Levels) -> None:
        """Totals under their columns: one row for each combination of the indices ``levels``."""
        set_id = self.board.stage.outline.set_ids[j]
        self.y += GAP * 2
        columns = self._columns_of(j)
        if heads := [column for column in columns if column.text]:
            height = LINE * (heads[0].text.count("\n") + 1)
            for head in heads:
                self._add(("top", set_id), replace(head, y=self.y, height=height, at={**fixed, **head.at}))
            self.y += height + GAP
        for n, row in enumerate(self.view.places(levels)):
            at, name, left = {**fixed, **row}, self.view.name(levels, row), columns[0].x
            if name:
                self._add(("side", set_id), _left_of(left, self.y, name, at))
                left -= text_width(name) + 8
            if n == 0:
                title = _left_of(left, self.y, self.board.margin_title(j), at, "set")
                self._add(("set", set_id), replace(title, colour=set_colour(set_id)))
            for column in columns:
                self._total(j, {**at, **column.at}, column.x, self.y, column.width)
            self.y += _PITCH

    def _columns_of(self, j: int) -> list[Sprite]:
        """The room of a margin's columns. Those that sum over groups of columns get headings of their own."""
        kept = self.board.kept(j, self.across)
        outer = tuple(takewhile(lambda level: level in kept, self.across))
        inner, columns = kept[len(outer) :], []
        places = list(self.view.places(inner))
        for group in self.view.places(outer):
            x, room = self._span(group)
            own = max(self.columns[0].width, *(text_width(self.view.stacked(inner, at)) + 6 for at in places))
            pitch = min(own + GAP, (room + GAP) / len(places)) if inner else room + GAP
            x += (room + GAP - pitch * len(places)) / 2
            for n, at in enumerate(places):
                column = Sprite(x + n * pitch, 0, pitch - GAP, 0, self.view.stacked(inner, at), at=group | at)
                columns.append(column.naming(inner))
        return columns

    def _beside(self, j: int) -> None:
        """Totals to the right of their rows. Those that sum over layers get headings of their own."""
        board, view, set_id = self.board, self.view, self.board.stage.outline.set_ids[j]
        down, across = board.kept(j, self.down), board.kept(j, self.across)
        rows, columns = self._rows_of(down), list(view.places(across))
        names = max(text_width(row.text) + 14 * bool(row.text) for row in rows)
        x = bounds(self.pose.values()).right + _APART + names
        title, heads = board.margin_title(j), [view.stacked(across, column) for column in columns]
        width = max(board.total_widths[j] + self.spare, *(text_width(text) + 6 for text in (title, *heads)))
        height = LINE * (heads[0].count("\n") + 1) * bool(across)
        top, whole = rows[0].y - height - 3, len(columns) * (width + GAP) - GAP
        self._add(
            ("set", set_id), Sprite(x, top - LINE, whole, LINE, title, "set", set_colour(set_id), at=self.at)
        )
        for n, (column, head) in enumerate(zip(columns, heads, strict=True)):
            left = x + n * (width + GAP)
            if head:
                sprite = Sprite(left, top, width, height, head, at=self.at | column)
                self._add(("top", set_id), sprite.naming(across))
            for row in rows:
                self._total(j, {**row.at, **column}, left, row.y, width)
        for row in rows:
            if row.text:
                self._add(("side", set_id), _left_of(x, row.y, row.text, row.at))

    def _rows_of(self, kept: Levels) -> list[Sprite]:
        """The room of a margin's rows, each group of them in the middle of the layers that it sums over."""
        outer = tuple(takewhile(lambda level: level in kept, self.layers))
        inner, rows = kept[len(outer) :], []
        places = list(self.view.places(inner))
        for group in self.view.places(outer):
            box = bounds(row for row in self.rows if row.lies_in(group))
            top = box.top + (box.height + GAP - len(places) * _PITCH) / 2
            for n, at in enumerate(places):
                name = self.view.name(inner, at) * (kept != self.down)
                rows.append(Sprite(0, top + n * _PITCH, 0, ROW, name, at=self.at | group | at))
        return rows

    def _total(self, j: int, at: At, x: float, y: float, width: float) -> None:
        total = replace(self.board.total(j, at), x=x, y=y, width=width)
        self._add(("total", self.board.stage.outline.set_ids[j]), total)


def _left_of(x: float, y: float, text: str, at: At, kind: str = "label") -> Sprite:
    """The heading of a row that begins at ``x`` and ``y``."""
    width = text_width(text, 15 if kind == "title" else 14) + 8
    return Sprite(x - width - 4, y + 5, width, ROW - 10, text, f"{kind} end", at=at)
