"""The numbers of each step as tables. A cell's ``data-to`` names the ``data-id`` that it flies to."""

from collections.abc import Callable, Sequence
from html import escape

import numpy as np

from mtp_core.figures import palette
from mtp_core.figures.arrays.tables import (
    Cell,
    Window,
    amount_cell,
    compared_tables,
    number_cell,
    side_by_side,
    table,
    window_on,
)
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.index import Index, numbered_index
from mtp_core.problems.naming import margin_words, place_name
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import Contradiction
from mtp_core.problems.steps import Stage, Step, TakeBest
from mtp_core.schemes.scheme import Relation
from mtp_core.words import compact, number

_CELLS = 54
_LONGEST = 6
_MOST_MARGINS = 4
_MOST_TERMS = 6
_VERBS = {3: "split", 4: "merge", 5: "best"}


def opening(stage: Stage) -> str:
    """The costs and the first margins."""
    problem = stage.problem
    tables = [_still(stage, problem.cost, "costs p")]
    for j, margin in enumerate(problem.margins[:_MOST_MARGINS]):
        tables.append(_margin_table(stage, j, window_on(margin.values.shape, 24, _LONGEST)))
    return side_by_side(tables)


def solved(stage: Stage, plan: Array) -> str:
    return side_by_side([_still(stage, plan, "plan of the reduced problem", is_plan=True)])


def forward(step: Step, cost_name: str) -> str:
    """Theorem 2 on the margins; Theorems 3, 4 and 5 on the costs, which were called ``cost_name`` so far."""
    if step.move.theorem == 2:
        smaller, dropped = step.move.sets
        margin = step.before.problem.margins[smaller]
        kept = margin.kept(step.before.problem.scheme.s)
        window = window_on(margin.values.shape, _CELLS, _LONGEST)
        target, axes = _sums_table(step.before, dropped, margin.values, kept, window)
        tables = _flight(_margin_table(step.before, smaller, window, axes), target, "add up")
        return tables + _first_sum(step.before.problem, margin.values, axes, dropped)
    new_name = {3: "costs of the subproblems", 4: f"{cost_name}, merged", 5: "new costs q"}[step.move.theorem]
    cells = _Correspondence(step)
    source = cells.before(step.before.problem.cost, cost_name, "to")
    return _flight(source, cells.after(step.after.problem.cost, new_name, "id"), _VERBS[step.move.theorem])


def backward(step: Step, reduced_plan: Array, plan: Array) -> str:
    """The plan after a step, carried to the stage before it."""
    if step.move.theorem != 2:
        cells = _Correspondence(step, plan)
        return _flight(
            cells.after(reduced_plan, "plan", "to"), cells.before(plan, "plan, one step back", "id"), "back"
        )
    stage, dropped = step.before, step.move.sets[1]
    window = _window(plan.shape, plan)
    target, axes = _sums_table(stage, dropped, plan, range(1, plan.ndim + 1), window)

    def cell(place: Place) -> Cell:
        return amount_cell(stage.problem, plan, place, _tag("to", [place[a] for a in axes]))

    return _flight(_table(stage, window, cell, "plan"), target, "adds up")


def contradiction(stage: Stage, found: Contradiction) -> str:
    """The smaller set's margin, summed, next to the margin that should follow from it."""
    smaller, dropped = map(stage.outline.set_name, found.comparison.margins)
    captions = [f"{smaller} adds up to", f"{dropped} asks for"]
    return compared_tables(stage.problem, found.comparison, captions, stage.outline.set_ids)


def subproblem_costs(stage: Stage, plan: Array) -> str:
    """The optima of the subproblems, adding up to L."""
    problem, s = stage.problem, stage.outline.scheme.s
    costs = np.nansum(problem.cost * plan, axis=tuple(range(s)))
    terms = []
    for place in zip(*np.unravel_index(range(min(costs.size, _MOST_TERMS)), costs.shape), strict=True):
        name = ", ".join(index.words(int(i)) for index, i in zip(problem.indices[s:], place, strict=True))
        terms.append(f"<b>{number(float(costs[place]))}</b> <small>({escape(name)})</small>")
    terms += ["…"] * (costs.size > _MOST_TERMS)
    return f'<p class="sum">The optima add up: {" + ".join(terms)} = <b>{number(float(costs.sum()))}</b></p>'


def _first_sum(problem: Problem, values: Array, axes: Sequence[int], dropped: int) -> str:
    """The first total of the dropped margin, written out as a sum of the smaller set's totals."""
    addends = np.ravel(values[tuple(0 if axis in axes else slice(None) for axis in range(values.ndim))])
    terms = [number(float(value)) for value in addends[: 2 * _MOST_TERMS]]
    terms += ["…"] * (addends.size > len(terms))
    margin = problem.margins[dropped]
    place = place_name(problem, margin.kept(problem.scheme.s), [0] * len(axes))
    total = f"{margin.relation.symbol} <b>{number(float(margin.values.flat[0]))}</b>"
    return f'<p class="sum">{f"For {escape(place)}: " if place else ""}{" + ".join(terms)} {total}</p>'


