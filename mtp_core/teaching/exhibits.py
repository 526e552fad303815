"""Small pictures of a scheme and its numbers, as HTML for lessons and exercises."""

from collections.abc import Collection

from mtp_core.figures.arrays.tables import marked_table, side_by_side
from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.problems.arrays import Place
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_words
from mtp_core.schemes.outline import Outline


def drawing(outline: Outline, *, tile: bool = False) -> str:
    return f'<div class="mtp-drawing">{drawing_svg(outline, inline=True, tile=tile)}</div>'


def margin_tables(problem: Problem, marked: Collection[tuple[int, Place]] = ()) -> str:
    """Every margin in its set's colour. ``marked`` holds positions of margins with a place in each."""
    return side_by_side(
        [
            marked_table(
                margin.values,
                problem.kept_indices(j),
                [place for position, place in marked if position == j],
                f"{problem.outline.set_name(j)}: {margin_words(problem, j).replace('totals ', '', 1)}",
                set_colour(j),
            )
            for j, margin in enumerate(problem.margins)
        ]
    )
