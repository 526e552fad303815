"""The server behind ``mtp app``."""
