"""Solving a problem, and proving the answer."""
