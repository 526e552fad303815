"""Multi-index transportation problems, after Verkhovskii (1963)."""
