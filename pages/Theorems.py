"""The Theorems page: all eight, of which 1, 6, 7 and 8 are tried here on the current problem."""

from mtp_core.ui.shared import frame
from mtp_core.ui.theorems import listing, trying

TRIALS = {1: trying.agreement, 6: trying.scaled_margins, 7: trying.scaled_costs, 8: trying.shifted_costs}

with frame.page("Theorems") as problem:
    theorem = listing.choose()
    if theorem in TRIALS:
        TRIALS[theorem](problem)
    else:
        listing.reduction(problem, theorem)
