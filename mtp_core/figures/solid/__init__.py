"""The array as a solid of layers, with each margin on the side that it sums towards."""
