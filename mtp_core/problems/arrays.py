"""Turning the user's nested lists and arrays into checked, read-only float arrays."""

from collections.abc import Iterable
from numbers import Real
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mtp_core.errors import InputError
from mtp_core.limits import MAX_CELLS, MAX_INDICES, MAX_MAGNITUDE, check_cells
from mtp_core.words import counted, quoted

Array = NDArray[np.float64]
Place = tuple[int, ...]
"""Positions along some indices, counted from 0."""

_PLAIN = {int, float, type(None)}


def to_array(data: object, what: str, max_cells: int = MAX_CELLS) -> Array:
    """A read-only float copy of ``data``, with nan for ``None``. Errors call it ``what``."""
    shape = _shape(data, what)
    check_cells(shape, max_cells)
    if 0 in shape:
        raise InputError(f"{what} is empty along index {shape.index(0) + 1}; every size must be at least 1.")
    _check_entries(data, shape, what, ())
    try:
        with np.errstate(over="raise"):
            array = np.array(data, dtype=np.float64, order="C")
    except (OverflowError, FloatingPointError):
        raise InputError(f"{what} holds a number beyond the limit of {MAX_MAGNITUDE:g}.") from None
    if isinstance(data, np.ma.MaskedArray):
        array[np.ma.getmaskarray(data)] = np.nan
    return frozen(array)


def frozen(array: Any) -> Array:
    """The same numbers as an array that refuses to be changed."""
    result = np.asarray(array, dtype=np.float64)
    result.flags.writeable = False
    return result


class ReadOnly:
    """Keeps a value's arrays read-only when it is copied or unpickled, which makes new, writable ones."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            for part in value if isinstance(value, tuple) else [value]:
                if isinstance(part, np.ndarray):
                    part.flags.writeable = False
        self.__dict__.update(state)


def largest_place(values: ArrayLike) -> Place:
    """Where the values are first at their largest."""
    return tuple(int(i) for i in np.unravel_index(np.argmax(values), np.shape(values)))


def first_place(mask: NDArray[np.bool_] | np.bool_) -> Place | None:
    """Where ``mask`` is first true."""
    return largest_place(mask) if mask.any() else None


def at(place: Iterable[int]) -> str:
    """`` at position (2, 1)``, counted from 1; nothing for a single number."""
    numbers = ", ".join(str(i + 1) for i in place)
    return f" at position ({numbers})" if numbers else ""


def _shape(data: object, what: str) -> tuple[int, ...]:
    """The shape that the first entry at each depth announces."""
    shape: list[int] = []
    while isinstance(data, list | tuple | range):
        if len(shape) == MAX_INDICES:
            raise InputError(f"{what} has more than {MAX_INDICES} indices; the limit is {MAX_INDICES}.")
        shape.append(len(data))
        data = data[0] if data else None
    return (*shape, *(np.shape(data) if _is_array(data) else ()))


def _is_array(data: Any) -> TypeGuard[Any]:
    return hasattr(data, "__array__") and isinstance(getattr(data, "shape", None), tuple)


def _check_entries(data: Any, shape: tuple[int, ...], what: str, place: Place) -> None:
    if _is_array(data):
        data = np.asarray(data)
        if data.dtype.kind in "mM":
            raise InputError(f"{what} has dates or times{at(place)}, where numbers belong.")
        if data.dtype.kind in "iuf" and data.shape == shape:
            return
        data = data.tolist()
    is_list = isinstance(data, list | tuple | range)
    if not shape:
        if data is not None and (isinstance(data, bool) or not isinstance(data, Real)):
            found = "a list" if is_list else "an object" if isinstance(data, dict) else quoted(data)
            raise InputError(f"{what} has {found}{at(place)}, where a number belongs.")
    elif not is_list or len(data) != shape[0]:
        found = counted(len(data), "entry", "entries") if is_list else "a single value"
        raise InputError(f"{what} has {found}{at(place)}, where a list of {shape[0]:,} belongs.")
    elif len(shape) > 1 or not _PLAIN.issuperset(map(type, data)):
        for i, entry in enumerate(data):
            _check_entries(entry, shape[1:], what, (*place, i))
