"""The census as JSON and as CSV."""

import csv
import io
import json
from collections.abc import Iterable

from mtp_core.schemes.census import Entry

_COLUMNS = (
    "name",
    "scheme",
    "s",
    "set_count",
    "symmetric",
    "symmetries",
    "labelled",
    "theorem_1_sufficient",
    "rank",
)
_POWERS = str.maketrans({"−": "-", "²": "^2", "³": "^3", "⁴": "^4", "⁵": "^5"})


def records(entries: Iterable[Entry]) -> list[dict[str, object]]:
    """One plain record for each entry. ``rank`` is the rank when every size is n."""
    return [
        {
            "name": entry.name,
            "scheme": str(entry.scheme),
            **entry.scheme.to_dict(),
            "symmetric": entry.symmetric,
            "symmetries": entry.symmetries,
            "labelled": entry.labelled,
            "theorem_1_sufficient": entry.sufficient,
            "rank": entry.rank_text.translate(_POWERS),
        }
        for entry in entries
    ]


def census_json(entries: Iterable[Entry]) -> str:
    """The records as a JSON list, one a line."""
    return "[\n" + ",\n".join(map(json.dumps, records(entries))) + "\n]\n"


def census_csv(entries: Iterable[Entry]) -> str:
    """The records as a table, with the number of sets in place of their list."""
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(_COLUMNS)
    for entry in entries:
        record = records([entry])[0] | {"set_count": len(entry.scheme.sets)}
        table.writerow(record[column] for column in _COLUMNS)
    return text.getvalue()
