"""Taking out the unknowns that are no amounts: slacks, constants, and names for the objective or a sum."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from mtp_core.files.models.program import Program, Row, rounded


def drop_auxiliaries(program: Program) -> None:
    """Those that tools add: each is in one row at most, and is fixed, free or named unlike the rest."""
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
        lower, upper = program.bounds(unknown)
        if not mine and lower == upper:
            program.constant += program.costs.pop(unknown, 0.0) * lower
        elif len(mine) == 1 and unknown not in program.whole and _is_defined_by(mine[0], unknown, program):
            _substitute(program, mine[0], unknown)


def _is_defined_by(row: Row, unknown: int, program: Program) -> bool:
    """A slack with a cost, such as unmet demand, is an amount like the others and stays."""
    is_total = row.low == row.high and math.isfinite(row.low)
    return is_total and (not program.costs.get(unknown) or row.low == 0 or len(row.terms) == 1)


def _substitute(program: Program, row: Row, unknown: int, others: Sequence[Row] = ()) -> None:
    """The equation gives the unknown's value, so its bounds become the row's. Other rows need the total 0."""
    factor, total = row.terms.pop(unknown), row.low
    program.constant += program.costs.get(unknown, 0.0) * total / factor
    for terms in (program.costs, *(other.terms for other in others)):
        if share := terms.pop(unknown, 0.0) / factor:
            terms |= {u: rounded(terms.get(u, 0.0) - share * weight) for u, weight in row.terms.items()}
    row.low, row.high = sorted(rounded(total - factor * bound) for bound in program.bounds(unknown))


def drop_padding(program: Program) -> None:
    """Changing cells between the amounts, which a range took in: several in one sum, with no other use.

    They are that sum's slack. A single one stays, since it is a dummy's cell.
    """
    rows = [row for row in program.rows if len(row.terms) > 1 or row.low > 0 or row.high < math.inf]
    uses = Counter(unknown for row in rows for unknown in row.terms)
    padding: set[int] = set()
    for row in rows:
        alone = {unknown for unknown in row.terms if uses[unknown] == 1}
        if 1 < len(alone) < len(row.terms) and _are_slacks(program, row, alone):
            row.low = -math.inf
            padding |= alone
    program.leave_out(padding)


def _are_slacks(program: Program, row: Row, slacks: set[int]) -> bool:
    """Whether they make up, at no cost, whatever the row's other unknowns leave of its least total."""
    if set(row.terms.values()) != {1} or any(program.costs.get(u) or program.bounds(u)[0] for u in slacks):
        return False
    fits = program.whole.isdisjoint(slacks) or (program.whole >= row.terms.keys() and row.low % 1 == 0)
    return row.low <= 0 or (fits and max(program.bounds(unknown)[1] for unknown in slacks) >= row.low)


def drop_subtotals(program: Program) -> None:
    """Put its sum for each unknown such as “made”, which a row sets equal to all that a plant ships.

    If a row with both signs would remain, nothing changes, so that the refusal speaks of the model as it is.
    """
    mixed = [row for row in program.rows if _has_both_signs(row)]
    found = {unknown: row for row in mixed if (unknown := _subtotal(row)) is not None}
    if not found or len(found) < len(mixed):
        return
    others: dict[int, list[Row]] = {unknown: [] for unknown in found}
    for row in program.rows:
        for unknown in found.keys() & row.terms.keys():
            others[unknown] += [] if row is found[unknown] else [row]
    if all(_equals_its_sum(program, row, unknown, others[unknown]) for unknown, row in found.items()):
        for unknown, row in found.items():
            _substitute(program, row.compare("=", 0.0), unknown, others[unknown])
        program.notes.append(
            f"An unknown that only stands for a sum of others, as {list(program.positions)[min(found)]} "
            "does, is left out. Its cost and its limits went to the amounts that it sums."
        )


def _has_both_signs(row: Row) -> bool:
    return min(row.terms.values(), default=0) < 0 < max(row.terms.values())


def _subtotal(row: Row) -> int | None:
    """The unknown that this row holds to a plain sum of several others, or to that sum at least."""
    if len(row.terms) < 3 or len(set(map(abs, row.terms.values()))) > 1:
        return None
    alone = min(([u for u, f in row.terms.items() if f * sign > 0] for sign in (1, -1)), key=len)
    least, most = sorted(limit / row.terms[alone[0]] for limit in (row.low, row.high))
    return alone[0] if len(alone) == 1 and least == 0 and most in (0, math.inf) else None


def _equals_its_sum(program: Program, row: Row, unknown: int, others: list[Row]) -> bool:
    """In some optimal plan. An unknown that may exceed its sum does not, if more of it never helps."""
    if any(map(_has_both_signs, others)) or (unknown in program.whole and row.terms.keys() - program.whole):
        return False
    floors = [min(o.low / f, o.high / f) for o in others if (f := o.terms[unknown])]
    gain = program.costs.get(unknown, 0.0) * (1 if program.maximize else -1)
    return row.low == row.high or max(gain, program.bounds(unknown)[0], *floors) <= 0
