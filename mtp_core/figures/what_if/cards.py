"""A cell's three answers as cards in HTML, each a small picture and a sentence."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from mtp_core.analysis.cell import CellFacts, Span, can_pay_less
from mtp_core.figures.cards import card
from mtp_core.figures.palette import set_colour
from mtp_core.figures.what_if import sentences
from mtp_core.figures.what_if.sentences import cell_name, figure, signed
from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.problem import Problem
from mtp_core.words import compact, counted

_MOST_CHANGES = 8
_MOST_POTENTIALS = 12
_LABEL_ROOM = 2.6
"""The percentage of a ruler that one character takes on a phone."""


class _Band(NamedTuple):
    kind: str
    span: Span


def cell_cards(problem: Problem, place: Place, amount: float, facts: CellFacts) -> str:
    cost, cards = float(problem.cost[place]), []
    if facts.costs is not None:
        ruler = "" if math.isnan(cost) else _ruler([_Band("best", facts.costs)], cost)
        words = sentences.cost_sentence(problem, place, *facts.costs)
        cards.append(_card(f"Its {sentences.cost_word(problem)}", ruler, words))
    bands = [_Band("any", facts.in_any_plan), _Band("best", facts.in_best_plans)]
    ruler = _ruler(bands, amount) if facts.in_any_plan[0] < facts.in_any_plan[1] else ""
    cards.append(_card("Its amount", ruler, sentences.amount_sentence(problem, place, facts)))
    if facts.rate is not None:
        body = escape(sentences.rate_sentence(problem, place, facts.rate)) + _sum(
            problem, place, facts.potentials, facts.rate
        )
        paradox = facts.rate < 0 and can_pay_less(problem)
        cards.append(card("One more unit", body, "off" if paradox else "no", "more for less" * paradox))
    return f'<div class="mtp-what-if">{"".join(cards)}</div>'


def changes_table(problem: Problem, plan: Array, other: Array) -> str:
    """The cells in which two plans differ, the largest changes first."""
    change = other - plan
    count, rows = int(np.count_nonzero(change)), []
    for flat in sorted(np.argsort(-np.abs(change), axis=None, kind="stable")[: min(count, _MOST_CHANGES)]):
        place = tuple(map(int, np.unravel_index(flat, plan.shape)))
        cost, moved = float(problem.cost[place]), float(change[place])
        numbers = "".join(f"<td>{figure(value)}</td>" for value in (cost, plan[place], other[place]))
        moves = f"<td><b>{signed(moved)}</b></td>"
        rows.append(f"<tr><th>{escape(cell_name(problem, place))}</th>{numbers}{moves}</tr>")
    if count > _MOST_CHANGES:
        rows.append(f'<tr><th colspan="5">and {counted(count - _MOST_CHANGES, "more cell")}</th></tr>')
    head = "".join(
        f"<td>{words}</td>"
        for words in ("", sentences.cost_word(problem), "this plan", "the other", "change")
    )
    return f'<table class="mtp-changes"><thead><tr>{head}</tr></thead>{"".join(rows)}</table>'


def _card(title: str, ruler: str, words: str) -> str:
    return f'<div class="ruled">{card(title, f"{ruler}<p>{escape(words)}</p>")}</div>'


def _sum(problem: Problem, place: Place, potentials: Sequence[float], rate: float) -> str:
    """The potentials as chips in the colours of their sets, and what they add up to."""
    if not 1 < len(potentials) <= _MOST_POTENTIALS:
        return ""
    chips = " + ".join(
        f'<i class="mtp-chip" style="--set:{set_colour(j)}">'
        f"{escape(sentences.total_name(problem, j, place).removeprefix('the '))}: <b>{figure(value)}</b></i>"
        for j, value in enumerate(potentials)
    )
    return f'<div class="sum"><small>Potentials:</small> {chips} <b>= {figure(rate)}</b></div>'


def _ruler(bands: Sequence[_Band], now: float) -> str:
    """A line of numbers with bands on it, and a dot for the present value. A band without end fades out."""
    ends = [end for band in bands for end in band.span]
    points = sorted({now, *filter(math.isfinite, ends)})
    left, right = (30 if -math.inf in ends else 12), (70 if math.inf in ends else 88)

    def at(value: float) -> float:
        if math.isinf(value):
            return 100 * (value > 0)
        share = (value - points[0]) / (points[-1] - points[0]) if len(points) > 1 else 0.5
        return left + share * (right - left)

    marks = []
    for kind, (low, high) in bands:
        endless = " from-far" * math.isinf(low) + " to-far" * math.isinf(high)
        marks.append(
            f'<u class="{kind}{endless}" style="left:{at(low):.1f}%;right:{100 - at(high):.1f}%"></u>'
        )
    marks.append(f'<s style="left:{at(now):.1f}%"></s><b style="left:{at(now):.1f}%">now {compact(now)}</b>')
    written: list[float] = []
    for point in filter(math.isfinite, ends):
        if all(
            abs(at(point) - at(other)) > _LABEL_ROOM * len(compact(point) + compact(other)) / 2 + 2
            for other in written
        ):
            written.append(point)
            marks.append(f'<i style="left:{at(point):.1f}%">{compact(point)}</i>')
    return f'<div class="ruler" aria-hidden="true">{"".join(marks)}</div>'
