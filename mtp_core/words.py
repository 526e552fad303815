"""Numbers and lists as they read in a sentence."""

from collections.abc import Iterable

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(digits: int | str) -> str:
    """``12`` as ``₁₂``."""
    return str(digits).translate(_SUBSCRIPTS)


def number(value: float, digits: int = 10) -> str:
    """A number without float noise: ``1,250``, ``153.675``, ``7e-09``."""
    if abs(value) < 1e15 and value == round(value):
        return f"{round(value):,}"
    return f"{value:,.{digits}g}"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """``1 cell``, ``1,200 cells``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[object], joint: str = "and") -> str:
    """``a``, ``a and b``, ``a, b and c``."""
    texts = [str(item) for item in items]
    if len(texts) < 2:
        return "".join(texts)
    return f"{', '.join(texts[:-1])} {joint} {texts[-1]}"


def quoted(value: object, longest: int = 40) -> str:
    """A piece of the user's input, cut to a length that fits in a message."""
    text = str(value)
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"
