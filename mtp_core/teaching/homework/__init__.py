"""Homework: a link that sets it, a file that hands it in, and the marks. No server keeps any of them."""
