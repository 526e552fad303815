"""The library's ``draw``: any of its values as a picture, for a notebook or a file."""
