"""The known layouts. Each has a ``propose`` that offers markings for some panels, and rejects nothing."""

from mtp_core.files.sheets.layouts import (
    beside_plan,
    cost_grid,
    exported,
    long_table,
    number_lines,
    tableau,
    typed_rows,
)

LAYOUTS = (
    exported.propose,
    tableau.propose,
    beside_plan.propose,
    long_table.propose,
    cost_grid.propose,
    number_lines.propose,
    typed_rows.propose,
)
"""Where several mark the very same cells, the first has its way."""
