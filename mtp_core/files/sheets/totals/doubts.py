"""What speaks for and against the totals that were gathered for some costs."""

from collections.abc import Iterable, Iterator, Sequence

from mtp_core.files.sheets.building.labels import ALL, Labels
from mtp_core.files.sheets.cells.numbers import is_counting
from mtp_core.files.sheets.cells.vocabulary import SIDES, TOTALS, Role, hint, role, words
from mtp_core.files.sheets.marking import Block
from mtp_core.files.sheets.panels.panel import Panel
from mtp_core.words import quoted


def labels_fit(totals: Sequence[Block], indices: Sequence[Labels]) -> bool:
    """Whether each list has the labels of its index, or without labels its length."""

    def fits(block: Block) -> bool:
        labels, index = block.axes[0].labels, indices[block.axes[0].index]
        if labels is None:
            return block.values.size == index.size
        return not index.given or set(map(index.key, labels.distinct)) - ALL == index.positions.keys() - ALL

    has_blank = any("" in index.positions for index in indices)
    return not has_blank and all(fits(block) for block in totals if len(block.axes) == 1)


def has_stars(block: Block) -> bool:
    """Whether these are rows of a long table, which may sum over any of its indices."""
    return any(axis.labels and "*" in axis.labels.distinct for axis in block.axes)


def only_counts(block: Block) -> bool:
    """Whether a line is 1, 2, 3, … with no name before or above it. An empty line cut it off its grid."""
    grid, (top, left, bottom, _) = block.values.grid, block.values.bounds
    names = [grid.text(top, left - 1) * (top == bottom), grid.text(top - 1, left)]
    is_bare = not any(axis.labels for axis in block.axes) and not any(hint(name) in TOTALS for name in names)
    return is_bare and is_counting(block.values.texts)


def passed_over(unread: Iterable[Panel], gathered: Sequence[Block], costs: Block) -> Iterator[str]:
    """A fault for each panel that is called a side, if that side was not found elsewhere."""
    sides = {block.role for block in gathered if not block.signs}
    for panel in unread:
        if ({panel.says, *map(panel.role, panel.named(SIDES))} & SIDES) - sides:
            yield f"{panel.where} is called totals, but does not match {costs.values.address}."


def summed_twice(gathered: Sequence[Block]) -> Iterator[str]:
    """A fault for each list that ends with its own sum, which would count as one more place."""
    for block in gathered:
        labels = block.axes[0].labels if len(block.axes) == 1 else None
        if (
            labels
            and role(name := block.text(block.values.size - 1, labels)) is Role.TOTAL
            and _ends_with_sum(block)
        ):
            yield f"{block.at(block.values.size - 1)}: {quoted(name)} only adds up the others, but has costs."


def for_one_only(costs: Block, unpriced: Sequence[Labels]) -> Iterator[str]:
    """A fault if costs would serve all products, though their column or sheet is named for one of them."""
    grid = costs.values.grid
    said = set(words(f"{grid.title} {costs.heading}"))
    for index in unpriced:
        named = [cell for cell in index.cells if not cell.isdigit() and set(words(cell)) <= said]
        if len(named) == 1 < index.size:
            yield f"{grid.name} has the costs of {quoted(named[0])}, but those of the others were not found."


def by_length_alone(gathered: Sequence[Block], lines: int, has_unread: bool) -> list[Block]:
    """The totals that only their sums could bear out. So many ``lines`` lay along the costs."""
    bare = [block for block in gathered if not any(axis.labels for axis in block.axes)]
    return [
        *(block for block in bare if block.role is None and (has_unread or lines)),
        *(gathered[:1] if has_unread and lines > 1 else ()),
        *(block for block in bare if lines and _ends_with_sum(block)),
    ]


def _ends_with_sum(block: Block) -> bool:
    """Whether the last of some totals without labels may be the corner of a tableau."""
    values = block.values.estimates.ravel()
    return len(values) > 2 and values[-1] == values[:-1].sum()
