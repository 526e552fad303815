"""Theorems 2-5 on the numbers, there and back: the poses that each passes through, one change at a time."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mtp_core.figures.palette import set_colour
from mtp_core.figures.player.sprites import At, Pose, Sprite, bounds, caption
from mtp_core.figures.player.staging import Staging
from mtp_core.figures.player.sums import written_out
from mtp_core.figures.player.view import kept_levels
from mtp_core.problems.agreement import compare
from mtp_core.problems.arrays import Array
from mtp_core.schemes.outline import Move, Origin
from mtp_core.words import number

_MOST_OPTIMA = 4
_TINTS = (5, 6, 8, 9, 4, 3, 7)
"""The set colours that are borrowed to tell blocks apart, unless a margin on the board has them."""


class Director:
    """Makes each chapter's poses but the first, which is the last of the chapter before."""

    def __init__(self, staging: Staging, plans: Sequence[Array]) -> None:
        self.staging, self.view, self.plans = staging, staging.view, plans
        self.steps = staging.reduction.steps
        self._tints = [set_colour(n) for n in _TINTS if n not in staging.sets]

    def still(self, n: int, *, solved: bool = False) -> Pose:
        """Stage ``n``, with the costs alone or with its plan and what that costs."""
        pose = self.staging.solved(n, self.plans[n]) if solved else dict(self.staging.poses[n])
        split = self.staging.boards[n].stage.outline.split
        optima = self._optima(n) if solved else None
        for key, frame in pose.items():
            if key[0] == "frame":
                value = (
                    "" if optima is None else f": L = {number(optima[self.view.place(split, frame.at)], 6)}"
                )
                pose[key] = replace(frame, text=frame.text + value, colour=self._tint(split, frame.at))
        return pose

    def forward(self, run: range) -> list[Pose]:
        step, before, after = self.steps[run.start], self.still(run.start), self.still(run.stop)
        if step.move.theorem == 2:
            poses = self.adding_up(run.start, step.move)
            gone = set(step.before.outline.set_ids) - set(self.steps[run[-1]].after.outline.set_ids)
            struck = {
                key: before[key].marked("struck") for key in before if key[0] == "total" and key[1] in gone
            }
            return [*poses[:-1], poses[-1] | struck]
        if step.move.theorem == 5:
            return [
                _chosen(before, after, "loser"),
                _chosen(before, after, "gone"),
                _chosen(after, after, ""),
            ]
        return self._regrouping(run.start, before, after)

    def backward(self, run: range) -> list[Pose]:
        step = self.steps[run.start]
        before, after = self.still(run.start, solved=True), self.still(run.stop, solved=True)
        if step.move.theorem == 2:
            stage, dropped = step.before, step.move.sets[1]
            sums = stage.problem.margins[dropped].sums(self.plans[run.start])
            return self._sums(before, run.start, ("amount",), dropped, sums)
        if step.move.theorem == 5:
            return [
                _chosen(after, after, ""),
                _chosen(before, after, "gone"),
                _chosen(before, after, "loser"),
            ]
        return self._regrouping(run.start, before, after)[::-1]

    def adding_up(self, n: int, move: Move) -> list[Pose]:
        """Theorem 2's two margins lit, and then the finer one's totals written out as sums."""
        stage = self.staging.boards[n].stage
        finer, coarser = move.sets
        found = compare(stage.problem, finer, coarser)
        source = ("total", stage.outline.set_ids[finer])
        return self._sums(self.still(n), n, source, coarser, found.sums[0], np.asarray(found.broken))

    def ending(self) -> list[Pose]:
        """The last stage without the marks of the last step, and then its plan with what it costs."""
        n = len(self.steps)
        if not self.plans:
            return [self.still(n)]
        solved, optima = self.still(n, solved=True), self._optima(n)
        box, whole = bounds(solved.values()), number(float(optima.sum()), 7)
        terms = " + ".join(number(value, 6) for value in optima.flat[:_MOST_OPTIMA])
        text = f"L = {terms} = {whole}" if 1 < optima.size <= _MOST_OPTIMA else f"L = {whole}"
        return [self.still(n), solved | {("L",): caption(max(box.left, 0), box.bottom + 4, text)}]

    def _sums(
        self,
        pose: Pose,
        n: int,
        source: tuple[object, ...],
        j: int,
        sums: Array,
        broken: NDArray[np.bool_] | None = None,
    ) -> list[Pose]:
        stage = self.staging.boards[n].stage
        levels, set_id = kept_levels(stage, j), stage.outline.set_ids[j]
        totals = {key: sprite for key, sprite in pose.items() if key[:2] == ("total", set_id)}
        places = {key: self.view.place(levels, sprite.at) for key, sprite in totals.items()}
        return written_out(
            pose,
            {key: sprite for key, sprite in pose.items() if key[: len(source)] == source},
            {key: float(sums[place]) for key, place in places.items()},
            {key for key, place in places.items() if broken is not None and broken[place]},
            stage.outline.relations[j],
            self.view.screen,
        )

    def _regrouping(self, n: int, before: Pose, after: Pose) -> list[Pose]:
        """Theorem 3's blocks or Theorem 4's layers: tinted, slid apart, and in their new places."""
        step = self.steps[n]
        outline = step.before.outline
        levels = tuple(outline.origins[k - 1] for k in step.move.indices)
        if step.move.theorem == 3:
            coloured, skip, way = step.after.outline.split, 0, (1, 1)
        else:
            levels = coloured = levels[-1:]
            skip, way = 2, (1, 0) if levels[0] in self.staging.boards[n].arrangement.down else (0, 1)
        first, last = (self._tinted(pose, coloured, skip) for pose in (before, after))
        parts, blocks = (list(self.view.places(some)) for some in (outline.split, levels))
        apart = _pulled_apart(first, last, parts, blocks, way)
        return [first, last] if apart == first else [first, apart, last]

    def _tinted(self, pose: Pose, levels: Sequence[Origin], skip: int) -> Pose:
        """A colour for each value of these indices, on its cells and its headings, and round its totals."""
        numbers = {k for level in levels for k in level}
        tinted = dict(pose)
        for key, sprite in pose.items():
            if numbers <= sprite.at.keys():
                tint = self._tint(levels, sprite.at, skip)
                if key[0] == "total":
                    tinted["ring", *key] = replace(sprite, text="", kind="ring", colour=tint)
                elif key[0] == "cell" or (
                    key[0] in ("head", "number", "layer", "top") and numbers & sprite.names
                ):
                    tinted[key] = sprite.marked("tinted", colour=tint)
        return tinted

    def _tint(self, levels: Sequence[Origin], at: At, skip: int = 0) -> str:
        n = next(n for n, place in enumerate(self.view.places(levels)) if place.items() <= at.items())
        return self._tints[(n + skip) % len(self._tints)]

    def _optima(self, n: int) -> Array:
        """What the plan costs in each subproblem."""
        stage = self.staging.boards[n].stage
        return np.asarray(np.nansum(stage.problem.cost * self.plans[n], axis=tuple(range(len(stage.sizes)))))


