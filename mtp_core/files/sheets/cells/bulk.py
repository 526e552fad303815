"""Millions of cells at once, with Arrow. It is slow to import, so small files do without this module."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mtp_core.problems.arrays import Array

_WIDE, _SIDE, _SAMPLE = 200, 12, 20_000
_PLAIN = r"^-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?$"
_THOUSANDS = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"


class Pool:
    """Texts that stay in Arrow until they are asked for. Most are numbers, and never are."""

    def __init__(self, texts: Any) -> None:
        self.texts = texts
        self._changed: dict[int, str] = {}

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, code: int) -> str:
        return self._changed[code] if code in self._changed else str(self.texts[code].as_py())

    def __setitem__(self, code: int, text: str) -> None:
        self._changed[code] = text


def split_cells(lines: Sequence[str], delimiter: str) -> tuple[Pool, NDArray[np.int32], NDArray[np.intp]]:
    """Of lines without quotes: the cells (the blank first), each cell's code, and each line's length.

    Equal cells share a code, but for those inside a wide table: they are no labels, and seldom equal.
    """
    rows = pc.split_pattern(pa.array(["", *lines], pa.string()), delimiter)
    cells, offsets = rows.flatten(), rows.offsets.to_numpy()
    widths = np.diff(offsets).astype(np.intp)
    middle = cells.slice(len(cells) // 2, _SAMPLE)
    if widths.max() < _WIDE or len(middle.unique()) < 0.95 * len(middle):
        shared = cells.dictionary_encode()
        return Pool(shared.dictionary), shared.indices.to_numpy()[1:], widths[1:]
    codes = np.arange(len(cells), dtype=np.int32) * (pc.binary_length(cells).to_numpy() > 0)
    sides = np.add.outer(offsets[:-1][widths > _SIDE], np.arange(_SIDE)).ravel()
    codes[sides] = sides[pc.index_in(cells.take(sides), cells.take(sides)).to_numpy()] * (codes[sides] > 0)
    return Pool(cells), codes[1:], widths[1:]


def plain_readings(texts: Sequence[str] | Pool) -> tuple[NDArray[np.bool_], Array]:
    """Which texts are plain numbers, as nearly all are, and their ``numbers.readings`` as two rows."""
    cells = texts.texts if isinstance(texts, Pool) else pa.array(texts, pa.string())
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
