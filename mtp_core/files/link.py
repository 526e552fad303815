"""A problem as a short piece of text for the address bar.

Version 1 is ``1.`` and then base64url, unpadded, of the zlib stream of this JSON list::

    [title, maximize, integer, [[name, labels or size], ...], costs, [[sum_over, relation, totals], ...]]

Costs and totals are flat, last index fastest. Every number is written out, so a link depends on no generator.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.limits import MAX_CELLS, check_cells
from mtp_core.problems.arrays import to_array
from mtp_core.problems.index import Index, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem, plain_lists

VERSION = 1
MAX_LENGTH = 8000
"""Characters. Longer addresses are cut or refused by common servers and mail programs."""

_MAX_NUMBERS = 30_000
_MAX_BYTES = 1_000_000
_DAMAGED = "The link is damaged or cut short. Ask for it again, and copy all of it."


def encode(problem: Problem) -> str | None:
    """The text that stands for the problem in a link, or ``None`` if it is too large for one."""
    if problem.cost.size + sum(margin.values.size for margin in problem.margins) > _MAX_NUMBERS:
        return None
    content = [
        problem.title,
        problem.maximize,
        problem.integer,
        [
            [i.name, i.size if i == numbered_index(i.name, i.size) else list(i.labels)]
            for i in problem.indices
        ],
        plain_lists(problem.cost.ravel()),
        [[m.sum_over, m.relation, plain_lists(m.values.ravel())] for m in problem.margins],
    ]
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
    if len(data) > _MAX_BYTES:
        return None
    text = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip('=')}"
    return text if len(text) <= MAX_LENGTH else None


def decode(text: str, *, max_cells: int = MAX_CELLS) -> Problem:
    """The problem that ``encode`` turned into this text."""
    version, dot, body = text.strip().partition(".")
    if not (dot and version.isascii() and version.isdigit() and len(version) < 4):
        raise InputError(_DAMAGED)
    if int(version) != VERSION:
        raise InputError(
            f"The link is in version {version}, and this release reads version {VERSION}. "
            "Update MTP Explorer to open it."
        )
    try:
        return _problem(json.loads(_unpacked(body)), max_cells)
    except InputError:
        raise
    except (ValueError, TypeError, RecursionError, zlib.error):
        raise InputError(_DAMAGED) from None


def _unpacked(body: str) -> bytes:
    stream = zlib.decompressobj()
    data = stream.decompress(base64.urlsafe_b64decode(body + "=="), _MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise InputError(f"The link expands to more than the limit of {_MAX_BYTES:,} bytes.")
    if not stream.eof:
        raise InputError(_DAMAGED)
    return data


def _problem(content: Any, max_cells: int) -> Problem:
    title, maximize, integer, named, costs, constraints = content
    sizes = [labels if isinstance(labels, int) else len(labels) for _, labels in named]
    check_cells(sizes, max_cells)
    cost = to_array(costs, "The link's list of costs").reshape(sizes)
    if np.isinf(cost).any():  # no link is written with one, and it would pass for a forbidden cell
        raise InputError(_DAMAGED)
    indices = [
        numbered_index(name, labels) if isinstance(labels, int) else Index(name, labels)
        for name, labels in named
    ]
    margins = [
        Margin(over, np.reshape(totals, [n for k, n in enumerate(sizes, 1) if k not in over]), relation)
        for over, relation, totals in constraints
    ]
    return Problem(cost, margins, indices=indices, maximize=maximize, integer=integer, title=title)
