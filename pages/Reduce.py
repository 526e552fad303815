"""The Reduce page: every step that the solver takes, on the scheme and on the numbers."""

from mtp_core.schemes.theorems import next_moves
from mtp_core.ui.reduce import playback
from mtp_core.ui.shared import frame

with frame.page("Reduce") as problem:
    if next_moves(problem.outline):
        playback.play(problem)
    else:
        playback.non_reducible(problem)
