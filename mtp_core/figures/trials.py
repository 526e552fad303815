"""Whether solving a changed problem bears Theorems 6-8 out, as a card."""

from html import escape

import numpy as np

from mtp_core.figures import cards
from mtp_core.problems.arrays import Array
from mtp_core.problems.predictions import Change
from mtp_core.solver.solution import Solution
from mtp_core.words import number


def finding(change: Change, plan: Array, again: Solution) -> str:
    """The verdict on what is predicted from ``plan``. Another plan of the same cost is just a tie."""
    confirmed = again.objective is not None and change.confirmed(plan, again.objective)
    found = "no plan" if again.objective is None else f"L = {number(again.objective)}"
    solved = f"Solving again gives {found}."
    if change.off:
        outcome = "Here the prediction happens to be right." if confirmed else "Here the prediction fails."
        text = escape(f"{change.off} {solved} {outcome}")
        return cards.card(f"Theorem {change.theorem} does not apply", text, "off", "off")
    if not confirmed:
        return cards.card("The prediction could not be checked", escape(again.message), "off")
    predicted = change.predicted_plan(plan)
    same = again.x is None or np.allclose(again.x, predicted, rtol=1e-6, atol=1e-9 * predicted.max())
    how = (
        "The solver found that very plan." if same else "There is a tie: the solver found another best plan."
    )
    return cards.card(f"Theorem {change.theorem} holds", f"{solved} {how}", "yes", "✓")
