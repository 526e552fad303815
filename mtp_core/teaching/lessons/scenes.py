"""The live part of each lesson: a picture and a reply, computed from an example and what the learner did."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

from mtp_core.figures.player.changing import changing
from mtp_core.figures.player.meeting import meeting
from mtp_core.figures.player.story import story
from mtp_core.problems.agreement import compare
from mtp_core.problems.arrays import Array
from mtp_core.problems.edits.entries import with_totals
from mtp_core.problems.predictions import Change, scale_costs, scale_margins, shift_condition
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_words
from mtp_core.problems.text.sentences import margin_phrase
from mtp_core.schemes.census import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import next_moves
from mtp_core.schemes.verdicts import explain
from mtp_core.solver.solve import solve
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.teaching.exhibits import drawing, margin_tables
from mtp_core.teaching.lessons.lesson import Film, Scene, Solid
from mtp_core.words import listed, number

Maker = Callable[[Problem, float | None], Scene]

CANDIDATES = ("12 34", "12 13 14", "12 13 234")
"""The schemes that the last lesson asks about."""

_TRAP = ((0, "Ely"), (2, "Ely"), (1, "Diss"))
"""The margins that hold Fen's oats, its road to Ely, and the order of Diss."""


def marks(problem: Problem) -> tuple[str, ...]:
    """Each set as it is drawn: ``the circle round town``, ``the arrow town – product``."""
    names = ([problem.indices[k - 1].name for k in margin.sum_over] for margin in problem.margins)
    return tuple(f"the circle round {n[0]}" if len(n) == 1 else f"the arrow {' – '.join(n)}" for n in names)


def finding_the_mark(wanted: int, **labels: str) -> Maker:
    """The learner looks for the set at ``wanted``. A chosen set lights its condition with these labels."""

    def make(problem: Problem, chosen: float | None) -> Scene:
        plan = _optimum(problem)[1]
        if chosen is None:
            return Scene(
                Solid(problem, plan, _condition(problem, (wanted + 1) % len(problem.margins), labels))
            )
        j = int(chosen)
        summed = listed(f"{problem.indices[k - 1].name}s" for k in problem.margins[j].sum_over)
        reply = f"It adds over the {summed}, which gives {margin_phrase(problem, j, wording_of(problem))}."
        if j == wanted and problem.scheme.s == 2:
            reply += " A circle sits on what is added up, not on whose total it is."
        return Scene(Solid(problem, plan, _condition(problem, j, labels)), reply, j == wanted)

    return make


def agreeing(problem: Problem, total: float | None) -> Scene:
    """Theorem 1 for the first two margins, with the first total set by the learner."""
    place = (0,) * problem.margins[0].values.ndim
    changed = with_totals(problem, 0, {place: total or 0})
    found = compare(changed, 0, 1)
    gap = number(abs(float((found.sums[0] - found.sums[1]).sum())))
    reply = "Now the sums meet." if found.holds else f"The sums are {gap} apart, so there is no plan."
    return Scene(Film(meeting(changed, found, (0, place))), reply, found.holds)


def trapped(amounts: Sequence[float]) -> Maker:
    """The learner picks the least amount of oats that Fen must send to Diss."""

    def make(problem: Problem, chosen: float | None) -> Scene:
        at = [_condition(problem, j, {"farm": "Fen", "town": town, "grain": "oats"}) for j, town in _TRAP]
        stock, road, wanted = (float(problem.margins[j].values[place]) for j, place in at)
        if chosen is None:
            return Scene(margin_tables(problem))
        if amounts[int(chosen)] != stock - road:
            reply = "Fen must send all its oats. How much is left once the road to Ely is full?"
            return Scene(margin_tables(problem, at[:2]), reply, False)
        reply = f"But Diss takes only {number(wanted)} of oats. So there is no plan."
        return Scene(margin_tables(problem, at), reply, True)

    return make


def margin_options(problem: Problem) -> tuple[str, ...]:
    return tuple(f"the {margin_words(problem, j)}" for j in range(len(problem.margins)))


