"""A problem as one offline HTML file: drawing, verdicts, formulas, the player, the plan, the tableau."""

from html import escape
from importlib.resources import files
from itertools import islice

import numpy as np

from mtp_core.errors import InputError
from mtp_core.figures import answers, cards, palette
from mtp_core.figures.arrays.flows import flows
from mtp_core.figures.arrays.tables import marked_table, side_by_side
from mtp_core.figures.picture import Picture
from mtp_core.figures.plans import whole_trellis
from mtp_core.figures.player.embedding import reduction_html
from mtp_core.figures.scheme import formulas
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.styles import STYLE
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_name, positive_cells
from mtp_core.solver.solution import Solution
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.teaching.tableau_method.walkthrough import Walkthrough, walkthroughs
from mtp_core.words import number

_ROOM = (1000, 420)
_MOST_TABLEAUX = 6
_MOST_STEPS = 150
_MOST_MARGINS = 12
_MOST_CELLS = 1000


def handout(solution: Solution) -> str:
    """The whole page for a solved problem. It loads nothing from anywhere."""
    problem = solution.problem
    title = escape(problem.title or f"A transportation problem with the scheme {problem.scheme.sorted()}")
    own_style = files("mtp_core.teaching.printed").joinpath("handout.css").read_text(encoding="utf-8")
    sections = [
        _scheme(problem),
        _data(problem),
        _reduction(solution),
        _answer(solution),
        _tableaux(solution),
    ]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{title}</title><link rel="icon" href="data:,">'
        f"<style>{STYLE}{own_style}</style></head>"
        f"<body><h1>{title}</h1>{''.join(sections)}"
        "<footer>Made with MTP Explorer, after B. S. Verkhovskii (1963).</footer></body></html>"
    )


def _scheme(problem: Problem) -> str:
    outline = problem.outline
    lines = [formulas.objective(outline, maximize=problem.maximize)]
    lines += [formulas.condition(outline, j) for j in range(len(problem.margins))]
    lines.append(formulas.domain(outline, integer=problem.integer))
    return (
        f'<h2>The scheme <code>{problem.scheme.sorted()}</code></h2><div class="columns">'
        f"<div>{drawing_svg(outline, names=problem.given_names, inline=True)}"
        f"{cards.chips(outline)}</div><div>{cards.verdict_cards(outline)}</div>"
        f'<div class="model">{"".join(map(formulas.mathml, lines))}</div></div>'
    )


def _data(problem: Problem) -> str:
    tables = [
        marked_table(
            m.values,
            problem.kept_indices(j),
            [],
            margin_name(problem, j) + m.relation.remark,
            palette.set_colour(j),
            cells=_MOST_CELLS,
        )
        for j, m in enumerate(problem.margins[:_MOST_MARGINS])
    ]
    more = f"<p>The first {_MOST_MARGINS} of {len(problem.margins)} margins.</p>" * (
        len(tables) < len(problem.margins)
    )
    costs = _figure(whole_trellis(problem, None, _ROOM))
    exact = marked_table(problem.cost, problem.indices, [], "costs", palette.NEUTRAL, cells=_MOST_CELLS)
    costs += f"<details><summary>The costs in full</summary>{exact}</details>"
    return f"<h2>The costs</h2>{costs}<h2>The margins</h2>{side_by_side(tables)}{more}"


def _reduction(solution: Solution) -> str:
    if not (solution.reduction.steps or solution.reduction.contradiction):
        return ""
    player = reduction_html(solution.reduction, solution.reduced_plan, solution.message)
    return f"<h2>The reduction</h2>{player}"


def _answer(solution: Solution) -> str:
    problem = solution.problem
    page = (
        "<h2>The answer</h2>"
        + answers.headline(solution)
        + "".join(f"<p>{escape(n)}</p>" for n in solution.notes)
    )
    if solution.reason:
        page += answers.blamed_tables(problem, solution.reason)
    if solution.x is not None:
        page += _figure(whole_trellis(problem, solution.x, _ROOM))
        page += _figure(flows(solution.x, problem.indices, room=_ROOM)) + _shipments(problem, solution.x)
    return page


def _shipments(problem: Problem, plan: Array) -> str:
    """The positive cells as a list, which holds the plan even where no number fits in a heatmap."""
    rows = [[*(index.name for index in problem.indices), "amount"]]
    rows += [[*labels, number(amount)] for labels, amount in positive_cells(problem, plan, _MOST_CELLS)]
    body = "".join(f"<tr>{''.join(f'<td>{escape(text)}</td>' for text in row)}</tr>" for row in rows)
    more = int(np.count_nonzero(plan)) + 1 - len(rows)
    return f'<table class="shipments">{body}</table>' + f"<p>And {more:,} more.</p>" * (more > 0)


def _figure(picture: Picture) -> str:
    return f'<figure class="picture">{picture.inline(max(picture.width, 700))}</figure>'


def _tableaux(solution: Solution) -> str:
    """The working by hand, where the problem reduces to classical ones that are small enough."""
    parts, steps = [], 0
    try:
        for worked in islice(walkthroughs(solution.reduction, Start.VOGEL), _MOST_TABLEAUX):
            parts.append(_steps(worked))
            if (steps := steps + len(worked.frames)) > _MOST_STEPS:
                break
    except InputError:
        if not parts:
            return ""
    count = solution.reduction.end.subproblem_count
    more = f"<p>The first {len(parts)} of {count:,} subproblems.</p>" * (len(parts) < count)
    lead = (
        "The first plan is by Vogel’s method, and the method of potentials improves it. "
        "Where several plans are best, this may end on another than the one above, with the same L."
    )
    return f"<h2>The tableau method, step by step</h2><p>{lead}</p>{''.join(parts)}{more}"


def _steps(worked: Walkthrough) -> str:
    steps = "".join(
        f"<figure>{worked.inline(n)}<figcaption><b>{escape(frame.heading)}</b> {escape(frame.text)}"
        "</figcaption></figure>"
        for n, frame in enumerate(worked.frames)
    )
    return f"<h3>{escape(worked.part)}</h3>" * bool(worked.part) + f'<div class="steps">{steps}</div>'
