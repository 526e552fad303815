"""The optimum with fractions allowed: column generation, then refinement."""
