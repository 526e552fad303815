"""What the ``mtp`` commands print, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mtp_core.files.reading import Reading
from mtp_core.problems.text.naming import positive_cells
from mtp_core.schemes.census import Entry
from mtp_core.schemes.outline import Move, Outline
from mtp_core.schemes.theorems import reduce_scheme, reduced
from mtp_core.schemes.verdicts import explain, is_blocked, is_classical, verdicts
from mtp_core.solver.solution import Solution
from mtp_core.words import counted, listed, number

_MOST_LINES = 60


def reduction_line(outline: Outline) -> str:
    """Whether a scheme reduces, and to what."""
    if is_classical(outline.scheme):
        return "This is the classical problem, which does not reduce."
    steps = reduce_scheme(outline)
    if not steps:
        return "The scheme does not reduce" + (", as it has inequalities." if is_blocked(outline) else ".")
    end = steps[-1].after.scheme
    theorems = list(dict.fromkeys(step.move.theorem for step in steps))
    result = f"{end.sorted()}{', the classical problem' * is_classical(end)}" if end.s else "single numbers"
    return f"The scheme reduces by Theorem{'s' * (len(theorems) > 1)} {listed(theorems)} to {result}."


def solution_text(solution: Solution) -> str:
    cost = "" if solution.objective is None else f", L = {number(solution.objective)}"
    lines = ["", f"Status: {solution.status}{cost}", solution.message, *solution.notes]
    if solution.x is not None and solution.x.any():
        rows = [
            [*labels, number(amount)]
            for labels, amount in positive_cells(solution.problem, solution.x, _MOST_LINES)
        ]
        lines += ["", aligned([[*(index.name for index in solution.problem.indices), "amount"], *rows])]
        if more := np.count_nonzero(solution.x) - len(rows):
            lines.append(f"… and {counted(int(more), 'more cell')}. --output writes them all.")
    return "\n".join(lines)


def solution_record(reading: Reading, solution: Solution) -> dict[str, Any]:
    problem, plan = solution.problem, solution.x
    return {
        "status": solution.status,
        "objective": solution.objective,
        "message": solution.message,
        "notes": [*reading.notes, *solution.notes],
        "read": reading.summary,
        "scheme": problem.scheme.to_dict(),
        "sizes": problem.sizes,
        "bound": solution.bound,
        "fractional_objective": solution.relaxation.objective if solution.relaxation else None,
        "plan": None
        if plan is None
        else [{"cell": c, "amount": a} for c, a in positive_cells(problem, plan)],
    }


def reduction_text(outline: Outline) -> str:
    lines = [f"Scheme {outline.scheme}"]
    for verdict in verdicts(outline):
        finding = "applies" if verdict.applies else "does not apply"
        lines.append(f"  Theorem {verdict.theorem} {finding}: {verdict.sentence}")
    steps = reduce_scheme(outline)
    for n, step in enumerate(steps, 1):
        lines.append(f"Step {n}, Theorem {step.move.theorem}: {step.before.scheme}  →  {step.after.scheme}")
        lines.append(f"  {explain(step.before, step.move)}")
    end = reduced(outline).scheme
    lines.append(f"Non-reducible: {end}" if end.s else "No index is left: each subproblem is one number.")
    return "\n".join(lines)


def reduction_record(outline: Outline) -> dict[str, Any]:
    return {
        "scheme": outline.scheme.to_dict(),
        "verdicts": [
            {"theorem": v.theorem, "applies": v.applies, "reason": v.sentence} for v in verdicts(outline)
        ],
        "steps": [
            _witness(step.move)
            | {"reason": explain(step.before, step.move), "result": step.after.scheme.to_dict()}
            for step in reduce_scheme(outline)
        ],
        "result": reduced(outline).scheme.to_dict(),
    }


def census_text(entries: Sequence[Entry]) -> str:
    """A table of the entries. Where names only spell out the sets, the sets lead and the names come last."""
    rows = [["name", "scheme", "symmetries", "renumberings", "Theorem 1 suffices", "rank at size n"]]
    for e in entries:
        suffices = "yes" if e.sufficient else "no"
        rows.append([e.name, str(e.scheme), str(e.symmetries), str(e.labelled), suffices, e.rank_text])
    if any(entry.is_named_by_code for entry in entries):
        rows = [[*facts, name] for name, *facts in rows]
    symmetric, labelled = sum(e.symmetric for e in entries), sum(e.labelled for e in entries)
    total = counted(len(entries), "non-reducible scheme")
    return f"{aligned(rows)}\n\n{total}, {symmetric} symmetric; {labelled:,} when counted with numbering."


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _witness(move: Move) -> dict[str, Any]:
    if move.theorem == 2:
        return {"theorem": 2, "follows_from": move.sets[0] + 1, "dropped": move.sets[1] + 1}
    return {"theorem": move.theorem, "indices": move.indices}
