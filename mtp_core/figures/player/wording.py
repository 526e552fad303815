"""The headings and sentences of a reduction's chapters: the story's words first, then the symbols."""

import re
from typing import NamedTuple

from mtp_core.problems.reduction.steps import ProblemStep, Stage
from mtp_core.problems.text.naming import margin_name
from mtp_core.schemes.atlas import look_up
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Relation
from mtp_core.schemes.theorems import next_moves
from mtp_core.schemes.verdicts import TITLES, is_blocked, is_classical
from mtp_core.words import listed, shortened


class Heading(NamedTuple):
    """A chapter's tab, with a small word ``above`` it, and its title."""

    above: str
    tab: str
    title: str


_UNBROKEN_SETS = 4
_TABS = {2: "Drop", 3: "Split", 4: "Merge", 5: "Choose"}
_WAYS_BACK = {
    2: ("Check", "check the dropped totals", "The plan meets the dropped totals by itself."),
    3: ("Join", "join the parts", "The plans of the subproblems are put together as one."),
    4: ("Unmerge", "unmerge the index", "Each value of the merged index goes back to its own layer."),
    5: ("Place", "place the amounts", "Each amount goes to the best cell of its line, and the others get 0."),
}


def opening(outline: Outline) -> str:
    theorems = sorted(move.theorem for move in next_moves(outline))
    if not theorems:
        return f"No theorem applies to the scheme {_written(outline)}."
    applying = f"Theorems {listed(theorems)} apply" if len(theorems) > 1 else f"Theorem {theorems[0]} applies"
    return f"{applying} to the scheme {_written(outline)}. Press Play, or go step by step."


def forward(theorem: int) -> Heading:
    return Heading(f"Theorem {theorem}", _TABS[theorem], f"Theorem {theorem}: {TITLES[theorem].lower()}")


def backward(theorem: int) -> tuple[Heading, str]:
    tab, deed, sentence = _WAYS_BACK[theorem]
    return Heading("way back", tab, f"Back through Theorem {theorem}: {deed}"), sentence


def reason(step: ProblemStep) -> str:
    """Why a step is made, and what it does."""
    problem, outline, move = step.before.problem, step.before.outline, step.move
    if move.theorem == 2:
        finer, coarser = (margin_name(problem, j, outline.set_ids) for j in move.sets)
        if outline.relations[move.sets[1]] is not Relation.EQUAL:
            return f"The {finer} already keep the limits on the {coarser}. So those limits are dropped."
        if outline.scheme.sets[move.sets[0]] == outline.scheme.sets[move.sets[1]]:
            return f"The {finer} and the {coarser} are the same sums, so the second margin is not needed."
        return (
            f"Add up the {finer}, and you have the {coarser}. That margin says nothing new, and is dropped."
        )
    names = [_named(step.before, k) for k in move.indices]
    if move.theorem == 3:
        each = "each combination of them" if len(names) > 1 else "each of its values"
        return f"No total adds over {listed(names, 'or')}. So {each} has a problem of its own."
    if move.theorem == 4:
        merged = step.after.outline.symbol(move.indices[0])
        either = "both or neither" if len(names) == 2 else "all or none"
        return f"Each total adds over {either} of {listed(names)}. So they are one index, {merged}."
    best = "most profitable" if problem.maximize else "cheapest"
    return f"Every total adds over {listed(names)}. So only the {best} cell of each line is worth using."


def more_dropped(count: int) -> str:
    return f" {count} more margins are dropped in the same way." if count else ""


def ending(outline: Outline, stage: Stage | None = None) -> tuple[Heading, str]:
    """What the reduction has come to."""
    if not outline.scheme.s:
        return Heading("", "End", "No index is left"), "Each amount is read off its own totals."
    if is_classical(outline.scheme):
        heading = Heading("", "Classical", "This is the classical problem")
        if stage is None:
            return heading, "Two indices, and a total for each row and each column."
        count, (rows, columns) = stage.subproblem_count, stage.sizes
        tableaux = f"{count:,} tableaux" if count > 1 else "One tableau"
        return heading, f"{tableaux} of {rows:,} × {columns:,} cells, with a total for each row and column."
    if is_blocked(outline):
        heading = Heading("", "End", "An inequality stops the reduction")
        return heading, f"The scheme {_written(outline)} is solved as it stands."
    match = look_up(outline.scheme)
    title = f"This is {match.entry.name} of the atlas" if match else "This scheme is non-reducible"
    return Heading("", "End", title), f"No theorem reduces the scheme {_written(outline)}."


def _written(outline: Outline) -> str:
    """With wide gaps, or ``1 2 12`` would read as one number."""
    wide = str(outline.scheme.sorted()).replace(" ", "\N{NO-BREAK SPACE} ")
    return wide.replace(" ", "\N{NO-BREAK SPACE}", _UNBROKEN_SETS)


def _named(stage: Stage, k: int) -> str:
    """``day (i₄)``, or the symbol alone if the user has given no name."""
    name, symbol = given_name(stage, k), stage.outline.symbol(k)
    return f"{name} ({symbol})" if name else symbol


def given_name(stage: Stage, k: int) -> str:
    name = stage.problem.indices[k - 1].name
    return "" if re.fullmatch(r"i\d( × i\d)*", name) else shortened(name, 40)
