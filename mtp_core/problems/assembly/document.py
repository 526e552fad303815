"""Reading the problem document, version 1: the value that a JSON problem file holds."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from mtp_core.errors import InputError
from mtp_core.problems.assembly.labelled import read_labelled, unfolded
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.words import counted, quoted

FORMAT = "mtp-problem"
VERSION = 1

_KEYS = ("format", "version", "title", "indices", "cost", "constraints", "maximize", "integer", "expected")


def parse_document(document: object, max_cells: int) -> tuple[dict[str, Any], list[str]]:
    """The arguments of ``Problem`` that a document holds, and a warning for each unknown key."""
    warnings: list[str] = []
    if not isinstance(document, Mapping):
        raise InputError("A problem must be an object with the keys “cost” and “constraints”.")
    _check_version(document)
    _check_keys(document, "The problem", _KEYS, ("cost", "constraints"), warnings)
    cost, axes = read_labelled(document["cost"], "“cost”", max_cells)
    arguments = {
        key: document[key] for key in ("title", "maximize", "integer") if document.get(key) is not None
    }
    arguments["cost"] = document["cost"] if axes else cost
    arguments["margins"] = [
        _margin(entry, f"Constraint {j}", warnings)
        for j, entry in enumerate(_list(document, "constraints"), 1)
    ]
    if document.get("indices") is not None:
        entries = _list(document, "indices")
        if len(entries) > cost.ndim:
            cost, _ = unfolded(cost, axes, "“cost”")
        if len(entries) != cost.ndim:
            raise InputError(
                f"“indices” lists {counted(len(entries), 'index', 'indices')}, but “cost” has {cost.ndim}."
            )
        arguments["indices"] = [
            _index(entry, k, cost.shape[k - 1], warnings) for k, entry in enumerate(entries, 1)
        ]
    return arguments, warnings


def _check_version(document: Mapping[str, object]) -> None:
    name, version = document.get("format", FORMAT), document.get("version", VERSION)
    if not isinstance(name, str) or name != FORMAT:
        raise InputError(f"“format” is {quoted(name)}; a problem file has “{FORMAT}”.")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1 or version % 1:
        raise InputError(f"“version” is {quoted(version)}; it must be the number {VERSION}.")
    if version > VERSION:
        raise InputError(
            f"The problem is in format version {version}, and this release reads version {VERSION}. "
            "Update MTP Explorer to open it."
        )


def _check_keys(
    entry: object, where: str, known: Sequence[str], needed: Sequence[str], warnings: list[str]
) -> Mapping[str, Any]:
    if not isinstance(entry, Mapping):
        raise InputError(f"{where} must be an object with the keys {', '.join(map(quoted, known))}.")
    unknown = [str(key) for key in entry if key not in known]
    for key in needed:
        if key not in entry:
            typos = get_close_matches(key, unknown, n=1)
            raise InputError(
                f"{where} has no “{key}”." + (f" Is {quoted(typos[0])} a typo?" if typos else "")
            )
    for key in unknown:
        meant = get_close_matches(key.lower(), known, n=1)
        hint = f" Did you mean “{meant[0]}”?" if meant else ""
        warnings.append(f"{where} has the unknown key {quoted(key)}, which is ignored.{hint}")
    return entry


def _list(document: Mapping[str, object], key: str) -> Sequence[object]:
    value = document[key]
    if not isinstance(value, list | tuple):
        raise InputError(f"“{key}” must be a list.")
    return value


def _margin(entry: object, where: str, warnings: list[str]) -> Margin:
    fields = _check_keys(entry, where, ("sum_over", "values", "relation"), ("sum_over", "values"), warnings)
    try:
        return Margin(fields["sum_over"], fields["values"], fields.get("relation", "="))
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _index(entry: object, k: int, size: int, warnings: list[str]) -> Index:
    fields = _check_keys(entry, f"Index {k}", ("name", "labels"), (), warnings)
    name = fields.get("name", default_name(k))
    return numbered_index(name, size) if fields.get("labels") is None else Index(name, fields["labels"])
