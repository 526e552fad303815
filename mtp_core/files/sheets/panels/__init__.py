"""The tables in a grid, each with its header and its labels."""
