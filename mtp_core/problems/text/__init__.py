"""A problem and its plan in words and tables."""
