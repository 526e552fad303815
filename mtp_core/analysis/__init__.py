"""What if: other optima, ranges, marginal costs and curves of L, all about a plan and never a basis."""
