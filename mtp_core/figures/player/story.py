"""A reduction told in chapters: the problem, each step, the reduced problem's plan, and each step back.

A chapter holds its sentence, picture, numbers and formulas together, so they cannot show different steps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from mtp_core.figures import cards
from mtp_core.figures.player import facts, merging, numbers
from mtp_core.figures.player.motion import Scenery
from mtp_core.problems.agreement import describe
from mtp_core.problems.arrays import Array
from mtp_core.problems.reduction import Reduction
from mtp_core.problems.steps import Step
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.theorems import next_moves, reduce_scheme
from mtp_core.schemes.verdicts import TITLES, explain, verdicts
from mtp_core.words import counted, listed, number

_LONGEST_RUN = 4
_WAYS_BACK = {
    2: "Nothing is to undo: the plan meets the dropped margin by itself.",
    3: "The plans of the subproblems are put together as one.",
    4: "Each value of the merged index is decoded into the indices it stands for.",
    5: "Each amount goes to the best cell of its line, and the other cells get 0.",
}


@dataclass(frozen=True)
class Chapter:
    """What player.js shows for one stretch of the slider.

    ``tab``, ``title`` and ``sentence`` are plain text; ``numbers``, ``facts`` and ``key`` are HTML.
    ``motion`` numbers the picture's motion, which ``reverse`` plays backwards, and ``copies`` counts the
    subproblems at its two ends. ``taken`` lists the theorems used so far; ``options`` apply next.
    """

    tab: str
    title: str
    sentence: str
    numbers: str
    facts: str
    key: str
    motion: int
    copies: tuple[int, int]
    reverse: bool = False
    taken: tuple[int, ...] = ()
    options: tuple[int, ...] = ()


def story(reduction: Reduction, reduced_plan: Array | None, outcome: str = "") -> dict[str, Any]:
    """The player's data. Without a plan there is no way back, and ``outcome`` says why."""
    teller = _Teller(reduction, reduction.plans_back(reduced_plan) if reduced_plan is not None else [])
    chapters = [teller.opening(), *map(teller.forward, teller.runs), teller.ending(outcome)]
    if teller.plans:
        chapters += map(teller.backward, reversed(teller.runs))
    return {
        "box": teller.scenery.box(),
        "motions": teller.motions,
        "order": [step.move.theorem for step in reduction.steps],
        "chapters": [vars(chapter) for chapter in chapters],
    }


def scheme_story(outline: Outline) -> dict[str, Any]:
    """The player's data for a scheme without numbers."""
    steps = reduce_scheme(outline)
    scenery = Scenery([outline, *(step.after for step in steps)])
    chapters = [Chapter("Start", "The scheme", str(outline.scheme), "", "", "", 0, (1, 1))]
    for n, step in enumerate(steps, 1):
        tab = f"Theorem {step.move.theorem}"
        chapters.append(Chapter(tab, tab, explain(step.before, step.move), "", "", "", n, (1, 1)))
    motions = [scenery.motion(outline, outline), *(scenery.motion(s.before, s.after, s.move) for s in steps)]
    return {"box": scenery.box(), "motions": motions, "order": [], "chapters": list(map(vars, chapters))}


