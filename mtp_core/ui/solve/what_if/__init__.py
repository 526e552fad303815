"""The What if tab of the Solve page."""
