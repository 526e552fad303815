"""From a marking to a problem, with no guess at where anything stands."""
