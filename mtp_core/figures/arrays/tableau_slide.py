"""A tableau as an SVG file for a slide: with a heading, its words and a legend, and needing nothing else."""

from dataclasses import replace

from mtp_core.figures.arrays.tableau_picture import Grid, Tableau, marks
from mtp_core.figures.palette import ACCENT, BAD, DEEP_ACCENT, FAINT, GOOD, NEUTRAL, WARNING
from mtp_core.figures.picture import BOLD, SLIDE, Entry, Label, Picture, box, widest

_LARGEST_ZOOM = 1.7


def tableau_slide(tableau: Tableau, grid: Grid, heading: str, words: str, cost: str) -> str:
    """The file's text. ``words`` stand under the tableau; ``cost`` is "cost" or "profit"."""
    # The labels are bold, and the reader's font may be wider than the app's.
    grid = replace(grid, left=grid.left * BOLD, cell=grid.cell * BOLD)
    width, height = grid.size(tableau)
    zoom = round(max(1, min(_LARGEST_ZOOM, SLIDE[0] / width, SLIDE[1] / height)), 2)
    key = [*_legend(tableau, cost), Entry(words)]
    picture = Picture(
        f'<g transform="scale({zoom})">{marks(tableau, grid)}</g>',
        zoom * width,
        zoom * height,
        heading,
        key,
    )
    return picture.file(heading)


def _legend(tableau: Tableau, cost: str) -> list[Entry]:
    """A sample and the meaning of each mark that this tableau has."""
    outer = tableau.outer.right if tableau.outer else ""
    dot, lit = '<circle cx="8" cy="8" r="7"', f'fill-opacity="0.16" stroke="{ACCENT}"'
    entries = [
        (True, Entry(f"{cost} p of one unit", f'<path d="M1 1v13h15" fill="none" stroke="{NEUTRAL}"/>', 16)),
        (tableau.amounts, Entry("amount", f'{dot} fill="{DEEP_ACCENT}"/>', 16)),
        (tableau.focus, Entry("the new cell", box(0, 0, 16, 16, ACCENT, lit), 16)),
        (tableau.closed, Entry("closed line", box(0, 0, 16, 16, FAINT), 16)),
        (outer == "penalty", _written("penalty", WARNING, "gap between a line's two best open cells")),
        (outer == "u", _written("u, v", WARNING, "potentials")),
        (tableau.reduced, _written("lower left", NEUTRAL, f"reduced {cost} p − u − v")),
        (tableau.improving, _written("red", BAD, "would improve the plan")),
        (tableau.cycle, _written("+", GOOD, "gains θ")),
        (tableau.cycle, _written("−", BAD, "loses θ")),
        (tableau.leaving, Entry("leaves", f'{dot} fill="none" stroke="{BAD}" stroke-dasharray="3 2"/>', 16)),
    ]
    return [entry for shown, entry in entries if shown]


def _written(sample: str, ink: str, words: str) -> Entry:
    return Entry(words, Label(0, 8, sample, 14, "start", bold=True, ink=ink).svg, widest([sample], 14))
