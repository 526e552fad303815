"""The Theorems page: try Theorems 1, 6, 7 and 8 on the current problem."""

from mtp_core.ui.shared import frame, parts
from mtp_core.ui.theorems import trying

TRIALS = {
    "Theorem 1": trying.agreement,
    "Theorem 6": trying.scaled_margins,
    "Theorem 7": trying.scaled_costs,
    "Theorem 8": trying.shifted_costs,
}

with frame.page("Theorems") as problem, parts.open_tab(list(TRIALS)) as name:
    TRIALS[name](problem)
