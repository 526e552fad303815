"""What the solid says of a cell, of a total, and of what it leaves out."""

import math

import numpy as np

from mtp_core.figures.solid.arrangement import Arrangement, Tile
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import place_name
from mtp_core.problems.text.sentences import Wording, capitalised, condition_sentence, spoken
from mtp_core.words import counted, listed

_MOST_TERMS = 8


def sentences(problem: Problem, plan: Array | None, tile: Tile, wording: Wording) -> tuple[str, str]:
    """What a tile is, and a second line: the sum behind a total, or the numbers of a cell."""
    if tile.margin is not None:
        return condition_sentence(problem, tile.margin, tile.place, wording), _sum(problem, plan, tile)
    where = capitalised(place_name(problem, range(1, problem.scheme.s + 1), tile.place)) or "The only cell"
    cost = float(problem.cost[tile.place])
    price = f"Each unit {'earns' if problem.maximize else 'costs'} {spoken(cost)}."
    if math.isnan(cost):
        price = "This cell is forbidden."
    elif plan is not None:
        price = f"The amount is {spoken(float(plan[tile.place]))}. {price}"
    return where, f"{price} It counts in {counted(len(problem.margins), 'total')}."


def omissions(problem: Problem, arrangement: Arrangement) -> str:
    """What lies outside the window; "" if all is shown."""
    parts = [
        f"{index.words(shown[0])} alone"
        if len(shown) == 1
        else f"{len(shown)} of {index.size:,} values of {index.name}"
        for index, shown in zip(problem.indices, arrangement.window, strict=True)
        if len(shown) < index.size
    ]
    hidden = " Totals include the cells outside it." * bool(parts)
    if len(arrangement.margins) < len(problem.margins):
        parts.append(f"{len(arrangement.margins)} of {len(problem.margins)} margins")
    return f"A window: {listed(parts)}.{hidden}" if parts else ""


def _sum(problem: Problem, plan: Array | None, tile: Tile) -> str:
    summed = [index for index, i in zip(problem.indices, tile.at, strict=True) if i is None]
    if not summed:
        return "One cell alone: nothing is added up."
    over = f"Added up over {listed(index.name for index in summed)}"
    cells = counted(math.prod(index.size for index in summed), "cell")
    if plan is None:
        return f"{over}: the amounts in {cells}."
    amounts = np.ravel(plan[tuple(slice(None) if i is None else i for i in tile.at)])
    total = spoken(float(amounts.sum()))
    if amounts.size > _MOST_TERMS:
        amounts = amounts[amounts != 0]
    if not 1 < amounts.size <= _MOST_TERMS:
        return f"{over}: {total} in {cells}."
    return f"{over}: {' + '.join(spoken(amount) for amount in amounts.tolist())} = {total}"
