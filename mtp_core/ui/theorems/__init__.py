"""The Theorems page."""
