"""Problems: a scheme with numbers, Theorem 1, and the reductions of the data with their way back."""
