"""A changed problem that keeps as much of the old one as it can."""
