"""A problem as one HTML file that works offline: drawing, verdicts, formulas, the player and heatmaps."""

import json
from html import escape
from importlib.resources import files

import numpy as np
from plotly.offline import get_plotlyjs

from mtp_core.figures import answers, cards, palette
from mtp_core.figures.arrays.heatmap import CHART_CONFIG, WINDOW, Scale, heatmap, legend
from mtp_core.figures.arrays.tables import marked_table, side_by_side
from mtp_core.figures.player import facts
from mtp_core.figures.player.story import story
from mtp_core.figures.scheme import formulas
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.styles import STYLE, asset
from mtp_core.problems.arrays import Array
from mtp_core.problems.naming import margin_name, place_name, positive_cells
from mtp_core.problems.problem import Problem
from mtp_core.problems.slices import opening_view, slices
from mtp_core.solver.solution import Solution
from mtp_core.words import number

_MOST_SLICES = 24
_MOST_MARGINS = 12
_MOST_CELLS = 1000


def handout(solution: Solution) -> str:
    """The whole page for a solved problem. It loads nothing from anywhere."""
    problem = solution.problem
    title = escape(problem.title or f"A transportation problem with the scheme {problem.scheme}")
    own_style = files("mtp_core.teaching.printed").joinpath("handout.css").read_text(encoding="utf-8")
    sections = [_scheme(solution), _data(problem), _reduction(solution), _answer(solution)]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{title}</title><link rel="icon" href="data:,">'
        f"<style>{STYLE}{asset('player/player.css')}{own_style}</style><script>{get_plotlyjs()}</script></head>"
        f"<body><h1>{title}</h1>{''.join(sections)}"
        "<footer>Made with MTP Explorer, after B. S. Verkhovskii (1963).</footer></body></html>"
    )


def _scheme(solution: Solution) -> str:
    problem, outline = solution.problem, solution.problem.outline
    lines = [formulas.objective(outline, maximize=problem.maximize)]
    lines += [formulas.condition(outline, j) for j in range(len(problem.margins))]
    lines.append(formulas.domain(outline, integer=problem.integer))
    return (
        f'<h2>The scheme <code>{problem.scheme}</code></h2><div class="columns">'
        f"<div>{drawing_svg(outline, inline=True)}<p>{facts.index_names(solution.reduction.start)}</p>"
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
    costs = _heatmaps(problem, problem.cost, "cost", palette.COST_SCALE)
    exact = marked_table(problem.cost, problem.indices, [], "costs", palette.NEUTRAL, cells=_MOST_CELLS)
    costs += f"<details><summary>The costs in full</summary>{exact}</details>"
    return f"<h2>The costs</h2>{costs}<h2>The margins</h2>{side_by_side(tables)}{more}"


def _reduction(solution: Solution) -> str:
    if not (solution.reduction.steps or solution.reduction.contradiction):
        return ""
    data = {"id": "handout", "story": story(solution.reduction, solution.reduced_plan, solution.message)}
    # In a script, a label with "</script>" or "<!--" in it would end the data early.
    literal = json.dumps(data).replace("<", "\\u003c")
    start = f'mount({{ parentElement: document.getElementById("player"), data: {literal} }});'
    script = f'<script type="module">{asset("player/player.js")}\n{start}</script>'
    return f'<h2>The reduction</h2><div id="player"></div>{script}'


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
        amounts = np.where(np.isnan(problem.cost), np.nan, solution.x)
        page += _heatmaps(problem, amounts, "amount", palette.PLAN_SCALE) + _shipments(problem, solution.x)
    return page


def _shipments(problem: Problem, plan: Array) -> str:
    """The positive cells as a list, which holds the plan even where no number fits in a heatmap."""
    rows = [[*(index.name for index in problem.indices), "amount"]]
    rows += [[*labels, number(amount)] for labels, amount in positive_cells(problem, plan, _MOST_CELLS)]
    body = "".join(f"<tr>{''.join(f'<td>{escape(text)}</td>' for text in row)}</tr>" for row in rows)
    more = int(np.count_nonzero(plan)) + 1 - len(rows)
    return f'<table class="shipments">{body}</table>' + f"<p>And {more:,} more.</p>" * (more > 0)


def _heatmaps(problem: Problem, values: Array, name: str, colours: tuple[str, ...]) -> str:
    """All slices side by side, or as many as stay readable with the other indices fixed."""
    view = opening_view(values, most=_MOST_SLICES)
    shown = list(slices(values, problem.indices, view))
    scale = Scale.over(shown, name, colours, amounts=name == "amount")
    width = min(200 + 60 * min(shown[0].values.shape[1], WINDOW), 1100)
    options = {"full_html": False, "include_plotlyjs": False, "config": CHART_CONFIG | {"responsive": True}}
    charts = "".join(
        f'<figure style="width:{width}px"><figcaption>{escape(part.title)}</figcaption>'
        f"{heatmap(part, scale, width=width).to_html(validate=False, **options)}</figure>"
        for part in shown
    )
    notes = ""
    if fixed := {k: role for k, role in enumerate(view, 1) if isinstance(role, int)}:
        notes += f"<p>Shown for {escape(place_name(problem, fixed, fixed.values()))}.</p>"
    if max(shown[0].values.shape) > WINDOW:
        notes += f"<p>Only the first {WINDOW} rows and columns are shown.</p>"
    key = legend(scale, forbidden=bool(np.isnan(values).any()))
    return f'<div class="heatmaps">{charts}</div>{key}{notes}'