class _Correspondence:
    """Which cell before a step becomes which cell after it, within a window on both.

    It is read off the step's own way back, by sending the cells' numbers through it.
    """

    def __init__(self, step: Step, plan: Array | None = None) -> None:
        self._step, self._is_plan = step, plan is not None
        sizes = step.after.problem.sizes
        self._numbers = np.arange(1.0, step.after.problem.cost.size + 1).reshape(sizes)
        self._sources = step.plan_back(self._numbers)
        self._lines = [k - 1 for k in step.move.indices] if isinstance(step, TakeBest) else []
        focus = largest_place(self._sources == 1 if plan is None else plan)
        self._window = window_on(self._sources.shape, _CELLS, _LONGEST, [focus], self._lines)
        if self._lines:
            self._window_after = tuple(w for k, w in enumerate(self._window, 1) if k not in step.move.indices)
        else:
            reached = np.unravel_index(self._sources[np.ix_(*self._window)].astype(int).ravel() - 1, sizes)
            self._window_after = tuple(tuple(np.unique(positions).tolist()) for positions in reached)

    def before(self, values: Array, caption: str, role: str) -> str:
        stage = self._step.before

        def cell(place: Place) -> Cell:
            target = int(self._sources[place])
            tag = _tag(role, [target]) if target else ""
            if self._is_plan:
                return amount_cell(stage.problem, values, place, tag)
            kind = ("best" if target else "loser") if self._lines else ""
            return number_cell(float(values[place]), kind, tag)

        if any(len(self._window[axis]) < values.shape[axis] for axis in self._lines):
            caption += " (a line's best cell may lie outside this window)"
        return _table(stage, self._window, cell, caption, inner=self._lines)

    def after(self, values: Array, caption: str, role: str) -> str:
        stage, move = self._step.after, self._step.move
        indices = list(stage.problem.indices)
        if move.theorem == 4:
            k = move.indices[0]
            indices[k - 1] = numbered_index(stage.outline.symbol(k), indices[k - 1].size)

        def cell(place: Place) -> Cell:
            tag = _tag(role, [int(self._numbers[place])])
            if self._is_plan:
                return amount_cell(stage.problem, values, place, tag)
            return number_cell(float(values[place]), "", tag)

        long = [axis for axis, positions in enumerate(self._window_after) if len(positions) > _LONGEST]
        return _table(stage, self._window_after, cell, caption, indices, inner=long)


def _window(sizes: Sequence[int], weights: Array | None = None) -> Window:
    """A window that holds the largest of the ``weights``, so that there is something to see."""
    return window_on(sizes, _CELLS, _LONGEST, [] if weights is None else [largest_place(weights)])


def _table(
    stage: Stage,
    window: Window,
    cell: Callable[[Place], Cell],
    caption: str,
    indices: Sequence[Index] = (),
    inner: Sequence[int] = (),
) -> str:
    indices = indices or stage.problem.indices
    return table(indices, window, cell, caption, outer=len(stage.split_sizes), inner=inner)


def _still(stage: Stage, values: Array, caption: str, *, is_plan: bool = False) -> str:
    def cell(place: Place) -> Cell:
        return amount_cell(stage.problem, values, place) if is_plan else number_cell(float(values[place]))

    return _table(stage, _window(values.shape, values if is_plan else None), cell, caption)


def _margin_table(stage: Stage, j: int, window: Window, flying: Sequence[int] | None = None) -> str:
    """A margin. Its cells fly to the sums that keep the axes ``flying``."""
    values = stage.problem.margins[j].values

    def cell(place: Place) -> Cell:
        return number_cell(
            float(values[place]), "", "" if flying is None else _tag("to", [place[a] for a in flying])
        )

    return _of_margin(stage, j, window, cell)


def _sums_table(
    stage: Stage, j: int, values: Array, kept: Sequence[int], window: Window
) -> tuple[str, list[int]]:
    """Margin ``j`` as the target for ``values``, which run over the indices ``kept`` and add up to it.

    Also gives the axes of ``values`` that the margin keeps. An inequality is shown with both its sides.
    """
    margin = stage.problem.margins[j]
    axes = [axis for axis, k in enumerate(kept) if k not in margin.sum_over]
    sums = values.sum(axis=tuple(axis for axis in range(values.ndim) if axis not in axes))

    def cell(place: Place) -> Cell:
        text = compact(float(margin.values[place]))
        if margin.relation is not Relation.EQUAL:
            text = f"{compact(float(sums[place]))} {margin.relation.symbol} {text}"
        return Cell(text, "", _tag("id", place))

    return _of_margin(stage, j, tuple(window[axis] for axis in axes), cell), axes


def _of_margin(stage: Stage, j: int, window: Window, cell: Callable[[Place], Cell]) -> str:
    problem, outline = stage.problem, stage.outline
    caption = f"{outline.set_name(j)}: {margin_words(problem, j)}{problem.margins[j].relation.remark}"
    return table(
        problem.kept_indices(j), window, cell, caption, colour=palette.set_colour(outline.set_ids[j])
    )


def _tag(role: str, place: Sequence[int]) -> str:
    return f'data-{role}="c{"-".join(map(str, place))}"'


def _flight(source: str, target: str, verb: str) -> str:
    return side_by_side([source, f'<div class="verb">{verb} <br>→</div>', target])
