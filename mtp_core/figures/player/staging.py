"""The boards of a whole reduction: one window and one set of margins for all stages, fitted to a screen."""

import math
from collections.abc import Iterable, Sequence

from mtp_core.figures.arrays.tables import Window, window_of
from mtp_core.figures.player.arrangement import arrangements
from mtp_core.figures.player.board import Board
from mtp_core.figures.player.layout import laid_out
from mtp_core.figures.player.sprites import NARROW, ROW, Pose, Screen, Sprite, bounds, text_width, written
from mtp_core.figures.player.view import View, levels_of
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.reduction.chain import Chain
from mtp_core.words import listed

_MOST_CELLS = 100
_LONGEST = 8
_MOST_MARGINS = 6
_AMOUNT_HEIGHT = 18
"""It leaves the top of the cell to the cost, however long both are."""
_SQUEEZE = 1.35
_SQUEEZE_USED = 1.55
"""How far a picture may outgrow its screen before an index, or a theorem's own, is cut to one value."""


class Staging:
    """The pictures of the ``stages`` with these numbers, in a window that holds the cells ``including``.

    ``wanted`` are ids of sets that must be shown. ``room`` is the least width of a column, and ``spare``
    is added to the width of a total. An ``upright`` picture grows downwards first, as on a narrow screen.
    """

    def __init__(
        self,
        reduction: Chain,
        screen: Screen,
        stages: Sequence[int],
        including: Sequence[Place],
        wanted: Sequence[int] = (),
        room: float = 0,
        spare: float = 0,
        *,
        upright: bool = False,
    ) -> None:
        self.reduction, self.screen, self._room, self._spare = reduction, screen, room, spare
        self.sets = shown_sets(reduction, wanted)
        self._stages = stages
        moved = (step.before.outline.origins[i - 1] for step in reduction.steps for i in step.move.indices)
        self._used = {k - 1 for origin in moved for k in origin}
        self._arrangements = arrangements(
            reduction.end.outline, reduction.steps, upright=upright or screen is NARROW
        )
        counts = [min(size, _LONGEST) for size in reduction.start.problem.sizes]
        while math.prod(counts) > _MOST_CELLS:
            counts[self._most_spare(counts, range(len(counts)))] -= 1
        self._fit(counts, including)

    @property
    def shown(self) -> int:
        """How many of the original cells are in the window."""
        return math.prod(map(len, self.view.window))

    @property
    def note(self) -> str:
        """What is left out, if anything."""
        problem, window, shown = self.view.problem, self.view.window, self.shown
        parts = [f"{shown} of {problem.cost.size:,} cells"] * (shown < problem.cost.size)
        parts += [f"{len(self.sets)} of {len(problem.margins)} margins"] * (
            len(self.sets) < len(problem.margins)
        )
        lines = [k for level in self._arrangements[0].lines for k in level]
        outside = any(len(window[k - 1]) < problem.sizes[k - 1] for k in lines)
        return f"Shown: {listed(parts)}." * bool(parts) + " A line's best cell may lie outside." * outside

    def solved(self, n: int, plan: Array, kind: str = "corner") -> Pose:
        """The picture of stage ``n`` with the amounts of its plan. The costs give way as ``kind`` says."""
        pose, levels = dict(self.poses[n]), levels_of(self.boards[n].stage)
        for key, cell in self.poses[n].items():
            if key[0] == "cell":
                pose[key] = cell.marked(kind)
                if amount := float(plan[self.view.place(levels, cell.at)]):
                    pose["amount", key[1]] = amount_on(cell, amount)
        return pose

    def _fit(self, most: Sequence[int], including: Sequence[Place]) -> None:
        """Cut the window until the pictures fit. If that took a whole index, the others get another try."""
        counts = list(most)
        while True:
            self._lay_out(window_of(counts, including))
            if (axis := self._axis_to_cut(counts)) is None:
                return
            counts[axis] -= 1
            if counts[axis] == 1:
                counts = [1 if count == 1 else full for count, full in zip(counts, most, strict=True)]

    def _lay_out(self, window: Window) -> None:
        start, steps = self.reduction.start, self.reduction.steps
        self.view = View(start.problem, window, self.screen)
        self.boards = {
            n: Board(
                self.view, steps[n - 1].after if n else start, steps[:n], self._arrangements[n], self.sets
            )
            for n in self._stages
        }
        # Only Theorem 5 may change the width of a column, so that the other theorems move rigid blocks.
        era = {n: sum(step.move.theorem == 5 for step in steps[:n]) for n in self.boards}
        needs = {n: board.column_width(self._room) for n, board in self.boards.items()}
        widths = {n: max(needs[m] for m in era if era[m] == era[n]) for n in era}
        self.poses = {n: laid_out(board, widths[n], self._spare) for n, board in self.boards.items()}

    def _axis_to_cut(self, counts: Sequence[int]) -> int | None:
        """An axis that makes some picture too large, if there is one."""
        for n, pose in self.poses.items():
            box, arranged = bounds(pose.values()), self._arrangements[n]
            sides = [
                (box.width / self.screen.width, arranged.across + arranged.parts_across),
                (box.height / self.screen.height, arranged.down + arranged.parts_down),
            ]
            for excess, levels in sides:
                axes = [
                    k - 1 for level in levels for k in level if counts[k - 1] > self._least(k - 1, excess)
                ]
                if excess > 1 and axes:
                    return self._most_spare(counts, axes)
        return None

    def _least(self, axis: int, excess: float) -> int:
        return 1 if excess > (_SQUEEZE_USED if axis in self._used else _SQUEEZE) else 2

    def _most_spare(self, counts: Sequence[int], axes: Iterable[int]) -> int:
        """The axis that can best do with one value fewer. A theorem's own indices need theirs most."""
        lines = {k - 1 for level in self._arrangements[0].lines for k in level}
        return max(
            axes, key=lambda a: (min(counts[a], 3), counts[a] - 2 * (a in lines), a not in self._used, a)
        )


def shown_sets(reduction: Chain, wanted: Sequence[int]) -> list[int]:
    """The ids of the sets whose margins are shown. Those that are dropped first stand furthest out."""
    staying = reduction.end.outline.set_ids
    dropped = [step.before.outline.set_ids[j] for step in reduction.steps for j in step.move.sets[1:]]
    chosen = list(dict.fromkeys([*wanted[:2], *staying[:4], *wanted, *staying]))[:_MOST_MARGINS]
    return [set_id for set_id in (*staying, *reversed(dropped)) if set_id in chosen]


def amount_width(amount: float) -> float:
    return max(22, text_width(written(amount), 15) + 8)


def amount_on(cell: Sprite, amount: float) -> Sprite:
    """An amount in the lower right corner of its cell."""
    width = amount_width(amount)
    place = cell.x + cell.width - width - 1, cell.y + ROW - _AMOUNT_HEIGHT
    return Sprite(*place, width, _AMOUNT_HEIGHT, written(amount), "amount", at=cell.at, value=amount)
