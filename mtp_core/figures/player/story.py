"""A reduction told in chapters: the problem, each step, what is left with its plan, and each step back.

A chapter holds its sentence, drawing, poses and formulas together, so they cannot show different steps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from mtp_core.figures import cards
from mtp_core.figures.player import facts, merging, wording
from mtp_core.figures.player.beats import Director
from mtp_core.figures.player.chapters import Chapter, Reel, Story, told
from mtp_core.figures.player.motion import Scenery
from mtp_core.figures.player.sprites import NARROW, SCREENS, Screen
from mtp_core.figures.player.staging import Staging, amount_width
from mtp_core.figures.player.view import kept_levels
from mtp_core.figures.scheme.drawing import KEY
from mtp_core.problems.agreement import describe
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.reduction.chain import Chain
from mtp_core.problems.reduction.decoding import decode
from mtp_core.schemes.outline import Move, Outline
from mtp_core.schemes.theorems import next_moves, reduce_scheme
from mtp_core.schemes.verdicts import explain, verdicts
from mtp_core.words import number

_LONGEST_RUN = 4
_CARDS = 3
"""How many copies of its drawing stand for the subproblems of a scheme, whose sizes are not known."""


def story(reduction: Chain, reduced_plan: Array | None, outcome: str = "") -> Story:
    """The player's data. Without a plan there is no way back, and ``outcome`` says why."""
    teller = _Teller(reduction, reduction.plans_back(reduced_plan) if reduced_plan is not None else [])
    chapters = [teller.opening(), *map(teller.forward, teller.runs), teller.ending(outcome)]
    if teller.plans:
        chapters += map(teller.backward, reversed(teller.runs))
    outlines = [stage.outline for stage in teller.stages]
    scenery = _scenery(outlines, [step.move for step in reduction.steps], teller.runs)
    return told(chapters, {screen: teller.reel(screen) for screen in SCREENS}) | scenery


def scheme_story(outline: Outline) -> Story:
    """The player's data for a scheme without numbers."""
    steps = reduce_scheme(outline)
    outlines, moves = [outline, *(step.after for step in steps)], [step.move for step in steps]
    runs = list(_runs(moves))

    def chapter(first: int, last: int, motion: int, words: wording.Heading, sentence: str) -> Chapter:
        shown = [outlines[n] for n in dict.fromkeys((first, last))]
        before, after = (_CARDS if outlines[n].split else 1 for n in (first, last))
        return Chapter(
            *words, sentence, facts=facts.models(shown, outline), motion=motion, copies=(before, after)
        )

    chapters = [chapter(0, 0, 0, wording.Heading("", "Start", "The scheme"), wording.opening(outline))]
    for n, run in enumerate(runs, 1):
        sentence = explain(outlines[run.start], moves[run.start]) + wording.more_dropped(len(run) - 1)
        chapters.append(chapter(run.start, run.stop, n, wording.forward(moves[run.start].theorem), sentence))
    chapters.append(chapter(len(steps), len(steps), len(runs) + 1, *wording.ending(outlines[-1])))
    return told(chapters, {}) | _scenery(outlines, moves, runs)


