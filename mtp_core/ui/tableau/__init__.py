"""The tableau on which a student makes the moves, for the Solve and the Practice page."""
