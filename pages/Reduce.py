"""The Reduce page: every step that the solver takes, on the scheme and on the numbers."""

from mtp_core.schemes.theorems import next_moves
from mtp_core.ui import frame, reduce_view

with frame.page("Reduce") as problem:
    if next_moves(problem.outline):
        reduce_view.play(problem)
    else:
        reduce_view.non_reducible(problem)
