"""Millions of cells at once, with Arrow. It is slow to import, so small files do without this module."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array

_PLAIN = r"^-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?$"
_THOUSANDS = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def split_cells(
    lines: Sequence[str], delimiter: str
) -> tuple[list[Any], NDArray[np.int32], NDArray[np.intp]]:
    """Of lines without quotes: the distinct cells (the blank first), each cell's code, each line's length."""
    rows = pc.split_pattern(pa.array(["", *lines], pa.string()), delimiter)
    cells = rows.flatten().dictionary_encode()
    pool = cells.dictionary.to_numpy(zero_copy_only=False).tolist()
    return pool, cells.indices.to_numpy()[1:], np.diff(rows.offsets.to_numpy())[1:].astype(np.intp)


def plain_readings(texts: Sequence[str]) -> tuple[NDArray[np.bool_], Array]:
    """Which texts are plain numbers, as nearly all are, and their ``numbers.readings`` as two rows."""
    cells = pa.array(texts, pa.string())
    plain = pc.match_substring_regex(cells, _PLAIN)
    cells = cells.filter(plain)
    letters = np.frombuffer(cells.buffers()[2] or b"", np.uint8)
    ends = np.frombuffer(cells.buffers()[1], np.int32, len(cells) + 1)
    letters = letters[: ends[-1]]
    pointed = np.where(letters == ord(","), np.uint8(ord(".")), letters)
    values = (
        pa.StringArray.from_buffers(len(cells), cells.buffers()[1], pa.py_buffer(pointed))
        .cast(pa.float64())
        .to_numpy()
    )
    found = np.array([values, values])
    for other, sign in ((1, "."), (0, ",")):
        at = np.flatnonzero(letters == ord(sign))
        cell = np.searchsorted(ends, at, side="right") - 1
        found[other, cell] = np.nan
        cell = cell[ends[cell + 1] == at + 4]
        cell = cell[pc.match_substring_regex(cells.take(cell), _THOUSANDS).to_numpy(zero_copy_only=False)]
        found[other, cell] = np.round(values[cell] * 1000)
    return plain.to_numpy(zero_copy_only=False), found
