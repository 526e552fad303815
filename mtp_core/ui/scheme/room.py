"""Whether this server has room for a problem, asked before it is built."""

from collections.abc import Sequence

from mtp_core.errors import InputError
from mtp_core.limits import check_cells
from mtp_core.schemes.counts import condition_count
from mtp_core.schemes.scheme import Scheme
from mtp_core.ui.shared import settings

_MOST_CONDITIONS = 4 * settings.MAX_CELLS


def check_room(scheme: Scheme, sizes: Sequence[int]) -> None:
    check_cells(sizes, settings.MAX_CELLS)
    if (count := condition_count(scheme, sizes)) > _MOST_CONDITIONS:
        raise InputError(f"That would make {count:,} conditions; the limit is {_MOST_CONDITIONS:,}.")
