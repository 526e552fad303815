"""Workbooks with their formulas, and what those come to as linear forms in some cells."""
