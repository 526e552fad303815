"""Theorem 1 as a film: two margins are summed down, each from its own side, until they meet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtp_core.figures.arrays.tables import window_on
from mtp_core.figures.palette import set_colour
from mtp_core.figures.player import facts
from mtp_core.figures.player.chapters import Chapter, Reel, Story, told
from mtp_core.figures.player.sprites import (
    LINE,
    NARROW,
    NUMBER_SIZE,
    ROW,
    SCREENS,
    Pose,
    Screen,
    Sprite,
    text_width,
    written,
)
from mtp_core.figures.player.view import View
from mtp_core.problems.agreement import Comparison, describe
from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.steps import Stage
from mtp_core.schemes.scheme import Relation
from mtp_core.words import number

_SIGN = 22
_MEETING = 44


def meeting(problem: Problem, comparison: Comparison, changed: tuple[int, Place] | None = None) -> Story:
    """The player's data for one pair. ``changed`` marks a total: its margin's position, and its place."""
    legend = facts.margin_keys(Stage(problem, problem.outline), comparison.margins)
    start = "Add up each margin until only the indices that both keep are left."
    chapters = [
        Chapter("", "Start", "Two margins", start, legend=legend),
        Chapter("", "Sum", "Theorem 1", describe(problem, comparison), legend=legend),
    ]
    return told(
        chapters, {screen: _Meeting(problem, comparison, changed, screen).reel() for screen in SCREENS}
    )


class _Meeting:
    """Each value of the shared indices has a line: one margin's terms, the two sums, the other's terms.

    The lines run across a wide screen, and down a narrow one.
    """

    def __init__(
        self, problem: Problem, comparison: Comparison, changed: tuple[int, Place] | None, screen: Screen
    ) -> None:
        self.problem, self.comparison, self.changed, self.upright = (
            problem,
            comparison,
            changed,
            screen is NARROW,
        )
        s, shared = problem.scheme.s, comparison.shared
        focus = dict(zip(shared, comparison.worst, strict=True))
        if changed:
            own = dict(zip(problem.margins[changed[0]].kept(s), changed[1], strict=True))
            focus = focus | own if comparison.holds else own | focus
        self.summed = [[k for k in problem.margins[j].kept(s) if k not in shared] for j in comparison.margins]
        shown: dict[int, Sequence[int]] = {}
        budgets = (4, 4, 4) if self.upright else (8, 6, 6)
        for numbers, most in zip([shared, *self.summed], budgets, strict=True):
            sizes, place = [problem.sizes[k - 1] for k in numbers], tuple(focus.get(k, 0) for k in numbers)
            shown.update(zip(numbers, window_on(sizes, most, most, [place]), strict=True))
        self.view = View(problem, tuple(tuple(shown.get(k, [0])) for k in range(1, s + 1)), screen)
        self.lines = list(self.view.places([(k,) for k in shared]))
        self.terms = [[self._terms(side, at) for at in self.lines] for side in (0, 1)]
        texts = [term.text for side in self.terms for line in side for term in line]
        texts += [self._sum(side, at).text for side in (0, 1) for at in self.lines]
        heads = self._line_names() if self.upright else [term.note for side in self.terms for term in side[0]]
        self.width = max(
            40, *(text_width(t, NUMBER_SIZE) + 14 for t in texts), *(text_width(h) - 8 for h in heads)
        )

    def reel(self) -> Reel:
        """Each side in turn: its terms slide together, and turn into their sum. Then the sums meet."""
        tables = self._table(0) | self._table(1) | self._line_headings()
        poses, pose = [], tables
        for side in (0, 1):
            copies, slid, sums = Pose(), Pose(), Pose()
            for row, at in enumerate(self.lines):
                for n, term in enumerate(self.terms[side][row]):
                    copies["copy", side, row, n] = replace(tables["term", side, row, n], kind="total lit")
                    slid["copy", side, row, n] = self._placed(
                        replace(term, kind="total lit", note=""), side, row, 1
                    )
                    if n:
                        sums["plus", side, row, n] = self._sign(
                            "+", side, row, self._distance(side, n) + 0.5 - side
                        )
                sums["sum", side, row] = self._placed(self._sum(side, at), side, row, 1)
                sums["arrow", side, row] = self._sign("→←↓↑"[side + 2 * self.upright], side, row, 1.5)
            poses += [pose | copies, pose | slid | sums]
            pose = pose | sums
        shown, count = len(self.lines), self.comparison.excess.size
        note = f"Shown: {shown} of {count:,} comparisons." * (shown < count)
        return Reel([[tables], [*poses, pose | self._verdicts()]], note)

    def _terms(self, side: int, at: dict[int, int]) -> list[Sprite]:
        """The totals of one line, each with its heading as a note, and what those outside the window add."""
        j, levels = self.comparison.margins[side], [(k,) for k in self.summed[side]]
        margin, terms = self.problem.margins[j], []
        for place in self.view.places(levels):
            where = tuple((at | place)[k] for k in margin.kept(self.problem.scheme.s))
            value = float(margin.values[where])
            kind = "total changed" if (j, where) == self.changed else "total"
            name = self.view.name(levels, place, " " if self.upright else "\n")
            terms.append(Sprite(0, 0, 0, ROW, written(value), kind, set_colour(j), name, value=value))
        if len(terms) * self.comparison.excess.size < margin.values.size:
            rest = max(self._sum(side, at).value - sum(term.value for term in terms), 0)
            terms.append(Sprite(0, 0, 0, ROW, written(rest), "total", set_colour(j), "others", value=rest))
        return terms

    def _sum(self, side: int, at: dict[int, int]) -> Sprite:
        j = self.comparison.margins[side]
        value, relation = (
            float(self.comparison.sums[side][tuple(at.values())]),
            self.problem.margins[j].relation,
        )
        text = (relation.symbol if relation is not Relation.EQUAL else "") + number(value, 8)
        return Sprite(0, 0, 0, ROW, text, "total lit", set_colour(j), value=value)

    def _distance(self, side: int, n: int) -> int:
        """How many places from the middle a term stands. The sum stands at 1."""
        return 2 + (n if side else len(self.terms[0][0]) - 1 - n)

    def _centre(self, side: int, row: int, distance: float) -> tuple[float, float]:
        size = ROW if self.upright else self.width
        along = ((distance - 1) * (size + _SIGN) + (size + _MEETING) / 2) * (1 if side else -1)
        along *= distance > 0
        return (row * (self.width + 14), along) if self.upright else (along, row * (ROW + 6))

    def _placed(self, sprite: Sprite, side: int, row: int, distance: float) -> Sprite:
        x, y = self._centre(side, row, distance)
        return replace(sprite, x=x - self.width / 2, y=y - ROW / 2, width=self.width)

    def _sign(self, text: str, side: int, row: int, distance: float, kind: str = "formula") -> Sprite:
        x, y = self._centre(side, row, distance)
        return Sprite(x - _SIGN / 2, y - _SIGN / 2, _SIGN, _SIGN, text, kind)

    def _table(self, side: int) -> Pose:
        pose = Pose()
        for row, line in enumerate(self.terms[side]):
            for n, term in enumerate(line):
                pose["term", side, row, n] = self._placed(
                    replace(term, note=""), side, row, self._distance(side, n)
                )
        for n, term in enumerate(self.terms[side][0]):
            if term.note:
                pose["head", side, n] = _heading(pose["term", side, 0, n], term.note, left=self.upright)
        return pose

    def _line_names(self) -> list[str]:
        levels = [(k,) for k in self.comparison.shared]
        return [self.view.name(levels, at, "\n" if self.upright else " ") or "in all" for at in self.lines]

    def _line_headings(self) -> Pose:
        pose = Pose()
        for row, name in enumerate(self._line_names()):
            first = self._placed(self.terms[0][row][0], 0, row, self._distance(0, 0))
            pose["line", row] = _heading(first, name, left=not self.upright).marked("title")
        return pose

    def _verdicts(self) -> Pose:
        limits = any(self.problem.margins[j].relation is not Relation.EQUAL for j in self.comparison.margins)
        signs = Pose()
        for row, at in enumerate(self.lines):
            broken = bool(np.asarray(self.comparison.broken)[tuple(at.values())])
            text = ("✓✗" if limits else "=≠")[broken]
            signs["verdict", row] = self._sign(
                text, 0, row, 0, f"formula large {'bad' if broken else 'good'}"
            )
        return signs


def _heading(of: Sprite, text: str, *, left: bool) -> Sprite:
    width, height = text_width(text, 15) + 8, LINE * (text.count("\n") + 1)
    if left:
        return Sprite(of.x - width - 4, of.y, width, ROW, text, "label end")
    return Sprite(of.x + (of.width - width) / 2, of.y - height - 3, width, height, text)
