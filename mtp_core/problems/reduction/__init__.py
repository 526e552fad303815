"""Theorems 2-5 on the numbers, and the way back."""
