"""What every layout comes down to: a list of values, each with its labels and the row that it is from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mtp_core.files.sheets.sheet import Sheet
from mtp_core.files.sheets.vocabulary import Role, text_of

LAYOUTS = (
    "Give a tableau with a supply column and a demand row, a long table with the columns “cost” and "
    "“total”, or a table of costs together with one table for each margin."
)


@dataclass(frozen=True)
class Axis:
    """The label of each value along one index. ``name`` is blank if the file gives none.

    ``fallback`` names the index where no other table does either.
    """

    name: str
    labels: Sequence[str]
    fallback: str = ""


@dataclass(frozen=True)
class Table:
    """Costs or totals, still as text. ``role`` is what their heading says, if it says anything."""

    sheet: Sheet
    axes: Sequence[Axis]
    values: Sequence[str]
    rows: Sequence[int]
    role: Role | None
    heading: str = ""
    title: str = ""
    relations: Sequence[str] | None = None
    constraints: Sequence[str] | None = None
    in_tableau: bool = False

    def at(self, i: int) -> str:
        """Where value ``i`` stands: ``routes.csv, row 3 (North, Leeds)``."""
        labels = ", ".join(text_of(axis.labels[i])[:40] or "*" for axis in self.axes)
        return f"{self.sheet.name}, row {self.rows[i]}" + (f" ({labels})" if labels else "")

    def only(self, chosen: Sequence[int]) -> "Table":
        """The table with just the values at these positions."""

        def pick(cells: Sequence[str]) -> list[str]:
            return [cells[i] for i in chosen]

        return replace(
            self,
            axes=[replace(axis, labels=pick(axis.labels)) for axis in self.axes],
            values=pick(self.values),
            rows=[self.rows[i] for i in chosen],
            relations=self.relations and pick(self.relations),
            constraints=self.constraints and pick(self.constraints),
        )
