"""Theorems 1 and 6-8 tried on a problem, as HTML."""

from html import escape

import numpy as np

from mtp_core.figures import cards
from mtp_core.figures.arrays.tables import (
    Cell,
    amount_cell,
    compared_tables,
    marked_table,
    number_cell,
    side_by_side,
    table,
    window_on,
)
from mtp_core.figures.palette import set_colour
from mtp_core.problems.agreement import Comparison
from mtp_core.problems.arrays import Array, Place, largest_place
from mtp_core.problems.changes import Change
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.words import listed, number


def pair(problem: Problem, comparison: Comparison) -> str:
    """Theorem 1 for one pair of margins: the two sums side by side, with the places that break marked."""
    outline = problem.outline
    captions = [outline.set_name(j) + outline.relations[j].remark for j in comparison.margins]
    tables = compared_tables(problem, comparison, captions, outline.set_ids)
    shared = listed(problem.indices[k - 1].name for k in comparison.shared)
    summed = f"by {shared}" if shared else "in all"
    kind, mark = ("yes", "✓ agree") if comparison.holds else ("bad", "✗ differ")
    return cards.card(listed(map(outline.set_name, comparison.margins)), tables, kind, mark, summed)


def prediction(change: Change, objective: float) -> str:
    """How the theorem gets the new L from the old: ``2 × 713``."""
    if change.theorem != 8:
        return f"{number(change.factor)} × {number(objective)}"
    return f"{number(objective)} {'−' if change.shift < 0 else '+'} {number(abs(change.shift))}"


def finding(change: Change, plan: Array, again: Solution) -> str:
    """Whether solving again bore the theorem out. Another plan of the same cost is a tie, not a failure."""
    confirmed = again.objective is not None and change.confirmed(plan, again.objective)
    if change.off:
        outcome = "Here the prediction happens to be right." if confirmed else "Here the prediction fails."
        return cards.card(
            f"Theorem {change.theorem} does not apply", escape(f"{change.off} {outcome}"), "off", "off"
        )
    if not confirmed:
        return cards.card("The prediction could not be checked", escape(again.message), "off")
    text = "The predicted plan is optimal, and the solver found that very plan."
    if _other_plan(change, plan, again):
        text = "The predicted plan is optimal. There is a tie: the solver found another plan with the same L."
    return cards.card(f"Theorem {change.theorem} holds", text, "yes", "✓")


def before_and_after(problem: Problem, change: Change, plan: Array, again: Solution) -> str:
    """What was changed, and the plans."""
    moved = np.nan_to_num(np.abs(change.problem.cost - problem.cost))
    window = window_on(problem.sizes, 54, 8, [largest_place(plan), largest_place(moved)])

    def amounts(values: Array, caption: str) -> str:
        return table(problem.indices, window, lambda place: amount_cell(problem, values, place), caption)

    def costs(values: Array, caption: str) -> str:
        def cell(place: Place) -> Cell:
            return number_cell(float(values[place]), "best" if change.theorem == 8 and moved[place] else "")

        return table(problem.indices, window, cell, caption)

    def first_margin(of: Problem, when: str) -> str:
        return marked_table(
            of.margins[0].values, of.kept_indices(0), [], f"M₁ {when}", set_colour(0), cells=40
        )

    plans = [amounts(plan, "plan before"), amounts(change.predicted_plan(plan), "plan after, as predicted")]
    if again.x is not None and _other_plan(change, plan, again):
        plans.append(amounts(again.x, "plan after, as the solver found it"))
    if change.theorem == 6:
        data = [first_margin(problem, "before"), first_margin(change.problem, "after")]
    else:
        data = [costs(problem.cost, "costs before"), costs(change.problem.cost, "costs after")]
    return side_by_side([side_by_side(data), side_by_side(plans)])


def _other_plan(change: Change, plan: Array, again: Solution) -> bool:
    predicted = change.predicted_plan(plan)
    return again.x is not None and not np.allclose(again.x, predicted, rtol=1e-6, atol=1e-9 * predicted.max())
