"""What stands beside each chapter: the formulas and the counts, before and after."""

import math
import re
from collections.abc import Sequence
from html import escape
from itertools import compress

from mtp_core.figures.scheme import formulas
from mtp_core.problems.steps import Stage
from mtp_core.schemes.counts import condition_count
from mtp_core.schemes.outline import origin_symbol
from mtp_core.words import shortened

_MOST_FORMULAS = 5


def letters(stage: Stage, start: Stage) -> tuple[str, str]:
    """The letters of cost and unknown: the paper's q and y once Theorem 5 has removed an index."""
    left = sum(map(len, stage.outline.origins + stage.outline.split))
    return ("p", "x") if left == start.outline.scheme.s else ("q", "y")


def facts(stages: Sequence[Stage], start: Stage, leading: Sequence[int] = ()) -> str:
    """One stage, or two side by side. The sets with the ids ``leading`` are never left out."""
    titles = ["Before", "After"] if len(stages) > 1 else ["The model"]
    models = "".join(
        f"<div><h4>{title}</h4>{_model(stage, start, leading)}</div>"
        for title, stage in zip(titles, stages, strict=True)
    )
    rows = ""
    for name in _counts(start):
        first, last = (_counts(stage)[name] for stage in (stages[0], stages[-1]))
        change = f"{first:,}" if first == last else f"{first:,} → <b>{last:,}</b>"
        rows += f"<tr><th>{name}</th><td>{change}</td></tr>"
    each = " of each subproblem" if stages[-1].subproblem_count > 1 else ""
    return f'{models}<div><h4>Size{each}</h4><table class="counts">{rows}</table></div>'


def index_names(stage: Stage) -> str:
    """The key to the drawing: each symbol with the user's name for it."""
    origins = stage.outline.origins + stage.outline.split
    names = [
        "" if re.fullmatch(r"i\d( × i\d)*", index.name) else index.name for index in stage.problem.indices
    ]
    entries = [
        f"<span><b>{origin_symbol(origin)}</b> {escape(shortened(name, 40))}</span>"
        for origin, name in zip(origins, names, strict=True)
    ]
    s = stage.outline.scheme.s
    copies = f"<div>{stage.subproblem_count:,} copies, one for each {' '.join(entries[s:])}</div>"
    return " ".join(compress(entries[:s], names)) + copies * (stage.subproblem_count > 1)


def _model(stage: Stage, start: Stage, leading: Sequence[int]) -> str:
    outline = stage.outline
    cost, unknown = letters(stage, start)
    by_interest = sorted(range(len(outline.set_ids)), key=lambda j: outline.set_ids[j] not in leading)
    lines = [formulas.objective(outline, maximize=stage.problem.maximize, cost=cost, unknown=unknown)]
    lines += [formulas.condition(outline, j, unknown=unknown) for j in sorted(by_interest[:_MOST_FORMULAS])]
    more = len(by_interest) - _MOST_FORMULAS
    return (
        '<div class="formulas">'
        + "".join(map(formulas.mathml, lines))
        + f"<small>and {more} more</small>" * (more > 0)
        + "</div>"
    )


def _counts(stage: Stage) -> dict[str, int]:
    return {
        "indices": stage.outline.scheme.s,
        "unknowns": math.prod(stage.sizes),
        "conditions": condition_count(stage.outline.scheme, stage.sizes),
        "subproblems": stage.subproblem_count,
    }