class _Teller:
    def __init__(self, reduction: Chain, plans: Sequence[Array]) -> None:
        self.reduction, self.plans = reduction, plans
        self.stages = [reduction.start, *(step.after for step in reduction.steps)]
        self.runs = list(_runs([step.move for step in reduction.steps]))

    def reel(self, screen: Screen) -> Reel:
        reduction, found = self.reduction, self.reduction.contradiction
        staging = self._staging(screen)
        director = Director(staging, self.plans)
        chapters = [[director.still(0)], *map(director.forward, self.runs)]
        if found:
            chapters.append(director.adding_up(len(reduction.steps), found.move))
        else:
            chapters.append(director.ending())
        if self.plans:
            chapters += map(director.backward, reversed(self.runs))
        return Reel(chapters, staging.note)

    def opening(self) -> Chapter:
        outline = self.reduction.start.outline
        off = "".join(cards.verdict_card(verdict) for verdict in verdicts(outline) if verdict.off)
        chapter = self._chapter(
            0, 0, 0, wording.Heading("", "Start", "The problem"), wording.opening(outline)
        )
        return replace(
            chapter, details=off, legend=f"{chapter.legend}<span>{KEY}</span>", options=self._options(0)
        )

    def forward(self, run: range) -> Chapter:
        step = self.reduction.steps[run.start]
        sentence = wording.reason(step) + wording.more_dropped(len(run) - 1)
        motion = self.runs.index(run) + 1
        chapter = self._chapter(run.start, run.stop, motion, wording.forward(step.move.theorem), sentence)
        details = merging.decoder(step) if step.move.theorem == 4 else ""
        return replace(chapter, details=details, options=self._options(run.stop))

    def ending(self, outcome: str) -> Chapter:
        end, last = self.reduction.end, len(self.reduction.steps)
        still = len(self.runs) + 1
        if found := self.reduction.contradiction:
            reason = describe(end.problem, found.comparison, end.outline.set_ids)
            heading = wording.Heading("Theorem 2", "Stop", "Theorem 2 meets a contradiction")
            sentence = f"{reason} The margin is not dropped, and the problem has no plan."
            return self._chapter(last, last, still, heading, sentence)
        heading, sentence = wording.ending(end.outline, end)
        if self.plans:
            plans = "Together the plans give" if end.subproblem_count > 1 else "The plan gives"
            outcome = f"{plans} {self._cost(last)}."
        chapter = self._chapter(last, last, still, heading, f"{sentence} {outcome}")
        reasons = f'<div class="verdicts">{cards.verdict_cards(end.outline)}</div>'
        details = f"<details><summary>Why no theorem applies</summary>{reasons}</details>"
        return replace(chapter, details=details * (end.outline.scheme.s > 0), ending=True)

    def backward(self, run: range) -> Chapter:
        step = self.reduction.steps[run.start]
        heading, sentence = wording.backward(step.move.theorem)
        sentence += f" Still {self._cost(run.start)}."
        if run.start == 0:
            sentence += " This is the plan of the original problem."
        chapter = self._chapter(run.stop, run.start, self.runs.index(run) + 1, heading, sentence)
        return replace(chapter, details=merging.decoder(step) if step.move.theorem == 4 else "", reverse=True)

    def _chapter(
        self, first: int, last: int, motion: int, heading: wording.Heading, sentence: str
    ) -> Chapter:
        """The chapter that leads from the stage ``first`` to the stage ``last``."""
        earlier, later = (self.stages[n] for n in sorted((first, last)))
        shown = [self.stages[n] for n in dict.fromkeys((first, last))]
        witnesses = self.reduction.steps[min(first, last)].move.sets if first != last else ()
        solved = bool(self.plans) and (last < first or motion > len(self.runs))
        return Chapter(
            *heading,
            sentence,
            facts=facts.facts(shown, self.reduction.start, [earlier.outline.set_ids[j] for j in witnesses]),
            key=facts.index_names(self.stages[last]),
            legend=facts.legend(earlier if witnesses else self.stages[last], solved=solved),
            motion=motion,
            copies=(earlier.subproblem_count, later.subproblem_count),
            taken=tuple(step.move.theorem for step in self.reduction.steps[:last]),
        )

    def _staging(self, screen: Screen) -> Staging:
        """Sideways on a wide screen, unless much more of the problem can be seen upright."""
        reduction, found = self.reduction, self.reduction.contradiction
        pairs = [(self.stages[run.start], reduction.steps[run.start].move) for run in self.runs]
        pairs = [(reduction.end, found.move), *pairs] if found else pairs
        wanted = [stage.outline.set_ids[j] for stage, move in pairs for j in move.sets]
        room = max(map(amount_width, np.unique(self.plans[-1])[-200:].tolist())) + 12 if self.plans else 0
        stages = [0, *(run.stop for run in self.runs)]
        staged = partial(Staging, reduction, screen, stages, [self._focus()], wanted, room)
        usual = staged()
        if screen is NARROW or not usual.note:
            return usual
        upright = staged(upright=True)
        return upright if upright.shown >= 1.5 * usual.shown else usual

    def _focus(self) -> Place:
        """A cell that the window should hold: one of a broken total, or the plan's largest."""
        sizes, found = self.reduction.start.problem.sizes, self.reduction.contradiction
        if not found:
            return largest_place(self.plans[0]) if self.plans else (0,) * len(sizes)
        at: dict[int, int] = {}
        levels = kept_levels(self.reduction.end, found.move.sets[1])
        for level, position in zip(levels, found.comparison.worst, strict=True):
            at.update(zip(level, decode(position + 1, [sizes[k - 1] for k in level]).values, strict=True))
        return tuple(at.get(k, 1) - 1 for k in range(1, len(sizes) + 1))

    def _options(self, n: int) -> tuple[int, ...]:
        return tuple(move.theorem for move in next_moves(self.stages[n].outline))

    def _cost(self, n: int) -> str:
        """L as worked out from the costs and the plan of this very stage."""
        return f"L = {number(self.stages[n].problem.value_of(self.plans[n]))}"


def _scenery(outlines: Sequence[Outline], moves: Sequence[Move], runs: Sequence[range]) -> Story:
    """How the drawing moves in each chapter up to the ending."""
    stops = [outlines[n] for n in (0, *(run.stop for run in runs))]
    scenery = Scenery(stops)
    made = [None, *(moves[run.start] for run in runs), None]
    ends = zip([stops[0], *stops], [*stops, stops[-1]], made, strict=True)
    return {
        "box": scenery.box(),
        "motions": [scenery.motion(*end) for end in ends],
        "order": [move.theorem for move in moves],
    }


def _runs(moves: Sequence[Move]) -> Iterator[range]:
    """The steps of each chapter: one, but a long run of Theorem 2 ends in one chapter for all the rest."""
    for _, group in groupby(range(len(moves)), lambda n: moves[n].theorem):
        run = list(group)
        single = len(run) if len(run) <= _LONGEST_RUN else 2
        yield from (range(n, n + 1) for n in run[:single])
        if rest := run[single:]:
            yield range(rest[0], rest[-1] + 1)
