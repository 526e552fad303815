"""The optimum in whole numbers."""
