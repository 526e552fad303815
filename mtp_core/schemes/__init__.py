"""Schemes: families of index sets, and Theorems 2-5 on the sets alone."""
