"""Flat linear programs, as other solvers keep them."""
