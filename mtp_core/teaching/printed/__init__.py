"""Handouts and worksheets: HTML files that need nothing else."""
