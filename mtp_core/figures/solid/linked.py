"""The scheme's drawing and the solid as HTML, marked so that ``linked.js`` can light one from the other."""

from functools import cache

from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.solid.arrangement import ACROSS, Condition, Stop, Tile, total_tile
from mtp_core.figures.solid.picture import Solid
from mtp_core.figures.solid.sentences import omissions, sentences
from mtp_core.figures.svg import SANS, document, escaped
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording


def drawing_html(problem: Problem, *, matrix: bool = False) -> str:
    """The drawing, or the incidence matrix, with the problem's names."""
    svg = (incidence_svg if matrix else drawing_svg)(problem.outline, names=problem.given_names, inline=True)
    return f'<div class="drawing">{svg}</div>'


def solid_html(
    problem: Problem,
    plan: Array | None = None,
    *,
    lit: Condition | None = None,
    wording: Wording = (),
    switch: bool = True,
) -> str:
    """The solid under a place for its sentence. With a ``plan``, a ``switch`` can show the costs instead."""
    solid = Solid(problem, plan, lit)
    samples = [_sample(solid, j, lit) for j in range(len(problem.margins))]

    @cache
    def attributes(tile: Tile) -> str:
        first, second = sentences(problem, plan if tile.stops else None, tile, wording)
        at = ",".join("" if i is None else str(i) for i in tile.at)
        marks = f' data-at="{at}" data-name="{escaped(first)}" data-detail="{escaped(second)}"'
        if tile.margin is None:
            return f' class="cell" data-cost="{solid.costs[tile]}" data-amount="{solid.numbers[tile]}"{marks}'
        kind = "total" + " sample" * (tile == samples[tile.margin])
        return f' class="{kind}" data-margin="{tile.margin}" data-colour="{set_colour(tile.margin)}"{marks}'

    # A margin that is not drawn still has one condition to light.
    unseen = "".join(f"<g{attributes(tile)}/>" for tile in samples if not tile.stops)

    def stage(drawn: Solid) -> str:
        box = drawn.geometry.box
        svg = document(drawn.body(attributes) + unseen, box, drawn.title, inline=True, font=SANS)
        return f'<div class="stage" style="--width:{box[2]:.0f}px;--ratio:{box[2] / box[3]:.3f}">{svg}</div>'

    stages = stage(solid)
    if any(tile.stops[ACROSS] != Stop(0) for tile in solid.arrangement.tiles):
        stages += f"<template>{stage(solid.upright())}</template>"
    costs = "profits" if problem.maximize else "costs"
    shown = f" the {costs if plan is None else 'plan'}.</span>"
    if switch and plan is not None:
        shown = (
            '</span><span class="switch"><button data-show="amount">the best plan</button>'
            f'<button data-show="cost">the {costs}</button></span>'
        )
    note = escaped(omissions(problem, solid.arrangement))
    return (
        f'<div class="solid" data-first="{lit[0] if lit else 0}">'
        '<div class="sentence" aria-live="polite">'
        '<div><b></b><span></span></div><div class="room"></div></div>'
        f'{stages}<div class="foot"><span>Point at any number. The cells show{shown}'
        f'<span class="window">{note}</span></div></div>'
    )


def _sample(solid: Solid, j: int, lit: Condition | None) -> Tile:
    """The condition that stands for a set: the one asked for, or the fullest in the first solid."""
    problem, plan = solid.problem, solid.plan
    totals = [tile for tile in solid.arrangement.tiles if tile.margin == j]
    if not totals:
        kept = problem.margins[j].kept(problem.scheme.s)
        return total_tile(problem, (j, tuple(solid.arrangement.window[k - 1][0] for k in kept)))
    if lit and lit[0] == j:
        return next(tile for tile in totals if tile.place == tuple(lit[1]))
    used = [cell for cell in solid.costs if plan is not None and plan[cell.place]]
    first = (tile for tile in totals if tile.stops[ACROSS:] == totals[0].stops[ACROSS:])
    return max(first, key=lambda tile: sum(map(tile.adds, used)))
