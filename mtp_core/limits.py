"""Size limits. Each is checked before the memory is spent."""

import math
from collections.abc import Sequence

from mtp_core.errors import InputError

MAX_INDICES = 9
MAX_SETS = 2**MAX_INDICES
MAX_CELLS = 50_000_000
MAX_MAGNITUDE = 1e100
"""Costs and totals stay below this, so that no sum of their products overflows."""


def check_cells(sizes: Sequence[int], max_cells: int = MAX_CELLS) -> None:
    """Refuse an array of these sizes if it has too many indices or cells."""
    if len(sizes) > MAX_INDICES:
        raise InputError(f"The problem has {len(sizes)} indices; the limit is {MAX_INDICES}.")
    cells = math.prod(sizes)
    if cells > max_cells:
        shape = " × ".join(f"{size:,}" for size in sizes)
        raise InputError(f"The problem has {cells:,} cells ({shape}); the limit is {max_cells:,}.")