class _Teller:
    def __init__(self, reduction: Reduction, plans: Sequence[Array]) -> None:
        self.reduction, self.plans = reduction, plans
        self.stages = [reduction.start, *(step.after for step in reduction.steps)]
        self.runs = list(_runs(reduction.steps))
        outlines = [self.stages[n].outline for n in (0, *(run.stop for run in self.runs))]
        self.scenery = Scenery(outlines)
        moves = [reduction.steps[run.start].move for run in self.runs]
        ends = zip([outlines[0], *outlines], [*outlines, outlines[-1]], [None, *moves, None], strict=True)
        self.motions = [self.scenery.motion(*end) for end in ends]

    def opening(self) -> Chapter:
        stage = self.reduction.start
        options = self._options(0)
        applying = (
            f"Theorems {listed(sorted(options))} apply"
            if len(options) > 1
            else f"Theorem {listed(options)} applies"
        )
        sentence = f"{applying} to the scheme {stage.outline.scheme}. Press Play, or go step by step."
        off = "".join(cards.verdict_card(verdict) for verdict in verdicts(stage.outline) if verdict.off)
        return self._chapter(0, 0, 0, "Start", "The problem", sentence, off + numbers.opening(stage))

    def forward(self, run: range) -> Chapter:
        step = self.reduction.steps[run.start]
        theorem, after = step.move.theorem, self.stages[run.stop]
        sentence = explain(step.before.outline, step.move)
        if len(run) > 1:
            sentence += f" {len(run) - 1} more margins are dropped in the same way."
        tables = numbers.forward(step, f"costs {facts.letters(step.before, self.reduction.start)[0]}")
        if theorem == 3 and self.plans:
            tables += numbers.subproblem_costs(after, self.plans[run.stop])
        if theorem == 4:
            tables += merging.merge_table(step)
        title = f"Theorem {theorem}: {TITLES[theorem].lower()}"
        return self._chapter(
            run.start, run.stop, self.runs.index(run) + 1, f"Theorem {theorem}", title, sentence, tables
        )

    def ending(self, outcome: str) -> Chapter:
        end, last = self.reduction.end, len(self.reduction.steps)
        scheme, still = end.outline.scheme, len(self.runs) + 1
        if found := self.reduction.contradiction:
            reason = describe(end.problem, found.comparison, end.outline.set_ids)
            sentence = f"{reason} The margin is not dropped, and the problem has no plan."
            title = "Theorem 2 meets a contradiction"
            return self._chapter(
                last, last, still, "Stop", title, sentence, numbers.contradiction(end, found)
            )
        sentence = (
            f"The scheme is now {scheme}, and no theorem applies. " if scheme.s else "No index is left. "
        )
        tables = f'<div class="verdicts">{cards.verdict_cards(end.outline)}</div>' * (scheme.s > 0)
        if self.plans:
            count = end.subproblem_count
            what = f"its {counted(count, 'subproblem')}" if count > 1 else "it"
            how = (
                f"Solving {what} gives"
                if scheme.s
                else "Each amount is read off its own conditions, which gives"
            )
            outcome = f"{how} {self._cost(last)}."
            tables = numbers.solved(end, self.plans[-1]) + tables
        return self._chapter(
            last,
            last,
            still,
            "Solve",
            "The reduced problem",
            sentence + outcome,
            f'<div class="ending">{tables}</div>',
        )

    def backward(self, run: range) -> Chapter:
        step = self.reduction.steps[run.start]
        theorem = step.move.theorem
        sentence = f"{_WAYS_BACK[theorem]} Still {self._cost(run.start)}."
        if run.start == 0:
            sentence += " This is the plan of the original problem."
        tables = numbers.backward(step, self.plans[run.start + 1], self.plans[run.start])
        title = f"The way back through Theorem {theorem}"
        return self._chapter(
            run.stop, run.start, self.runs.index(run) + 1, f"↩ {theorem}", title, sentence, tables
        )

    def _chapter(
        self, first: int, last: int, motion: int, tab: str, title: str, sentence: str, tables: str
    ) -> Chapter:
        """The chapter that leads from the stage ``first`` to the stage ``last``."""
        earlier, later = (self.stages[n] for n in sorted((first, last)))
        shown = [self.stages[n] for n in dict.fromkeys((first, last))]
        witnesses = self.reduction.steps[min(first, last)].move.sets if first != last else ()
        return Chapter(
            tab,
            title,
            sentence,
            tables,
            facts.facts(shown, self.reduction.start, [earlier.outline.set_ids[j] for j in witnesses]),
            facts.index_names(self.stages[last]),
            motion,
            (earlier.subproblem_count, later.subproblem_count),
            reverse=last < first,
            taken=tuple(step.move.theorem for step in self.reduction.steps[:last]),
            options=self._options(last) if first < last or motion == 0 else (),
        )

    def _options(self, n: int) -> tuple[int, ...]:
        return tuple(move.theorem for move in next_moves(self.stages[n].outline))

    def _cost(self, n: int) -> str:
        """L as worked out from the costs and the plan of this very stage."""
        return f"L = {number(self.stages[n].problem.value_of(self.plans[n]))}"


def _runs(steps: Sequence[Step]) -> Iterator[range]:
    """The steps of each chapter: one, but a long run of Theorem 2 ends in one chapter for all the rest."""
    for _, group in groupby(range(len(steps)), lambda n: steps[n].move.theorem):
        run = list(group)
        single = len(run) if len(run) <= _LONGEST_RUN else 2
        yield from (range(n, n + 1) for n in run[:single])
        if rest := run[single:]:
            yield range(rest[0], rest[-1] + 1)
