"""The Theorems page: try Theorems 1, 6, 7 and 8 on the current problem."""

from mtp_core.ui import frame, parts, theorem_trials

TRIALS = {
    "Theorem 1": theorem_trials.agreement,
    "Theorem 6": theorem_trials.scaled_margins,
    "Theorem 7": theorem_trials.scaled_costs,
    "Theorem 8": theorem_trials.shifted_costs,
}

with frame.page("Theorems") as problem, parts.open_tab(list(TRIALS)) as name:
    TRIALS[name](problem)