def _chosen(pose: Pose, after: Pose, losers: str) -> Pose:
    """The cells that outlive Theorem 5 marked as best, and the others as ``losers``."""

    def judged(cell: Sprite, wins: bool) -> Sprite:
        return cell.marked(losers) if not wins else cell if math.isnan(cell.value) else cell.marked("best")

    return {key: judged(sprite, key in after) if key[0] == "cell" else sprite for key, sprite in pose.items()}


def _pulled_apart(
    before: Pose, after: Pose, parts: Sequence[At], blocks: Sequence[At], way: tuple[int, int]
) -> Pose:
    """``before``, with each block of each part moved as a whole to where its cells are in ``after``.

    ``way`` says whether it moves across, and whether down. The totals outside make room.
    """
    pose = dict(before)
    for part in parts:
        own = {key: sprite for key, sprite in before.items() if sprite.lies_in(part)}
        cells = {key: sprite for key, sprite in own.items() if key[0] == "cell"}
        firsts = [next(key for key, cell in cells.items() if cell.lies_in(block)) for block in blocks]
        xs = [(after[key].x - before[key].x) * way[0] for key in firsts]
        ys = [(after[key].y - before[key].y) * way[1] for key in firsts]
        body = bounds(cells.values())
        for key, sprite in own.items():
            n = next((n for n, block in enumerate(blocks) if sprite.lies_in(block)), 0)
            x = max(xs) if sprite.x > body.right else xs[n]
            y = max(ys) if sprite.y > body.bottom else ys[n]
            pose[key] = replace(sprite, x=sprite.x + x, y=sprite.y + y)
            if key[0] == "frame":
                width, height = sprite.width + max(xs) - x, sprite.height + max(ys) - y
                pose[key] = replace(pose[key], width=width, height=height)
    return pose
