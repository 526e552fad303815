"""Flat linear programs, as other solvers keep them: Solver workbooks, LP and MPS files.

file → Program → conditions → places for the unknowns → margins → Problem
"""
