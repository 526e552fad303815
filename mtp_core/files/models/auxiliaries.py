"""Taking out the unknowns that modelling tools add: slacks, constants, and a name for the objective."""

import math
import re
from collections import Counter

from mtp_core.files.models.program import Program, Row, rounded


def drop_auxiliaries(program: Program) -> None:
    """Such an unknown is in one row at most, and is fixed, free or named unlike the rest."""
    stems = [re.split(r"[\W\d_]", name, maxsplit=1)[0] for name in program.positions]
    usual = Counter(stems).most_common(1)
    suspects = {unknown for unknown, stem in enumerate(stems) if stem != usual[0][0] and usual[0][1] > 1}
    suspects |= {unknown for unknown, lower in program.lower.items() if lower == -math.inf}
    fixed = {unknown for unknown, lower in program.lower.items() if lower == program.upper.get(unknown)}
    suspects |= fixed.difference(*(row.terms for row in program.rows)) if fixed else set()
    rows: dict[int, list[Row]] = {unknown: [] for unknown in sorted(suspects)}
    for row in program.rows if suspects else []:
        for unknown in suspects.intersection(row.terms):
            rows[unknown] += [row] if row.terms[unknown] else []
    for unknown, mine in rows.items():
        lower, upper = program.lower.get(unknown, 0.0), program.upper.get(unknown, math.inf)
        if not mine and lower == upper:
            program.constant += program.costs.pop(unknown, 0.0) * lower
        elif len(mine) == 1 and unknown not in program.whole and _is_defined_by(mine[0], unknown, program):
            _substitute(program, mine[0], unknown, lower, upper)


def _is_defined_by(row: Row, unknown: int, program: Program) -> bool:
    """A slack with a cost, such as unmet demand, is an amount like the others and stays."""
    is_total = row.low == row.high
    return is_total and (not program.costs.get(unknown) or row.low == 0 or len(row.terms) == 1)


def _substitute(program: Program, row: Row, unknown: int, lower: float, upper: float) -> None:
    """The equation gives the unknown's value, so its bounds become the row's."""
    factor, total = row.terms.pop(unknown), row.low
    if cost := program.costs.pop(unknown, 0.0):
        program.constant += cost * total / factor
        for other, weight in row.terms.items():
            program.costs[other] = rounded(program.costs.get(other, 0.0) - cost * weight / factor)
    row.low, row.high = sorted(rounded(total - factor * bound) for bound in (lower, upper))
