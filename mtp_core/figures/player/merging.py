"""Theorem 4's numbering, and the paper's decoding traced in words."""

import math
from html import escape

from mtp_core.problems.reduction.decoding import decode
from mtp_core.problems.reduction.steps import ProblemStep
from mtp_core.words import listed, shortened, subscript

LISTED = 24
"""How many values of l the player offers."""


def merged_size(step: ProblemStep) -> int:
    return math.prod(_sizes(step))


def decoder(step: ProblemStep) -> str:
    """The formula for l and the paper's way back, folded away. Picking an l shows its trace."""
    sizes, symbols, merged = _sizes(step), _symbols(step), _merged_symbol(step)
    values = range(1, min(merged_size(step), LISTED) + 1)
    terms = [f"{math.prod(sizes[:k])}·({symbol} − 1)" if k else symbol for k, symbol in enumerate(symbols)]
    buttons = "".join(f'<button data-pick="{value}">{value}</button>' for value in values)
    traces = "".join(f'<div data-trace="{value}" hidden>{trace(step, value)}</div>' for value in values)
    return (
        f'<details class="merging"><summary>How the paper decodes {merged}</summary>'
        f"<p><b>{merged} = {' + '.join(terms)}</b>, where each index counts from 1.</p><p>{letters(step)}</p>"
        f'<p class="picks">Decode {merged} = {buttons}</p>{traces}</details>'
    )


def letters(step: ProblemStep) -> str:
    """What the paper's u and d stand for."""
    sizes, symbols = _sizes(step), _symbols(step)
    return (
        f"One value of {symbols[-1]} takes up {math.prod(sizes[:-1]):,} values of {_merged_symbol(step)}, so "
        "divide by that. The paper calls the number that is still to be decoded <b>u</b>, and the quotient "
        "<b>d</b>: the number of full layers in it. The remainder is the next u. A subscript counts the "
        "indices that are still to be found. Operation 1 divides, and Operation 2 goes on or stops."
    )


def trace(step: ProblemStep, merged: int) -> str:
    """The paper's operations for one value of l, as HTML."""
    sizes, symbols = _sizes(step), _symbols(step)
    decoding = decode(merged, sizes)
    lines = []
    for division in decoding.divisions:
        level, quotient, remainder = division.level, division.quotient, division.remainder
        u, d, next_u = (letter + subscript(n) for letter, n in (("u", level), ("d", level), ("u", level - 1)))
        lines.append(
            f"Operation 1: {u} = {division.dividend} = {quotient}·{division.divisor} + {remainder}, "
        )
        lines[-1] += f"so {d} = {quotient} and {next_u} = {remainder}."
        found = [f"<b>{symbol} = {value}</b>" for symbol, value in zip(symbols, decoding.values, strict=True)]
        if remainder == 0:
            rest = listed(found[: level - 1])
            lines.append(
                f"No remainder, so {found[level - 1]} ({d}), and the rest are at their last: {rest}."
            )
        else:
            lines.append(f"There is a remainder, so {found[level - 1]} ({d} + 1).")
            last = f"one index is left, so {found[0]} ({next_u})."
            lines.append(f"Operation 2: {last if level == 2 else f'go on with {next_u}.'}")
    indices = [step.before.problem.indices[k - 1] for k in step.move.indices]
    named = (index.words(i - 1) for index, i in zip(indices, decoding.values, strict=True))
    lines.append(f"So {_merged_symbol(step)} = {merged} is {escape(shortened(', '.join(named), 160))}.")
    return "<br>".join(lines)


def _sizes(step: ProblemStep) -> list[int]:
    return [step.before.sizes[k - 1] for k in step.move.indices]


def _symbols(step: ProblemStep) -> list[str]:
    return [step.before.outline.symbol(k) for k in step.move.indices]


def _merged_symbol(step: ProblemStep) -> str:
    return step.after.outline.symbol(step.move.indices[0])
