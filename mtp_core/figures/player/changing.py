"""Theorems 6-8 as a film: the numbers that a change touches are marked and change, and the plan answers."""

from dataclasses import replace

import numpy as np

from mtp_core.figures.player import facts
from mtp_core.figures.player.board import Board
from mtp_core.figures.player.chapters import Chapter, Reel, Story, told
from mtp_core.figures.player.sprites import (
    NARROW,
    NUMBER_SIZE,
    ROW,
    SCREENS,
    Pose,
    Screen,
    Sprite,
    bounds,
    caption,
    text_width,
    written,
)
from mtp_core.figures.player.staging import Staging, amount_on
from mtp_core.problems.arrays import Array, largest_place
from mtp_core.problems.predictions import Change
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import Chain
from mtp_core.problems.reduction.steps import Stage
from mtp_core.words import number

_PLANS = {6: "So is every amount of the plan.", 7: "The plan stays.", 8: "The plan stays."}


def changing(problem: Problem, change: Change, plan: Array) -> Story:
    """The player's data for a change to a problem whose best plan was ``plan``."""
    legend = facts.legend(Stage(problem, problem.outline), solved=True)
    chapters = [
        Chapter("", "Start", "Before the change", "The problem and its best plan.", legend=legend),
        Chapter("", "Change", f"Theorem {change.theorem}", _sentence(change), legend=legend),
    ]
    return told(chapters, {screen: _reel(problem, change, plan, screen) for screen in SCREENS})


def prediction(change: Change, objective: float) -> str:
    """How the theorem gets the new L from the old: ``2 × 713``."""
    if change.theorem != 8:
        return f"{number(change.factor)} × {number(objective)}"
    sign = "−" if change.c < 0 else "+"
    return f"{number(objective)} {sign} {number(abs(change.c))} × {number(change.total)}"


def _sentence(change: Change) -> str:
    deed = {
        6: f"Every total is multiplied by {written(change.c)}.",
        7: f"Every cost is multiplied by {written(change.c)}.",
        8: f"The costs of one condition with the total {number(change.total)} change by {written(change.c)}.",
    }[change.theorem]
    return f"{deed} {'What is shown is only the prediction.' if change.off else _PLANS[change.theorem]}"


def _reel(problem: Problem, change: Change, plan: Array, screen: Screen) -> Reel:
    """The numbers at stake are marked, they change, the plan follows if it must, and so does L."""
    touched = np.nan_to_num(np.abs(change.problem.cost - problem.cost)) > 0
    focus = largest_place(touched * (1 + plan) if touched.any() else plan)
    costs = _widest(problem.cost) + (0 if change.theorem == 6 else _widest(change.problem.cost))
    amounts = _widest(plan) + (_widest(change.predicted_plan(plan)) if change.theorem == 6 else 0)
    spare = max(_widest(m.values) for m in change.problem.margins) if change.theorem == 6 else 0
    # The page's controls stand above this picture.
    room = screen if screen is NARROW else screen._replace(height=320)
    wanted = change.condition[:1] if change.condition else ()
    start = Chain(Stage(problem, problem.outline), ())
    staging = Staging(start, room, [0], [focus], wanted, costs + amounts + 24, spare)
    old = _centred(staging.solved(0, plan, "start"))
    board = replace(staging.boards[0], stage=Stage(change.problem, problem.outline))
    new = _after(old, board, change.plan_factor)
    data = {key: sprite for key, sprite in new.items() if sprite.was and key[0] != "amount"}
    marked = old | {key: old[key].marked("changed") for key in data} | _lit_total(old, change, staging)
    box, objective = bounds(old.values()), problem.value_of(plan)
    sign = (
        f"{'−' if change.c < 0 else '+'} {written(abs(change.c))}"
        if change.condition
        else f"× {written(change.c)}"
    )
    what = "totals" if change.theorem == 6 else "profits" if problem.maximize else "costs"
    badge = Sprite(
        box.left, box.bottom + 8, text_width(f"{what} {sign}", 19) + 20, ROW, f"{what} {sign}", "badge"
    )
    result = f"L = {prediction(change, objective)} = {number(change.predicted_objective(objective))}"
    x, y = (box.left, badge.y + ROW + 4) if screen is NARROW else (box.left + badge.width + 16, badge.y)
    before = Pose({("L",): caption(x, y, f"L = {number(objective)}")})
    marked["badge",] = badge
    poses = [marked | before, marked | data | before]
    if change.plan_factor != 1:
        poses.append(poses[-1] | new)
    return Reel([[old | before], [*poses, poses[-1] | {("L",): caption(x, y, result)}]], staging.note)


def _after(old: Pose, changed: Board, plan_factor: float) -> Pose:
    """The numbers of the changed problem and its predicted plan, each with what it was."""
    new = Pose()
    for key, sprite in old.items():
        match key:
            case ("amount", _):
                new[key] = _widened(_changed(sprite, amount_on(sprite, sprite.value * plan_factor)))
            case ("cell", _):
                new[key] = _changed(sprite, changed.cell(sprite.at))
            case ("total", int(j), _):
                new[key] = _changed(sprite, changed.total(j, sprite.at))
    return new


def _lit_total(pose: Pose, change: Change, staging: Staging) -> Pose:
    """The total of Theorem 8's condition."""
    if not change.condition:
        return {}
    j, place = change.condition
    at = dict(zip(change.problem.margins[j].kept(change.problem.scheme.s), place, strict=True))
    key = ("total", j, staging.view.first_cell(at))
    return {key: pose[key].marked("lit")} if key in pose else {}


def _changed(old: Sprite, new: Sprite) -> Sprite:
    """The ``old`` sprite with the ``new`` number, marked even if the change is too small to be written."""
    if np.array_equal(old.value, new.value, equal_nan=True):
        return old
    return old.marked("changed", text=new.text, was=old.text)


def _centred(pose: Pose) -> Pose:
    """Amounts beside their costs instead of below them, as the costs keep their size here."""
    return {
        key: replace(s, x=s.x - 3, y=s.y - (ROW - s.height) / 2) if key[0] == "amount" else s
        for key, s in pose.items()
    }


def _widened(amount: Sprite) -> Sprite:
    if not amount.was:
        return amount
    width = text_width(amount.was, 13) + text_width(amount.text, 15) + 14
    return replace(amount, x=amount.x + amount.width - width, width=width)


def _widest(values: Array) -> float:
    """The width of the longest among the first numbers and the largest."""
    some = [*values.flat[:200], np.nanmax(np.nan_to_num(values)), np.nanmin(np.nan_to_num(values))]
    return max(text_width(written(float(value)), NUMBER_SIZE) for value in np.nan_to_num(some))
