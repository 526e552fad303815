"""The known layouts. Each has a ``propose`` that offers markings for some panels, and rejects nothing."""

from mtp_core.files.sheets.layouts import (
    anywhere,
    beside_plan,
    boxes,
    constraint_rows,
    cost_grid,
    exported,
    inner_totals,
    label_totals,
    layers,
    long_table,
    number_lines,
    numbered_routes,
    place_columns,
    solid_lines,
    summed_plan,
    tableau,
    typed_rows,
)

LAYOUTS = (
    exported.propose,
    constraint_rows.propose,
    boxes.propose,
    tableau.propose,
    inner_totals.propose,
    beside_plan.propose,
    long_table.propose,
    cost_grid.propose,
    place_columns.propose,
    number_lines.propose,
    solid_lines.propose,
    numbered_routes.propose,
    typed_rows.propose,
    label_totals.propose,
    layers.propose,
)
"""Where several mark the very same cells, the first has its way."""

LAST_RESORTS = (summed_plan.propose, anywhere.propose)
"""These search whole sheets, with no thought of panels. They are asked in turn if no other is sure."""
