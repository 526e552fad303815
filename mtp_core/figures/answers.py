"""A solution's headline as HTML, and the totals to blame where there is no plan."""

from html import escape

from mtp_core.figures.arrays.tables import marked_table, side_by_side
from mtp_core.figures.palette import set_colour
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_name
from mtp_core.solver.solution import Reason, Solution, Status
from mtp_core.words import number

_STATUS_WORDS = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "Time limit",
}

_MOST_TABLES = 12


def headline(solution: Solution, remark: str = "") -> str:
    """The status and the cost, with the solver's sentence and a remark after it."""
    cost = ""
    if solution.objective is not None:
        meaning = "total profit" if solution.problem.maximize else "total cost"
        cost = f"<span>{meaning} <b>L = {number(solution.objective)}</b></span>"
    status = f'<em class="{solution.status}">{_STATUS_WORDS[solution.status]}</em>'
    words = escape(f"{solution.message} {remark}".strip())
    return f'<div class="mtp-answer">{status}{cost}<p>{words}</p></div>'


def blamed_tables(problem: Problem, reason: Reason) -> str:
    """The margins of a reason as HTML, with the totals that cannot hold together marked."""
    tables = []
    for j in sorted({total.margin for total in reason.totals})[:_MOST_TABLES]:
        margin = problem.margins[j]
        places = [total.place for total in reason.totals if total.margin == j]
        caption = f"{margin_name(problem, j)}{margin.relation.remark}"
        tables.append(marked_table(margin.values, problem.kept_indices(j), places, caption, set_colour(j)))
    return side_by_side(tables)
