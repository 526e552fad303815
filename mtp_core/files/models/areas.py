"""Where a Solver model's costs and totals stand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby, pairwise

from mtp_core.files.models.excel.book import Address, Range
from mtp_core.files.models.excel.values import Linear
from mtp_core.files.models.solver import SolverModel


@dataclass(frozen=True)
class Area:
    """Cells that were read as costs, totals, unknowns or labels. The edges count from 0 and belong to it."""

    role: str
    sheet: str
    top: int
    left: int
    bottom: int
    right: int


def areas(model: SolverModel, labels: list[Address]) -> tuple[Area, ...]:
    """The cells behind a formula, such as a supply that it copies, share its role unless they have one."""
    calculation, sides = model.calculation, list(chain(*model.constraints.values()))
    # In “supply − SUM(…) ≥ 0” the total is inside the formula. Longer ranges there are factors or criteria.
    alone = (cells[0] for cells in model.constraints.values() if len(cells) == 1)
    inside = (area for cell in alone for area in calculation.sources.get(cell, []) if area.size == 1)
    priced = {area for ranges in _formulas(model) for area in ranges}
    roles = dict.fromkeys(model.unknowns, "unknowns")
    waiting = [("labels", labels), ("costs", [*chain(*priced)]), ("totals", [*sides, *chain(*inside)])]
    for role, cells in waiting:
        kind = str if role == "labels" else float
        new = [cell for cell in cells if cell not in roles and isinstance(calculation.value(cell), kind)]
        roles |= dict.fromkeys(cells if cells is labels else new, role)
        if behind := {area for cell in new for area in calculation.sources.get(cell, [])}:
            waiting.append((role, [*chain(*behind)]))
    return tuple(
        Area(role, *edges)
        for role in dict.fromkeys(roles.values())
        for edges in _rectangles({cell for cell in roles if roles[cell] == role})
    )


def cost_cells(model: SolverModel) -> dict[Address, Address]:
    """For each unknown that a formula multiplies with a range of its own shape, its partner there."""
    unknowns = set(model.unknowns)
    partners: dict[Address, Address] = {}
    for ranges in _formulas(model):
        for one, other in pairwise(ranges):
            for plan, costs in ((one, other), (other, one)) if one.shape == other.shape else ():
                for cell, cost in zip(plan, costs, strict=True):
                    if cell in unknowns and not isinstance(model.calculation.value(cost), Linear):
                        partners.setdefault(cell, cost)
    return partners


def _formulas(model: SolverModel) -> Iterator[list[Range]]:
    """The ranges read by each formula that leads from the unknowns to the objective."""
    calculation, waiting, seen = model.calculation, [model.objective], set()
    while waiting:
        cell = waiting.pop()
        if isinstance(calculation.value(cell), Linear) and (ranges := calculation.sources.get(cell)):
            yield ranges
            new = [area for area in ranges if area not in seen]
            seen.update(new)
            waiting += (source for area in new for source in area if source in calculation.sources)


def _rectangles(cells: set[Address]) -> list[tuple[str, int, int, int, int]]:
    """The cells as few rectangles: runs along each row, joined with the same run in the row above."""
    tops: dict[tuple[str, int, int, int], int] = {}
    runs = groupby(
        enumerate(sorted(cells)), lambda item: (item[1].sheet, item[1].row, item[1].column - item[0])
    )
    for (sheet, row, _), run in runs:
        columns = [cell.column for _, cell in run]
        tops[sheet, columns[0], row, columns[-1]] = tops.pop((sheet, columns[0], row - 1, columns[-1]), row)
    return sorted((sheet, top, left, bottom, right) for (sheet, left, bottom, right), top in tops.items())
