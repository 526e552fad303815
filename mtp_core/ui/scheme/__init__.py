"""The Scheme page."""
