"""What stands beside each chapter: the formulas and the counts, before and after."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import compress

from mtp_core.figures.palette import NEUTRAL, set_colour
from mtp_core.figures.player.wording import given_name
from mtp_core.figures.scheme import formulas
from mtp_core.problems.reduction.steps import Stage
from mtp_core.problems.text.naming import margin_words
from mtp_core.schemes.counts import condition_count
from mtp_core.schemes.outline import Outline, origin_symbol
from mtp_core.words import shortened

_MOST_FORMULAS = 5


def models(
    outlines: Sequence[Outline], start: Outline, leading: Sequence[int] = (), *, maximize: bool = False
) -> str:
    """One model, or two side by side. The sets with the ids ``leading`` are never left out."""
    titles = ["Before", "After"] if len(outlines) > 1 else ["The model"]
    return "".join(
        f"<div><h4>{title}</h4>{_model(outline, start, leading, maximize)}</div>"
        for title, outline in zip(titles, outlines, strict=True)
    )


def facts(stages: Sequence[Stage], start: Stage, leading: Sequence[int] = ()) -> str:
    """The models of one or two stages, and their sizes."""
    shown = models(
        [stage.outline for stage in stages], start.outline, leading, maximize=start.problem.maximize
    )
    rows = ""
    for name in _counts(start):
        first, last = (_counts(stage)[name] for stage in (stages[0], stages[-1]))
        change = f"{first:,}" if first == last else f"{first:,} → <b>{last:,}</b>"
        rows += f"<tr><th>{name}</th><td>{change}</td></tr>"
    each = " of each subproblem" if stages[-1].subproblem_count > 1 else ""
    return f'{shown}<div><h4>Size{each}</h4><table class="counts">{rows}</table></div>'


def index_names(stage: Stage) -> str:
    """The key to the drawing: each symbol with the user's name for it."""
    origins = stage.outline.origins + stage.outline.split
    names = [given_name(stage, k) for k in range(1, len(origins) + 1)]
    entries = [
        f"<span><b>{origin_symbol(origin)}</b> {escape(name)}</span>"
        for origin, name in zip(origins, names, strict=True)
    ]
    s = stage.outline.scheme.s
    copies = f"<div>{stage.subproblem_count:,} copies, one for each {' '.join(entries[s:])}</div>"
    return " ".join(compress(entries[:s], names)) + copies * (stage.subproblem_count > 1)


def legend(stage: Stage, *, solved: bool) -> str:
    """What the colours of the numbers mean."""
    count = len(stage.problem.margins)
    return (
        _key(NEUTRAL, "profits" if stage.problem.maximize else "costs")
        + '<span><i class="dot"></i>amounts of the plan</span>' * solved
        + margin_keys(stage, range(min(count, _MOST_FORMULAS)))
        + f"<span>and {count - _MOST_FORMULAS} more</span>" * (count > _MOST_FORMULAS)
    )


def margin_keys(stage: Stage, positions: Iterable[int]) -> str:
    outline, keys = stage.outline, ""
    for j in positions:
        words = shortened(margin_words(stage.problem, j), 60) + outline.relations[j].remark
        keys += _key(set_colour(outline.set_ids[j]), f"<b>{outline.set_name(j)}</b> {escape(words)}")
    return keys


def _key(colour: str, words: str) -> str:
    return f'<span><i style="--set:{colour}"></i>{words}</span>'


def _model(outline: Outline, start: Outline, leading: Sequence[int], maximize: bool) -> str:
    # Once Theorem 5 has removed an index, the paper calls the cost q and the unknown y.
    whole = sum(map(len, outline.origins + outline.split)) == start.scheme.s
    cost, unknown = ("p", "x") if whole else ("q", "y")
    by_interest = sorted(range(len(outline.set_ids)), key=lambda j: outline.set_ids[j] not in leading)
    lines = [formulas.objective(outline, maximize=maximize, cost=cost, unknown=unknown)]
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
