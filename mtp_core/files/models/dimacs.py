"""Networks in the DIMACS formats for minimum-cost flow (``p min``) and assignment (``p asn``)."""

import math
from collections import defaultdict

from mtp_core.errors import InputError
from mtp_core.files.models.program import Program, Row
from mtp_core.words import quoted

_FIELDS = {
    "min": {"n": ("node", "supply"), "a": ("from", "to", "least", "most", "cost")},
    "asn": {"n": ("node",), "a": ("from", "to", "cost")},
}


def read_dimacs(text: str, max_cells: int) -> Program:
    """An unknown for each arc, and a row for each node: what leaves it, less what reaches it."""
    lines = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()[:1] not in "c"]
    (_, (_, kind, _, arcs, *_)), *lines = lines
    program, supplies = Program(max_cells), {}
    terms: dict[int, dict[int, float]] = defaultdict(dict)
    for n, (letter, *cells) in lines:
        entry = _entry(n, _FIELDS[kind], letter, cells)
        if letter == "n":
            supplies[int(entry["node"])] = entry.get("supply", 1.0)
            continue
        tail, head = int(entry["from"]), int(entry["to"])
        arc = program.unknown(f"flow({tail},{head})")
        if arc in program.costs or tail == head:
            raise InputError(f"Line {n}: the arc from {tail} to {head} is a loop, or is given twice.")
        program.costs[arc], terms[tail][arc], terms[head][arc] = entry["cost"], 1.0, -1.0
        program.bound(arc, ">=", entry.get("least", 0.0))
        program.bound(arc, "<=", most if (most := entry.get("most", -1)) >= 0 else math.inf)
    if len(program.costs) != int(arcs):
        raise InputError(f"The line “p” states {int(arcs):,} arcs, but there are {len(program.costs):,}.")
    unlisted = -1.0 if kind == "asn" else 0.0
    program.rows = [
        Row(f"node {node}", terms[node]).compare("=", supplies.get(node, unlisted))
        for node in sorted({*terms, *supplies})
    ]
    return program


def _entry(n: int, fields: dict[str, tuple[str, ...]], letter: str, cells: list[str]) -> dict[str, float]:
    try:
        entry = dict(zip(fields[letter], map(float, cells), strict=True))
    except (KeyError, ValueError):
        entry = {}
    if not entry or not all(map(math.isfinite, entry.values())):
        forms = " or ".join(quoted(" ".join([key, *names])) for key, names in fields.items())
        raise InputError(f"Line {n} must be {forms}, with a number for each word.")
    return entry
