"""The classical two-index problem solved as by hand: a start, then potentials and cycles."""
