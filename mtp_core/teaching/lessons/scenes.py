"""The live part of each lesson: a picture and a sentence, computed from an example and one setting."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mtp_core.figures.arrays.condition_cells import condition_cells
from mtp_core.figures.arrays.tableau_picture import tableau_svg
from mtp_core.figures.arrays.tables import Cell, number_cell, side_by_side, table, window_on
from mtp_core.problems.agreement import comparisons, describe
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.changes import Change, scale_costs, scale_margins, shift_condition
from mtp_core.problems.margin import Margin
from mtp_core.problems.naming import margin_words, place_name
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import reduce_problem
from mtp_core.problems.steps import Stage
from mtp_core.schemes.census import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.verdicts import explain
from mtp_core.solver.solve import solve
from mtp_core.teaching.exhibits import drawing, margin_tables
from mtp_core.teaching.tableau_method.board import board_of
from mtp_core.teaching.tableau_method.exact import exact
from mtp_core.teaching.tableau_method.narration import plan_tableau
from mtp_core.teaching.tableau_method.potentials import work
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.words import compact, counted, listed, number


@dataclass(frozen=True)
class Scene:
    """``picture`` is HTML, ``sentence`` plain text."""

    picture: str
    sentence: str


def improving(problem: Problem, rounds: float) -> Scene:
    """The plan after so many rounds of the tableau method."""
    working = work(board_of(problem), Start.NORTH_WEST)
    now = working.rounds[int(rounds)]
    verdict = "It can be improved: move the slider." if now.pivot else "No plan costs less."
    return Scene(
        tableau_svg(plan_tableau(working.board, now.amounts)),
        f"Costs stand in the corners and amounts in the circles. This plan meets every total, and costs "
        f"L = {working.board.value_of(now.amounts)}. {verdict}",
    )


def one_set(problem: Problem, position: float) -> Scene:
    """The drawing, and the cells of one condition of the set at this position, counted from 1."""
    j = int(position) - 1
    margin = problem.margins[j]
    cells = condition_cells(problem, j, (0,) * margin.values.ndim)
    summed = listed(f"{problem.indices[k - 1].name} ({problem.outline.symbol(k)})" for k in margin.sum_over)
    return Scene(
        side_by_side([drawing(problem.outline), cells]),
        f"{problem.outline.set_label(j)} sums over {summed}, so its margin holds the "
        f"{margin_words(problem, j)}: {counted(margin.values.size, 'condition')}.",
    )


def agreeing(problem: Problem, added: float) -> Scene:
    """Theorem 1 with the first total of the first margin changed."""
    first, *others = problem.margins
    values = first.values.copy()
    values.flat[0] += added
    changed = replace(problem, margins=(Margin(first.sum_over, values), *others))
    pairs = list(comparisons(changed))
    broken = sum(not pair.holds for pair in pairs)
    verdict = f"{broken} of the {len(pairs)} pairs disagree: no plan." if broken else "All pairs agree."
    return Scene(
        margin_tables(changed, [(0, (0,) * values.ndim)] if added else []),
        f"{describe(changed, pairs[0])} {verdict}",
    )


def conflict(problem: Problem, _: float) -> Scene:
    """Margins that agree, with the totals that cannot hold together."""
    solution = solve(problem)
    assert solution.reason is not None
    marked = [(total.margin, total.place) for total in solution.reason.totals]
    return Scene(margin_tables(problem, marked), solution.message)


def reducing(problem: Problem, _: float) -> Scene:
    """The first step of a reduction, on the drawing and on the numbers that it changes most."""
    step = reduce_problem(problem).steps[0]
    theorem, sides = step.move.theorem, []
    for stage in (step.before, step.after):
        if theorem == 2:
            numbers = margin_tables(stage.problem)
        elif theorem == 5:
            numbers = _line_costs(stage.problem, before=stage is step.before)
        else:
            numbers = side_by_side([_plan(part, name or "Best plan") for name, part in _parts(stage).items()])
        sides.append(drawing(stage.outline) + numbers)
    values = [_optimum(part)[0] for part in _parts(step.after).values()]
    return Scene(
        _before_after(*sides),
        f"{explain(step.before.outline, step.move)} Solved as it stands, L = {number(_optimum(problem)[0])}; "
        f"solved after the step, L = {' + '.join(map(number, values))}.",
    )


def scaled_margins(problem: Problem, c: float) -> Scene:
    return _predicted(problem, scale_margins(problem, c), f"All margins are multiplied by {compact(c)}.")


def scaled_costs(problem: Problem, c: float) -> Scene:
    return _predicted(problem, scale_costs(problem, c), f"All costs are multiplied by {compact(c)}.")


def shifted_costs(problem: Problem, c: float) -> Scene:
    """Theorem 8 on the first condition of the first margin."""
    margin = problem.margins[0]
    place = (0,) * margin.values.ndim
    where = place_name(problem, margin.kept(problem.scheme.s), place)
    total = number(float(margin.values[place]))
    deed = f"All costs for {where}, whose total is {total}, change by {compact(c)}."
    return _predicted(problem, shift_condition(problem, 0, place, c), deed)


def halves(problem: Problem, _: float) -> Scene:
    """The best plan beside the best one in whole numbers."""
    whole = replace(problem, integer=True)
    return Scene(
        side_by_side([_plan(problem, "Best plan"), _plan(whole, "Best plan in whole numbers")]),
        f"With fractions L = {number(_optimum(problem)[0])}; "
        f"in whole numbers L = {number(_optimum(whole)[0])}.",
    )


def plate(problem: Problem, _: float) -> Scene:
    """The asymmetric non-reducible schemes with as many indices as the problem."""
    s = problem.scheme.s
    entries = census(s)
    schemes = [entry.scheme for entry in entries if not entry.symmetric]
    tiles = "".join(f"<div>{drawing(Outline.of(scheme), tile=True)}{scheme}</div>" for scheme in schemes)
    return Scene(
        f'<div class="mtp-lesson-plate">{tiles}</div>',
        f"Up to renumbering, {len(entries)} schemes with {s} indices are non-reducible: "
        f"these {len(schemes)}, and {len(entries) - len(schemes)} symmetric ones.",
    )


def _predicted(problem: Problem, change: Change, deed: str) -> Scene:
    old, new = _optimum(problem)[0], _optimum(change.problem)[0]
    term = f"× {compact(change.factor)}"
    if change.theorem == 8:
        term = f"{'−' if change.shift < 0 else '+'} {number(abs(change.shift))}"
    return Scene(
        _before_after(_solved_tableau(problem), _solved_tableau(change.problem)),
        f"{deed} The theorem predicts L = {number(old)} {term} = {number(change.predicted_objective(old))}. "
        f"Solving again gives {number(new)}.",
    )


def _before_after(before: str, after: str) -> str:
    return f'<div class="mtp-before-after"><div>{before}</div><span>→</span><div>{after}</div></div>'


def _solved_tableau(problem: Problem) -> str:
    plan = _optimum(problem)[1]
    amounts = {(i, j): exact(float(plan[i, j])) for i, j in np.argwhere(plan).tolist()}
    return tableau_svg(plan_tableau(board_of(problem), amounts))


def _optimum(problem: Problem) -> tuple[float, Array]:
    solution = solve(problem)
    assert solution.objective is not None and solution.x is not None
    return solution.objective, solution.x


def _parts(stage: Stage) -> dict[str, Problem]:
    """The subproblems by the name of their place; one without a name if nothing is split off."""
    split = range(len(stage.sizes) + 1, len(stage.problem.sizes) + 1)
    return {
        place_name(stage.problem, split, at): stage.subproblem(at) for at in np.ndindex(stage.split_sizes)
    }


def _plan(problem: Problem, caption: str) -> str:
    plan = _optimum(problem)[1]
    return _numbers(problem, plan, caption, np.where(plan > 0, "amount", "zero"))


def _line_costs(problem: Problem, *, before: bool) -> str:
    """For Theorem 5 along the last index: the costs with each line's cheapest marked, or just those."""
    cheapest = np.fmin.reduce(problem.cost, axis=-1, keepdims=True) if before else problem.cost
    kinds = np.where(problem.cost == cheapest, "best", "")
    return _numbers(problem, problem.cost, "Costs p" if before else "Costs q", kinds, outer=int(before))


def _numbers(problem: Problem, values: Array, caption: str, kinds: NDArray[np.str_], outer: int = 0) -> str:
    def cell(place: Place) -> Cell:
        return number_cell(float(values[place]), str(kinds[place]))

    return table(problem.indices, window_on(problem.sizes), cell, caption, outer=outer)