def dropping(problem: Problem, chosen: float | None) -> Scene:
    """The learner picks the margin that Theorem 2 drops."""
    if chosen is None:
        return _reducing(problem)
    if chosen == next_moves(problem.outline)[0].sets[1]:
        return _reducing(problem, "It is the sum of other totals.", right=True)
    return _reducing(problem, "No other totals add up to these, so they do say something.", right=False)


def index_options(problem: Problem, groups: Sequence[Sequence[int]]) -> tuple[str, ...]:
    return tuple(listed(problem.indices[k - 1].name for k in group) for group in groups)


def picking_indices(groups: Sequence[Sequence[int]]) -> Maker:
    """The learner picks, of these groups of indices, the one that the first step acts on."""

    def make(problem: Problem, chosen: float | None) -> Scene:
        if chosen is None:
            return _reducing(problem)
        group, facts = groups[int(chosen)], []
        for k in group:
            margins = compress(margin_options(problem), (k in members for members in problem.scheme.sets))
            name = problem.indices[k - 1].name.capitalize()
            facts.append(f"{name} is added over in {listed(margins) or 'no total'}.")
        right = tuple(group) == next_moves(problem.outline)[0].indices
        return _reducing(problem, " ".join(facts), right=right)

    return make


def _changing(change: Callable[[Problem, float], Change], problem: Problem, c: float | None) -> Scene:
    made = change(problem, c or 0)
    before, plan = _optimum(problem)
    after = _optimum(made.problem)[0]
    reply = f"The least cost was {number(before)}. Solving the changed problem gives L = {number(after)}."
    return Scene(Film(changing(problem, made, plan)), reply)


scaled_margins = partial(_changing, scale_margins)
scaled_costs = partial(_changing, scale_costs)
shifted_costs = partial(_changing, lambda problem, c: shift_condition(problem, 0, (0,), c))


def halves(problem: Problem, chosen: float | None) -> Scene:
    """The best plan; after a guess (less, the same, more) at what whole numbers cost, their best plan."""
    value, plan = _optimum(problem)
    if chosen is None:
        return Scene(Solid(problem, plan))
    whole = replace(problem, integer=True)
    whole_value, whole_plan = _optimum(whole)
    reply = f"With halves L = {number(value)}. In whole cranes, as now shown, L = {number(whole_value)}."
    right = math.copysign(1, whole_value - value) == chosen - 1
    return Scene(Solid(whole, whole_plan), reply, right)


def plate(problem: Problem, chosen: float | None) -> Scene:
    """The candidates; once the non-reducible one is found, all the asymmetric ones with as many indices."""
    schemes, reply, right = list(map(Scheme.parse, CANDIDATES)), "", None
    if chosen is not None:
        outline = Outline.of(schemes[int(chosen)])
        moves = next_moves(outline)
        right = not moves
        if moves:
            reply = f"Theorem {moves[0].theorem} applies: {explain(outline, moves[0])}"
        else:
            entries = census(problem.scheme.s)
            schemes = [entry.scheme for entry in entries if not entry.symmetric]
            reply = (
                f"Up to renumbering, {len(entries)} schemes with {problem.scheme.s} indices are "
                f"non-reducible: these {len(schemes)}, and {len(entries) - len(schemes)} symmetric ones."
            )
    tiles = "".join(f"<div>{drawing(Outline.of(scheme), tile=True)}{scheme}</div>" for scheme in schemes)
    return Scene(f'<div class="mtp-lesson-plate">{tiles}</div>', reply, right)


def _reducing(problem: Problem, reply: str = "", *, right: bool | None = None) -> Scene:
    """The Reduce page's story. The right answer plays its first step."""
    solution = solve(problem)
    return Scene(Film(story(solution.reduction, solution.reduced_plan), play=int(bool(right))), reply, right)


def _condition(problem: Problem, j: int, labels: dict[str, str]) -> tuple[int, tuple[int, ...]]:
    return j, tuple(index.labels.index(labels[index.name]) for index in problem.kept_indices(j))


def _optimum(problem: Problem) -> tuple[float, Array]:
    solution = solve(problem)
    assert solution.objective is not None and solution.x is not None
    return solution.objective, solution.x
