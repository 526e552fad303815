"""The JSON problem file."""

import json
from collections import Counter
from typing import Any

import numpy as np

from mtp_core.errors import InputError
from mtp_core.limits import MAX_MAGNITUDE
from mtp_core.problems.arrays import at, first_place, to_array
from mtp_core.problems.assembly.document import parse_document
from mtp_core.problems.problem import Problem
from mtp_core.words import quoted


def json_problem(name: str, text: str, max_cells: int, notes: list[str]) -> Problem:
    try:
        arguments, warnings = parse_document(json.loads(text, object_pairs_hook=_object), max_cells)
        if np.isinf(arguments["cost"]).any():
            _refuse_overflow(text)
        notes += [f"{name}: {warning}" for warning in warnings]
        return Problem(**arguments)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except json.JSONDecodeError as error:
        found = quoted(text[error.pos :][:20].splitlines()[0]) if text[error.pos :] else "the end of the file"
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: this is not valid JSON. "
            f"{error.msg.removesuffix(' at')} at {found}."
        ) from None
    except RecursionError:
        raise InputError(f"{name} nests its lists far deeper than any problem does.") from None
    except ValueError:
        raise InputError(f"{name} holds a number with thousands of digits.") from None


def _refuse_overflow(text: str) -> None:
    """A cost such as 1e400 is read as infinity, which would forbid its cell. Only the word Infinity may."""
    cost = to_array(json.loads(text, parse_constant=lambda word: None)["cost"], "“cost”")
    if (place := first_place(np.isinf(cost))) is not None:
        raise InputError(
            f"The cost{at(place)} is beyond the limit of ±{MAX_MAGNITUDE:g}. To rule a cell out, write null."
        )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The key {quoted(key)} is given twice. Remove one.")
    return entries


def json_bytes(document: dict[str, Any]) -> bytes:
    """A document with each key, index and constraint on a line of its own."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(text, value)) + "\n  ]"
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    return (
        "{\n" + ",\n".join(f'  "{key}": {text(value)}' for key, value in document.items()) + "\n}\n"
    ).encode()
