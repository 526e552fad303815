"""Pictures of the numbers: costs, totals and plans."""
