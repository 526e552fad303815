"""Schemes worth having one click away."""

from mtp_core.schemes.scheme import Scheme
from mtp_core.words import subscript

_NAMED = {
    "Classical": "1 2",
    "Axial": "12 13 23",
    "Planar": "1 2 3",
    "Four indices, asymmetric": "12 13 234",
    "For Theorem 2": "1 2 12",
    "For Theorem 3": "3: 1 2",
    "For Theorem 4": "1 23",
    "For Theorem 5": "13 23",
    "For all four theorems": "15 235 1235",
}


def presets(s: int) -> dict[str, Scheme]:
    """The named schemes, then every symmetric T_m with ``s`` indices."""
    named = {f"{name} ({text})": Scheme.parse(text) for name, text in _NAMED.items()}
    return named | {f"Symmetric T{subscript(m)}, s = {s}": Scheme.symmetric(s, m) for m in range(1, s)}
